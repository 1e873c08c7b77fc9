"""The fish that anglers have killed so far, and those that each rule would save from a day on."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.ledger import WARM_RELEASE_DEATHS, Fishing, Today, caught_per_declared
from salmon_core.rivers.schema.seasons import DAYS
from salmon_core.season.known import Known
from salmon_core.season.timing import by_age

_NONE = np.zeros(DAYS)
_FISHED = 0.02  # of the busiest day's catch: a quieter day is outside the fishing season


@dataclass(frozen=True)
class Rule:
    name: str  # as_today, close_warm, release_msw, catch_and_release or closed
    killed: float  # medians, over the whole season
    saved: float  # against fishing as today
    p_above: float | None


@dataclass(frozen=True, eq=False)
class Rods:
    """The fishing of one sea age. Arrays run over the days of the season."""

    kept: Floats  # as declared
    released: Floats
    per_declared: Floats  # draws
    unrecorded: Floats  # the usual share of its catch, on the days with no record


@dataclass(frozen=True, eq=False)
class Fishery:
    """Recorded days have their catch, and the others their usual part of the season's."""

    today: Today
    rods: Mapping[str, Rods]  # by the sea ages of today's fishing
    warm: Floats  # the chance that each day is warm
    limit: Floats | None  # in spawners

    @cached_property
    def is_open(self) -> np.ndarray:
        """The days with no record on which anglers usually fish."""
        days = sum((x.unrecorded for x in self.rods.values()), _NONE)
        return days > _FISHED * days.max()

    def effort(self, runs: Mapping[str, Floats], to_come: Floats | None) -> dict[str, Floats]:
        """Each age's catch in a whole season at this pace. An outlook on the catch itself knows
        how much is `to_come`."""
        least = 0 if to_come is None else 1e-6  # a fishery that was closed last year has reopened
        usual = {
            x.age: runs[x.age] * (x.catch_rate + least) * self.today.rate_error
            for x in self.today.fishing.ages
        }
        if to_come is None:
            return usual
        declared = sum(usual[x] * y.unrecorded.sum() / y.per_declared for x, y in self.rods.items())
        return {age: fish * to_come / np.maximum(declared, 1e-9) for age, fish in usual.items()}

    def killed(
        self, effort: Mapping[str, Floats], rule: str = "as_today", start: int = 0
    ) -> dict[str, Floats]:
        """Over the whole season, with the rule in force from the day `start`."""
        found, is_ruled = {}, np.arange(DAYS) >= start
        now, ruled = self.today.fishing, self._under(rule)
        for age, rods in self.rods.items():
            cool, warm = self._deaths(age)
            deaths = cool + (warm - cool) * self.warm
            release = np.where(is_ruled, ruled.by_age[age].release, now.by_age[age].release)
            lethal = 1 - release + release * deaths
            if rule == "close_warm":
                lethal = np.where(is_ruled, (1 - self.warm) * (1 - release * (1 - cool)), lethal)
            lethal = lethal * ~(is_ruled & (rule == "closed"))
            recorded = (rods.kept.sum() + rods.released @ deaths) * rods.per_declared
            found[age] = recorded + effort[age] * (rods.unrecorded @ lethal)
        return found

    def killed_when_warm(self, effort: Mapping[str, Floats], end: int) -> float:
        """Before the day `end`: what closing on warm days would have saved."""
        warm, found = self.warm * (np.arange(DAYS) < end), np.zeros(1)
        for x in self.today.fishing.ages:
            rods, deaths = self.rods[x.age], self._deaths(x.age)[1]
            found = found + (rods.kept + rods.released * deaths) @ warm * rods.per_declared
            found = found + effort[x.age] * (rods.unrecorded @ warm) * (
                1 - x.release * (1 - deaths)
            )
        return float(np.median(found))

    def stock(self, runs: Mapping[str, Floats], killed: Mapping[str, Floats]) -> Floats:
        left = {age: np.maximum(runs[age] - fish, 0) for age, fish in killed.items()}
        return self.today.stock(left, self._closed)

    def p_above(self, runs: Mapping[str, Floats], killed: Mapping[str, Floats]) -> float | None:
        return (
            None if self.limit is None else float((self.stock(runs, killed) >= self.limit).mean())
        )

    @cached_property
    def _closed(self) -> Fishing:
        return self.today.fishing.at(catch_rate=0)

    def _deaths(self, age: str) -> tuple[float, float]:
        """After release, in cool water and in warm."""
        usual = self.today.fishing.by_age[age].release_deaths
        return usual, max(usual, WARM_RELEASE_DEATHS)

    def _under(self, rule: str) -> Fishing:
        freed = {"catch_and_release": self.rods, "release_msw": ["MSW"]}.get(rule, ())
        ages = self.today.fishing.ages
        return Fishing(tuple(replace(x, release=1.0) if x.age in freed else x for x in ages))


def season_rods(known: Known, fishing: Fishing, usual: Mapping[str, Floats]) -> dict[str, Rods]:
    """`usual` is each day's share of a season's catch, for "all" and for any sea ages."""
    count, found = known.counts.get("catch"), {}
    timing = {x.age: usual.get(x.age, usual["all"]) for x in fishing.ages}
    # A fish of no stated age is of those that anglers usually catch on its day.
    weights = {
        x.age: x.run_share * (x.catch_rate + 1e-6) * (timing[x.age] + 1e-9) for x in fishing.ages
    }
    seasons = {"caught": count.season, **known.fates} if count else {}
    days = {name: by_age(season) for name, season in seasons.items()}
    for x in fishing.ages:
        share = weights[x.age] / sum(weights.values())
        caught, kept, released = (
            days[name].get(x.age, days[name]["all"] * share) if name in days else _NONE
            for name in ("caught", "kept", "released")
        )
        rest = (caught - kept - released).clip(0)
        # Beside a total, one fate gives the other.
        freed = float("kept" in days) if len(days) == 2 else x.release
        found[x.age] = Rods(
            kept + rest * (1 - freed),
            released + rest * freed,
            caught_per_declared(known.past.river, known.past.year, x.age),
            timing[x.age] * (1 - count.watched if count else 1),
        )
    return found


def warm_chances(known: Known, threshold: float) -> Floats:
    """1 or 0 on the days measured. On the others, the share of past seasons that were warm."""
    past = known.past.water
    usual = (past > threshold).sum(axis=0) / np.isfinite(past).sum(axis=0).clip(1)
    return np.where(np.isnan(known.water), usual, known.water > threshold)
