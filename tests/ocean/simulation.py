"""The thesis's full forward model, every random step included.

`python -m tests.ocean.simulation` rewrites the bundled simulated stock.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from salmon_core.common.paths import bundled_data
from salmon_core.common.summaries import Floats
from salmon_core.ocean import cycle
from salmon_core.ocean.reading import Tables
from salmon_core.ocean.regions import Regions, thesis_regions, thesis_table
from salmon_core.ocean.stock import SIMULATED
from salmon_core.ocean.tables import OCEAN_TABLES, SEA_CATCHES

_FIRST_YEAR, _WARM_UP = 1971, 12
_CONCENTRATION, _HARVEST_CV = 1e4, 0.15
_DECLARED, _DECLARED_SD = 0.85, 0.04
_FISHING = np.array([0.01, 0.01, 0.02, 0.01])  # a month, in the first year of each sea fishery
_LIMIT_SHARE = 0.6  # of a region's recent returns in eggs, so that the catch options differ


class _ProcessError:
    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng(seed)

    def split(self, fish: Floats, *shares: Floats) -> Any:
        """Dirichlet-multinomial, by region. The last part is what the shares leave."""
        expected = np.column_stack(np.broadcast_arrays(*shares, 1 - sum(shares), fish)[:-1]).clip(0)
        drawn = self.random.gamma(_CONCENTRATION * expected)
        parts = self.random.multinomial(fish.astype(int), drawn / drawn.sum(axis=1, keepdims=True))
        return parts.T

    def at_sea(self, fish: Floats, months: Floats | float, fishing: float = 0.0) -> Floats:
        """Survivors and catch."""
        total = fishing + cycle.MORTALITY
        surviving = np.exp(-total * np.broadcast_to(months, len(fish)))
        return self.split(fish, surviving, fishing / total * (1 - surviving))[:2]

    def beta(self, mean: Floats, sd: Floats | float) -> Floats:
        weight = mean * (1 - mean) / sd**2 - 1
        return self.random.beta(mean * weight, (1 - mean) * weight)

    def shared_rates(self, means: Floats, years: int) -> Floats:
        trend = [self.random.normal(0, 0.14 / np.sqrt(1 - 0.85**2))]
        for step in self.random.normal(0, 0.14, years - 1):
            trend.append(0.85 * trend[-1] + step)
        sd = np.linspace(0.3, 0.15, len(means))
        return expit(
            logit(means) + np.array(trend)[:, None] + self.random.normal(0, sd, (years, len(means)))
        )


def simulate(seed: int, years: int = 43) -> tuple[Tables, dict[str, Floats]]:
    """The tables that a user would give, and the true abundance and rates behind them."""
    regions, chance, span = thesis_regions(), _ProcessError(seed), years + _WARM_UP
    group = regions.membership.argmax(axis=1)
    usual = thesis_table()["maturation"].to_numpy()
    # The survival that replaces a fished stock.
    steady = 1.7 / (regions.mean_egg_survival * cycle.eggs_per_survivor(regions, usual))
    firsts = regions.membership.argmax(axis=0)
    survival, maturation = (chance.shared_rates(means[firsts], span) for means in (steady, usual))
    easing = np.interp(np.arange(span), [_WARM_UP, span], [1, 0.3])
    smolts = np.zeros((span + 6, len(group)))
    smolts[:6] = regions.mean_eggs * regions.mean_egg_survival
    old: Floats = np.zeros(len(group))
    records = []
    for year in range(span):  # `smolts[year]` left the year before
        abundance = chance.split(smolts[year], survival[year, group])[0]
        young, next_old, catches = _sea_years(
            chance, regions, abundance, maturation[year, group], _FISHING * easing[year] ** 2
        )
        expert = np.array([[0.5], [0.4]]) * easing[year] * np.ones(len(group))
        returns, rates = np.array([young, old]), chance.beta(expert, _HARVEST_CV * expert)
        catch = np.array(
            [chance.split(fish, rate)[0] for fish, rate in zip(returns, rates, strict=True)]
        )
        declared = chance.random.binomial(
            catch, chance.beta(np.full(catch.shape, _DECLARED), _DECLARED_SD)
        )
        brood = cycle.smolts_of(
            regions, ((returns - catch) * regions.eggs_per_fish).sum(axis=0), True
        )
        ages = chance.random.gamma(100 * regions.smolt_ages)
        by_age = chance.split(
            brood * chance.random.lognormal(-(0.05**2) / 2, 0.05, len(group)),
            *(ages / ages.sum(axis=0))[:-1],
        )
        smolts[year + 3 : year + 7] += by_age * (np.arange(year + 3, year + 7) >= 6)[:, None]
        old = next_old
        records.append((abundance, returns, declared, expert, catches))
    abundances, runs, declarations, experts, sea = (
        np.array(part[_WARM_UP:]) for part in zip(*records, strict=True)
    )
    truth = {
        "abundance": abundances,
        "survival": survival[_WARM_UP:],
        "maturation": maturation[_WARM_UP:],
    }
    return _tables(regions, runs, declarations, experts, sea), truth


def _sea_years(
    chance: _ProcessError, regions: Regions, abundance: Floats, maturation: Floats, fishing: Floats
) -> tuple[Floats, Floats, Floats]:
    young, old = chance.split(abundance, maturation)
    young, first_catch = chance.at_sea(young, cycle.ENDS[0], fishing[0])
    catches = [first_catch]
    for months, rate in zip(np.diff([0, *cycle.ENDS]), fishing[1:], strict=True):
        old, catch = chance.at_sea(old, months, rate)
        catches.append(catch)
    return (
        chance.at_sea(young, regions.months_to_return[0])[0],
        chance.at_sea(old, regions.months_to_return[1])[0],
        np.array(catches),
    )


def _tables(
    regions: Regions, returns: Floats, declared: Floats, expert: Floats, sea: Floats
) -> Tables:
    years, codes = _FIRST_YEAR + np.arange(len(sea)), thesis_table()["region"]
    home = pd.MultiIndex.from_product(
        [years, ["1SW", "MSW"], codes], names=["year", "group", "region"]
    ).to_frame(index=False)
    home = home.assign(
        declared_catch=declared.ravel(),
        harvest_rate=expert.ravel().round(4),
        harvest_rate_sd=(_HARVEST_CV * expert.ravel()).round(4),
        declaration_rate=_DECLARED,
        declaration_rate_sd=_DECLARED_SD,
    )
    catches = pd.MultiIndex.from_product([years, codes], names=["year", "region"]).to_frame(
        index=False
    )
    catches[SEA_CATCHES.names[2:-1]] = sea.swapaxes(1, 2).reshape(-1, 4)
    limits = _LIMIT_SHARE * (returns[-5:] * regions.eggs_per_fish).sum(axis=1).mean(axis=0)
    constants = pd.DataFrame(
        {"region": codes, "egg_limit": limits.round(-5), "mean_eggs": regions.mean_eggs}
    )
    frames = {"returns": home, "sea_catches": catches, "regions": constants}
    return {
        name: OCEAN_TABLES[name].conform(frame.assign(note=SIMULATED))
        for name, frame in frames.items()
    }


if __name__ == "__main__":
    for name, frame in simulate(seed=1)[0].items():
        filled = frame.loc[:, (frame.notna() & (frame != "")).any()]
        filled.to_csv(
            bundled_data() / "ocean" / SIMULATED / f"{name}.csv", index=False, float_format="%.10g"
        )
