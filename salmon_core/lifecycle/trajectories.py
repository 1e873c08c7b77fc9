"""The futures that a projection returns."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats, Integers, summarise_rows
from salmon_core.ledger import Fishing
from salmon_core.recruitment.in_force import LimitInForce

MAX_YEARS = 100
# The first years are set by fish already born, so a summary of the effect leaves them out.
_SETTLING_YEARS = 6
_LIMITS_TRIED = 200
FEW_ADULTS = 20  # under which a stock may well be lost


@dataclass(frozen=True, eq=False)
class Returns:
    years: Integers
    returns: Floats  # (year, draw): adults at the river's entry
    fishing: Fishing | None = field(default=None, kw_only=True)
    escapement: float = field(default=1.0, kw_only=True)  # against that of today's fishing
    waiting: int = field(default=0, kw_only=True)  # years before the actions start
    # Runs of the usual make-up that would leave as much stock, if that is not the returns.
    judged: Floats | None = field(default=None, kw_only=True)

    @cached_property
    def summary(self) -> pd.DataFrame:
        return summarise_rows(self.returns, self.years)

    @cached_property
    def few(self) -> Floats:
        """Each year's chance of fewer than `FEW_ADULTS`."""
        return (self.returns < FEW_ADULTS).mean(axis=1)

    def round_number_under_median(self) -> int:
        return max(int(float(f"{0.7 * self.settled_median:.1g}")), 5)

    @property
    def settled(self) -> slice:
        return slice(min(self.waiting + _SETTLING_YEARS, len(self.years) - 1), None)

    @cached_property
    def settled_median(self) -> float:
        """Median returns over all draws and the years from the seventh of the actions on."""
        return float(np.median(self.returns[self.settled]))

    @property
    def typical_catch(self) -> float | None:
        return self.settled_median * self.fishing.caught if self.fishing else None

    @property
    def typical_kill(self) -> float | None:
        return self.settled_median * self.fishing.killed if self.fishing else None


@dataclass(frozen=True, eq=False)
class Trajectories(Returns):
    spawners: Floats  # (year, zone, draw)
    wild_share: Floats  # (year, draw): of the returns, those born in the river
    limit: Floats  # (year, draw): the returns that would fill half the capacity for juveniles

    @cached_property
    def typical_wild(self) -> float:
        return float(np.median(self.returns[self.settled] * self.wild_share[self.settled]))


@dataclass(frozen=True)
class Threshold:
    """The run under which a year is a bad one."""

    adults: float  # under today's fishing
    limit: LimitInForce | None = None  # met by spawners, so a heavier kill takes a larger run

    @classmethod
    def of(cls, limit: LimitInForce | None) -> "Threshold | None":
        adults = limit.equivalents.adults if limit else None
        return cls(max(round(adults), 1), limit) if adults else None

    @property
    def is_limit(self) -> bool:
        return self.limit is not None

    def needed(self, future: Returns) -> float:
        return self.adults / future.escapement if self.limit else self.adults

    def needed_by_year(self, future: Returns, years: Integers) -> Floats:
        if not self.limit:
            return np.full(len(years), self.adults)
        is_waiting = (years < future.years[0] + future.waiting) & bool(future.waiting)
        return np.where(is_waiting, self.adults, self.needed(future)) * self.limit.multiples(years)

    def shortfalls(self, future: Returns, rows: slice = slice(None)) -> tuple[np.ndarray, int]:
        """By year and draw, how many of the limit's possible values the run misses; of how many."""
        runs = future.judged if self.limit and future.judged is not None else future.returns
        needed = self.needed_by_year(future, future.years[rows])[:, None]
        if not self.limit or len(factors := self.limit.factors) == 1:
            return runs[rows] < needed, 1
        possible = np.quantile(factors, (np.arange(_LIMITS_TRIED) + 0.5) / _LIMITS_TRIED)
        return _LIMITS_TRIED - np.searchsorted(
            possible, runs[rows] / needed, "right"
        ), _LIMITS_TRIED

    def risk(self, future: Returns, rows: slice = slice(None)) -> Floats:
        missed, among = self.shortfalls(future, rows)
        return missed.sum(axis=1) / (missed.shape[1] * among)

    def last_risk(self, future: Returns) -> float:
        return float(self.risk(future, slice(-1, None))[0])

    def yearly(self, future: Returns) -> pd.DataFrame:
        catch = future.summary["median"] * future.fishing.caught if future.fishing else np.nan
        table = future.summary.assign(p_below=self.risk(future), p_few=future.few, caught=catch)
        return table.reset_index()
