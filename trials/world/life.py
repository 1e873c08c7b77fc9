"""The years of a river, one after another."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from trials.world import young
from trials.world.adults import Adults, come_home
from trials.world.luck import Luck
from trials.world.management import Management
from trials.world.stock import AGES, Stock

_SETTLING_YEARS = 15
_FIRST_EGGS_PER_M2 = 12


@dataclass(frozen=True)
class Year:
    """The truth about one calendar year."""

    management: Management
    adults: tuple[Adults, ...]  # by sea age
    females: int
    eggs: int
    parr: tuple[int, ...]  # by zone
    stocked_parr: int  # of them all
    smolts: int
    hot: bool

    def total(self, what: str, group: str = "all") -> int:
        """A field of `Adults`, for one sea age or for both."""
        ages = zip(AGES, self.adults, strict=True)
        return sum(getattr(fish, what) for age, fish in ages if group in ("all", age))


def live(stock: Stock, plan: Mapping[int, Management]) -> dict[int, Year]:
    """Run through the plan's years. Two plans have the same luck, so they differ by its effect."""
    first, river = min(plan), _River(stock)
    for year in range(first - _SETTLING_YEARS, first):
        river.step(year, plan[first])
    return {year: river.step(year, plan[year]) for year in sorted(plan)}


class _River:
    """The fish that are alive between two years."""

    def __init__(self, stock: Stock) -> None:
        self.stock, self.age = stock, 0
        self.eggs = [round(zone.area_m2 * _FIRST_EGGS_PER_M2) for zone in stock.zones]
        self.smolts_due: Counter[tuple[int, int]] = Counter()  # by year and zone
        self.adults_due: Counter[tuple[int, int]] = Counter()  # by year and sea age
        self.sea = self.skill = 0.0

    def step(self, year: int, management: Management) -> Year:
        luck = Luck(self.stock.seed, year)
        hot = luck.uniform("heat") < management.hot_summers
        by_origin = young.autumn_parr(self.stock, management, luck, self.eggs, hot)
        parr, stocked = tuple(map(sum, by_origin)), sum(fish for _wild, fish in by_origin)
        for place, fish in enumerate(parr):
            for wait, smolts in enumerate(young.smolts_by_age(self.stock, luck, place, fish), 1):
                self.smolts_due[year + wait, place] += smolts
        smolts = self._go_to_sea(year, management, luck)
        adults = self._return(year, management, luck, hot)
        females, eggs = self._spawn(adults, management, luck)
        self.age += 1
        if self.age > 5:  # until its first fish are back, the river is seeded
            self.eggs = eggs
        return Year(management, adults, females, sum(eggs), parr, stocked, smolts, hot)

    def _go_to_sea(self, year: int, management: Management, luck: Luck) -> int:
        stock = self.stock
        leaving = [self.smolts_due[year, place] for place in range(len(stock.zones))]
        smolts = young.reach_the_sea(stock, management, luck, leaving)
        fresh = stock.sea_sd * math.sqrt(1 - stock.sea_memory**2) * luck.normal("sea")
        self.sea = stock.sea_memory * self.sea + fresh
        chances = [
            usual
            * management.sea_survival
            * math.exp(self.sea + stock.sea_age_sd * luck.normal(f"sea {age}"))
            for age, usual in enumerate(stock.smolt_to_adult)
        ]
        fates = luck.split("returns", smolts, [*chances, max(1 - sum(chances), 0)])
        self.adults_due[year + 1, 0], self.adults_due[year + 2, 1] = fates[:2]
        return smolts

    def _return(
        self, year: int, management: Management, luck: Luck, hot: bool
    ) -> tuple[Adults, ...]:
        self.skill += self.stock.catchability_drift * luck.normal("skill")
        catchability = math.exp(self.skill) * luck.factor("water", self.stock.catchability_sd)
        runs = [self.adults_due[year, age] for age in (0, 1)]
        shares = [float(run) for run in runs]
        wanted = luck.split("broodstock", management.broodstock, shares)
        quotas = luck.split("quota", management.quota or 0, shares)
        return tuple(
            come_home(
                self.stock,
                management,
                luck,
                age=age,
                run=run,
                quota=None if management.quota is None else quotas[age],
                broodstock_wanted=wanted[age],
                catchability=catchability,
                hot=hot,
            )
            for age, run in enumerate(runs)
        )

    def _spawn(
        self, adults: tuple[Adults, ...], management: Management, luck: Luck
    ) -> tuple[int, list[int]]:
        stock, females, eggs = self.stock, 0, [0] * len(self.stock.zones)
        for age, fish in enumerate(adults):
            hens = luck.some(f"females {age}", fish.spawners, stock.female_share[age])
            females += hens
            for place, settled in enumerate(young.spread(stock, management, luck, age, hens)):
                eggs[place] += round(settled * stock.eggs_per_female[age])
        return females, eggs
