"""A river as it was known on one date. Nothing dated later leaves this module."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats
from salmon_core.ledger import CORRECTIONS
from salmon_core.rivers.schema.dated import first_days, lengths, season_years
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.seasons import (
    DAYS,
    Season,
    coverage,
    daily,
    season_coverage,
    series_rows,
)
from salmon_core.rivers.store.dated import marks_of_past
from salmon_core.season.timing import MOST_SEASONS, Timing, past_timing

SERIES = ("counter", "catch")  # the better first
_IN_FISH = ("passed", "captured", "rod_total", "kept", "released")
_SET_AHEAD = (
    "limits",
    "habitat",
    "rules",
)  # tables whose row for a year is known before its season
_LONGEST_ROW, _MOSTLY = 31, 0.75  # a season tells its timing if most fish are dated to a month
_NEIGHBOURS = 6


def season_of(river: River, day: date) -> int:
    return day.year - (day.month < river.settings.season_first_month)


def first_day(river: River, year: int) -> date:
    return date(year, river.settings.season_first_month, 1)


@lru_cache(maxsize=16)
def dated_rows(river: River) -> pd.DataFrame:
    """The adults and the water, with each row's `year`, its `last` day and its `given` measure."""
    rows = river.table("dated")
    rows = rows.assign(given=rows["measure"])
    if not (rows["measure"].isin(["passed", "captured"]) & (rows["stage"] == "adults")).any():
        rows["measure"] = rows["measure"].replace("estimate", "passed")  # the run itself, by date
    rows = rows[rows["measure"].isin([*_IN_FISH, "temperature"]) & (rows["stage"] == "adults")]
    years = season_years(rows, river.settings.season_first_month)
    return rows.assign(year=years, last=first_days(rows) + lengths(rows) - 1)


def fish_rows(river: River, year: int) -> pd.DataFrame:
    rows = dated_rows(river)
    return rows[(rows["year"] == year) & rows["measure"].isin(_IN_FISH) & rows["value"].notna()]


@dataclass(frozen=True, eq=False)
class Past:
    """All that came before a season."""

    whole: River  # of which only the earlier years are read
    year: int

    @cached_property
    def river(self) -> River:
        whole, tables = self.whole, {}
        for name, rows in whole.tables.items():
            if name == "dated":
                rows = rows[season_years(rows, whole.settings.season_first_month) < self.year]
            elif "year" in rows:
                rows = rows[~(rows["year"] >= self.year + (name in _SET_AHEAD))]
            elif name == "assumptions" and self.year < season_of(whole, date.today()):
                rows = rows[~rows["assumption"].isin(CORRECTIONS.values())]
            if len(rows):
                tables[name] = rows.reset_index(drop=True)
        if "dated" in tables:  # the stored marks were judged against later seasons too
            tables["seasons"] = marks_of_past(River(whole.name, tables))
        return River(whole.name, tables, whole.version)

    @cached_property
    def rows(self) -> pd.DataFrame:
        rows = dated_rows(self.whole)
        return rows[rows["year"] < self.year]

    @cached_property
    def seasons(self) -> dict[str, dict[int, Season]]:
        """By series, those that were followed to their end, and finely enough."""
        found, month = {}, self.whole.settings.season_first_month
        for series in SERIES:
            rows = series_rows(self.rows, series)
            fine = rows["value"].where(lengths(rows) <= _LONGEST_ROW).groupby(rows["year"]).sum()
            is_fine = fine >= _MOSTLY * rows["value"].groupby(rows["year"]).sum()
            cut = [y for x in (series, "adults") for y in self.river.unfinished.get(x, ())]
            found[series] = {
                year: x
                for year, x in daily(rows, series, month).items()
                if x.total > 0 and is_fine[year] and year not in cut
            }
        return found

    @cached_property
    def last_rows(self) -> pd.DataFrame:
        """Of the last two seasons of each series."""
        years = [year for own in self.seasons.values() for year in [*own][-2:]]
        return self.rows[self.rows["year"].isin(years)]

    @cached_property
    def timing(self) -> dict[str, dict[str, Timing]]:
        """By series, then by group."""
        return {
            series: past_timing(own, coverage(own, series, date.max, has_latest=False))
            for series, own in self.seasons.items()
        }

    @cached_property
    def water(self) -> Floats:
        """In °C by (season, day), and NaN where it was not measured."""
        rows = self.rows[self.rows["measure"] == "temperature"]
        found = [_water(own, first_day(self.whole, int(y))) for y, own in rows.groupby("year")]
        return np.reshape(found[-MOST_SEASONS:], (-1, DAYS))


