"""The thesis's actions, and what the projections by origin assume."""

import numpy as np

from salmon_core.language import _, number, whole
from salmon_core.lifecycle.by_origin.history import RECENT_YEARS, OriginFit
from salmon_core.lifecycle.by_origin.levers import (
    FEWEST_FRY_PER_M2,
    MOST_FRY_PER_M2,
    parr_are_pooled,
    stocked_area,
)
from salmon_core.lifecycle.levers import Option, Scenario

_DENSITY_STEP = 0.05


def closed(history: OriginFit, density: float) -> Scenario:
    return {"fishway": 0, "stocking": round(density * stocked_area(history))}


def presets(history: OriginFit) -> dict[str, Scenario]:
    return {
        _("Dam closed"): closed(history, 0),
        _("Dam closed, with stocking"): closed(history, 1),
        _("Dam removed"): {"passage": 1},
        _("Survival fully recovered"): {"survival": 1},
        _("Survival at its long-term average"): {"average_survival": 1},
    }


def study_options(history: OriginFit) -> list[Option]:
    densities = np.arange(0, MOST_FRY_PER_M2 + 0.01, _DENSITY_STEP).round(2).tolist()
    stocked = [
        Option(_("Closed, {density} fry/m²", density=number(x)), closed(history, x), x)
        for x in densities
    ]
    return [Option(_("Open fishway"), {}), *stocked]


def doubts(_history: OriginFit) -> dict[str, Scenario]:
    return {
        _("average survival"): {"average_survival": 1},
        _("weaker stocked parr"): {"stocked_survival": round(float(np.exp(-1)), 2)},
    }


def remarks(history: OriginFit, scenario: Scenario) -> list[str]:
    years = history.inputs.years
    found = [
        _(
            "The life cycle is fitted to {first}–{last} and runs on from there.",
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


def cautions(history: OriginFit, scenario: Scenario) -> list[str]:
    if not (fry := scenario.get("stocking")):
        return []
    found = [
        _(
            "This model flatters stocking: the survival of stocked parr was never measured and "
            "is assumed, and genetic effects are left out."
        )
    ]
    if not parr_are_pooled(history, scenario):
        found.append(
            _("Here stocked parr escape the crowding of wild ones, which flatters them more.")
        )
    if scenario.get("fishway", 1) or scenario.get("passage"):
        found.append(
            _(
                "Stocking where wild fish spawn is outside the study. It ignores competition "
                "among fry, so this is an upper bound."
            )
        )
    least, most = (round(x * stocked_area(history)) for x in (FEWEST_FRY_PER_M2, MOST_FRY_PER_M2))
    if not least <= fry <= most:
        text = _(
            "The study tried releases of {least} to {most} fry. This one is outside that range.",
            least=whole(least),
            most=whole(most),
        )
        found.append(text)
    return found
