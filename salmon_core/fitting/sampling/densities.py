"""Distributions for quantities that a model works out, which PyMC's own cannot take.

`follows_normal(x, mean, sd)` is the equation x ~ Normal(mean, sd), and adds its term to the model
in context. The other functions return log densities, for terms that are combined first. All hold
up to a constant, accept counts that are not whole, and add no checks to the tape.
"""

from typing import Any

import pymc as pm
import pytensor.tensor as pt


def add(*terms: Any) -> None:
    """Add terms to the log density of the model in context."""
    name = f"terms_{len(pm.modelcontext(None).potentials)}"
    pm.Potential(name, sum(pt.sum(term) for term in terms))


def add_jacobian(log_determinant: Any) -> None:
    """For a quantity that has a distribution, and is a function of the unknowns."""
    add(log_determinant)


def follows_normal(value: Any, mean: Any = 0.0, sd: Any = 1.0, where: Any = 1) -> None:
    add(normal(value, mean, sd) * where)


def follows_poisson(count: Any, log_mean: Any) -> None:
    add(poisson(count, log_mean))


def follows_log_gamma(log_value: Any, shape: Any, log_rate: Any, where: Any = 1) -> None:
    add(log_gamma(log_value, shape, log_rate) * where)


def follows_negative_binomial(count: Any, log_mean: Any, precision: Any) -> None:
    add(negative_binomial(count, log_mean, precision))


def normal(value: Any, mean: Any = 0.0, sd: Any = 1.0) -> Any:
    return -0.5 * ((value - mean) * (1 / sd)) ** 2 - pt.log(sd)


def student(value: Any, freedom: float, centre: float, scale: float) -> Any:
    return -(freedom + 1) / 2 * pt.log1p(((value - centre) / scale) ** 2 / freedom)


def logistic(value: Any) -> Any:
    """Of the logit of a Uniform(0, 1)."""
    return value - 2 * pt.softplus(value)


def gamma(value: Any, shape: float, rate: float) -> Any:
    """For a fixed shape and rate."""
    return (shape - 1) * pt.log(value) - rate * value


def log_gamma(log_value: Any, shape: Any, log_rate: Any) -> Any:
    """Of the logarithm of a Gamma(shape, rate)."""
    scaled = log_value + log_rate
    return shape * scaled - pt.exp(scaled) - pt.gammaln(shape)


def log_dirichlet(log_shares: Any, weights: Any) -> Any:
    """Of the logarithms of Dirichlet(weights) shares, which lie along the last axis."""
    return (weights * log_shares - pt.gammaln(weights)).sum(axis=-1) + pt.gammaln(weights.sum())


def poisson(count: Any, log_mean: Any) -> Any:
    return count * log_mean - pt.exp(log_mean)


def negative_binomial(count: Any, log_mean: Any, precision: Any) -> Any:
    """With a variance of mean × (1 + 1 / precision)."""
    shape = pt.exp(log_mean) * precision
    ways = pt.gammaln(count + shape) - pt.gammaln(shape)
    return ways + shape * pt.log(precision) - (shape + count) * pt.log1p(precision)


def binomial(successes: Any, trials: Any, logit: Any) -> Any:
    ways = pt.gammaln(trials + 1.0) - pt.gammaln(trials - successes + 1.0)
    return ways + successes * logit - trials * pt.softplus(logit)


def log_sum_exp(terms: Any, axis: int = -1) -> Any:
    largest = terms.max(axis=axis, keepdims=True)
    return pt.log(pt.exp(terms - largest).sum(axis=axis)) + largest.sum(axis=axis)
