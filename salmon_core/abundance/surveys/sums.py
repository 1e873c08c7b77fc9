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
