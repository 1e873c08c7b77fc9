"""Three years ahead, under a catch at sea or at home. Every catch meets the same futures."""

from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.summaries import Floats, Integers
from salmon_core.fitting.fit import Fit
from salmon_core.ocean import cycle
from salmon_core.ocean.history import History
from salmon_core.ocean.stock import Stock

YEARS = 3
FISHERIES, OUTLOOKS = ("greenland", "faroes"), ("random_walk", "fitted")
_PATHS_A_DRAW, _RECENT_YEARS = 8, 5
_MATURING_AT_FAROES = 0.78


@dataclass(frozen=True)
class Fishery:
    """How tonnes become the fish of these regions. The defaults are examples, to be replaced."""

    place: str = "greenland"
    mean_weight_kg: float = 3.0
    origin_share: float = 0.25  # European fish at Greenland; wild fish at the Faroes
    sharing: float = 1.0  # the fishery's part of a total that other nations share
    young_share: float = 0.1  # of the Faroes catch, fish in their first winter

    unit: ClassVar[str] = "tonnes"

    def takes_from(self, stock: Stock) -> bool:
        return bool(self.catches(stock, 1).any())

    def spared_at_home(self, tonnes: float) -> float:
        return 1.0

    def catches(self, stock: Stock, tonnes: float) -> Floats:
        """Shaped (the four sea catches, region)."""
        check_choice("fishery", self.place, FISHERIES)
        for name, low, high in (
            ("mean_weight_kg", 0.1, 50),
            ("origin_share", 0, 1),
            ("sharing", 0.001, 1),
            ("young_share", 0, 1),
        ):
            check_range(name, getattr(self, name), low, high)
        check_range("catch", tonnes, 0, 1e6)
        young = self.young_share * np.array([_MATURING_AT_FAROES, 1 - _MATURING_AT_FAROES])
        split = [0, 0, 1, 0] if self.place == "greenland" else [*young, 0, 1 - self.young_share]
        fish = 1000 * tonnes / self.sharing / self.mean_weight_kg * self.origin_share
        return fish * np.array(split)[:, None] * stock.regions.sea_shares[[0, 0, 2, 1]]


@dataclass(frozen=True)
class HomeFishery:
    """Kills the same share of the returning fish in every region and sea age."""

    unit: ClassVar[str] = "home_catch"

    def takes_from(self, stock: Stock) -> bool:
        return True

    def spared_at_home(self, share: float) -> float:
        check_range("home_catch", share, 0, 1)
        return 1 - share

    def catches(self, stock: Stock, share: float) -> Floats:
        return np.zeros((4, len(stock.regions.names)))


Lever = Fishery | HomeFishery


@dataclass(frozen=True, eq=False)
class Forecast:
    """Pre-fishery abundance from the last year of data on, shaped (path, year, region)."""

    stock: Stock
    maturing: Floats
    others: Floats
    mortality: Floats

    @property
    def years(self) -> Integers:
        return self.stock.years[-1] + np.arange(1, YEARS + 1)

    @property
    def limits(self) -> Floats:
        """Each path meets its own draw of any limit that is provisional or has a range."""
        factors = self.stock.limit_factors
        return (
            self.stock.regions.egg_limit
            * factors[np.arange(len(self.maturing)) % len(factors), None]
        )

    def eggs(self, fishery: Lever, catch: float) -> Floats:
        """With no other fishing. The last year's first three catches are already taken."""
        regions = self.stock.regions
        catches = np.repeat(fishery.catches(self.stock, catch)[:, None], YEARS + 1, axis=1)
        catches[:3, 0] = self.stock.sea_catches[-1, :3]
        catches[3, 0] += self.stock.sea_catches[-1, 3]
        young, old = cycle.returning(regions, self.maturing, self.others, catches, self.mortality)
        eggs = young[:, 1:] * regions.eggs_per_fish[0] + old[:, :-1] * regions.eggs_per_fish[1]
        return eggs * fishery.spared_at_home(catch)

    def chances(self, fishery: Lever, catch: float) -> tuple[pd.DataFrame, Floats]:
        """By year: that each region with a limit meets it, and that all do in the same future."""
        regions = self.stock.regions
        limited = np.isfinite(regions.egg_limit)
        met = (self.eggs(fishery, catch) >= self.limits)[..., limited]
        together = met.all(axis=-1).mean(axis=0) if limited.any() else np.full(YEARS, np.nan)
        return pd.DataFrame(
            met.mean(axis=0), self.years, np.array(regions.names)[limited]
        ), together

    def largest_home_catch(self, wanted: float) -> float:
        """The share that leaves all regions that chance in each year. Negative if none does."""
        attainment = np.nanmin(self.eggs(HomeFishery(), 0) / self.limits, axis=-1)
        return float(1 - 1 / max(np.quantile(attainment, 1 - wanted, axis=0).min(), 1e-9))


