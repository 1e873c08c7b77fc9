"""What happens at sea: the answers that pages and commands present."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import expit

from salmon_core.abundance.fitted import with_surveys
from salmon_core.abundance.rates import ReturnRates
from salmon_core.common.summaries import Floats, Summary, summarise, summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.fitting.jobs.job import Job
from salmon_core.ocean import reading, stored
from salmon_core.ocean.catch_options.forecast import Fishery, Forecast, HomeFishery, Lever, forecast
from salmon_core.ocean.cycle import MORTALITY
from salmon_core.ocean.history import History
from salmon_core.ocean.regions import thesis_table
from salmon_core.ocean.rivers import shared_trend_job, smolt_return_rates
from salmon_core.ocean.stock import OUR_RIVERS, SIMULATED, Stock, stock_job, stock_of
from salmon_core.ocean.stored import save_stock
from salmon_core.ocean.summed import summed_stock
from salmon_core.rivers.reading.problems import Problem
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.store.rivers import all_rivers

__all__ = [
    "MORTALITY",
    "OUR_RIVERS",
    "SIMULATED",
    "CatchOptions",
    "Fishery",
    "History",
    "HomeFishery",
    "OceanAnswer",
    "RiverSignal",
    "Stock",
    "find_stock",
    "imported_stocks",
    "load_stock",
    "ocean",
    "read_stock",
    "river_signal",
    "save_stock",
    "template",
]


@dataclass(frozen=True, eq=False)
class CatchOptions:
    """The chance of meeting the egg limits under each yearly catch. No catch always comes first."""

    future: Forecast
    lever: Lever
    asked: Sequence[float]  # tonnes at sea, or shares of the run at home

    @property
    def has_effect(self) -> bool:
        """False for a fishery that takes none of these fish, whose options would all be alike."""
        return self.lever.takes_from(self.future.stock)

    @property
    def has_limits(self) -> bool:
        return bool(np.isfinite(self.future.stock.regions.egg_limit).any())

    @cached_property
    def table(self) -> pd.DataFrame:
        """The catch, the `year`, `p_all`, then the chance of each region that has a limit."""
        parts = []
        for catch in sorted({0.0, *(self.asked if self.has_effect else ())}):
            each, together = self.future.chances(self.lever, catch)
            first = {self.lever.unit: float(catch), "year": each.index, "p_all": together}
            parts.append(pd.concat([pd.DataFrame(first), each.reset_index(drop=True)], axis=1))
        return pd.concat(parts, ignore_index=True)

    def together(self, catch: float) -> Floats:
        """By year, the chance that all the regions meet their limits."""
        return self.table.loc[self.table[self.lever.unit] == catch, "p_all"].to_numpy()


@dataclass(frozen=True, eq=False)
class OceanAnswer:
    stock: Stock
    fit: Fit

    @cached_property
    def history(self) -> History:
        return History(self.stock, self.fit)

    def history_if(
        self, mortality: float = 1.0, harvest: float = 1.0, constant_harvest: bool = False
    ) -> History:
        """The past with the assumed rates multiplied by these factors."""
        return History(self.stock, self.fit, mortality, harvest, constant_harvest)

    @property
    def form(self) -> str:
        """How the regions are linked: `shared`, `correlated` or `independent`."""
        return str(self.fit.notes["synchrony"])

    def synchrony(self, rate: str) -> pd.DataFrame:
        """For each group of regions, the part of its variation that is shared."""
        groups = self.stock.regions.group_names
        return summarise_rows(self.fit.draws(f"{rate}_synchrony").T, groups, "name")

    def mean_synchrony(self, rate: str) -> Summary:
        return _mean_synchrony(self.fit, rate)

    def shared_trend(self, rate: str) -> pd.DataFrame:
        """Survival goes by the year of the smolts."""
        years = self.stock.years[self.stock.regions.first_modelled :] - (rate == "survival")
        return _trend(self.fit, rate, years.tolist())

    def correlations(self, rate: str) -> Floats:
        return np.median(self.fit.draws(f"{rate}_correlation"), axis=0)

    def catch_options(
        self, lever: Lever, catches: Sequence[float], outlook: str = "random_walk"
    ) -> CatchOptions:
        return CatchOptions(forecast(self.stock, self.fit, outlook), lever, tuple(catches))


@dataclass(frozen=True, eq=False)
class RiverSignal:
    """The share of the rivers' smolts that came back."""

    rates: dict[str, ReturnRates]
    job: Job | None  # of the trend that they share; None with fewer than two sound series

    @property
    def sound(self) -> dict[str, pd.DataFrame]:
        return {n: x.by_group["all"].summary() for n, x in self.rates.items() if x.impossible.empty}

    @property
    def impossible(self) -> dict[str, pd.Series]:
        return {name: x.impossible for name, x in self.rates.items() if len(x.impossible)}

    def shared(self, get_fit: GetFit) -> tuple[pd.DataFrame, Summary] | None:
        """The trend, and the part of the variation that it makes."""
        if self.job is None:
            return None
        fit = get_fit(self.job)
        return _trend(fit, "rate", self.job.data["years"]), _mean_synchrony(fit, "rate")


def ocean(
    stock: Stock, get_fit: GetFit, synchrony: str = "shared", density_dependent: bool | None = None
) -> OceanAnswer:
    return OceanAnswer(stock, get_fit(stock_job(stock, synchrony, density_dependent)))


def river_signal() -> RiverSignal:
    rates = smolt_return_rates(map(with_surveys, all_rivers()))
    return RiverSignal(rates, shared_trend_job(rates))


def imported_stocks() -> list[str]:
    return [name for name in stored.stock_names() if name != SIMULATED]


def load_stock(name: str, get_fit: GetFit) -> Stock:
    """The rivers' limits in force may need their fits."""
    if fold(name) == fold(OUR_RIVERS):
        return summed_stock(map(with_surveys, all_rivers()), get_fit)
    return stored.load_stock(name)


def find_stock(
    source: str | Path, get_fit: GetFit, save_as: str | None = None
) -> tuple[Stock, list[Problem]]:
    """By its name or from its files, with a note for whatever was left out of them."""
    if isinstance(source, str) and not save_as and not Path(source).exists():
        return load_stock(source, get_fit), []
    tables, notes = reading.read_path(Path(source))
    return save_stock(save_as, tables) if save_as else stock_of(Path(source).stem, tables), notes


def read_stock(files: Iterable[tuple[str, bytes]]) -> tuple[Stock, reading.Tables, list[Problem]]:
    """For a preview. The tables are what `save_stock` takes."""
    tables, notes = reading.read_files(files)
    return stock_of("", tables), tables, notes


def template(ices: bool = False) -> bytes:
    return reading.template(thesis_table(), ices)


def _trend(fit: Fit, rate: str, years: Sequence[int]) -> pd.DataFrame:
    return summarise_rows(expit(fit.draws(f"{rate}_trend").T), years)


def _mean_synchrony(fit: Fit, rate: str) -> Summary:
    return summarise(fit.draws(f"{rate}_synchrony").mean(axis=1))