@lru_cache(maxsize=16)
def past_of(river: River, year: int) -> Past:
    return Past(river, year)


@dataclass(frozen=True, eq=False)
class Count:
    """One series of the season, to its last row."""

    season: Season
    watched: Floats  # the share of each day's fish that it holds: 0 in an outage, and ahead
    measure: str
    place: str

    @property
    def days_missed(self) -> int:
        return int((self.watched[: self.season.last] < 1).sum())


@dataclass(frozen=True, eq=False)
class Known:
    past: Past
    on: date

    @property
    def start(self) -> date:
        return first_day(self.past.whole, self.past.year)

    def day(self, when: date) -> int:
        return (when - self.start).days

    def date_of(self, day: int) -> date:
        return self.start + timedelta(day)

    @cached_property
    def rows(self) -> pd.DataFrame:
        """A week or a month is known once it has ended."""
        rows = dated_rows(self.past.whole)
        is_known = rows["last"].to_numpy() <= np.datetime64(self.on)
        return rows[(rows["year"] == self.past.year) & is_known]

    @cached_property
    def counts(self) -> dict[str, Count]:
        """By series, where the season has a figure."""
        return {series: found for series in SERIES if (found := self._count(series))}

    def totals_by_date(self, series: str) -> dict[date, float]:
        """On each day that one of the season's rows ends."""
        rows, fish = self._series_rows[series], self.counts[series].season.fish.cumsum()
        ends = rows.loc[(rows["year"] == self.past.year) & rows["value"].notna(), "last"]
        days = sorted({min(max(self.day(x.date()), 0), DAYS - 1) for x in ends})
        return {self.date_of(day): max(float(fish[day]), 0) for day in days}

    @cached_property
    def fates(self) -> dict[str, Season]:
        """The fish known to have been `kept` and `released`."""
        rows, found = self._series_rows["catch"], {}
        for fate in ("kept", "released") if "catch" in self.counts else ():
            if season := daily(rows, "catch", self.start.month, [fate]).get(self.past.year):
                found[fate] = season
        return found

    @cached_property
    def water(self) -> Floats:
        return _water(self.rows[self.rows["measure"] == "temperature"], self.start)

    @cached_property
    def _series_rows(self) -> dict[str, pd.DataFrame]:
        """Beside earlier rows, so that another trap or place is never read on this one's timing."""
        rows = pd.concat([self.past.last_rows, self.rows])
        return {series: series_rows(rows, series) for series in SERIES}

    def _count(self, series: str) -> Count | None:
        year, rows = self.past.year, self._series_rows[series]
        if not (season := daily(rows, series, self.start.month).get(year)):
            return None
        recent = [*self.past.seasons[series].values()][-_NEIGHBOURS:]
        missed = season_coverage(season, recent, series, True, self.on).missed_days
        watched = np.where(missed | (np.arange(DAYS) > season.last), 0, 1 - season.unseen)
        return Count(season, watched, rows["given"].iloc[-1], rows["place"].iloc[-1])


def _water(rows: pd.DataFrame, start: date) -> Floats:
    """The warmest place counts."""
    found, rows = np.full(DAYS, np.nan), rows[rows["value"].notna()]
    firsts = (first_days(rows) - np.datetime64(start)).astype(int)
    for first, days, value in zip(firsts, lengths(rows), rows["value"], strict=True):
        span = slice(max(first, 0), max(first + days, 0))
        found[span] = np.fmax(found[span], value)
    return found
