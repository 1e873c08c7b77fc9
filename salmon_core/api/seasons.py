"""The season under way."""

from dataclasses import asdict
from datetime import date
from typing import TypedDict, cast

from salmon_core.abundance.answer import surveyed_river
from salmon_core.api.result import LimitEntry, Presented, limit_entry, said
from salmon_core.common.summaries import Summary, summarise
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.language import _
from salmon_core.season.answer import NoOutlook, Outlook, SeasonQuestion, Skill, outlook
from salmon_core.season.section import season_section
from salmon_core.section import Section


class SeasonRule(TypedDict):
    name: str  # as_today, close_warm, release_msw, catch_and_release or closed
    killed: float  # over the whole season
    saved: float
    p_above: float | None


class TriggerEntry(TypedDict):
    on: str
    fish: int
    rule: str


class WarmEntry(TypedDict):
    days: int
    killed: float
    days_ahead: float | None


class SkillEntry(TypedDict):
    on: str
    seasons: int
    ratio: float  # of the outlook's loss to the forecast's: under 1 is better
    covered: int
    error: float
    error_before: float


class SeasonOutlook(Presented):
    """Where the data give no outlook, `answer` says why, and every number is None."""

    river: str
    data_version: int
    year: int | None
    series: str | None  # counter or catch
    counted_to: str | None
    so_far: float | None
    total: Summary | None  # of that series, at the season's end
    run: Summary | None
    by_age: dict[str, Summary]
    p_above: float | None
    too_early: bool | None
    limit_in_force: LimitEntry | None
    killed: float | None
    quota_left: int | None
    rules: list[SeasonRule]
    trigger: TriggerEntry | None
    warm_water: WarmEntry | None
    skill: SkillEntry | None
    record: list[SkillEntry]


def season(
    river: str,
    on: date | str | None = None,
    *,
    start: date | str | None = None,
    trigger_on: date | str | None = None,
    risk: float = 0.25,
    quota: float | None = None,
    warm: float = 20,
) -> SeasonOutlook:
    """Where this season's run will end, and the fish that a change of rules would save.

    Args:
        river: A stored river's name. Case and accents are ignored.
        on: Use nothing dated after this day, given as a date or as `YYYY-MM-DD`.
        start: The first day of the `rules`. By default, the next.
        trigger_on: The day on which the `trigger` is checked.
        risk: The accepted chance of missing the limit.
        quota: The fish that may be killed in the season.
        warm: The water temperature above which a day is warm, in °C.

    Example:
        >>> found = api.season("Simulated river", on="2023-07-15")
        >>> found["year"], found["total"]["median"] > found["so_far"]
        (2023, True)
    """
    question = SeasonQuestion.of(
        on=on, start=start, trigger_on=trigger_on, risk=risk, quota=quota, warm=warm
    )
    stored = surveyed_river(river)
    named = {"river": stored.name, "data_version": stored.version}
    try:
        found = outlook(stored, waiting(), question)
    except NoOutlook as reason:
        empty = dict.fromkeys(SeasonOutlook.__annotations__)
        empty |= {"by_age": {}, "rules": [], "record": []}
        return cast(SeasonOutlook, empty | named | {**said(Section(_("This season"), str(reason)))})
    trigger, warm_water = found.trigger, found.warm_water
    return SeasonOutlook(
        river=stored.name,
        data_version=stored.version,
        year=found.year,
        series=found.series,
        counted_to=found.count.season.last_date.isoformat(),
        so_far=round(found.so_far, 6),
        total=found.total,
        run=found.run,
        by_age={age: summarise(fish) for age, fish in found.runs.items() if age != "all"},
        p_above=found.p_above,
        too_early=found.is_too_early,
        limit_in_force=limit_entry(found.limit),
        killed=found.killed,
        quota_left=found.quota_left,
        rules=[cast(SeasonRule, asdict(rule)) for rule in found.rules],
        trigger=cast(TriggerEntry, asdict(trigger) | {"on": str(trigger.on)}) if trigger else None,
        warm_water=cast(WarmEntry, asdict(warm_water)) if warm_water else None,
        skill=_skill(found, found.skill) if found.skill else None,
        record=[_skill(found, skill) for skill in found.record],
        **said(season_section(found)),
    )


def _skill(found: Outlook, skill: Skill) -> SkillEntry:
    values = asdict(skill)
    return cast(SkillEntry, {"on": str(found.known.date_of(values.pop("day"))), **values})
