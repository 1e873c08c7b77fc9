"""The levers of the life cycle by origin, the thesis's actions, and what they assume."""

import numpy as np

from salmon_core.language import _, number, whole
from salmon_core.lifecycle.by_origin.history import RECENT_YEARS, History
from salmon_core.lifecycle.levers import Lever, Option, Scenario

MOST_FRY_PER_M2 = 2.0
_DENSITY_STEP = 0.05


def stocked_area(history: History) -> float:
    return float(history.inputs.area[1:].sum())


def levers(history: History, dam: str) -> list[Lever]:
    area, years = stocked_area(history), history.inputs.years
    fry = _("Fry a year above the dam. {fry} fry make 1 per m².", fry=whole(area))
    removal = _("Share of the dam's hindrance removed. 100% lets every fish that reaches it pass.")
    fishway = _("Share of today's passage that the fishway gives. 0% closes the dam.")
    recovery = _(
        "Share of the past decline in parr-to-adult survival that is recovered, over ten years."
    )
    average = _(
        "Survival at its average since {year}, as in the thesis, not at its recent level",
        year=years[0],
    )
    return [
        Lever("stocking", _("Fry stocked"), "count", 0, round(MOST_FRY_PER_M2 * area), 0, help=fry),
        Lever("passage", _("Dam removal: {dam}", dam=dam), "share", 0, 1, 0, help=removal),
        Lever("survival", _("Survival recovery"), "share", 0, 1, 0, help=recovery),
        Lever("fishway", _("Fishway open"), "share", 0, 1, 1, help=fishway),
        Lever("average_survival", average, "switch", 0, 1, 0, "assumption"),
        Lever(
            "pooled_parr",
            _("Stocked and wild parr crowd each other"),
            "switch",
            0,
            1,
            0,
            "assumption",
        ),
        Lever(
            "stocked_survival",
            _("Survival of stocked parr, against wild ones"),
            "factor",
            0.01,
            2,
            None,
            "assumption",
        ),
        Lever(
            "steady_egg_survival",
            _("Egg survival stays within its past values"),
            "switch",
            0,
            1,
            0,
            "assumption",
        ),
    ]


def closed(history: History, density: float) -> Scenario:
    return {"fishway": 0, "stocking": round(density * stocked_area(history))}


def presets(history: History) -> dict[str, Scenario]:
    return {
        _("Dam closed"): closed(history, 0),
        _("Dam closed, with stocking"): closed(history, 1),
        _("Dam removed"): {"passage": 1},
        _("Survival fully recovered"): {"survival": 1},
        _("The thesis's survival"): {"average_survival": 1},
    }


def actions(history: History) -> list[Option]:
    densities = np.arange(0, MOST_FRY_PER_M2 + 0.01, _DENSITY_STEP).round(2).tolist()
    stocked = [
        Option(_("Closed, {density} fry/m²", density=number(x)), closed(history, x), x)
        for x in densities
    ]
    return [Option(_("Open fishway"), {}), *stocked]


def doubts() -> dict[str, Scenario]:
    return {
        _("survival at its long-run average"): {"average_survival": 1},
        _("stocked parr surviving a third as well"): {
            "stocked_survival": round(float(np.exp(-1)), 2)
        },
    }


def remarks(history: History, scenario: Scenario) -> list[str]:
    years = history.inputs.years
    found = [
        _(
            "The life cycle is fitted to {first}–{last} and runs on from there, without fishing.",
            first=years[0],
            last=years[-1],
        )
    ]
    if scenario.get("average_survival"):
        found.append(
            _("Survival is at its average over those years, which already assumes a recovery.")
        )
    else:
        found.append(
            _(
                "Survival stays at its level of {first}–{last}.",
                first=years[-RECENT_YEARS],
                last=years[-1],
            )
        )
    if scenario.get("stocking"):
        density = number(scenario["stocking"] / stocked_area(history), 2)
        found.append(_("Stocking is {density} fry per m².", density=density))
    if not scenario.get("steady_egg_survival"):
        found.append(
            _("Egg survival drifts with no pull back, which makes most of the worst futures.")
        )
    return found


def cautions(scenario: Scenario) -> list[str]:
    if not scenario.get("stocking"):
        return []
    flattery = _(
        "This model flatters stocking: stocked parr escape the crowding of wild ones, their "
        "survival was never measured, and genetic effects are left out. Try your own assumptions."
    )
    outside = _(
        "Stocking where wild fish spawn is outside the study. It ignores competition, so this is "
        "an upper bound."
    )
    return (
        [flattery, outside] if scenario.get("fishway", 1) or scenario.get("passage") else [flattery]
    )
