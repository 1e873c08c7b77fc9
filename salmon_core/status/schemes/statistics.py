"""What a scheme makes of the years in its window."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import chdtri, ndtr, ndtri, stdtrit

from salmon_core.common.series import Series, shuffled_scores
from salmon_core.common.summaries import Floats
from salmon_core.status.settings import Scheme

YEARS_ON = 5
_POOR_YEAR = float(ndtri(0.2))  # four years in five are better
_LEAST_SHARE = 0.01  # a year with no fish has no logarithm


@dataclass(frozen=True)
class Score:
    """The two numbers that a scheme's cut-offs apply to."""

    chance: float
    share: float  # of the limit


def window_of(shares: Series, scheme: Scheme, last_year: int = 9999) -> Series:
    """It ends with the last surveyed year up to `last_year`."""
    end = max(shares.years[shares.years <= last_year], default=0)
    return shares.where((shares.years > end - scheme.years) & (shares.years <= end))


def score(window: Series, scheme: Scheme) -> Score | None:
    """From draws of each year's share of the limit. None where the years are too few."""
    if len(window) < scheme.fewest_years:
        return None
    if scheme.statistic.startswith("trend"):
        return trend_score(window, YEARS_ON * (scheme.statistic == "trend_ahead"))
    if scheme.statistic == "surplus":
        return _surplus_score(window, scheme.above_from)
    mean = window.draws.mean(axis=0)
    judged = mean if scheme.statistic == "chance_of_mean" else window.draws
    return Score(float((judged >= 1).mean()), float(np.median(mean)))


def trend_score(window: Series, years_on: int) -> Score:
    """log(share) ~ Normal(a + b year, σ), flat in a, b and log σ; judged at its 20th percentile.

    Each draw of the shares gets one draw of σ. Given both, the line is normal.
    """
    logs, count = _logs(window), len(window)
    years = window.years - window.years.mean()
    slope, at = years @ logs / (years @ years), years[-1] + years_on
    residuals = logs - logs.mean(axis=0) - np.outer(years, slope)
    spread = np.sqrt((residuals**2).sum(axis=0) / _chi_squares(count - 2)) + 1e-9
    poor_year = logs.mean(axis=0) + slope * at + _POOR_YEAR * spread
    error = spread * np.sqrt(1 / count + at**2 / (years @ years))
    drawn = poor_year + error * shuffled_scores("scheme line")
    return Score(float(ndtr(poor_year / error).mean()), float(np.exp(np.median(drawn))))


def _surplus_score(window: Series, confidence: float) -> Score:
    """One more year like these is Student-t on the log scale. It exceeds `share` so often."""
    logs, count = _logs(window), len(window)
    spread = logs.std(axis=0, ddof=1) * np.sqrt(1 + 1 / count)
    coming = logs.mean(axis=0) + spread * _t_scores(count - 1)
    return Score(float((coming >= 0).mean()), float(np.exp(np.quantile(coming, 1 - confidence))))


def _logs(window: Series) -> Floats:
    return np.log(np.maximum(window.draws, _LEAST_SHARE), dtype=float)


@cache
def _chi_squares(freedom: int) -> Floats:
    return chdtri(freedom, ndtr(shuffled_scores("scheme spread")))


@cache
def _t_scores(freedom: int) -> Floats:
    return stdtrit(freedom, ndtr(shuffled_scores("scheme year")))
