"""The coming runs, and the fishing that they allow."""

from dataclasses import asdict
from typing import TypedDict, cast

from salmon_core.abundance.answer import surveyed_river
from salmon_core.api.result import (
    FishingEntry,
    LimitEntry,
    Presented,
    fishing_entry,
    limit_entry,
    records,
    said,
)
from salmon_core.common.summaries import Summary
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.forecast import answer as answers
from salmon_core.forecast.section import forecast_section


class ForecastYear(Summary):
    year: int
    p_above: float | None  # under today's fishing; None without a limit in fish
    by_age: dict[str, Summary]


class RuleEntry(TypedDict):
    name: str  # closed, catch_and_release, release_msw, as_today or quota
    caught: float
    killed: float
    p_above: float


class RecordYear(Summary):
    year: int
    observed: float
    naive: float


class Skill(TypedDict):
    ratio: float | None  # of the forecast's loss to the baseline's: under 1 is better
    covered: int  # years inside their 95% interval
    years: list[RecordYear]


class Forecasted(Presented):
    river: str
    data_version: int
    stage: str
    limit_in_force: LimitEntry | None
    years: list[ForecastYear]
    spare_catch: int | None
    spare_catch_by_age: dict[str, int]  # if only that age is killed
    rules: list[RuleEntry]
    skill: Skill
    todays_fishing: FishingEntry


def forecast(
    river: str,
    years: int = 3,
    *,
    risk: float = 0.25,
    catch_rate: float | None = None,
    quota: float | None = None,
) -> Forecasted:
    """The coming runs, and the fishing that the next one allows.

    Args:
        river: A stored river's name. Case and accents are ignored.
        years: How many to forecast after the last one counted, from 1 to 3.
        risk: The accepted chance of missing the limit.
        catch_rate: The share of the run caught under each of the `rules`, in place of today's.
        quota: The fish that the quota rule may kill, in place of the spare catch.

    Example:
        >>> [run["year"] for run in api.forecast("Scorff", years=2)["years"]]
        [2015, 2016]
    """
    question = answers.FishingQuestion(risk, catch_rate, quota)
    found = answers.forecast(surveyed_river(river), waiting(), years, question)
    ages = {age: table.to_dict("index") for age, table in found.by_age.items()}
    return Forecasted(
        river=found.river.name,
        data_version=found.river.version,
        stage="adults",
        limit_in_force=limit_entry(found.limit),
        years=[
            cast(ForecastYear, {**row, "by_age": {age: x[row["year"]] for age, x in ages.items()}})
            for row in records(found.yearly.reset_index())
        ],
        spare_catch=found.spare_catch,
        spare_catch_by_age=found.spare_catch_by_age,
        rules=[cast(RuleEntry, asdict(rule)) for rule in found.rules],
        skill=Skill(
            ratio=found.record.ratio,
            covered=found.record.covered,
            years=records(found.record.table.reset_index()),
        ),
        todays_fishing=fishing_entry(found.today),
        **said(forecast_section(found)),
    )
