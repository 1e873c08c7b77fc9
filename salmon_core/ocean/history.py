"""The past of a fitted stock, recalculated from its draws so that assumptions can be moved."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.special import logit

from salmon_core.common.summaries import Floats, Integers, summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.ocean import cycle
from salmon_core.ocean.stock import Stock

_HIGHEST_RATE = 0.95


@dataclass(frozen=True, eq=False)
class History:
    """Arrays are (draw, year, region)."""

    stock: Stock
    fit: Fit
    mortality_factor: float = 1.0
    harvest_factor: float = 1.0
    constant_harvest: bool = False

    @cached_property
    def mortality(self) -> Floats:
        return self.mortality_factor * self.fit.draws("mortality")[:, None, None]

    @cached_property
    def home(self) -> tuple[Floats, Floats]:
        """Returns and spawners, by sea age. Whatever the harvest rate, the catch stands."""
        returns, spawners = self.fit.draws("returns"), self.fit.draws("spawners")
        if self.harvest_factor == 1 and not self.constant_harvest:
            return returns, spawners
        catch = np.maximum(returns - spawners, 0)
        rate = (
            (catch / returns).mean(axis=1, keepdims=True)
            if self.constant_harvest
            else catch / returns
        )
        returns = np.where(
            catch > 0, catch / np.clip(rate * self.harvest_factor, 1e-9, _HIGHEST_RATE), returns
        )
        return returns, returns - catch

    @cached_property
    def at_sea(self) -> tuple[Floats, Floats]:
        """The pre-fishery abundance: maturing fish, and the others."""
        returns, stock = self.home[0], self.stock
        maturing, others = cycle.back_calculated(
            stock.regions, returns[:, :, 0], returns[:, 1:, 1], stock.sea_catches, self.mortality
        )
        last = self.fit.draws("last_others")
        if (self.mortality_factor, self.harvest_factor, self.constant_harvest) != (1, 1, False):
            last = last * others[:, -1] / History(stock, self.fit).at_sea[1][:, -2]
        return maturing, np.concatenate([others, last[:, None]], axis=1)

    @cached_property
    def broods(self) -> Floats:
        regions = self.stock.regions
        return cycle.smolts_of(
            regions,
            (self.home[1] * regions.eggs_per_fish).sum(axis=2),
            self.fit.notes["density_dependent"],
        )

    @cached_property
    def smolts(self) -> Floats:
        """The smolts that became the fish of the modelled years."""
        regions, noise = self.stock.regions, self.fit.draws("smolt_noise")
        return cycle.smolts_leaving(
            regions, self.broods, noise.shape[1], regions.first_modelled - 1
        ) * np.exp(cycle.smolt_log_sd(regions) * noise)

    @property
    def smolt_change(self) -> float:
        """The last five years' smolts over the first five's, in all regions together."""
        totals = np.median(self.smolts.sum(axis=-1), axis=0)
        return float(totals[-5:].sum() / totals[:5].sum())

    def series(self, quantity: str, grouped: bool = False) -> tuple[Integers, Floats]:
        """`abundance`, `survival` by smolt year, or `maturation`; by region, or by group."""
        years, weights = self.stock.years, self.stock.regions.membership
        maturing, others, smolts = (
            x @ weights if grouped else x for x in (*self.at_sea, self.smolts)
        )
        if quantity == "survival":
            first = self.stock.regions.first_modelled
            return years[first:] - 1, np.minimum(
                (maturing + others)[:, first:] / smolts, _HIGHEST_RATE
            )
        return years, maturing + others if quantity == "abundance" else maturing / (
            maturing + others
        )

    def summaries(self, quantity: str, grouped: bool = False) -> dict[str, pd.DataFrame]:
        regions = self.stock.regions
        return by_name(
            regions.group_names if grouped else regions.names, *self.series(quantity, grouped)
        )

    def total_abundance(self) -> pd.DataFrame:
        return summarise_rows(np.add(*self.at_sea).sum(axis=-1).T, self.stock.years)

    def break_years(self, quantity: str) -> list[int]:
        years, draws = self.series(quantity, grouped=True)
        scaled = np.log(draws) if quantity == "abundance" else logit(draws)
        return break_years(years, np.median(scaled, axis=0))

    def second_year_mortality(self) -> dict[str, pd.DataFrame]:
        """The thesis's H4: with maturation held at its first year's value, the monthly mortality
        after the first winter that gives the same returns. By region, solved by bisection."""
        maturing, others = (part[:, :-1] for part in self.at_sea)
        catches, first = self.stock.sea_catches[:-1], cycle.ENDS[0]
        start = maturing * others[:, :1] / maturing[:, :1] - catches[:, 1] * np.exp(
            self.mortality * cycle.MIDPOINTS[0]
        )
        start = start * np.exp(-self.mortality * first)
        months = (cycle.months_at_sea(self.stock.regions)[1], *cycle.MIDPOINTS[1:])
        fates = list(
            zip((self.home[0][:, 1:, 1], catches[:, 2], catches[:, 3]), months, strict=True)
        )
        rate, step = np.zeros_like(start), 0.25
        for _halving in range(16):
            rate += np.where(
                sum(fish * np.exp(rate * (end - first)) for fish, end in fates) < start, step, -step
            )
            step /= 2
        return by_name(self.stock.regions.names, self.stock.years[:-1], rate)


def by_name(names: list[str], years: Integers, draws: Floats) -> dict[str, pd.DataFrame]:
    return {name: summarise_rows(draws[..., index].T, years) for index, name in enumerate(names)}


def break_years(years: Integers, values: Floats) -> list[int]:
    """The first years after the main break and the second, by chronological clustering (CONISS).

    `values` is shaped (year, series). Each series is standardised first, which matters.
    """
    spread = values.std(axis=0)
    values, starts, removed = values / np.where(spread > 0, spread, 1), list(range(len(years))), []
    while len(starts) > 1:
        clusters = np.split(values, starts[1:])
        costs = [
            len(a) * len(b) / (len(a) + len(b)) * ((a.mean(axis=0) - b.mean(axis=0)) ** 2).sum()
            for a, b in pairwise(clusters)
        ]
        removed.append(starts.pop(int(np.argmin(costs)) + 1))
    return [int(years[start]) for start in removed[::-1][:2]]
