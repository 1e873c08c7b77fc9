"""A season's total, from its forecast and the count so far. docs/methods/season.md has the sums."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import stdtrit

from salmon_core.common.summaries import QUANTILES, Floats

_EDGES = np.r_[np.arange(40) - 0.5, np.geomspace(39.5, 3e7, 1100)]  # of the fish still to come
_TO_COME, _WIDTHS = (_EDGES[1:] + _EDGES[:-1]) / 2, np.diff(_EDGES)
_FREEDOMS = np.arange(2, 31)
_TAIL_RATIOS = stdtrit(_FREEDOMS, 0.975) / stdtrit(_FREEDOMS, 0.75)
_LEAST_SCALE = 0.05  # five equal years do not make the sixth certain
_PRIOR_SPREAD = 0.5  # of the log odds, with the weight of one season
# The count gains its weight between these shares of the usual run. Before, nearly every season's
# count is 0, and their odds would only repeat their totals, which the forecast has already used.
_FIRST_FISH, _UNDER_WAY = 0.05, 0.15


@dataclass(frozen=True)
class Student:
    centre: float
    scale: float
    freedom: float

    @classmethod
    def through(cls, logs: Floats) -> "Student":
        """With the median of these draws, and the widths of their 50% and 95% intervals."""
        low, lower, centre, upper, high = np.quantile(logs, list(QUANTILES.values()))
        freedom = _FREEDOMS[np.abs(_TAIL_RATIOS - (high - low) / (upper - lower + 1e-9)).argmin()]
        scale = (high - low) / (2 * stdtrit(freedom, 0.975))
        return cls(float(centre), max(float(scale), _LEAST_SCALE), float(freedom))

    def log_density(self, values: Floats) -> Floats:
        """Up to a constant."""
        squares = ((values - self.centre) / self.scale) ** 2
        return -(self.freedom + 1) / 2 * np.log1p(squares / self.freedom)


@dataclass(frozen=True, eq=False)
class Prior:
    """Draws of the season's total, before the season."""

    draws: Floats

    @cached_property
    def density(self) -> Student:
        return Student.through(np.log1p(self.draws))

    @cached_property
    def levels(self) -> Floats:
        """An update keeps each draw's rank, and so the link between the sea ages."""
        return (self.draws.argsort().argsort() + 0.5) / len(self.draws)


def usual_odds(seen: Floats, unseen: Floats, more_variance: float = 0) -> Student:
    """This season's log odds of a fish being counted by now, from those of past seasons."""
    odds, count = np.log((seen + 0.5) / (unseen + 0.5)), len(seen)
    variance = (odds.var() + _PRIOR_SPREAD**2 / count) * (1 + 1 / count) + more_variance
    return Student(float(odds.mean()), float(np.sqrt(variance)), count)


def count_weight(usual_share: float) -> float:
    return float(np.clip((usual_share - _FIRST_FISH) / (_UNDER_WAY - _FIRST_FISH), 0, 1))


def season_total(
    count: float, prior: Student | None, odds: Student, levels: Floats, weight: float = 1
) -> Floats:
    """Its quantiles at these levels. With no prior, every order of magnitude is as likely."""
    logs = np.log1p(count + _TO_COME)
    timing = odds.log_density(np.log((count + 0.5) / (_TO_COME + 0.5)))
    timing += np.log(1 / (count + 0.5) + 1 / (_TO_COME + 0.5))
    density = weight * timing - logs + (prior.log_density(logs) if prior else 0)
    mass = np.r_[0, (np.exp(density - density.max()) * _WIDTHS).cumsum()]
    return count + np.interp(levels, mass / mass[-1], _EDGES).round().clip(0)
