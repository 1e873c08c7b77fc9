"""The coming runs and the catch that they allow: what the page, command and report present."""

import math
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from salmon_core.common.checks import check_range
from salmon_core.common.summaries import Floats, summarise_rows
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.forecast.chain import FEWEST_YEARS, Chain, Run
from salmon_core.forecast.record import Record, forecast_record
from salmon_core.forecast.rules import Rule, Season
from salmon_core.forecast.runs import MOST_YEARS, coming_runs, river_chain
from salmon_core.ledger import Fishing, Today, stage_series, today
from salmon_core.recruitment.in_force import LimitInForce, limit_in_force
from salmon_core.rivers.schema.river import River

__all__ = ["FishingQuestion", "Forecast", "Today", "forecast"]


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
    chain: Chain
    run: Run
    limit: LimitInForce | None
    today: Today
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
        return [x for x in stage_series(self.river, "adults").years.tolist() if x >= self.year]

    @property
    def yearly(self) -> pd.DataFrame:
        """A summary of each run, and its chance of reaching the limit under today's fishing."""
        chances = [x.p_above(self.today.fishing) for x in self.seasons]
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
        return self.today.fishing.at(self.question.catch_rate)

    @property
    def rule_in_hand(self) -> Rule:
        """Today's rules, at the catch rate asked."""
        return self.seasons[0].under("as_today", self.fishing)

    @property
    def run_to_plan_on(self) -> float:
        """The run falls short of it as often as the accepted risk."""
        return float(np.quantile(self.run.total[0], self.question.risk))

    @property
    def run_needed(self) -> float | None:
        """To meet the limit, at the catch rate asked."""
        if not (self.limit and (spawners := self.limit.equivalents.spawners)):
            return None
        return float(spawners * self.limit.multiples(self.run.years)[0] / self.fishing.spawning())

    @property
    def spare_catch(self) -> int | None:
        return math.floor(self.seasons[0].spare_catch(self.question.risk)) if self.seasons else None

    @property
    def spare_catch_by_age(self) -> dict[str, int]:
        """Each is an alternative to the others: they do not add up."""
        ages = [x for x in self.by_age if self.seasons and x in self.seasons[0].run]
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
    river: River,
    get_fit: GetFit,
    years: int = MOST_YEARS,
    question: FishingQuestion | None = None,
    last_year: int = 9999,
) -> Forecast:
    """With a `last_year`, from the runs up to it."""
    check_range("years", years, 1, MOST_YEARS)
    coming, limit = coming_runs(river, last_year), limit_in_force(river, get_fit)
    now, ahead = today(river, limit.unit if limit else "spawners", last_year), slice(int(years))
    by_age: dict[str, Floats] = {
        age: fish[ahead] * now.run_error for age, fish in coming.by_age.items()
    }
    run, seasons = Run(coming.years[ahead], by_age, coming.clues), []
    if limit and (spawners := limit.equivalents.spawners):
        for index, multiple in enumerate(limit.multiples(run.years)):
            fish = now.by_age({age: draws[index] for age, draws in by_age.items()})
            seasons.append(Season(fish, now, spawners * multiple * limit.factors))
    return Forecast(
        river, river_chain(river), run, limit, now, seasons, question or FishingQuestion()
    )


@lru_cache(maxsize=16)
def _record(chain: Chain) -> Record:
    return forecast_record(chain)
