"""Where the season under way will end, and what each rule would save."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.abundance.answer import with_surveys
from salmon_core.abundance.fitted import survey_jobs
from salmon_core.common.checks import check_range
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Floats, Summary, summarise, summarise_rows
from salmon_core.fitting.jobs.getting import FitNeeded, GetFit
from salmon_core.language import _
from salmon_core.ledger import ledger, today
from salmon_core.recruitment.in_force import LimitInForce, limit_in_force
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.seasons import DAYS, series_rows
from salmon_core.rivers.store.dated import contradicted
from salmon_core.season.basis import Basis, season_basis
from salmon_core.season.entering import so_far_rows
from salmon_core.season.known import (
    Count,
    Known,
    dated_rows,
    first_day,
    fish_rows,
    past_of,
    season_of,
)
from salmon_core.season.record import Skill, skill_on
from salmon_core.season.rules import Fishery, Rule, season_rods, warm_chances
from salmon_core.season.timing import FEWEST_SEASONS, Timing, by_age, given_timing
from salmon_core.season.update import count_weight

__all__ = ["NoOutlook", "Outlook", "SeasonQuestion", "Skill", "outlook", "season_of", "so_far_rows"]

_RECORD_SHARES = (0.1, 0.25, 0.5, 0.75, 0.9)  # of the usual season, at which its record is shown
_ENOUGH_ALONE = 0.25  # of the usual season, for an outlook that has no forecast
_NOTICE_DAYS, _LAST_CHANCE = 14, 0.9  # a trigger comes so long after today, and before this share
_FEWEST_CATCHES = 3  # seasons, to time the fishing by its own catches
_QUIET_DAYS, _QUIET_SHARE, _QUIET_FISH = 10, 0.15, 10
_FAN_POINTS = 16


class NoOutlook(InputError):
    """The question is sound, but the data give no number. `needs` is `rows`, `timing` or empty."""

    def __init__(self, text: str, needs: str = "") -> None:
        super().__init__(text)
        self.needs = needs


@dataclass(frozen=True)
class SeasonQuestion:
    on: date | None = None  # today, unless given
    start: date | None = None  # of a new rule: the next day, unless given
    trigger_on: date | None = None
    risk: float = 0.25  # of missing the limit, that the user accepts
    quota: float | None = None  # in fish killed
    warm: float = 20.0  # °C

    def __post_init__(self) -> None:
        check_range("risk", self.risk, 0.01, 0.99)
        check_range("quota", self.quota or 0, 0, 1e9)
        check_range("warm", self.warm, 0, 40)

    @classmethod
    def of(cls, **asked: Any) -> "SeasonQuestion":
        """With its dates as text, as a command or a slide has them."""
        for name in ("on", "start", "trigger_on"):
            if (value := asked.get(name)) is not None:
                asked[name] = read_date(value)
        return cls(**asked)

    @property
    def settings(self) -> dict[str, Any]:
        """What `of` reads. Without `on`, a slide follows the season."""
        given = ((name, x) for name, x in asdict(self).items() if x is not None)
        return {name: str(x) if isinstance(x, date) else x for name, x in given}


@dataclass(frozen=True)
class Trigger:
    """With fewer `fish` on record by then, fishing as today runs more than the accepted risk."""

    on: date
    fish: int
    rule: str


@dataclass(frozen=True)
class WarmWater:
    days: int  # measured over the threshold so far
    killed: float  # on the warm days before the rule starts
    days_ahead: float | None  # of fishing, that closing on them would usually lose


@dataclass(frozen=True, eq=False)
class Outlook:
    river: River
    known: Known
    series: str  # counter or catch
    basis: Basis
    fishery: Fishery
    limit: LimitInForce | None
    question: SeasonQuestion

    @property
    def year(self) -> int:
        return self.known.past.year

    @property
    def count(self) -> Count:
        return self.known.counts[self.series]

    @property
    def is_replay(self) -> bool:
        return self.known.on < date.today()

    @property
    def so_far(self) -> float:
        return max(self.count.season.total, 0)

    @property
    def timing(self) -> Timing:
        return self.basis.timing["all"]

    @property
    def usual_share(self) -> float:
        """Of a season's fish, on the days that the count holds."""
        return float(self.timing.usual @ self.count.watched)

    @cached_property
    def counts(self) -> dict[str, float]:
        days = by_age(self.count.season)
        return {group: max(float(days[group].sum()), 0) for group in self.basis.scales}

    @cached_property
    def totals(self) -> dict[str, Floats]:
        """Draws of the season's total on record, had no day been missed."""
        return self.basis.totals(self.counts, self.count.watched)

    @cached_property
    def runs(self) -> dict[str, Floats]:
        return self._fished(self.totals)[0]

    @cached_property
    def run(self) -> Summary:
        return summarise(_sum(self.runs))

    @property
    def run_before(self) -> Summary | None:
        expected = self.basis.expected
        return summarise(_sum(expected) * self.fishery.today.run_error) if expected else None

    @cached_property
    def total(self) -> Summary:
        return summarise(_sum(self.totals))

    @cached_property
    def p_above(self) -> float | None:
        return self._chance(self.totals)

    @property
    def start(self) -> int:
        """The day from which a rule would apply."""
        return self.known.day(self.question.start or self.known.on + timedelta(1))

    @property
    def is_fished(self) -> bool:
        return self.series == "catch" or bool(self.fishery.today.fishing.caught)

    @property
    def has_catch_timing(self) -> bool:
        return self.series == "catch" or len(self.known.past.seasons["catch"]) >= _FEWEST_CATCHES

    @cached_property
    def rules(self) -> list[Rule]:
        names = ["as_today", *["close_warm"] * bool(self.warm_water and self.warm_water.days_ahead)]
        names += [*["release_msw"] * ("MSW" in self.runs), "catch_and_release", "closed"]
        killed = {x: self.fishery.killed(self._effort, x, self.start) for x in names}
        return [
            Rule(
                name,
                float(np.median(_sum(fish))),
                float(np.median(_sum(killed["as_today"]) - _sum(fish))),
                self.fishery.p_above(self.runs, fish),
            )
            for name, fish in killed.items()
        ]

    @cached_property
    def killed(self) -> float:
        """By anglers so far, with the usual kill on days that have no record."""
        tomorrow = self.known.day(self.known.on) + 1
        return float(np.median(_sum(self.fishery.killed(self._effort, "closed", tomorrow))))

    @property
    def quota_left(self) -> int | None:
        """Negative once it is exceeded."""
        quota = self.question.quota
        return None if quota is None else math.floor(quota) - round(self.killed)

    @cached_property
    def warm_water(self) -> WarmWater | None:
        known, fishery = self.known, self.fishery
        if np.isnan(known.water).all() and not len(known.past.water):
            return None
        ahead = float((fishery.warm * fishery.is_open)[self.start :].sum())
        return WarmWater(
            int((known.water > self.question.warm).sum()),
            fishery.killed_when_warm(self._effort, known.day(known.on) + 1),
            ahead if len(known.past.water) else None,
        )

    @cached_property
    def trigger(self) -> Trigger | None:
        """None where no count on that day would tell, or no rule would then matter."""
        day = max(self.timing.day_of(0.5), self.known.day(self.known.on) + _NOTICE_DAYS)
        if self.question.trigger_on:
            day = self.known.day(self.question.trigger_on)
        elif day > self.timing.day_of(_LAST_CHANCE):
            return None
        days, last = np.arange(DAYS), self.count.season.last
        added = ((days > last) & (days <= day)).astype(float)
        watched = self.count.watched + added
        is_telling = count_weight(float(self.timing.usual @ watched)) == 1
        if self.fishery.limit is None or not (self.is_fished and is_telling):
            return None
        mix = {
            x: np.median(total) * (self.basis.timing[x].usual @ added) + 1e-9
            for x, total in self.totals.items()
        }

        def is_safe(more: int) -> bool:
            counts = {x: n + more * mix[x] / sum(mix.values()) for x, n in self.counts.items()}
            return (self._chance(self.basis.totals(counts, watched)) or 0) >= 1 - self.question.risk

        most = math.ceil(4 * max(self.total["median"], self.total_needed or 0)) + 10
        if (more := bisect_left(range(most), True, key=is_safe)) == most:
            return None
        is_released = all(x.release >= 0.99 for x in self.fishery.today.fishing.ages)
        rule = "closed" if is_released else "catch_and_release"
        return Trigger(self.known.date_of(day), round(self.so_far) + more, rule)

    @cached_property
    def total_needed(self) -> float | None:
        """The season's total on record that gives an even chance, at this mix of sea ages."""
        if (limit := self.fishery.limit) is None:
            return None
        ends = []
        for times in (1, 2):
            runs, effort = self._fished({x: times * (n + 1e-3) for x, n in self.totals.items()})
            ends.append(np.median(self.fishery.stock(runs, self.fishery.killed(effort)) / limit))
        if ends[1] <= ends[0] or not self.total["median"]:
            return None
        return max(float(self.total["median"] * (1 + (1 - ends[0]) / (ends[1] - ends[0]))), 0)

    def fan(self, end: int) -> pd.DataFrame:
        """The total on record by each day from the last row to `end`, where it is complete."""
        last = self.count.season.last
        days = np.linspace(last, max(end, last), _FAN_POINTS)
        fish = np.zeros((_FAN_POINTS, 1))
        for group, total in self.totals.items():
            timing = self.basis.timing[group]
            unseen = ((timing.fish.clip(0) + timing.usual) * (1 - self.count.watched)).cumsum(1)
            shares = unseen[:, days.astype(int)] / (unseen[:, [int(days[-1])]] + 1e-12)
            shares[:, -1] = 1
            paths = shares[np.arange(len(total)) % len(shares)].T
            fish = fish + self.counts[group] + (total - self.counts[group]) * paths
        return summarise_rows(fish, days, "day")

    @cached_property
    def skill(self) -> Skill | None:
        return self._skill(self.count.season.last)

    @cached_property
    def record(self) -> list[Skill]:
        days = sorted({self.timing.day_of(share) for share in _RECORD_SHARES})
        return [found for day in days if (found := self._skill(day))]

    @property
    def is_too_early(self) -> bool:
        """To know more than before the season."""
        is_no_better = self.skill is not None and self.skill.ratio >= 1 and self.usual_share < 0.5
        return count_weight(self.usual_share) < 0.5 or is_no_better

    @property
    def share_not_entered(self) -> float:
        """Of a usual season, between the last row and the date asked."""
        days = slice(self.count.season.last + 1, self.known.day(self.known.on) + 1)
        return float(self.timing.usual[days].sum())

    @property
    def has_open_row(self) -> bool:
        """A week or a month has a figure, but has not ended yet."""
        ends = () if self.question.on else fish_rows(self.river.as_stored, self.year)["last"]
        return any(end.date() > self.known.on for end in ends)

    @cached_property
    def conflicts(self) -> dict[str, tuple[float, float]]:
        """By series, a yearly figure and the dated sum that it contradicts.

        Such a figure has no date, so a replay that stops short of the last row leaves it aside.
        """
        river = self.river.as_stored
        if self.question.on and fish_rows(river, self.year)["last"].max().date() > self.known.on:
            return {}
        return {
            x: two for x, two in contradicted(river, self.year).items() if x in self.known.counts
        }

    @property
    def quiet_days(self) -> int:
        """The last days without a fish, if many usually come then: it may have stopped counting."""
        season = self.count.season
        days = slice(max(np.flatnonzero(season.fish), default=-1) + 1, season.last + 1)
        share, length = (self.timing.usual * self.count.watched)[days].sum(), days.stop - days.start
        usual = np.median(self.timing.fish.sum(axis=1)) if self.timing.years else self.so_far
        is_odd = length >= _QUIET_DAYS and share > _QUIET_SHARE and share * usual > _QUIET_FISH
        return int(length) if is_odd else 0

    @cached_property
    def _effort(self) -> dict[str, Floats]:
        return self._fished(self.totals)[1]

    def _fished(self, totals: Mapping[str, Floats]) -> tuple[dict[str, Floats], dict[str, Floats]]:
        runs = self.fishery.today.by_age(self.basis.runs(totals))
        to_come = np.maximum(_sum(totals) - self.so_far, 0) if self.series == "catch" else None
        return runs, self.fishery.effort(runs, to_come)

    def _chance(self, totals: Mapping[str, Floats]) -> float | None:
        runs, effort = self._fished(totals)
        return self.fishery.p_above(runs, self.fishery.killed(effort))

    def _skill(self, day: int) -> Skill | None:
        past = self.known.past.timing[self.series]
        if not self.timing.years:
            return None
        return skill_on(self.basis.river, {x: past[x] for x in self.basis.scales}, day)


