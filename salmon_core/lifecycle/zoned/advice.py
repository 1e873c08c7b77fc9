"""The zoned model's presets and usual options, and what its projections assume."""

import math

from salmon_core.language import _, number, percent, probability, whole
from salmon_core.lifecycle.fishing import fishing_levers
from salmon_core.lifecycle.levers import Option, Scenario, combined
from salmon_core.lifecycle.zoned.draws import StartingPoint
from salmon_core.lifecycle.zoned.evidence import published_caution
from salmon_core.lifecycle.zoned.levers import is_stocked, planned_releases

# The five scenarios of Legrand & Prévost (2015). All of them stop stocking.
STUDY_SCENARIOS: dict[str, Scenario] = {
    "stop_stocking": {"stocking": 0},
    "dam_50": {"stocking": 0, "passage": 0.5},
    "dam_100": {"stocking": 0, "passage": 1},
    "survival_50": {"stocking": 0, "survival": 0.5},
    "survival_100": {"stocking": 0, "survival": 1},
}


_USUAL_FRY_PER_M2 = (0.25, 1.0)


def presets(start: StartingPoint) -> dict[str, Scenario]:
    """The study's scenarios, as far as the river's data allow."""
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


def actions(start: StartingPoint) -> list[Option]:
    """Every combination of the main levers that a manager can pull, today's first."""
    stocking: dict[str, Scenario] = {"": {}, _("No stocking"): {"stocking": 0}}
    if not is_stocked(start):
        amounts = (float(f"{x * start.area.sum():.1g}") for x in _USUAL_FRY_PER_M2)
        stocking = {"": {}} | {
            _("{count} fry a year", count=whole(x)): {"stocking": x} for x in amounts
        }
    dam: dict[str, Scenario] = {"": {}}
    if start.network.barriers:
        dam |= {_("Dam's losses halved"): {"passage": 0.5}, _("Dam removed"): {"passage": 1}}
    return combined(stocking, dam, {"": {}, **_releasing(start)})


def _releasing(start: StartingPoint) -> dict[str, Scenario]:
    """Where anglers keep enough fish for it to matter."""
    _caught, release = fishing_levers(start.today.fishing)
    return {name: {"release": x} for name, x in release.moves if x != release.default}


def doubts(start: StartingPoint) -> dict[str, Scenario]:
    declined = start.decline.exists
    return {_("survival half recovered"): {"survival": 0.5}} if declined else {}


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
