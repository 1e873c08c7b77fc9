"""The independent-error posterior on a grid: an oracle that shares no code with Salar."""

import numpy as np
from scipy import optimize, special, stats


def median_recruits(curve, stock, alpha, kappa):
    if curve == "ricker":
        return alpha * stock * np.exp(-alpha / (kappa * np.e) * stock)
    return stock / (1 / alpha + stock / kappa)


def quadrature_limit(stock, recruits, curve, mass, alpha_range=(0.01, 0.1), kappa_range=(0.05, 2)):
    """The limit at 25% risk of under half the maximum, or None."""

    def axis(bounds):
        sd = (bounds[1] - bounds[0]) / 2 / stats.norm.ppf(0.5 + mass / 2)
        scores = np.linspace(-5.5, 5.5, 700)
        return np.mean(bounds) + sd * scores, -(scores**2) / 2

    rate = alpha_range[1] < 1
    linked, alpha_prior = axis(special.logit(alpha_range) if rate else np.log(alpha_range))
    log_kappa, kappa_prior = axis(np.log(kappa_range))
    alpha, kappa = np.meshgrid(special.expit(linked) if rate else np.exp(linked), np.exp(log_kappa))
    with np.errstate(divide="ignore"):
        squares = sum(
            np.log(r / np.maximum(median_recruits(curve, s, alpha, kappa), 1e-200)) ** 2
            for s, r in zip(stock, recruits, strict=True)
        )
    # With a flat prior, sigma integrates out: a new year is Student's t with n - 1 degrees.
    freedom = len(stock) - 1
    log_weight = alpha_prior[None, :] + kappa_prior[:, None] - freedom / 2 * np.log(squares)
    weight = np.exp(log_weight - log_weight.max())
    keep = weight > 1e-7
    alpha, kappa, scale = alpha[keep], kappa[keep], np.sqrt(squares[keep] / freedom)

    def excess_risk(at):
        median = np.maximum(median_recruits(curve, at, alpha, kappa), 1e-200)
        risks = special.stdtr(freedom, np.log(kappa / 2 / median) / scale)
        return np.average(risks, weights=weight[keep]) - 0.25

    grid = np.geomspace(min(stock) / 100, max(stock) * 100, 80)
    first = next((i for i, at in enumerate(grid) if excess_risk(at) <= 0), None)
    return None if first is None else optimize.brentq(excess_risk, grid[first - 1], grid[first])
