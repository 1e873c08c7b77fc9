"""The coming runs and the catch that they allow: what the page, command and report present."""

import math
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from salmon_core.abundance.counted.females import females
from salmon_core.abundance.eggs import share_lost_before_spawning
from salmon_core.abundance.estimates import GROUPS, SEA_AGES, assumed_error, stage_series
from salmon_core.abundance.fishing import Fishing, todays_fishing
from salmon_core.common.checks import check_range
from salmon_core.common.errors import MissingDataError
from salmon_core.common.summaries import summarise_rows
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.forecast.chain import FEWEST_YEARS, JUVENILES, Chain, Run
from salmon_core.forecast.record import Record, forecast_record
from salmon_core.forecast.rules import Rule, Season
from salmon_core.language import _
from salmon_core.recruitment.in_force import (
    LimitInForce,
    limit_in_counted_fish,
    limit_in_force,
    uses_defaults,
)
from salmon_core.rivers.schema.river import River

MOST_YEARS = 3


@dataclass(frozen=True)
class FishingQuestion:
    risk: float = 0.25  # of missing the limit, that the user accepts
    catch_rate: float | None = None  # today's, unless given
    quota: float | None = None  # the spare catch, unless given

    def __post_init__(self) -> None:
        check_range("risk", self.risk, 0.01, 0.99)
        check_range("catch_rate", self.catch_rate or 0, 0, 0.99)
        check_range("quota", self.quota or 0, 0, 1e9)


@dataclass(frozen=True, eq=False)
class Forecast:
    river: River
    stage: str  # adults; spawners where only those were counted, or have been of late
    chain: Chain
    run: Run
    limit: LimitInForce | None
    today: Fishing
    seasons: list[Season]  # one for each year; none without a limit in fish
    question: FishingQuestion

    @property
    def year(self) -> int:
        return int(self.run.years[0])

    @property
    def is_past(self) -> bool:
        return self.year < date.today().year

    @property
    def observed(self) -> pd.Series:
        return np.expm1(self.chain.runs)

    @property
    def zeros_left_out(self) -> list[int]:
        """The years since the last run used, whose count of 0 was taken as no count."""
        return [x for x in stage_series(self.river, self.stage).years.tolist() if x >= self.year]

    @property
    def yearly(self) -> pd.DataFrame:
        """A summary of each run, and its chance of reaching the limit under today's fishing."""
        chances = [x.p_above(dict.fromkeys(x.run, self.today.killed)) for x in self.seasons]
        return self.run.summary.assign(p_above=chances or np.nan)

    @property
    def by_age(self) -> dict[str, pd.DataFrame]:
        ages = self.run.by_age.items()
        return {age: summarise_rows(fish, self.run.years) for age, fish in ages if age != "all"}

    @property
    def record(self) -> Record:
        return _record(self.chain)

    @property
    def fishing(self) -> Fishing:
        rate = self.question.catch_rate
        return self.today if rate is None else replace(self.today, catch_rate=rate)

    @property
    def rule_in_hand(self) -> Rule:
        """Today's rules, at the catch rate asked."""
        return self.seasons[0].under("as_today", dict.fromkeys(self.run.by_age, self.fishing))

    @property
    def run_to_plan_on(self) -> float:
        """The run falls short of it as often as the accepted risk."""
        return float(np.quantile(self.run.total[0], self.question.risk))

    @property
    def run_needed(self) -> float | None:
        """To meet the limit, at the catch rate asked."""
        needed = getattr(self.limit.equivalents, self.stage) if self.limit else None
        return needed and needed * (1 - self.today.killed) / (1 - self.fishing.killed)

    @property
    def spare_catch(self) -> int | None:
        return math.floor(self.seasons[0].spare_catch(self.question.risk)) if self.seasons else None

    @property
    def spare_catch_by_age(self) -> dict[str, int]:
        """Each is an alternative to the others: they do not add up."""
        ages = self.by_age if self.seasons else ()
        return {x: math.floor(self.seasons[0].spare_catch_of(x, self.question.risk)) for x in ages}

    @property
    def quota(self) -> float:
        return (self.spare_catch or 0) if self.question.quota is None else self.question.quota

    @cached_property
    def rules(self) -> list[Rule]:
        return self.seasons[0].rules(self.fishing, self.quota) if self.seasons else []

    @property
    def closure_falls_short(self) -> bool:
        return bool(self.rules) and self.rules[0].p_above < 1 - self.question.risk

    @property
    def sharpened_by(self) -> str | None:
        """The count that would help most: ages, smolts, or the latest smolts."""
        if not self.by_age:
            return "ages"
        if self.chain.logs["smolts"].count() < FEWEST_YEARS:
            return "smolts"
        return None if any(clue.stage == "smolts" for clue in self.run.clues) else "latest_smolts"


