"""The zoned model's presets, and what its projections assume."""

import math
from itertools import islice

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.language import _, number, percent, probability, whole
from salmon_core.lifecycle.fishing import fishing_levers
from salmon_core.lifecycle.levers import Option, Scenario, single_actions
from salmon_core.lifecycle.zoned.draws import StartingPoint
from salmon_core.lifecycle.zoned.evidence import barrier_is_counted, published_caution
from salmon_core.lifecycle.zoned.levers import is_stocked, main_dam, planned_releases, zoned_levers

# The five scenarios of Legrand & Prévost (2015). All of them stop stocking.
STUDY_SCENARIOS: dict[str, Scenario] = {
    "stop_stocking": {"stocking": 0},
    "dam_50": {"stocking": 0, "passage": 0.5},
    "dam_100": {"stocking": 0, "passage": 1},
    "survival_50": {"stocking": 0, "survival": 0.5},
    "survival_100": {"stocking": 0, "survival": 1},
}


_MOST_PRESETS = 7


def presets(start: StartingPoint) -> dict[str, Scenario]:
    """The study's scenarios for its own case, else each action alone."""
    if not start.study_priors:
        moves = single_actions(zoned_levers(start), {})
        return dict(islice(moves.items(), _MOST_PRESETS))
    titles = [
        _("Stop stocking"),
        _("Dam's losses halved"),
        _("Dam removed"),
        _("Survival half recovered"),
        _("Survival fully recovered"),
    ]
    possible = {
        "stop": is_stocked(start),
        "dam": bool(start.network.barriers),
        "survival": start.decline.exists,
    }
    if is_stocked(start):  # or “Dam removed” would seem to cost fish
        titles = [
            titles[0],
            *(_("No stocking + {change}", change=title.lower()) for title in titles[1:]),
        ]
    scenarios = zip(titles, STUDY_SCENARIOS.items(), strict=True)
    found = {title: levers for title, (name, levers) in scenarios if possible[name.split("_")[0]]}
    return found | _releasing(start)


def _releasing(start: StartingPoint) -> dict[str, Scenario]:
    """Where anglers keep enough fish for it to matter."""
    _caught, release = fishing_levers(start.today.fishing)
    return {name: {"release": x} for name, x in release.moves if x != release.default}


def study_options(_start: StartingPoint) -> list[Option]:
    """Its study showed scenarios, and chose none."""
    return []


def doubts(start: StartingPoint) -> dict[str, Scenario]:
    uncounted = (x for x in start.network.barrier_names if not barrier_is_counted(start, x))
    eased = {"passage" if x == main_dam(start) else f"passage:{x}": 0.5 for x in uncounted}
    found: dict[str, Scenario] = {
        _("milder dams"): eased,
        _("survival half recovered"): {"survival": 0.5} if start.decline.clear else {},
    }
    return {words: doubt for words, doubt in found.items() if doubt}


def measurable(start: StartingPoint) -> dict[str, Floats]:
    parameters = start.parameters
    found = {
        _("the survival of stocked fry"): parameters.fry_slope,
        _("the river's room for juveniles"): parameters.carrying_capacity * parameters.survival,
        _("the juveniles that a few spawners give"): parameters.wild_slope * parameters.survival,
    }
    for index, name in enumerate(start.network.barrier_names):
        found[_("the passage of adults at {dam}", dam=name)] = parameters.passage_offset[index]
        found[_("the loss of smolts at {dam}", dam=name)] = parameters.downstream_survival[index]
    return {name: draws for name, draws in found.items() if np.ptp(draws)}


def remarks(start: StartingPoint, scenario: Scenario) -> list[str]:
    if start.parameters.survival_step_sd.any():
        survival = _(
            "Future survival starts at its latest level and drifts at random, with no trend: a "
            "further decline is possible but not assumed."
        )
    else:
        survival = _("Future survival stays at its recent level, apart from good and bad years.")
    found = [survival]
    if start.decline.exists:
        factor = number(math.exp(start.decline.log_size), 2)
        text = _(
            "Full recovery multiplies it by {factor}; the chance that it has declined is {chance}.",
            factor=factor,
            chance=probability(start.decline.chance),
        )
        found.append(text)
    if start.share_lost >= 0.005:
        found.append(
            _("{share} of adults are lost before spawning.", share=percent(start.share_lost))
        )
    else:
        found.append(_("No fishing is recorded."))
    if is_stocked(start):
        recent = start.recent
        text = _(
            "Today's management stocks {fry} fry, {eggs:# egg|# eggs} and "
            "{smolts:# smolt|# smolts} a year.",
            fry=whole(recent.fry.sum()),
            eggs=whole(recent.eggs.sum()),
            smolts=whole(recent.smolts),
        )
        found.append(text)
    if start.study_priors:
        found.append(
            _("Stocking has no lasting genetic effect here, and the stock never dies out.")
        )
    else:
        strays = _(
            "It is assumed that {count:# adult strays|# adults stray} in each year.",
            count=whole(scenario.get("strays", 0)),
        )
        found += [
            _("Stocked and wild young compete for the same room, with no lasting genetic effect."),
            strays,
        ]
    return found


def cautions(start: StartingPoint, scenario: Scenario) -> list[str]:
    eggs = planned_releases(start, {"stocking": float(is_stocked(start)), **scenario}).eggs.sum()
    beyond = _(
        "As in the study, stocked eggs meet no crowding. That was fitted to at most {most} eggs a "
        "year, and flatters a larger release.",
        most=whole(start.uncrowded_eggs),
    )
    return [published_caution(start), beyond if 0 < start.uncrowded_eggs < eggs else ""]
