"""What a sheet holds only for the eye: totals, remarks, further titles and names written once."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.problems import DataError
from salmon_core.rivers.reading.table.shaped import (
    SUMMARY,
    YEAR_ROLES,
    Shaped,
    is_subtotal,
    is_total,
    text_of,
    where,
)
from salmon_core.rivers.reading.words.meanings import header_words, meaning_of, spellings
from salmon_core.rivers.schema.names import fold, quote
from salmon_core.rivers.schema.numbers import is_missing, is_number
from salmon_core.rivers.schema.spec import Cell

MOST_NOTES = 50
_SPLITS = ("group", "stage", "age", "month", "week", "species", "fate", "zone", "site")
_PAGE_BREAK = re.compile(r"\d|\b(page|cont|continued|suite|source|notes?)\b")
_WHOLE = spellings(
    "all, tous, toutes, annual, annuel, year, année, season, saison, whole season, all months"
)


def refuse_a_second_table(sheet: Shaped) -> None:
    """The header again, under a title of its own: another river's rows, or another species'."""
    if not (sheet.title and sheet.headers[0]) or sheet.cells.empty:
        return
    for at in np.flatnonzero((sheet.cells[0] == sheet.headers[0]).to_numpy())[:MOST_NOTES]:
        above = {text_of(x) for x in sheet.cells.iloc[max(at - 1, 0)] if not is_missing(x)}
        title = above.pop() if at and len(above) == 1 else ""
        if fold(title) not in fold(sheet.title) and not _PAGE_BREAK.search(fold(title)):
            text = _(
                "A second table starts here, under “{title}”. Give each table its own sheet, or "
                "make them one, with a column that tells their rows apart.",
                title=quote(title),
            )
            raise DataError([sheet.problem(text, int(sheet.cells.index[at - 1]))])


def filled_down(sheet: Shaped) -> Shaped:
    """A year or a river that is written once, on the first of its rows."""
    year = sheet.find(*YEAR_ROLES)
    within_a_year = next((at for at, role in enumerate(sheet.roles) if role in _SPLITS), None)
    for position, splitter in ((year, within_a_year), (sheet.find("river"), year)):
        if (
            position is None
            or splitter is None
            or not (blank := where(sheet.cells[position], is_missing)).any()
        ):
            continue
        column = sheet.cells[position]
        names = column[~blank & ~column.index.duplicated()]
        # A river's years start again with the next river; the rivers themselves do not.
        is_once = (
            (names != names.shift()).all()
            if position == year
            else names.is_unique and sheet.holds_text(position)
        )
        if is_once and not blank[0] and not where(sheet.cells[splitter][blank], is_missing).any():
            cells = sheet.cells.copy(deep=False)
            cells[position] = column.mask(blank).ffill().astype(object)
            text = _("An empty cell is taken to repeat the one above it.")
            sheet = replace(sheet, cells=cells).noting(text, position=position)
    return sheet


def without_asides(sheet: Shaped) -> Shaped:
    """Leave out totals, remarks, lines of units and the header again, with a note for each."""
    cells, year = sheet.cells, sheet.find(*YEAR_ROLES)
    numeric = [at for at in range(len(sheet.headers)) if sheet.holds_numbers(at)]
    aside = np.zeros(len(cells), bool)
    if year is not None:
        undated = ~where(cells[year], is_number)
        aside[undated] = [
            _is_aside(dict(zip(cells.columns, row, strict=True)), year, numeric)
            for row in cells[undated].to_numpy().tolist()
        ]
    elif numeric and len(cells):
        aside[-1] = is_total(cells[0].iloc[-1])
    # Where rows are added up or become rivers, a subtotal would count twice.
    for position, role in enumerate(sheet.roles):
        if role == "river" or (role and sheet.is_dated and len(sheet.sample(position)) > 1):
            aside |= (
                where(cells[position], is_subtotal if role == "river" else is_total)
                if role != "date"
                else False
            )
        if sheet.is_dated and (not role or sheet.spent.get(position) == "period"):
            aside |= _sums_of_other_rows(sheet, position)
    shown = cells.loc[aside, list(range(len(sheet.headers)))]
    for row, *values in shown[~shown.index.duplicated()].head(MOST_NOTES).itertuples():
        text = " ".join(dict.fromkeys(quote(cell) for cell in values if not is_missing(cell)))
        sheet = sheet.noting(_("Not data, left out: {text}", text=quote(text)), row)
    return replace(sheet, cells=cells[~aside]) if aside.any() else sheet


def _sums_of_other_rows(sheet: Shaped, position: int) -> Any:
    """A month called "Whole season", or a day's row for "All" channels beside those of each."""
    values = sheet.sample(position)
    names_series = any(meaning_of(text_of(x)).group for x in values[:MOST_NOTES])
    if not any(map(_is_a_sum, values)) or names_series:
        return False
    sums = where(sheet.cells[position], _is_a_sum)
    keys = sheet.find(*YEAR_ROLES), sheet.find("river"), None if position in sheet.spent else "day"
    same = [sheet.cells[key].to_numpy() for key in keys if key is not None]
    return (
        sums & pd.Series(~sums).groupby(same, dropna=False, sort=False).transform("any").to_numpy()
    )


def _is_a_sum(cell: Cell) -> bool:
    return is_subtotal(cell) or "".join(header_words(text_of(cell))) in _WHOLE


def is_remark(label: Cell) -> bool:
    """A comment, but not an error like #REF!, or a total."""
    comment = re.match(r"\s*#(?![A-Z/0]+[!?]$)", str(label))
    return bool(comment or SUMMARY.search(fold(str(label))))


def _is_aside(row: dict[object, Cell], year: int, numeric: Sequence[int]) -> bool:
    names = (
        [row[year]]
        if not is_missing(row[year])
        else [c for c in row.values() if isinstance(c, str)]
    )
    return any(map(is_remark, names)) or not any(is_number(row[at]) for at in numeric)
