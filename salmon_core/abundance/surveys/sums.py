"""Summing out a count that is not observed, and drawing it back.

In every design the count j has a log weight of `constants[j] + j × slope`, where only the slope
depends on the unknowns.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pytensor.tensor as pt
from scipy.special import gammaln

from salmon_core.common.summaries import Floats, Integers
from salmon_core.fitting.gradient.power_sum import LogPowerSum

_FEWEST_FEMALES = 1e-6


@dataclass(frozen=True, eq=False)
class HiddenCount:
    values: Integers
    constants: Floats

    def log_sum(self, slope: Any) -> Any:
        return LogPowerSum(self.constants)(slope) + float(self.values[0]) * slope

    def draw(self, slope: Floats, random: np.random.Generator) -> Integers:
        return draw_among(self.values, self.constants + self.values * slope[..., None], random)


def draw_among(values: Integers, log_weights: Floats, random: np.random.Generator) -> Integers:
    cumulative = np.exp(log_weights - log_weights.max(axis=-1, keepdims=True)).cumsum(axis=-1)
    level = random.random(cumulative.shape[:-1]) * cumulative[..., -1]
    return values[(cumulative < level[..., None]).sum(axis=-1)]


def shared_catch(known: float, catch: float) -> HiddenCount:
    """Of a catch, the j that came from `known` fish; the rest came from a Poisson number."""
    j = np.arange(int(min(known, catch)) + 1)
    return HiddenCount(j, -gammaln(j + 1) - gammaln(known - j + 1) - gammaln(catch - j + 1))


def shared_catch_terms(known: Floats, catch: Floats, log_odds: Any, log_mean: Any) -> Any:
    """log Σ_j (odds^j × mean^−j) over `shared_catch`, summed over the rows that need it."""
    total, slopes = pt.as_tensor(0.0), log_odds - log_mean
    for row in np.flatnonzero((known > 0) & (catch > 0)):
        total += shared_catch(known[row], catch[row]).log_sum(slopes[row])
    return total


def draw_shared_catch(
    known: Floats, catch: Floats, slope: Floats, random: np.random.Generator
) -> Integers:
    found = np.zeros(slope.shape, dtype=int)
    for row in np.flatnonzero((known > 0) & (catch > 0)):
        found[..., row] = shared_catch(known[row], catch[row]).draw(slope[..., row], random)
    return found


@dataclass(frozen=True)
class UnseenFemales:
    """A zone holds `known` females, less any losses, plus a Poisson number that were never seen."""

    redds: float
    known: float
    most: int

    @property
    def hidden(self) -> HiddenCount:
        j = np.arange(max(int(np.ceil(-self.known)), 0), self.most + 1)
        return HiddenCount(
            j, self.redds * np.log(np.maximum(j + self.known, _FEWEST_FEMALES)) - gammaln(j + 1)
        )

    def log_likelihood(self, mean: Any, per_female: Any) -> Any:
        summed = self.hidden.log_sum(pt.log(mean) - per_female)
        return summed - mean + self.redds * pt.log(per_female) - per_female * self.known


def split_likelihood(
    females: float, first: float, second: float, share: Any, per_female: Any
) -> Any:
    """Redds of two zones between which a known number of females split binomially."""
    j = np.arange(int(females) + 1)
    sizes = np.maximum([j, females - j], _FEWEST_FEMALES)
    constants = (
        np.array([first, second]) @ np.log(sizes) - gammaln(j + 1) - gammaln(females - j + 1)
    )
    summed = HiddenCount(j, constants).log_sum(pt.log(share / (1 - share)))
    return (
        summed + females * (pt.log1p(-share) - per_female) + (first + second) * pt.log(per_female)
    )
