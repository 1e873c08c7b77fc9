"""A series day by day, and whether each season was followed to its end."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats
from salmon_core.rivers.schema.dated import first_days, lengths, net_values, season_years

DAYS = 366
# The stage and the measures of each series. The first set that a river has is used.
SERIES_MEASURES = {
    "counter": ("adults", ({"passed"}, {"captured"})),
    "catch": (
        "adults",
        ({"rod_total", "kept", "released"}, {"rod_total_kg", "kept_kg", "released_kg"}),
    ),
    "adults": ("adults", ({"estimate"},)),
    "redds": ("adults", ({"redds"},)),
    "smolts": ("smolts", ({"passed"}, {"captured"}, {"estimate"})),
}
_NEIGHBOURS = 6  # the seasons that another is judged by
_NEARLY_ALL, _BY_CHANCE = 0.95, 0.1
_SLACK_DAYS = 60  # divided by the number of neighbours, of which one says little
_SILENT_DAYS, _SILENT_SHARE, _SILENT_FISH = 21, 0.25, 20  # a gap that no dry spell explains
_MOST_MISSED = {"counter": 0.5}  # beyond it a season is left out; a catch cannot be filled in
_MOST_MISSED_OTHERWISE = 0.2
_LATE_AUTUMN = 318  # a day of the season


@dataclass(frozen=True, eq=False)
class Season:
    """Arrays run over the days of the season. A week's or a month's fish are spread evenly."""

    year: int
    start: date
    by_group: Mapping[str, Floats]
    is_recorded: np.ndarray  # a row gives a figure for the day
    is_out: np.ndarray  # a row for the day is blank
    writes_zeros: bool
    unseen: Floats  # the share of a day's fish that usually take a ladder which was out

    @cached_property
    def fish(self) -> Floats:
        """A total stands for its sea ages."""
        parts = [fish for group, fish in self.by_group.items() if group != "all"]
        whole = self.by_group.get("all")
        if whole is None or not parts:
            return sum(parts, np.zeros(DAYS)) if whole is None else whole
        return np.where(whole != 0, whole, sum(parts))

    @property
    def total(self) -> float:
        return float(self.fish.sum())

    @property
    def last(self) -> int:
        return int(np.flatnonzero(self.is_recorded)[-1])

    @property
    def last_date(self) -> date:
        return self.start + timedelta(self.last)

    @cached_property
    def shares(self) -> Floats:
        fish = self.fish.clip(0)
        return fish / max(fish.sum(), 1e-9)


@dataclass(frozen=True, eq=False)
class Coverage:
    is_cut_short: bool
    missed_days: np.ndarray  # before its last row
    missed: tuple[float, float, float]  # the share of its fish that came then: low, likely, high
    is_whole: bool  # enough to stand for its year


def series_rows(rows: pd.DataFrame, series: str, measures: Collection[str] = ()) -> pd.DataFrame:
    """Those of its first set of measures, at its main place."""
    stage, choices = SERIES_MEASURES[series]
    is_own = (rows["stage"] == stage).to_numpy()
    known = set(rows["measure"][is_own].unique())
    own = next((x for x in choices if x & known), set())
    is_own = is_own & rows["measure"].isin(measures or own).to_numpy()
    places = rows["place"][is_own]
    if series != "redds" and len(names := places.unique()) > 1:  # zones of redds add up
        is_own = is_own & (rows["place"] == ("" if "" in names else places.mode()[0])).to_numpy()
    return rows if is_own.all() else rows[is_own]


def daily(
    rows: pd.DataFrame, series: str, first_month: int = 1, measures: Collection[str] = ()
) -> dict[int, Season]:
    """From the `dated` table, by year. `measures` picks some of the series' own."""
    stage = SERIES_MEASURES[series][0]
    if not len(rows := series_rows(rows, series, measures)):
        return {}
    month = 7 if series == "redds" else first_month if stage == "adults" else 1
    years, values = season_years(rows, first_month), net_values(rows).to_numpy()
    starts = (12 * (years - 1970) + month - 1).astype("datetime64[M]").astype("datetime64[D]")
    spans, (known, year_at) = lengths(rows), np.unique(years, return_inverse=True)
    row = np.repeat(np.arange(len(rows)), spans)
    day = (
        (first_days(rows) - starts).astype(int)[row]
        + np.arange(len(row))
        - (spans.cumsum() - spans)[row]
    )
    cell, is_blank = year_at[row] * DAYS + day.clip(0, DAYS - 1), np.isnan(values)

    def spread(amounts: np.ndarray) -> np.ndarray:
        return np.bincount(cell, (amounts / spans)[row], len(known) * DAYS).reshape(-1, DAYS)

    # A total by sex, origin or fate is not added to its parts.
    is_total = (rows["measure"].str.startswith("rod_total") | (series != "catch")).to_numpy()
    is_total = is_total & ((rows["sex"] == "all") & (rows["origin"] == "all")).to_numpy()
    by_group = {}
    for group in rows["group"].unique():
        own_fish = np.nan_to_num(values) * (rows["group"] == group).to_numpy()
        whole, parts = spread(own_fish * is_total), spread(own_fish * ~is_total)
        by_group[group] = np.where(whole != 0, whole, parts)
    recorded, out = spread(~is_blank) > 0, spread(is_blank) > 0
    zeros = np.bincount(year_at, values == 0) > 0.1 * np.bincount(year_at)
    unseen: Floats = np.zeros(recorded.shape)
    if series == "counter" and rows["part"].nunique() > 1:
        unseen = _unseen(rows["part"].to_numpy(), values, spread)
    return {
        year: Season(
            year,
            date(year, month, 1),
            {group: fish[at] for group, fish in by_group.items()},
            recorded[at],
            out[at] & ~recorded[at],
            bool(zeros[at]),
            unseen[at],
        )
        for at, year in enumerate(known.tolist())
        if recorded[at].any()
    }


