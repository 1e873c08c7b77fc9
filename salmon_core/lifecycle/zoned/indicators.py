"""The management indicators of a zoned river."""

import numpy as np

from salmon_core.common.summaries import Floats, Integers
from salmon_core.lifecycle.indicators import Indicator, compared, conservation, verdict_of
from salmon_core.lifecycle.zoned import dynamics, survival
from salmon_core.lifecycle.zoned.beliefs import CAPACITY_LOG_SD
from salmon_core.lifecycle.zoned.draws import Parameters, StartingPoint
from salmon_core.lifecycle.zoned.history import (
    ZonedFit,
    fitted_parameters,
    juvenile_capacity,
    wild_share_of_returns,
)

_REFERENCE_YEARS = 30
_VAGUEST_CAPACITY = 0.6 * CAPACITY_LOG_SD  # beyond it, the prior decides


def fitted_indicators(history: ZonedFit, area_known: bool) -> dict[str, Indicator]:
    inputs, wild = history.inputs, history["wild"].sum(axis=1)
    shift = np.median(history["survival_shift"][-_REFERENCE_YEARS:], axis=0)
    reference = np.exp(shift) if "survival_step_sd" in history else 1.0
    target = _target(fitted_parameters(history), juvenile_capacity(history)[-1] * reference)
    share = wild[1:] / (wild + history["stocked"].sum(axis=1))[1:]
    counted = np.isfinite(inputs.observed_returns())
    found = {
        "population_level": compared(inputs.years[counted], history["returns"][counted], target),
        "wild_renewal": compared(*renewal(history), 1.0, geometric=True),
        "wild_share": compared(inputs.years[1:], share, 0.5),
        "conservation": conservation(inputs.years[1:], (wild / juvenile_capacity(history))[1:]),
    }
    if not area_known or np.log(history["carrying_capacity"]).std() > _VAGUEST_CAPACITY:
        for name in ("population_level", "conservation"):
            found[name] = Indicator(None, found[name].threshold, "unknown")
    return found


def published_indicators(
    start: StartingPoint, adults: float, years: tuple[int | None, int | None]
) -> dict[str, Indicator]:
    """Published quantiles give the target and one mean run, but nothing year by year."""
    factors = dynamics.zone_factors(start.network, start.parameters)
    target = _target(start.parameters, start.area @ factors * start.parameters.carrying_capacity)
    others = {"wild_renewal": 1.0, "wild_share": 0.5, "conservation": 0.5}
    mean, chance = float(target.mean()), float((adults >= target).mean())
    level = Indicator(adults, mean, verdict_of(chance), *years, chance)
    return {"population_level": level} | {
        name: Indicator(None, x, "unknown") for name, x in others.items()
    }


def renewal(history: ZonedFit) -> tuple[Integers, Floats]:
    """By spawning year: returns born in the river for each parent, whatever the parent's origin."""
    inputs, first = history.inputs, history.inputs.first_modelled
    returns, wild = history["returns"], history["wild"].sum(axis=1)
    lagged = survival.lag_matrix(inputs)[first:]
    per_juvenile = wild_share_of_returns(history) * returns[first:] / (lagged @ wild)
    parents = np.arange(first - min(inputs.lags) - 1, len(inputs.years) - first)
    offspring = (lagged.T @ per_juvenile * wild)[parents + 1]
    return inputs.years[parents], offspring / returns[parents]


def _target(parameters: Parameters, capacity: Floats) -> Floats:
    return 0.5 * capacity * parameters.survival * np.exp(parameters.returns_sd**2 / 2)
