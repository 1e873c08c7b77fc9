"""The futures that a projection returns."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats, Integers, summarise_rows

MAX_YEARS = 100
# The first years are set by fish already born, so a summary of the effect leaves them out.
_SETTLING_YEARS = 6


@dataclass(frozen=True, eq=False)
class Returns:
    years: Integers
    returns: Floats  # (year, draw): adults at the river's entry

    @cached_property
    def summary(self) -> pd.DataFrame:
        return summarise_rows(self.returns, self.years)

    def risk(self, below: float) -> Floats:
        """For each year, the probability of fewer than `below` returns."""
        return (self.returns < below).mean(axis=1)

    def yearly(self, below: float) -> pd.DataFrame:
        return self.summary.assign(p_below=self.risk(below)).reset_index()

    def round_number_under_median(self) -> int:
        return max(int(float(f"{0.7 * self.settled_median:.1g}")), 5)

    @property
    def settled(self) -> slice:
        return slice(min(_SETTLING_YEARS, len(self.years) - 1), None)

    @cached_property
    def settled_median(self) -> float:
        """Median returns over all draws and the years from the seventh on."""
        return float(np.median(self.returns[self.settled]))


@dataclass(frozen=True, eq=False)
class Trajectories(Returns):
    spawners: Floats  # (year, zone, draw)
    wild_share: Floats  # (year, draw): of the returns, those born in the river
    limit: Floats  # (year, draw): the returns that would fill half the capacity for juveniles