def _unseen(parts: np.ndarray, values: Floats, spread: Callable[[np.ndarray], Floats]) -> Floats:
    """By year and day, the usual share of the ladders that were out while another counted."""
    fish, is_known = np.nan_to_num(values).clip(0), ~np.isnan(values)
    total, in_parts = spread(fish), spread(is_known & (parts != "")) > 0
    unseen = np.zeros(total.shape)
    for part in sorted(set(parts) - {""}):
        own = parts == part
        counted, beside = spread(is_known & own) > 0, spread(is_known & ~own) > 0
        out = spread(~is_known & own) > 0
        if (values[own] == 0).mean() > 0.1:  # a daily log that writes its zeros skips no day
            out |= (counted.sum(axis=1) > 0.6 * in_parts.sum(axis=1))[:, None]
        share = spread(fish * own)[counted & beside].sum() / max(total[counted & beside].sum(), 1)
        unseen += share * (out & in_parts & ~counted)
    return unseen.clip(max=1)


def coverage(
    seasons: Mapping[int, Season], series: str, today: date, has_latest: bool = True
) -> dict[int, Coverage]:
    """Each season against the river's nearest others, which tell an ended one from one cut
    short."""
    found: dict[int, Coverage] = {}
    doubtful: set[int] = set()
    for _round in range(2):  # the second without those that the first found wanting
        for year, season in seasons.items():
            others = [
                x for x in seasons.values() if x.total > 0 and x.year not in {year, *doubtful}
            ]
            others = sorted(others, key=lambda x: abs(x.year - year))[:_NEIGHBOURS]
            is_latest = has_latest and year == max(seasons)
            found[year] = season_coverage(season, others, series, is_latest, today)
        if not (doubtful := {year for year, x in found.items() if not x.is_whole}):
            break
    return found


