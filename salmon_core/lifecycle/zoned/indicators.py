"""The four indicators of the Loire's management plan for migratory fish (PLAGEPOMI)."""

from dataclasses import dataclass, field

import numpy as np

from salmon_core.lifecycle.zoned import dynamics, survival
from salmon_core.lifecycle.zoned.draws import Parameters, StartingPoint
from salmon_core.lifecycle.zoned.history import History
from salmon_core.summaries import Floats, Integers

AVERAGED_YEARS = 5
_WINDOW, _LOW_SHARE, _REFERENCE_YEARS = 10, 0.25, 30
_ASSURED, _NOT_ASSURED = 0.75, 0.25


@dataclass(frozen=True)
class Indicator:
    value: float | None
    threshold: float
    verdict: str  # met, not_met, uncertain or unknown
    first_year: int | None = None
    last_year: int | None = None
    p_met: float | None = None  # the verdict compares means; this says how sure it is
    by_tolerated_risk: dict[str, float] = field(default_factory=dict)


def fitted_indicators(history: History) -> dict[str, Indicator]:
    inputs, wild = history.inputs, history["wild"].sum(axis=1)
    shift = np.median(history["survival_shift"][-_REFERENCE_YEARS:], axis=0)
    reference = np.exp(shift) if "survival_step_sd" in history.fit.posterior else 1.0
    target = _target(history.parameters, history.capacity()[-1] * reference)
    share = wild[1:] / (wild + history["stocked"].sum(axis=1))[1:]
    return {
        "population_level": _compared(inputs.years, history["returns"], target),
        "wild_renewal": _compared(*renewal(history), 1.0, geometric=True),
        "wild_share": _compared(inputs.years[1:], share, 0.5),
        "conservation": _conservation(history),
    }


def published_indicators(
    start: StartingPoint, adults: float, years: tuple[int | None, int | None]
) -> dict[str, Indicator]:
    """Published quantiles give the target and one mean run, but nothing year by year."""
    factors = dynamics.zone_factors(start.network, start.parameters)
    target = _target(start.parameters, start.area @ factors * start.parameters.carrying_capacity)
    others = {"wild_renewal": 1.0, "wild_share": 0.5, "conservation": 0.5}
    mean, chance = float(target.mean()), float((adults >= target).mean())
    level = Indicator(adults, mean, "met" if adults >= mean else "not_met", *years, chance)
    return {"population_level": level} | {
        name: Indicator(None, x, "unknown") for name, x in others.items()
    }


def renewal(history: History) -> tuple[Integers, Floats]:
    """By spawning year: returns born in the river for each parent, whatever the parent's origin."""
    inputs, first = history.inputs, history.inputs.first_modelled
    returns, wild = history["returns"], history["wild"].sum(axis=1)
    lagged = survival.lag_matrix(inputs)[first:]
    per_juvenile = history.wild_share * returns[first:] / (lagged @ wild)
    parents = np.arange(first - min(inputs.lags) - 1, len(inputs.years) - first)
    offspring = (lagged.T @ per_juvenile * wild)[parents + 1]
    return inputs.years[parents], offspring / returns[parents]


def conservation_chances(history: History) -> tuple[Integers, Floats]:
    """By ten-year window: the probability of at most 1, 2 and 3 years of few wild juveniles."""
    low = (history["wild"].sum(axis=1) <= _LOW_SHARE * history.capacity())[1:]
    if len(low) < _WINDOW:
        return np.zeros(0, dtype=int), np.zeros((0, 3))
    counts = np.lib.stride_tricks.sliding_window_view(low, _WINDOW, axis=0).sum(axis=-1)
    chances = np.column_stack([(counts <= most).mean(axis=1) for most in (1, 2, 3)])
    return history.inputs.years[_WINDOW:], chances


def _target(parameters: Parameters, capacity: Floats) -> Floats:
    return 0.5 * capacity * parameters.survival * np.exp(parameters.returns_sd**2 / 2)


def _compared(
    years: Integers, draws: Floats, target: Floats | float, geometric: bool = False
) -> Indicator:
    threshold = float(np.mean(target))
    if not len(years):
        return Indicator(None, threshold, "unknown")
    years, draws = years[-AVERAGED_YEARS:], draws[-AVERAGED_YEARS:]
    value = float(np.exp(np.log(draws).mean(axis=1)).mean() if geometric else draws.mean())
    chance = float((draws.mean(axis=0) >= target).mean())
    verdict = "met" if value >= threshold else "not_met"
    return Indicator(value, threshold, verdict, int(years[0]), int(years[-1]), chance)


def _conservation(history: History) -> Indicator:
    years, chances = (part[-AVERAGED_YEARS:] for part in conservation_chances(history))
    if not len(years):
        return Indicator(None, 0.5, "unknown")
    by_risk = dict(zip(("0.1", "0.2", "0.3"), chances.mean(axis=0).tolist(), strict=True))
    value = by_risk["0.2"]
    verdict = "met" if value >= _ASSURED else "not_met" if value < _NOT_ASSURED else "uncertain"
    return Indicator(value, 0.5, verdict, int(years[0]), int(years[-1]), None, by_risk)
