"""The four indicators of the Loire's management plan for migratory fish (PLAGEPOMI)."""

from dataclasses import dataclass, field

import numpy as np

from salmon_core.common.summaries import Floats, Integers

AVERAGED_YEARS = 5
_WINDOW, _LOW_SHARE = 10, 0.25
_ASSURED, _NOT_ASSURED = 0.75, 0.25


@dataclass(frozen=True)
class Indicator:
    value: float | None
    threshold: float
    verdict: str  # met, not_met, uncertain or unknown
    first_year: int | None = None
    last_year: int | None = None
    p_met: float | None = None  # that the five years' mean reached the target
    by_tolerated_risk: dict[str, float] = field(default_factory=dict)


def verdict_of(chance: float) -> str:
    return "met" if chance >= _ASSURED else "not_met" if chance < _NOT_ASSURED else "uncertain"


def compared(
    years: Integers, draws: Floats, target: Floats | float, geometric: bool = False
) -> Indicator:
    """The mean of the last five years against a target."""
    threshold = float(np.mean(target))
    if not len(years):
        return Indicator(None, threshold, "unknown")
    years, draws = years[-AVERAGED_YEARS:], draws[-AVERAGED_YEARS:]
    value = float(np.exp(np.log(draws).mean(axis=1)).mean() if geometric else draws.mean())
    chance = float((draws.mean(axis=0) >= target).mean())
    return Indicator(value, threshold, verdict_of(chance), int(years[0]), int(years[-1]), chance)


def conservation_chances(years: Integers, filled: Floats) -> tuple[Integers, Floats]:
    """By ten-year window: the probability of at most 1, 2 and 3 years of few wild juveniles.

    `filled` is their share of the capacity, shaped (year, draw).
    """
    if len(filled) < _WINDOW:
        return np.zeros(0, dtype=int), np.zeros((0, 3))
    counts = np.lib.stride_tricks.sliding_window_view(filled <= _LOW_SHARE, _WINDOW, axis=0).sum(
        axis=-1
    )
    return years[_WINDOW - 1 :], np.column_stack(
        [(counts <= most).mean(axis=1) for most in (1, 2, 3)]
    )


def conservation(years: Integers, filled: Floats) -> Indicator:
    years, chances = conservation_chances(years, filled)
    years, chances = years[-AVERAGED_YEARS:], chances[-AVERAGED_YEARS:]
    if not len(years):
        return Indicator(None, 0.5, "unknown")
    by_risk = dict(zip(("0.1", "0.2", "0.3"), chances.mean(axis=0).tolist(), strict=True))
    value = by_risk["0.2"]
    return Indicator(value, 0.5, verdict_of(value), int(years[0]), int(years[-1]), None, by_risk)