def season_coverage(
    season: Season, others: list[Season], series: str, is_latest: bool, today: date
) -> Coverage:
    days = np.arange(DAYS)
    if others:
        shares, slack = np.array([x.shares for x in others]), _SLACK_DAYS // len(others) ** 2
        fish = max(season.total, 0)
        is_cut = _lacks(shares[:, : season.last + slack + 1].sum(axis=1), fish, is_latest)
        first = int(season.is_recorded.argmax())
        is_late = _lacks(shares[:, max(first - slack, 0) :].sum(axis=1), fish, False)
        missed = season.is_out | ((days < first) & is_late)
        if series == "counter":
            missed |= _silences(season, shares.mean(axis=0), first)
            is_cut = is_cut or _has_false_zeros(season, others)
    else:
        known = np.flatnonzero(season.is_recorded)
        smooth = np.convolve(season.shares, np.ones(7), "same")
        filled = np.where(season.is_out, np.interp(days, known, smooth[known] / 7), season.shares)
        shares, missed = filled[None] / max(filled.sum(), 1e-9), season.is_out
        is_recent = (today - season.last_date).days < (DAYS // 2 if series == "counter" else 60)
        at_its_height = len(known) > 90 and smooth[max(season.last - 3, 0)] >= smooth.max() / 2
        is_cut = season.last < _LATE_AUTUMN and (
            is_recent or (series == "counter" and at_its_height)
        )
    missed = missed & (days < season.last)
    if not others:  # its own timing, as if every ladder had counted
        shares = shares / np.maximum(1 - season.unseen, 0.05)
        shares /= max(shares.sum(), 1e-9)
    lost = shares @ np.where(missed, 1, season.unseen)
    likely = float(lost.mean())
    ends = min(lost.min(), 0.4 * likely), likely, min(max(lost.max(), 1.8 * likely), 0.9)
    is_whole = not is_cut and likely <= _MOST_MISSED.get(series, _MOST_MISSED_OTHERWISE)
    return Coverage(bool(is_cut), missed, (float(ends[0]), likely, max(ends[2], likely)), is_whole)


def _lacks(covered: Floats, fish: float, is_latest: bool) -> bool:
    """Whether other seasons had fish outside these dates, and this one is unlikely to have had
    none.

    An old season has the benefit of the doubt, and the latest has not.
    """
    if is_latest:
        return bool(
            covered.mean() < _NEARLY_ALL
            and (covered.mean() < 0.5 or (covered**fish).mean() < _BY_CHANCE)
        )
    return bool(
        np.quantile(covered, 0.75) < _NEARLY_ALL - 0.15
        and (covered ** max(fish, 3)).mean() < _BY_CHANCE
    )


def _has_false_zeros(season: Season, others: list[Season]) -> bool:
    """Zeros through much of the usual run: a counter that stopped, or a form filled in ahead.

    A drought only delays fish, so zeros that come to an end must span more of the run.
    """
    edges = np.flatnonzero(np.diff(np.r_[0, season.is_recorded & (season.fish == 0), 0]))
    for start, end in edges.reshape(-1, 2) if len(others) > 1 else ():
        if end - start > _SILENT_DAYS:
            share = np.quantile([x.shares[start:end].sum() for x in others], 0.25)
            run = season.total / max(1 - share, 0.01) or min(x.total for x in others)
            most = _MOST_MISSED_OTHERWISE if end > season.last else _MOST_MISSED["counter"]
            if share > most and share * run > _SILENT_FISH:
                return True
    return False


def _silences(season: Season, usual: Floats, first: int) -> np.ndarray:
    """Days with no row. Where zeros are written that is an outage; elsewhere, only a long one
    is."""
    silent = np.zeros(DAYS, bool)
    known = np.flatnonzero(season.is_recorded[first:]) + first
    for before, after in pairwise(known):
        if after - before > 1:
            share = usual[before + 1 : after].sum()
            is_long = after - before > _SILENT_DAYS and share > _SILENT_SHARE
            is_odd = is_long and share * season.total > _SILENT_FISH and len(known) > 30
            is_daily = season.writes_zeros and len(known) > 0.6 * (season.last - first)
            silent[before + 1 : after] = is_odd or is_daily
    return silent
