"""The zoned model's presets, and what its projections assume."""

import math

from salmon_core.language import _, number, percent
from salmon_core.lifecycle.levers import Option, Scenario
from salmon_core.lifecycle.zoned.draws import StartingPoint
from salmon_core.lifecycle.zoned.levers import SMALLEST_DECLINE, is_stocked

# The five scenarios of Legrand & Prévost (2015). All of them stop stocking.
STUDY_SCENARIOS: dict[str, Scenario] = {
    "stop_stocking": {"stocking": 0},
    "dam_50": {"stocking": 0, "passage": 0.5},
    "dam_100": {"stocking": 0, "passage": 1},
    "survival_50": {"stocking": 0, "survival": 0.5},
    "survival_100": {"stocking": 0, "survival": 1},
}


def presets(start: StartingPoint) -> dict[str, Scenario]:
    """The study's scenarios, as far as the river's data allow."""
    titles = [
        _("Stop stocking"),
        _("Dam half eased"),
        _("Dam removed"),
        _("Survival half recovered"),
        _("Survival fully recovered"),
    ]
    possible = {
        "stop": is_stocked(start),
        "dam": bool(start.network.barriers),
        "survival": start.survival_decline >= SMALLEST_DECLINE,
    }
    if is_stocked(start):  # or “Dam removed” would seem to cost fish
        titles = [
            titles[0],
            *(_("No stocking + {change}", change=title.lower()) for title in titles[1:]),
        ]
    scenarios = zip(titles, STUDY_SCENARIOS.items(), strict=True)
    return {title: levers for title, (name, levers) in scenarios if possible[name.split("_")[0]]}


def actions(start: StartingPoint) -> list[Option]:
    """A recovery at sea is a hope, not an action."""
    managed = {
        title: levers for title, levers in presets(start).items() if "survival" not in levers
    }
    return [
        Option(title, levers) for title, levers in {_("Today's management"): {}, **managed}.items()
    ]


def doubts(start: StartingPoint) -> dict[str, Scenario]:
    declined = start.survival_decline >= SMALLEST_DECLINE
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
    if start.survival_decline >= SMALLEST_DECLINE:
        factor = number(math.exp(start.survival_decline), 2)
        found.append(_("Full recovery multiplies it by {factor}.", factor=factor))
    if start.catch_rate:
        found.append(
            _("{share} of adults are lost before spawning.", share=percent(start.catch_rate))
        )
    else:
        found.append(_("There is no fishing."))
    if any(key.startswith("eggs") for key in scenario):
        found.append(
            _("Stocked eggs meet no crowding in this model, which flatters large releases.")
        )
    found.append(_("Stocking has no genetic effect here, and the stock never dies out entirely."))
    return found