def forecast(
    river: River, get_fit: GetFit, years: int = MOST_YEARS, question: FishingQuestion | None = None
) -> Forecast:
    check_range("years", years, 1, MOST_YEARS)
    stage, chain = _chain(river)
    run = chain.forecast(int(chain.runs.index[-1]), MOST_YEARS, later_juveniles=True)
    error = assumed_error(river)
    # Cut from the longest, so that a year's figures do not depend on how many were asked for.
    run = Run(
        run.years[: int(years)],
        {age: x[: int(years)] * error for age, x in run.by_age.items()},
        run.clues,
    )
    limit, today = limit_in_force(river, get_fit), todays_fishing(river, stage)
    seasons = _seasons(river, stage, run, limit, today)
    return Forecast(river, stage, chain, run, limit, today, seasons, question or FishingQuestion())


def _seasons(
    river: River, stage: str, run: Run, limit: LimitInForce | None, today: Fishing
) -> list[Season]:
    if limit is None or not (spawners := limit.equivalents.spawners):
        return []
    # What today's anglers kill is part of today's losses, and is counted by the rules instead.
    unfished = min((1 - share_lost_before_spawning(river)) / (1 - today.killed), 1)
    # Spawners are what today's fishing has left: its kill goes back in before any rule takes one.
    returned, unfished = (1 / (1 - today.killed), 1) if stage == "spawners" else (1, unfished)
    worth = {age: unfished * _egg_weight(river, limit, age) for age in run.by_age}
    needed = spawners * limit_in_counted_fish(river, limit)
    return [
        Season({age: returned * fish[index] for age, fish in run.by_age.items()}, worth, needed)
        for index in range(len(run.years))
    ]


@lru_cache(maxsize=16)
def _chain(river: River) -> tuple[str, Chain]:
    last = {x: max(stage_series(river, x).years, default=0) for x in ("adults", "spawners")}
    for stage in sorted(last, key=lambda x: -last[x]):
        series = {x: stage_series(river, x) for x in JUVENILES}
        series |= {group: stage_series(river, stage, group) for group in GROUPS}
        if len(series["all"]) >= FEWEST_YEARS:
            counts = pd.DataFrame(
                {name: pd.Series(x.medians(), x.years) for name, x in series.items()}
            )
            chain = Chain.of(counts, 1 if river.settings.smolt_age_1_share >= 0.5 else 2)
            if len(chain.runs) >= FEWEST_YEARS:
                return stage, chain
    text = _(
        "A forecast needs five years of adults, and {river} has {count}.",
        river=river.name,
        count=len(stage_series(river, "adults")),
    )
    raise MissingDataError(text, "estimates")


@lru_cache(maxsize=16)
def _record(chain: Chain) -> Record:
    return forecast_record(chain)


def _egg_weight(river: River, limit: LimitInForce, age: str) -> float:
    """A spawner of this age against the usual one, where the limit counts eggs or kilograms."""
    if uses_defaults(river, limit):
        found = females(river, unit := limit.unit.removesuffix("_per_m2"))
        usual = limit.equivalents.eggs_per_spawner if unit == "eggs" else found.per_spawner
        return found.by_age[age] / usual if usual and age in found.by_age else 1.0
    rows = river.table("fecundity").set_index("group")
    by_age = (rows["eggs_per_female"] * rows["female_share"]).reindex(SEA_AGES)
    usual = limit.equivalents.eggs_per_spawner
    if age == "all" or not (limit.unit.startswith("eggs") and usual and (by_age > 0).all()):
        return 1.0
    return float(by_age[age] / usual)