def outlook(river: River, get_fit: GetFit, question: SeasonQuestion | None = None) -> Outlook:
    """Raises `NoOutlook` where the data give no number."""
    question = question or SeasonQuestion()
    known = _known(river.as_stored, question)
    history = known.past.river
    if question.quota is None:
        question = replace(question, quota=adopted_quota(river, known.past.year))
    if river.fitted:  # its traps are fitted again without the later years
        for job in survey_jobs(history).values():
            get_fit(job)
        history = with_surveys(history)
    series, basis = _best_basis(known, history)
    limit = limit_in_force(basis.river, get_fit)
    now, needed = today(basis.river, limit.unit if limit else "spawners"), None
    if limit and (spawners := limit.equivalents.spawners):
        needed = spawners * limit.multiples(np.array([known.past.year]))[0] * limit.factors
    rods = season_rods(known, now.fishing, _catch_timing(known, basis))
    fishery = Fishery(now, rods, warm_chances(known, question.warm), needed)
    return Outlook(river, known, series, basis, fishery, limit, question)


def adopted_quota(river: River, year: int) -> float | None:
    rules = (x for x in river.records("rules") if (x["year"], x["rule"]) == (year, "quota"))
    return next((x["quota"] for x in rules if x["quota"] >= 0), None)


def open_season(river: River) -> int | None:
    """This season, if it is unfinished and has dated fish."""
    year = season_of(river, date.today())
    is_open = any(year in river.unfinished.get(x, ()) for x in ("adults", "counter", "catch"))
    return year if is_open and len(fish_rows(river.as_stored, year)) else None


