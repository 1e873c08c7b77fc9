"""Return rates, the share of older fish, and trends."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from salmon_core.common.series import Series
from salmon_core.ledger import SEA_AGES, stage_series
from salmon_core.rivers.schema.river import River

TREND_YEARS = 10
# Well above the share of wild smolts that return to any monitored river, even in good years.
HIGHEST_RETURN_RATE = 0.4
_FEWEST_TREND_YEARS = 5
# Years from a juvenile stage to its return after one winter at sea.
_YEARS_TO_RETURN = {"smolts": 1, "parr": 2}


@dataclass(frozen=True)
class ReturnRates:
    stage: str
    by_group: dict[str, Series]  # by the year of the juveniles
    juveniles: Series  # as counted, with any that the trap killed
    adults: Series  # by the year of the juveniles

    @cached_property
    def impossible(self) -> pd.Series:
        """By year, the rates that no salmon river reaches: the adults must then include strays,
        or the juveniles be undercounted."""
        medians = pd.Series(self.by_group["all"].medians(), self.by_group["all"].years)
        return medians[medians > HIGHEST_RETURN_RATE]


@dataclass(frozen=True)
class Trend:
    """The yearly change as a share, with its 95% interval."""

    first_year: int
    last_year: int
    change: float
    lower: float
    upper: float

    @property
    def direction(self) -> int:
        return 1 if self.lower > 0 else -1 if self.upper < 0 else 0


def return_rates(river: River) -> ReturnRates | None:
    """Adults for each smolt, or for each parr where smolts are not counted."""
    for stage, lag in _YEARS_TO_RETURN.items():
        juveniles = stage_series(river, f"{stage}_leaving").completed_by(stage_series(river, stage))
        young, old = (stage_series(river, "adults", age) for age in SEA_AGES)
        young, old = young.shifted(-lag), old.shifted(-lag - 1)
        returns = {"all": young + old, "1SW": young, "MSW": old}
        rates = {group: series / juveniles for group, series in returns.items()}
        if len(rates["all"]):
            return ReturnRates(stage, rates, stage_series(river, stage), returns["all"])
    return None


def impossible_return_rates(river: River) -> pd.Series:
    return rates.impossible if (rates := return_rates(river)) else pd.Series(dtype=float)


def multi_sea_winter_share(river: River) -> Series:
    """By year of return, not by cohort."""
    young, old = (stage_series(river, "adults", age) for age in SEA_AGES)
    return old / (young + old)


def recent_trend(series: Series) -> Trend | None:
    """A straight line through the logarithm of the last ten years' medians.

    SciPy's `linregress` gives the same, but importing it adds 0.7 s to the first page.
    """
    if len(series):
        series = series.where(series.years > series.years[-1] - TREND_YEARS)
    if len(series) < _FEWEST_TREND_YEARS:
        return None
    years = series.years - series.years.mean()
    logs = np.log(np.maximum(series.medians(), 0.5))  # a year without fish counts as half a fish
    logs -= logs[0]  # so that rounding gives a level series no slope
    slope = years @ logs / (years @ years)
    residuals, freedom = logs - logs.mean() - slope * years, len(series) - 2
    margin = stdtrit(freedom, 0.975) * np.sqrt(residuals @ residuals / freedom / (years @ years))
    change, lower, upper = np.expm1([slope, slope - margin, slope + margin]).tolist()
    return Trend(int(series.years[0]), int(series.years[-1]), change, lower, upper)
