"""Log densities for hand-written likelihood terms, without their constants.

Unlike PyMC's distributions, these accept counts that are not whole, and add no checks to the tape.
"""

from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt


def add(*terms: Any) -> None:
    """Add terms to the log density of the model in context."""
    name = f"terms_{len(pm.modelcontext(None).potentials)}"
    pm.Potential(name, sum(pt.sum(term) for term in terms))


def flat(name: str, shape: int | tuple[int, ...] = ()) -> Any:
    """Unknowns that start at zero and whose density is added by hand."""
    return pm.Flat(name, shape=shape, initval=np.zeros(shape))


def flat_where(name: str, unknown: np.ndarray) -> Any:
    """Such unknowns where the mask is true, and zeros elsewhere."""
    zeros = pt.zeros(unknown.shape)
    return (
        zeros[np.nonzero(unknown)].set(flat(name, int(unknown.sum()))) if unknown.any() else zeros
    )


def normal(value: Any, mean: Any, sd: Any) -> Any:
    return -0.5 * ((value - mean) * (1 / sd)) ** 2 - pt.log(sd)


def poisson(count: Any, log_mean: Any) -> Any:
    return count * log_mean - pt.exp(log_mean)


def binomial(successes: Any, trials: Any, logit: Any) -> Any:
    ways = pt.gammaln(trials + 1.0) - pt.gammaln(trials - successes + 1.0)
    return ways + successes * logit - trials * pt.softplus(logit)


def log_sum_exp(terms: Any, axis: int = -1) -> Any:
    largest = terms.max(axis=axis, keepdims=True)
    return pt.log(pt.exp(terms - largest).sum(axis=axis)) + largest.sum(axis=axis)


def student(value: Any, freedom: float, centre: float, scale: float) -> Any:
    return -(freedom + 1) / 2 * pt.log1p(((value - centre) / scale) ** 2 / freedom)