def dated_seasons(river: River) -> list[int]:
    rows = dated_rows(river.as_stored)
    return sorted(set(rows.loc[(rows["measure"] != "temperature") & rows["value"].notna(), "year"]))


def dates_of(river: River, year: int) -> tuple[date, date]:
    """The first and the last day on which its record grew. An open season runs to today."""
    days = fish_rows(river.as_stored, year)["last"]
    days = days[days <= max(pd.Timestamp(date.today()), days.min())]
    ends = first_day(river, year), last_day(river, year)
    first, last = (min(max(x.date(), ends[0]), ends[1]) for x in (days.min(), days.max()))
    return first, max(last, date.today()) if year == open_season(river) else last


def last_day(river: River, year: int) -> date:
    return first_day(river, year + 1) - timedelta(1)


def mid_season(river: River, year: int) -> date:
    """When half of the fish had come in the seasons before."""
    timings = past_of(river.as_stored, year).timing
    day = next((x["all"].before(year).day_of(0.5) for x in timings.values() if x), DAYS // 2)
    return first_day(river, year) + timedelta(day)


def usual_series(river: River) -> str:
    """The one that its manager follows."""
    is_counted = "counter" in ledger(river).evidence.values()
    return "counter" if is_counted or len(series_rows(dated_rows(river), "counter")) else "catch"


def current_outlook(river: River, get_fit: GetFit) -> Outlook | None:
    """For the pages that give it one line while a season is open."""
    try:
        return outlook(river, get_fit) if open_season(river) else None
    except (InputError, FitNeeded):
        return None


def read_date(value: object) -> date:
    try:
        found = date.fromisoformat(str(value)[:10] if isinstance(value, date) else str(value))
    except ValueError:
        found = date.min
    if not 1800 <= found.year <= 2200:
        raise InputError(_("“{text}” is not a date. Write it as 2026-07-15.", text=str(value)))
    return found


def _known(river: River, question: SeasonQuestion) -> Known:
    on = question.on or date.today()
    known = Known(past_of(river, year := season_of(river, on)), on)
    if not (years := dated_seasons(river)):
        text = _("An outlook needs counts or catches by day, week or month, and {river} has none.")
        raise NoOutlook(text.format(river=river.name), "rows")
    if year not in years:
        text = _("{river} has no dated count or catch for {year}. Its last are of {last}.")
        raise NoOutlook(text.format(river=river.name, year=year, last=years[-1]), "rows")
    if not (question.on or open_season(river)):
        raise NoOutlook(_("The {year} season is over. Give a date to replay it.", year=year))
    if not known.counts:
        text = _("Nothing of the {year} season was on record by {date}.", year=year, date=on)
        raise NoOutlook(text, "rows")
    for day in filter(None, (question.start, question.trigger_on)):
        if day < on or season_of(river, day) != year:
            text = _("A rule or a trigger needs a date in the {year} season, from {date} on.")
            raise InputError(text.format(year=year, date=on))
    return known


def _best_basis(known: Known, history: River) -> tuple[str, Basis]:
    """A counter before a catch; but the river's own timing before one that was given."""
    timings = {x: _own_timing(known, x) for x in known.counts}
    if not any(timings.values()) and (days := history.settings.timing_days):
        timings = {next(iter(timings)): {"all": given_timing(days)}}
    if not any(timings.values()):
        text = _(
            "An outlook needs the run's usual timing: five past seasons by date, or three dates "
            "that you give. {river} has {count:# such season|# such seasons}.",
            river=history.name,
            count=max(len(known.past.seasons[x]) for x in known.counts),
        )
        raise NoOutlook(text, "timing")
    for series, timing in ((x, own) for x, own in timings.items() if own):
        count = known.counts[series]
        share = float(timing["all"].usual @ count.watched)
        guess, kind = max(round(count.season.total / max(share, 0.05)), 1), _kind(count, history)
        if basis := season_basis(history, known.past.year, kind, timing, guess):
            if not basis.expected and share < _ENOUGH_ALONE:
                text = _(
                    "It is too early to tell. Without five recent years to forecast from, an "
                    "outlook starts once a quarter of the run has usually come."
                )
                raise NoOutlook(text)
            return series, basis
    raise NoOutlook(
        _("This count sees a part of the run. It needs three past seasons whose run is known too.")
    )


def _kind(count: Count, river: River) -> str:
    """As the ledger calls it. It cannot read a trap or a dam upstream, which see part of a run."""
    if count.measure not in ("passed", "captured", "estimate"):
        return "catch"
    if count.measure == "captured" or (count.place and "barriers" in river.tables):
        return ""
    return "counter" if count.measure == "passed" else "estimated_run"


def _own_timing(known: Known, series: str) -> dict[str, Timing]:
    """Its sea ages serve if this season and the recent ones all have them."""
    past = {x: own.before(known.past.year) for x, own in known.past.timing[series].items()}
    past = {x: own for x, own in past.items() if len(own.years) >= FEWEST_SEASONS}
    return {
        x: past[x]
        for x in by_age(known.counts[series].season)
        if x in past and past[x].years[-1] == past["all"].years[-1]
    }


def _catch_timing(known: Known, basis: Basis) -> dict[str, Floats]:
    """From past catches. Without them, fish are taken to be caught as they come."""
    own = {x: t.before(known.past.year) for x, t in known.past.timing["catch"].items()}
    own = {x: t for x, t in own.items() if len(t.years) >= _FEWEST_CATCHES}
    return {x: timing.usual for x, timing in (own or basis.timing).items()}


def _sum(by_group: Mapping[str, Floats]) -> Floats:
    return np.sum(list(by_group.values()), axis=0)
