"""The stock and recruitment series of a river or a file."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from salmon_core.abundance.estimates import column_series
from salmon_core.abundance.habitat import habitat_area, per_m2
from salmon_core.common.errors import MissingDataError
from salmon_core.common.series import Series
from salmon_core.common.summaries import Floats, Integers
from salmon_core.language import _
from salmon_core.ledger import ledger, own_eggs, stage_series
from salmon_core.recruitment.posterior import Observed
from salmon_core.rivers.schema.river import River

FEWEST_PAIRS = 5
_LEAST_SCATTER = 0.001  # as a share of the recruits; no count is so exact


class NoScatterError(MissingDataError):
    """The spread between years would be fitted as zero, which the sampler never reaches."""


@dataclass(frozen=True, eq=False)
class Pairs:
    """Both series are labelled by spawning year. Units are `eggs_per_m2`, `parr`, `other`…"""

    all_stock: Series  # includes recent years whose recruits are not known yet
    all_recruits: Series
    stock_unit: str = "other"
    recruits_unit: str = "other"
    derived: bool = False  # from abundance estimates, not given as pairs
    from_returns: bool = False
    river: River | None = None

    @cached_property
    def years(self) -> Integers:
        """The years with a stock and recruits above zero, as the log scale needs."""
        stock, recruits = (s.years[s.medians() > 0] for s in (self.all_stock, self.all_recruits))
        return np.intersect1d(stock, recruits)

    @property
    def zero_years(self) -> list[int]:
        both = np.intersect1d(self.all_stock.years, self.all_recruits.years)
        return np.setdiff1d(both, self.years).tolist()

    @cached_property
    def stock(self) -> Floats:
        return self.paired(self.all_stock).medians()

    @cached_property
    def recruits(self) -> Floats:
        return self.paired(self.all_recruits).medians()

    @property
    def has_uncertainty(self) -> bool:
        return any(
            np.ptp(self.paired(s).draws, axis=1).any() for s in (self.all_stock, self.all_recruits)
        )

    @property
    def has_scatter(self) -> bool:
        """False if a Beverton-Holt or a Ricker curve goes through every pair."""
        line = np.column_stack([np.ones(len(self.years)), self.stock / self.stock.max()])
        ratio = self.stock / self.recruits
        # Each curve is a straight line of the stock, on its own scale.
        scales = ((line / ratio[:, None], np.ones(len(ratio))), (line, np.log(ratio)))
        misses = (np.abs(x @ np.linalg.lstsq(x, y)[0] - y).max() for x, y in scales)
        return bool(min(misses) > _LEAST_SCATTER)

    @property
    def share_a_unit(self) -> bool:
        return (self.stock_unit, self.recruits_unit) == ("spawners", "adults")

    def observed(self, regime_year: int | None = None) -> Observed:
        return Observed(self.years, self.stock, self.recruits, regime_year)

    def paired(self, series: Series) -> Series:
        return series.where(np.isin(series.years, self.years))


@lru_cache(maxsize=16)
def river_pairs(river: River) -> Pairs:
    """The river's own table of pairs, unless its adults and juveniles give more recent ones."""
    table = river.table("stock_recruitment")
    candidates = [table_pairs(table)] if len(table) else []
    candidates += [_derived_pairs(river, stage) for stage in ("parr", "smolts")]
    long_enough = [pairs for pairs in candidates if len(pairs.years) >= FEWEST_PAIRS]
    if usable := [pairs for pairs in long_enough if pairs.has_scatter]:
        own, derived = usable[0], next((pairs for pairs in usable if pairs.derived), usable[0])
        return replace(derived if derived.years[-1] > own.years[-1] else own, river=river)
    if long_enough:
        text = _(
            "The stock and recruits of {river} show no scatter: the years repeat one another, or "
            "lie exactly on a curve. No risk can be worked out from them. Give each year's own "
            "observed figures, not a mean or a formula's result.",
            river=river.name,
        )
        raise NoScatterError(text, "stock_recruitment")
    raise MissingDataError(
        _(
            "{river} has too few years of stock and recruits for a curve of its own: at least "
            "{fewest} are needed. Import them, or its adults with parr or smolts, or its returns "
            "by age.",
            river=river.name,
            fewest=FEWEST_PAIRS,
        ),
        "stock_recruitment",
        "estimates",
    )


def table_pairs(table: pd.DataFrame) -> Pairs:
    units = (next(iter(table[column]), "other") for column in ("stock_unit", "recruits_unit"))
    stock_unit, recruits_unit = units
    return Pairs(
        column_series(table, "stock"), column_series(table, "recruits"), stock_unit, recruits_unit
    )


def _derived_pairs(river: River, stage: str) -> Pairs:
    stock, unit = own_eggs(river), "eggs"
    if not len(stock):
        stock, unit = stage_series(river, "spawners"), "spawners"
    from_returns = bool(set(ledger(river).from_returns) & set(stock.years))
    recruits = _cohorts(river, stage)
    if unit == "eggs" and np.isfinite(habitat_area(river, stock.years)).sum() >= FEWEST_PAIRS:
        # Both are divided by the area open to the spawners.
        stock, recruits = per_m2(river, stock), per_m2(river, recruits)
        unit, stage = "eggs_per_m2", f"{stage}_per_m2"
    return Pairs(stock, recruits, unit, stage, derived=True, from_returns=from_returns)


def _cohorts(river: River, stage: str) -> Series:
    """Juveniles by the year their parents spawned, wild ones only where they are told apart."""
    juveniles = stage_series(river, stage, origin="wild")
    juveniles = juveniles if len(juveniles) else stage_series(river, stage)
    if stage == "parr":
        return juveniles.shifted(-1)
    share = river.settings.smolt_age_1_share
    age_1 = juveniles.shifted(-2).scaled(share)
    return age_1 if share == 1 else age_1 + juveniles.shifted(-3).scaled(1 - share)
