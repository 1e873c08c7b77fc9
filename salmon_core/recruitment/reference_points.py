"""The classical reference points, for stock and recruits counted in the same unit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from salmon_core.common.summaries import Floats, Summary, summarise
from salmon_core.recruitment.curves import peak_stock
from salmon_core.recruitment.posterior import Posterior

BASES = ("median", "mean")
_REACH = 1e-6  # the search starts at this share of the greatest recruitment


@dataclass(frozen=True)
class ReferencePoints:
    points: dict[str, Summary]  # S_MSY, U_MSY, S_gen and, if the curve has a peak, S_max
    p_no_surplus: float  # such draws count as zero


def reference_points(posterior: Posterior, basis: str) -> ReferencePoints:
    """On the median curve, or on mean recruitment, which good years raise above it."""
    posterior = posterior.thinned(4000)

    def recruits(stock: Floats) -> Floats:
        log_value = posterior.log_median(stock[None])[0]
        if basis == "mean":
            log_value = log_value + np.exp(2 * posterior.log_sd(stock[None])).ravel() / 2
        shifts = posterior.regimes()
        return np.exp(log_value + (shifts[0].shift if len(shifts) == 1 else 0))

    kappa = posterior.values["kappa"]
    # A spread that follows the stock means nothing far from the data.
    low = (
        np.full_like(kappa, posterior.observed.stock.min() / 10)
        if "b" in posterior.values
        else _REACH * kappa
    )
    best = _maximise(lambda stock: recruits(stock) - stock, low, np.maximum(50 * kappa, 2 * low))
    surplus = recruits(best) > best
    generation = _bisect(lambda stock: recruits(stock) >= best, low, best)
    points = {
        "S_MSY": best * surplus,
        "U_MSY": np.where(surplus, 1 - best / np.maximum(recruits(best), best), 0),
        "S_gen": generation * surplus,
    }
    if (peak := peak_stock(posterior.curve, posterior.values)) is not None:
        points["S_max"] = peak
    return ReferencePoints(
        {name: summarise(d) for name, d in points.items()}, float(1 - surplus.mean())
    )


def _maximise(gain: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    return _bisect(lambda stock: gain(stock * 1.0001) <= gain(stock), low, high)


def _bisect(is_past: Callable[[Floats], np.ndarray], low: Floats, high: Floats) -> Floats:
    """For every draw at once. Draws with no surplus have no root, which SciPy would refuse."""
    for _halving in range(30):
        middle = np.sqrt(low * high)
        past = is_past(middle)
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return high
