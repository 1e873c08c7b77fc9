"""Reparameterisations: the same distributions, on unknowns that the sampler can move freely.

Chains are quickest where each unknown starts near its posterior, has a spread near 1 and does not
depend on the others. A `start` or a `scale` here therefore changes the speed, never the posterior.
"""

from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.sampling import densities

Shape = int | tuple[int, ...]
_HALF_A_FISH = 0.5  # gives a count of zero a logarithm


def flat(name: str, shape: Shape = (), *, start: Any = 0.0, scale: Any = 1.0) -> Any:
    """A quantity whose distribution the caller states, as with `densities.follows_normal`."""
    return start + scale * pm.Flat(name, shape=shape, initval=np.zeros(shape))


def flat_where(name: str, present: np.ndarray) -> Any:
    """Such quantities where the mask is true, and zeros elsewhere."""
    zeros = pt.zeros(present.shape)
    if not present.any():
        return zeros
    return zeros[np.nonzero(present)].set(flat(name, int(present.sum())))


def normal(
    name: str, mean: Any, sd: Any, shape: Shape = (), *, start: Any = 0.0, scale: float = 1.0
) -> Any:
    """Normal(mean, sd), where the data hold it much closer to `start` than its prior does."""
    value = flat(name, shape, start=start, scale=scale)
    densities.follows_normal(value, mean, sd)
    return value


def partly_centred_normal(name: str, mean: Any, sd: Any, measured: np.ndarray, start: float) -> Any:
    """Normal(mean, sd). A `measured` value is its own unknown; the others' are standard scores."""
    unknown = flat(name, measured.shape)
    value = pt.where(measured, start + unknown, mean + sd * unknown)
    densities.add(pt.where(measured, densities.normal(value, mean, sd), densities.normal(unknown)))
    return value


def zero_sum_normal(name: str, size: int) -> Any:
    """Standard normal effects that sum to zero: the last is minus the sum of the others."""
    free = flat(name, size - 1)
    effects = pt.concatenate([free, -free.sum(keepdims=True)])
    densities.follows_normal(effects)
    return effects


def uniform(logit: Any, low: float, high: float) -> Any:
    """Uniform(low, high), from the logit of its place in that range."""
    densities.add(densities.logistic(logit))
    return low + (high - low) * pt.sigmoid(logit)


def log_expected_count(name: str, counts: Floats) -> Any:
    """The log mean of each count, which the count fixes to about 1 / √count. Its prior is flat."""
    start = np.log(counts + _HALF_A_FISH)
    return flat(name, counts.shape, start=start, scale=1 / np.sqrt(counts + 1))


def log_poisson_mean(name: str, counts: Floats) -> Any:
    """The same, with counts ~ Poisson(mean)."""
    log_mean = log_expected_count(name, counts)
    densities.follows_poisson(counts, log_mean)
    return log_mean
