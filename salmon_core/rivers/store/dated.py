"""Keeping a river's yearly figures and its list of unfinished seasons true to its dated rows."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats
from salmon_core.language import _
from salmon_core.rivers.reading.problems import DataError, Problem, listed
from salmon_core.rivers.reading.upload import Sheet
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.dated import (
    DATED,
    SEASONS,
    YEARLY,
    first_days,
    lengths,
    season_years,
    yearly_totals,
)
from salmon_core.rivers.schema.river import River, so_far
from salmon_core.rivers.schema.seasons import SERIES_MEASURES, Coverage, coverage, daily
from salmon_core.rivers.schema.spec import Table

Tables = dict[str, pd.DataFrame]
_CELL = ["measure", "stage", "place", "group", "sex", "origin", "year"]
_WHOLE = {"part": "", "group": "all", "sex": "all", "origin": "all"}
_NEARLY_ALL = 0.9  # of a period's fish
_WORTH_FILLING = 0.005  # of a run


def with_dated(stored: pd.DataFrame, new: pd.DataFrame, label: str) -> pd.DataFrame:
    """New rows take the place of those that counted the same fish on any of the same days."""
    pairs = _by_day(stored).merge(
        _by_day(new), on=["measure", "stage", "place", "day"], suffixes=("", "_new")
    )
    same = (pairs["direction"] == "down") | (pairs["direction_new"] == "up")
    for name, whole in _WHOLE.items():
        old, now = pairs[name], pairs[f"{name}_new"]
        same &= (old == now) | (old == whole) | (now == whole)
    _refuse_part_periods(stored, new, pairs[same], label)
    rows = pd.concat([stored.drop(pairs.loc[same, "row"].unique()), new], ignore_index=True)
    return in_order(rows)


def _refuse_part_periods(
    stored: pd.DataFrame, new: pd.DataFrame, pairs: pd.DataFrame, label: str
) -> None:
    """One day cannot correct a month's total, since the fish of its other days would be lost."""
    pairs = pairs[(pairs["days"] > 1) & pairs["measure"].isin(YEARLY)]
    if pairs.empty:
        return
    given = (pairs["value_new"] / pairs["days_new"].fillna(1)).groupby(pairs["row"]).sum()
    old = stored.loc[given.index]
    # A log may leave out the days with no fish, so it covers all between its ends in each year.
    days = _by_day(new)
    ends = days.groupby(days["date"].str[:4])["day"].agg(["min", "max"]).to_numpy()
    first = first_days(old).astype(int)[:, None]
    is_covered = ((ends[:, 0] <= first) & (first + lengths(old)[:, None] - 1 <= ends[:, 1])).any(1)
    if len(lost := old[~is_covered & (given < _NEARLY_ALL * old["value"])]):
        text = _(
            "These rows cover only a part of a week or month that is stored as one total "
            "({periods}), whose other fish would be lost. Give all of its days, or its new total.",
            periods=listed(lost["date"]),
        )
        raise DataError([Problem(text, label)])


def in_order(rows: pd.DataFrame) -> pd.DataFrame:
    """So that the same rows are the same table, in whatever order they came."""
    return rows.sort_values(["date", *DATED.key[:-1]], ignore_index=True)


def _by_day(rows: pd.DataFrame) -> pd.DataFrame:
    days = rows.assign(row=rows.index, day=first_days(rows).astype(int)).iloc[
        np.repeat(np.arange(len(rows)), lengths(rows))
    ]
    return days.assign(day=days["day"] + days.groupby("row").cumcount().to_numpy())


def settled(
    before: River, tables: Tables, sheets: Sequence[Sheet] = ()
) -> tuple[Tables, list[Problem]]:
    """With the sums of the dated rows that changed or came again in `sheets`, and what they cover.

    A yearly figure that one of the sheets gives stands, as an agency's corrected total would.
    """
    if "dated" not in {*tables, *before.tables}:
        return tables, []
    river, today = River(before.name, tables), date.today()
    rows, month = river.table("dated"), river.settings.season_first_month
    covered = {x: coverage(daily(rows, x, month), x, today) for x in SERIES_MEASURES}
    old = yearly_totals(before.table("dated"), before.settings.season_first_month)
    now = yearly_totals(rows, month)
    again = [yearly_totals(x.frame, month) for x in sheets if x.table is DATED]
    # A reader takes seasons for calendar years, so its own sums may lie in other years.
    stray = [yearly_totals(x.frame) for x in sheets if x.table is DATED and x.from_dates]
    cells = pd.concat([now, old, *again, *stray]).drop_duplicates(_CELL)
    cells = cells.assign(value=_values(cells, now), was=_values(cells, old))
    is_due = cells["value"].fillna(-1) != cells["was"].fillna(-1)
    cells = cells[
        is_due | np.any([_values(cells, x) >= 0 for x in (now[:0], *again, *stray)], axis=0)
    ]
    tables, standing = dict(tables), set()
    for name, own in cells.groupby("table", sort=False):
        table, rows_now = TABLES[name], river.stored_table(name)
        given = [x.frame for x in sheets if x.table is table and not x.from_dates]
        own = own[np.isnan(_stored(table, pd.concat([table.conform(), *given]), own))]
        # A part of a season does not replace a larger total that was given for all of it.
        earlier = _stored(table, before.stored_table(name), own)
        is_part = [not _is_whole(covered, cell) for cell in own.itertuples()]
        keeps = np.array(is_part, bool) & (earlier > own["value"]) & (earlier != own["was"])
        standing |= {int(year) for year in own.loc[keeps, "year"]}
        tables[name] = _written(
            table, rows_now, own.assign(value=own["value"].mask(keeps, earlier))
        )
    tables["seasons"] = _seasons(River(before.name, tables), covered, now, today)
    text = _(
        "The dated rows of {years} cover only a part of the season, so its stored total stands.",
        years=listed(sorted(standing)),
    )
    notes = [Problem(text, before.name)] * bool(standing)
    return {name: frame for name, frame in tables.items() if len(frame)}, notes


