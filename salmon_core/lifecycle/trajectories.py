"""The futures that a projection returns."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from salmon_core.abundance.fishing import Fishing
from salmon_core.common.summaries import Floats, Integers, summarise_rows

MAX_YEARS = 100
# The first years are set by fish already born, so a summary of the effect leaves them out.
_SETTLING_YEARS = 6


@dataclass(frozen=True, eq=False)
class Returns:
    years: Integers
    returns: Floats  # (year, draw): adults at the river's entry
    fishing: Fishing | None = field(default=None, kw_only=True)
    escapement: float = field(default=1.0, kw_only=True)  # against that of today's fishing

    @cached_property
    def summary(self) -> pd.DataFrame:
        return summarise_rows(self.returns, self.years)

    def risk(self, below: float) -> Floats:
        """For each year, the probability of fewer than `below` returns."""
        return (self.returns < below).mean(axis=1)

    def round_number_under_median(self) -> int:
        return max(int(float(f"{0.7 * self.settled_median:.1g}")), 5)

    @property
    def settled(self) -> slice:
        return slice(min(_SETTLING_YEARS, len(self.years) - 1), None)

    @cached_property
    def settled_median(self) -> float:
        """Median returns over all draws and the years from the seventh on."""
        return float(np.median(self.returns[self.settled]))

    @property
    def typical_catch(self) -> float | None:
        return self.settled_median * self.fishing.catch_rate if self.fishing else None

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
    is_limit: bool = False  # a limit is met by spawners, so a heavier kill takes a larger run

    def needed(self, future: Returns) -> float:
        return self.adults / future.escapement if self.is_limit else self.adults

    def risk(self, future: Returns) -> Floats:
        return future.risk(self.needed(future))

    def last_risk(self, future: Returns) -> float:
        return float((future.returns[-1] < self.needed(future)).mean())

    def yearly(self, future: Returns) -> pd.DataFrame:
        catch = future.summary["median"] * future.fishing.catch_rate if future.fishing else np.nan
        return future.summary.assign(p_below=self.risk(future), caught=catch).reset_index()