@lru_cache(maxsize=8)
def forecast(stock: Stock, fit: Fit, outlook: str = "random_walk") -> Forecast:
    """The smolts of all three years come from eggs that are already laid."""
    check_choice("outlook", outlook, OUTLOOKS)
    history, regions, random = History(stock, fit), stock.regions, np.random.default_rng(1)
    paths = np.arange(_PATHS_A_DRAW * len(history.mortality)) % len(history.mortality)
    rates = {}
    for name in ("survival", "maturation"):
        grouped, own = (
            logit(history.series(name, by_group)[1][:, regions.first_modelled - len(stock.years) :])
            for by_group in (True, False)
        )
        future = (
            _walk(grouped[paths], random)
            if outlook == "random_walk"
            else _fitted(fit, name, grouped[paths], paths, random)
        )
        # A region keeps its recent difference from its group.
        difference = (own - grouped @ regions.membership.T)[paths, -_RECENT_YEARS:].mean(
            axis=1, keepdims=True
        )
        rates[name] = expit(future @ regions.membership.T + difference)
    smolts = cycle.smolts_leaving(regions, history.broods, YEARS, len(stock.years) - 1)[paths]
    abundance = (
        smolts
        * np.exp(cycle.smolt_log_sd(regions) * random.standard_normal(smolts.shape))
        * rates["survival"]
    )
    parts = zip(history.at_sea, (rates["maturation"], 1 - rates["maturation"]), strict=True)
    maturing, others = (
        np.concatenate([past[paths, -1:], abundance * share], axis=1) for past, share in parts
    )
    return Forecast(stock, maturing, others, history.mortality[paths])


def _walk(past: Floats, random: np.random.Generator) -> Floats:
    """Random sums of the past steps have the steps' own covariance between groups."""
    steps = np.diff(past, axis=1)
    weights = random.standard_normal((len(past), YEARS, steps.shape[1])) / np.sqrt(steps.shape[1])
    return past[:, -1:] + (weights @ steps).cumsum(axis=1)


def _fitted(
    fit: Fit, name: str, past: Floats, paths: Integers, random: np.random.Generator
) -> Floats:
    def draws(ending: str) -> Floats:
        return fit.draws(f"{name}_{ending}")[paths]

    shared, future = fit.notes["synchrony"] == "shared", []
    level, sd = (
        (draws("trend")[:, -1:], draws("trend_sd")) if shared else (past[:, -1], draws("sd"))
    )
    for _year in range(YEARS):
        scores = random.standard_normal(level.shape)
        if fit.notes["synchrony"] == "correlated":
            # Stored correlations are rounded, so they may not be quite positive definite.
            factor = np.linalg.cholesky(draws("correlation") + 2e-3 * np.eye(level.shape[1]))
            scores = (factor @ scores[..., None])[..., 0]
        level = draws("mean") + draws("memory") * (level - draws("mean")) + sd * scores
        future.append(
            level + draws("offset") + draws("sd") * random.standard_normal(past[:, 0].shape)
            if shared
            else level
        )
    return np.stack(future, axis=1)
