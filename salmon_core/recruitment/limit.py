"""The conservation limit: the smallest stock whose risk is acceptable."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd

from salmon_core.common import search
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Floats
from salmon_core.language import _
from salmon_core.recruitment.pairs import Pairs

# The search runs this many times below the smallest observed stock, and above the largest.
_REACH = 1e4
_COARSE_POINTS = 60


class RiskModel(Protocol):
    def risk(self, stock: Floats, threshold: float) -> Floats: ...

    def risk_error(self, stock: float, threshold: float) -> float: ...


@dataclass(frozen=True)
class Criterion:
    """Accept `risk` that recruitment falls below `threshold` times its maximum."""

    risk: float = 0.25
    threshold: float = 0.5

    def __post_init__(self) -> None:
        for name, value in (("risk", self.risk), ("threshold", self.threshold)):
            if not 0 < value < 1:
                raise InputError(
                    _("{name} must lie between 0 and 1: write 0.25 for 25%.", name=name)
                )


@dataclass(frozen=True)
class Limit:
    stock: float | None  # None: no stock brings the risk low enough
    upper_crossing: float | None  # above it, crowding makes the risk too high again
    lowest_risk: float
    lowest_risk_stock: float | None  # None: the risk keeps falling as the stock grows
    extrapolated: bool  # the limit lies outside the observed stocks
    # Where two Monte Carlo errors of the risk move the limit. No upper end: it may not exist.
    noise_range: tuple[float, float | None] | None = None

    @property
    def imprecise(self) -> bool:
        if self.stock is None or self.noise_range is None:
            return False
        low, high = self.noise_range
        return high is None or max(high / self.stock, self.stock / low) > 1.05


def find_limit(
    model: RiskModel, criterion: Criterion, observed: Floats, rough: bool = False
) -> Limit:
    """`rough` finds the same limit but leaves out its remarks, for speed over many models."""

    def risk(log_stock: Floats) -> Floats:
        return model.risk(np.exp(log_stock), criterion.threshold)

    grid = np.log(np.geomspace(observed.min() / _REACH, observed.max() * _REACH, _COARSE_POINTS))
    risks = risk(grid)
    keeps_falling = risks[-1] <= risks.min() + 1e-9
    best, lowest = (grid[-1], risks[-1]) if keeps_falling else _lowest_point(risk, grid, risks)
    at = np.searchsorted(grid, best)
    grid, risks = np.insert(grid, at, best), np.insert(risks, at, lowest)
    lowest_stock = None if keeps_falling else float(np.exp(best))

    def crossing(level: float, upper: bool = False) -> float | None:
        safe = np.flatnonzero(risks <= level)
        if not len(safe) or (upper and safe[-1] + 1 == len(grid)):
            return None
        inside, outside = (safe[-1], safe[-1] + 1) if upper else (safe[0], max(safe[0] - 1, 0))
        return _crossing(risk, level, grid[inside], grid[outside])

    stock = crossing(criterion.risk)
    outside = stock is not None and not observed.min() <= stock <= observed.max()
    if stock is None or rough:
        return Limit(stock, None, float(lowest), lowest_stock, outside)
    noise = 2 * model.risk_error(stock, criterion.threshold)
    return Limit(
        stock,
        crossing(criterion.risk, upper=True),
        float(lowest),
        lowest_stock,
        outside,
        noise_range=(crossing(criterion.risk + noise) or stock, crossing(criterion.risk - noise)),
    )


def _lowest_point(
    risk: Callable[[Floats], Floats], grid: Floats, risks: Floats
) -> tuple[float, float]:
    at = int(risks.argmin())
    low, high = float(grid[max(at - 1, 0)]), float(grid[min(at + 1, len(grid) - 1)])
    return search.minimum(lambda x: float(risk(np.array([x]))[0]), low, high, within=1e-3)


def _crossing(risk: Callable[[Floats], Floats], level: float, safe: float, unsafe: float) -> float:
    if safe != unsafe:
        safe = search.root(lambda x: risk(np.array([x]))[0] - level, safe, unsafe, within=1e-7)
    return float(np.exp(safe))


def yearly_status(pairs: Pairs, limit: float) -> pd.DataFrame:
    """Each year's stock, and the probability that it reached the limit."""
    return pairs.all_stock.summary().assign(p_met=chance_met(pairs, limit))


def chance_met(pairs: Pairs, limit: float) -> Floats:
    return (pairs.all_stock.draws >= limit).mean(axis=1)