def marks_of_past(river: River) -> pd.DataFrame:
    """The `seasons` table of a river that is cut at the start of a later season."""
    rows, month, today = river.table("dated"), river.settings.season_first_month, date.today()
    covered = {x: coverage(daily(rows, x, month), x, today, False) for x in SERIES_MEASURES}
    return _seasons(river, covered, yearly_totals(rows, month), today)


def contradicted(river: River, year: int) -> dict[str, tuple[float, float]]:
    """By series of an unfinished season: its yearly figure and its dated sum, where they differ."""
    if not (given := so_far(river).get(year)):
        return {}
    rows, month = river.table("dated"), river.settings.season_first_month
    sums = yearly_totals(rows[season_years(rows, month) == year], month)
    tables = {x: _written(TABLES[x], TABLES[x].conform(), own) for x, own in sums.groupby("table")}
    dated = so_far(River(river.name, tables | {"seasons": river.table("seasons")}))[year]
    return {
        x: (given[x], fish) for x, fish in dated.items() if abs(given.get(x, fish) - fish) > 0.5
    }


def _values(cells: pd.DataFrame, among: pd.DataFrame) -> Floats:
    return cells[_CELL].merge(among[[*_CELL, "value"]], "left")["value"].to_numpy(float)


def _stored(table: Table, rows: pd.DataFrame, cells: pd.DataFrame) -> Floats:
    """What the yearly rows hold in each of the cells."""
    key = list(table.key)
    found = cells[key].merge(rows.drop_duplicates(key), "left")
    return np.array([found[name].iloc[at] for at, name in enumerate(cells["column"])], float)


def _written(table: Table, rows: pd.DataFrame, cells: pd.DataFrame) -> pd.DataFrame:
    key, columns = list(table.key), list(cells["column"].unique())
    new = table.conform(cells.loc[cells["value"].notna(), key])
    result = pd.concat([rows, new]).drop_duplicates(key, ignore_index=True)
    places = pd.MultiIndex.from_frame(result[key])
    for column in columns:
        own = cells[cells["column"] == column]
        at, values = (
            places.get_indexer(pd.MultiIndex.from_frame(own[key])),
            result[column].to_numpy(copy=True),
        )
        values[at[at >= 0]] = own["value"].to_numpy()[at >= 0]
        result[column] = values
    figures = (
        ["fish"] if table.name == "counts" else [x.name for x in table.columns[1:] if x.numeric]
    )
    emptied = places.isin(pd.MultiIndex.from_frame(cells[key])) & result[figures].isna().all(axis=1)
    result = result[~emptied].reset_index(drop=True)
    return rows if result.equals(rows) else result


def _series_of(cell: Any) -> str | None:
    return next(
        (
            x
            for x, (stage, sets) in SERIES_MEASURES.items()
            if stage == cell.stage and cell.measure in set().union(*sets)
        ),
        None,
    )


def _is_whole(covered: Mapping[str, Mapping[int, Coverage]], cell: Any) -> bool:
    """A river's only dated season has nothing to be judged by."""
    seasons = covered.get(_series_of(cell) or "", {})
    return len(seasons) > 1 and cell.year in seasons and seasons[cell.year].is_whole


def _seasons(
    river: River, covered: Mapping[str, Mapping[int, Coverage]], sums: pd.DataFrame, today: date
) -> pd.DataFrame:
    """The user's marks, and Salar's own for the other seasons."""
    marks = river.table("seasons").query("set_by == 'user'")
    marked = {
        year
        for series, year in zip(marks["series"], marks["year"], strict=True)
        if series == "adults"
    }
    this_year = today.year - (today.month < river.settings.season_first_month)
    completed = set()  # by a yearly total that is larger than the dated rows
    for name, own in sums[sums["year"] < this_year].groupby("table"):
        larger = _stored(TABLES[name], river.stored_table(name), own) > own["value"] + 0.5
        completed |= {(_series_of(cell), cell.year) for cell in own[larger].itertuples()}
    rows: list[dict[str, Any]] = []
    for series, seasons in covered.items():
        for year, found in (x for x in seasons.items() if (series, x[0]) not in completed):
            row = {"year": year, "series": series, "set_by": "salar"}
            if not found.is_whole and (year not in marked or series == "smolts"):
                is_open = (
                    found.is_cut_short and year == this_year and series in ("counter", "catch")
                )
                rows.append(row | {"finished": "no", "series": "adults" if is_open else series})
            elif series == "counter" and found.missed[1] > _WORTH_FILLING:
                ends = (round(1 - share, 3) for share in found.missed[::-1])
                names = ("days_counted_low", "days_counted", "days_counted_high")
                rows.append(row | {"finished": "yes", **dict(zip(names, ends, strict=True))})
    result = pd.concat([marks, SEASONS.conform(pd.DataFrame(rows))]) if rows else marks
    result = result.drop_duplicates(list(SEASONS.key)).sort_values(
        ["year", "series"], ignore_index=True
    )
    return stored if result.equals(stored := river.table("seasons")) else result
