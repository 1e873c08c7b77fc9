"""Whether recruitment changed over the years in a way that the stock does not explain.

A fit widens its spread until any series looks plausible, so a check of the spread cannot see a
collapse. These statistics are correlations between the residuals and time, which ignore the spread.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.recruitment.posterior import Posterior

SURPRISING = 0.02  # for each of the two checks
_SHORTEST_PERIOD = 3
_DRAWS, _REPLICATES = 200, 4000


@dataclass(frozen=True)
class Drift:
    """Each p is the chance of a pattern so marked in a series that follows the model."""

    p_trend: float
    p_shift: float | None  # None where the series is too short to have two periods
    shift_year: int | None  # the first spawning year after the most marked step
    falling: bool

    @property
    def trend(self) -> bool:
        return self.p_trend < SURPRISING

    @property
    def shift(self) -> bool:
        return self.p_shift is not None and self.p_shift < SURPRISING


@lru_cache(maxsize=32)
def find_drift(posterior: Posterior) -> Drift:
    years = posterior.observed.years
    residuals = posterior.thinned(_DRAWS).standardised_residuals()
    noise = np.random.default_rng(0).standard_normal((len(years), _REPLICATES))

    def p_value(patterns: Floats) -> float:
        """The best of the patterns is sought in the noise too, so the search is paid for."""
        seen, by_chance = (abs(_correlations(patterns, x)).max(axis=0) for x in (residuals, noise))
        return float(1 - np.searchsorted(np.sort(by_chance), seen).mean() / _REPLICATES)

    line, starts = years[:, None] * 1.0, years[_SHORTEST_PERIOD : 1 - _SHORTEST_PERIOD]
    if not len(starts):
        return Drift(p_value(line), None, None, bool(_correlations(line, residuals).mean() < 0))
    steps = (years[:, None] >= starts) * 1.0
    marks = _correlations(steps, residuals).mean(axis=1)
    best = abs(marks).argmax()
    return Drift(p_value(line), p_value(steps), int(starts[best]), bool(marks[best] < 0))


def _correlations(patterns: Floats, series: Floats) -> Floats:
    """Both are shaped (year, …); the result is (pattern, series)."""
    one, other = (x - x.mean(axis=0) for x in (patterns, series))
    lengths = np.outer(np.linalg.norm(one, axis=0), np.linalg.norm(other, axis=0))
    return one.T @ other / np.maximum(lengths, 1e-300)
