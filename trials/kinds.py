"""The kinds of river on trial. A kind fixes some traits, and the others are drawn."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from trials.world.life import Year, live
from trials.world.management import Management
from trials.world.records import Survey, as_csv, files
from trials.world.stock import Stock, Zone

LAST_YEAR, YEARS_AHEAD = 2025, 1
_TEACHING_YEARS, _FALLING_YEARS = 6, 12
_ADULTS_PER_M2 = 0.0078  # at the stock's usual survivals, under the usual fishing
_COUNTS = ("counter", "redds", "adults", "spawners")

TRAITS: dict[str, tuple[Any, ...]] = {
    "evidence": ("catch", *_COUNTS, "changing"),
    "run": ("steady", "steady", "falling", "crash"),
    "fishery": ("steady", "fading", "new rule", "selective", "closed"),
    "stocking": ("none", "none", "steady", "varying", "useless"),
    "adults": (20, 60, 200, 600, 2000, 6000, 20_000),
    "years": (5, 8, 12, 20, 30, 40),
    "zones": (1, 2, 3),
    "sea_ages": (True, False),
    "juveniles": ((), (), ("parr",), ("smolts",), ("parr", "smolts")),
    "rod_days": (True, False),
    "flaw": ("none", "none", "gaps", "blank catch"),
    "limit": ("eggs", "spawners"),
}
_PLAIN: dict[str, Any] = {
    "run": "steady", "fishery": "steady", "stocking": "none", "flaw": "none", "rod_days": False,
    "juveniles": (), "years": 25, "adults": [200, 600, 2000],
}  # fmt: skip
_LEARNED = _PLAIN | {"evidence": "learned"}

# A list is a narrower choice. The first kinds are plain rivers with one difficulty each.
KINDS: dict[str, dict[str, Any]] = {
    "steady, counter": _PLAIN | {"evidence": "counter"},
    "steady, rod catch": _PLAIN | {"evidence": "catch"},
    "steady, rod catch and rod days": _PLAIN | {"evidence": "catch", "rod_days": True},
    "falling, counter": _PLAIN | {"evidence": "counter", "run": "falling"},
    "falling, rod catch": _PLAIN | {"evidence": "catch", "run": "falling"},
    "falling, rod catch and rod days": _PLAIN
    | {"evidence": "catch", "run": "falling", "rod_days": True},
    "old rate, steady effort": _LEARNED,
    "old rate, falling run": _LEARNED | {"run": "falling"},
    "old rate, fading effort": _LEARNED | {"fishery": "fading"},
    "old rate, fading effort, rod days": _LEARNED | {"fishery": "fading", "rod_days": True},
    "mixed: rod catch": {"evidence": "catch"},
    "mixed: counter": {"evidence": "counter"},
    "mixed: redds": {"evidence": "redds"},
    "mixed: estimates": {"evidence": ["adults", "spawners"]},
    "mixed: changing evidence": {"evidence": "changing"},
    "mixed: sudden crash": {"run": "crash"},
    "mixed: new, selective or closed fishery": {"fishery": ["new rule", "selective", "closed"]},
    "mixed: 20 to 60 fish": {"adults": [20, 60]},
    "mixed: 5 to 8 years": {"years": [5, 8]},
    "mixed: gaps or a blank catch": {"flaw": ["gaps", "blank catch"]},
    "mixed: stocked": {"stocking": ["steady", "varying", "useless"]},
}


@dataclass(frozen=True)
class SimulatedRiver:
    stock: Stock
    plan: Mapping[int, Management]  # which goes on past the records
    truth: Mapping[int, Year]
    survey: Survey
    limit_unit: str
    limit: int

    def files(self) -> dict[str, str]:
        limit = {"year": min(self.plan), f"limit_{self.limit_unit}": self.limit}
        return files(self.stock, self.truth, self.survey) | {"limits": as_csv([{**limit}])}

    def attained(self, year: int) -> float:
        """The true stock, as a share of the limit."""
        return _spawning(self.truth[year], self.limit_unit) / self.limit

    def under(self, first_year: int, **levers: Any) -> "SimulatedRiver":
        """The same river and luck, with other levers from that year on."""
        plan = {y: replace(x, **levers) if y >= first_year else x for y, x in self.plan.items()}
        return replace(self, plan=plan, truth=live(self.stock, plan))


def draw_river(
    fixed: Mapping[str, Any], seed: int, years_ahead: int = YEARS_AHEAD
) -> SimulatedRiver:
    chance = random.Random(seed)
    traits = {name: chance.choice(values) for name, values in TRAITS.items()}
    traits |= {name: chance.choice(x) if isinstance(x, list) else x for name, x in fixed.items()}
    years = range(LAST_YEAR - traits["years"] + 1, LAST_YEAR + 1)
    stock, survey = _stock(traits, seed, chance), _survey(traits, years, chance)
    plan = _plan(traits, years, years_ahead, chance)
    truth = live(stock, plan)
    # A limit near the river's last stocks, so that the verdict is worth asking for.
    usual = sum(_spawning(truth[year], traits["limit"]) for year in years[-5:]) / 5
    limit = max(round(usual * math.exp(chance.uniform(-1.2, 0.5))), 1)
    return SimulatedRiver(stock, plan, truth, survey, traits["limit"], limit)


def _spawning(year: Year, unit: str) -> int:
    return year.eggs if unit == "eggs" else year.total("spawners")


def _stock(traits: Mapping[str, Any], seed: int, chance: random.Random) -> Stock:
    area = traits["adults"] / _ADULTS_PER_M2 / traits["zones"]
    dams = (
        Zone(area, chance.uniform(0.6, 0.95), chance.uniform(0.02, 0.2), zone, dam)
        for zone, dam in (("Middle", "Mill"), ("Upper", "Weir"))
    )
    catchability = -math.log(1 - chance.uniform(0.12, 0.4)) / Management.rod_days
    return Stock(
        seed,
        (Zone(area, name="Lower"), *dams)[: traits["zones"]],
        stocked_fry_to_parr=0 if traits["stocking"] == "useless" else Stock.stocked_fry_to_parr,
        catchability=(
            catchability,
            catchability * (1.7 if traits["fishery"] == "selective" else 1),
        ),
        caught_below_counter=chance.choice((0, 0.5)),
    )


def _plan(
    traits: Mapping[str, Any], years: range, ahead: int, chance: random.Random
) -> dict[int, Management]:
    release, crash = chance.uniform(0, 0.6), LAST_YEAR - chance.randrange(5)
    fishery, fades_from = traits["fishery"], years[min(_TEACHING_YEARS, len(years) // 2) - 1]
    plan = {}
    for year in range(years[0], LAST_YEAR + ahead + 1):
        days = Management.rod_days * chance.lognormvariate(0, 0.1)
        if fishery == "fading":
            days *= 1 - 0.6 * min(max(year - fades_from, 0) / (LAST_YEAR - fades_from), 1)
        freed = 0.9 if fishery == "new rule" and year >= LAST_YEAR - 1 else release
        hatchery = {"none": 0, "varying": chance.uniform(0, 2)}.get(traits["stocking"], 1)
        fallen = 0.92 ** max(year - LAST_YEAR + _FALLING_YEARS, 0)
        plan[year] = Management(
            rod_days=0 if fishery == "closed" and year >= LAST_YEAR - 1 else round(days),
            release=(freed, 0.9 if fishery == "selective" else freed),
            fry_stocked=round(60 * traits["adults"] * hatchery),
            broodstock=round(0.04 * traits["adults"] * hatchery),
            sea_survival={"falling": fallen, "crash": 0.3 if year >= crash else 1}.get(
                traits["run"], 1
            ),
            hot_summers=0.1,
        )
    return plan


def _survey(traits: Mapping[str, Any], years: range, chance: random.Random) -> Survey:
    early = late = traits["evidence"]
    change = years[0] + _TEACHING_YEARS
    if early == "learned":
        early, late = "counter", "catch"
    elif early == "changing":
        (early, late), change = chance.sample(("catch", *_COUNTS), 2), chance.choice(years[1:])
    gaps = chance.sample(years[1:-1], len(years) // 6) if traits["flaw"] == "gaps" else []
    return Survey(
        {year: early if year < change else late for year in years if year not in gaps},
        sea_ages=traits["sea_ages"],
        juveniles=traits["juveniles"],
        by_zone=traits.get("by_zone", False),
        dams_studied=True,
        rod_days=traits["rod_days"],
        blank_catches=(LAST_YEAR,) if traits["flaw"] == "blank catch" else (),
        states_catch_rate=traits["evidence"] == "catch",
        declared_share=chance.choice((1, 0.8)),
    )
