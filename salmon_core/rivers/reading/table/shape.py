"""Finding the table in a grid of cells: its header, its years and its rows of data."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.cells import limits
from salmon_core.rivers.reading.cells.grids import HEADER_SEARCH_ROWS, Grid
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.reading.table.asides import (
    MOST_NOTES,
    filled_down,
    is_remark,
    refuse_a_second_table,
    without_asides,
)
from salmon_core.rivers.reading.table.dates import DATE_ORDERS, with_dates
from salmon_core.rivers.reading.table.shaped import (
    YEAR_ROLES,
    Shaped,
    each,
    text_of,
    where,
)
from salmon_core.rivers.reading.words.headers import is_known, match_rank
from salmon_core.rivers.reading.words.lexicon import ROLES
from salmon_core.rivers.reading.words.meanings import has_word, header_words, meaning_of, role_of
from salmon_core.rivers.schema.cells import FIRST_YEAR, LAST_YEAR
from salmon_core.rivers.schema.dated import DATED
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.numbers import is_missing, is_number
from salmon_core.rivers.schema.spec import Cell

Row = list[str]
_WITH_UNIT = re.compile(r"([\d ,.]*\d) ([^\W\d]\w*)")


def find_headers(grid: Grid, given: Iterable[str] = ()) -> tuple[int, int, Row]:
    """The first and last row of the header, counted from 0, and each column's header."""
    width = max(map(len, grid.rows[:HEADER_SEARCH_ROWS]), default=0)
    rows = [
        [*(text_of(cell)[:200] for cell in row), *[""] * (width - len(row))]
        for row in grid.rows[:HEADER_SEARCH_ROWS]
    ]
    names = set(map(fold, given))
    scores = [_header_score(row, names) for row in rows]
    at = scores.index(max(scores))
    across = next((number for number, row in enumerate(rows) if _year_columns(row)), None)
    if across is not None and (across <= at or not any(map(_names_a_year, rows[at]))):
        at = across
    first, last, headers = at, at, rows[at]
    if at and _is_upper_row(rows[at - 1], headers):
        first, headers = at - 1, _joined(rows[at - 1], headers)
    lower = range(at + 1, min(at + 3, len(rows) - 1))  # sea ages, units, or both
    for row in (row for row in lower if _is_lower_row(headers, rows[row])):
        if row == last + 1 or not any(map(is_number, rows[row - 1])):
            last, headers = row, _joined(headers, rows[row])
    return first, last, headers


def shape(
    grid: Grid, options: ReadOptions, expected: Iterable[str] = (), river: str = ""
) -> Shaped:
    """`expected` are headers to look for besides those that Salar knows."""
    if all(all(map(is_missing, row)) for row in grid.rows):
        raise DataError([Problem(_("This sheet is empty."), grid.label)])
    first, last, headers = find_headers(grid, (*options.chosen, *expected))
    cells = _body(grid, last + 1, len(headers))
    headers += [""] * (cells.shape[1] - len(headers))
    chosen = options.chosen
    ignored = set(map(fold, options.ignore))
    sheet = Shaped(
        grid.name,
        grid.label,
        grid.delimiter,
        " ".join(dict.fromkeys(text_of(cell) for row in grid.rows[:first] for cell in row)),
        last + 1,
        tuple(headers),
        tuple(_role(header, chosen) for header in headers),
        cells,
        ignored=frozenset(at for at, header in enumerate(headers) if fold(header) in ignored),
        notes=grid.notes,
    )
    _refuse_shifted_rows(sheet, len(grid.rows[last]))
    refuse_a_second_table(sheet)
    if {"date", "days", "measure"} <= {
        x.name for x in DATED.columns if any(match_rank(h, x) for h in headers)
    }:
        return replace(sheet, whole=sheet.cells)  # Salar's own table of dated rows
    order = next((role for role in sheet.roles if role in DATE_ORDERS), "")
    sheet = replace(sheet, roles=tuple("date" if x in DATE_ORDERS else x for x in sheet.roles))
    sheet = _with_plain_headers(_with_years(sheet), river, chosen)
    return filled_down(without_asides(with_dates(replace(sheet, whole=sheet.cells), order)))


def _with_plain_headers(sheet: Shaped, river: str, chosen: Collection[str]) -> Shaped:
    """The river's own name leaves a header, and a unit that is written in the cells joins it."""
    headers, cells = list(sheet.headers), sheet.cells.copy(deep=False)
    name = re.compile(rf"(?<![^\W_])(river )?{re.escape(fold(river))}(?![^\W_])")
    for at, header in enumerate(sheet.headers):
        bare = name.sub("", fold(header)).strip(" _-:,") if river else ""
        if bare and fold(header) not in chosen and not is_known(header) and is_known(bare):
            headers[at] = bare
        if unit := _unit_in(sheet.sample(at)):
            cells[at] = pd.Series(each(cells[at], _without_unit), cells.index, object)
            is_said = (
                meaning_of(unit).is_bare_number or has_word(header, unit) or fold(header) in chosen
            )
            headers[at] = headers[at] if is_said else f"{headers[at]} ({unit})"
    renamed = {at: old for at, old in enumerate(sheet.headers) if old != headers[at]}
    return replace(sheet, headers=tuple(headers), cells=cells, renamed=renamed)


def _unit_in(cells: list[Cell]) -> str:
    """Such as the "fish" of `410 fish`, if every cell that is no plain number has it."""
    found = [_WITH_UNIT.fullmatch(text_of(cell)) for cell in cells if not is_number(cell)]
    units = {"".join(header_words(x[2])) if x else "" for x in found}
    if len(units) != 1 or not (unit := units.pop()):
        return ""
    meaning = meaning_of(unit)
    is_unit = meaning.is_bare_number or meaning.form == "kg" or meaning.area_unit or meaning.stage
    return unit if meaning.understood and (is_unit or meaning.measure == "redds") else ""


def _without_unit(cell: Cell) -> Cell:
    return found[1] if (found := _WITH_UNIT.fullmatch(text_of(cell))) else cell


def _role(header: str, chosen: dict[str, str]) -> str:
    """The user's word comes first, and takes that role from any other column."""
    role = role_of(header)
    if name := chosen.get(fold(header)):
        name = "site" if name == "station" else name
        return role if name == "year" and role in (*YEAR_ROLES, "date") else name * (name in ROLES)
    given = {"site" if name == "station" else name for name in chosen.values()}
    given |= {"date"} if given.intersection(DATE_ORDERS) else set()
    is_taken = role in given or (role in YEAR_ROLES and "year" in chosen.values())
    return "" if is_taken else role


def _header_score(row: Row, given: set[str]) -> tuple[int, int]:
    """Names that we know or were given count for a row, and plain numbers against it."""
    texts = {text for text in row if not is_missing(text)}
    numbers = {text for text in texts if is_number(text)}
    is_data = any(_is_year(text) or re.match(r"\d+[-/]\d+[-/]\d", text) for text in texts)
    if any(map(_names_a_year, texts)) or not is_data:
        numbers = {text for text in numbers if not _is_numeric_header(text)}
    known = sum(is_known(text) or fold(text) in given for text in texts - numbers)
    return (known - len(numbers) if texts else -len(row) - 1), len(texts - numbers)


def _is_numeric_header(text: str) -> bool:
    """An age such as 2.1, or a quantile such as 97.5%."""
    return bool(meaning_of(text).age or meaning_of(text).point)


def _names_a_year(text: str) -> bool:
    return role_of(text) in (*YEAR_ROLES, "date")


def _is_year(cell: Cell) -> bool:
    text = text_of(cell)
    return bool(re.fullmatch(r"[0-9]{4}", text)) and FIRST_YEAR <= int(text) <= LAST_YEAR


def _year_in(header: str) -> tuple[int, str] | None:
    """The year in a header such as `2019`, `X2019` or `Adults 2019`, and the rest of it."""
    found = re.fullmatch(r"(?:[Xx]|(\D*)[ _])?((?:19|2[0-2])[0-9]{2})(?:[ _](.*))?", header)
    rest = f"{found[1] or ''} {found[3] or ''}".strip() if found else ""
    return (int(found[2]), rest) if found and not rest[:3].strip().isdigit() else None


def _year_columns(row: Sequence[str]) -> dict[int, tuple[int, str]]:
    """The columns of a header that runs through the years; none in any other row."""
    found = {at: year for at, text in enumerate(row) if (year := _year_in(text))}
    steps = [b - a for a, b in pairwise(dict.fromkeys(year for year, _rest in found.values()))]
    is_run = steps and (min(steps) > 0 or max(steps) < 0) and min(map(abs, steps)) <= 5
    others = (text for at, text in enumerate(row) if at not in found)
    return found if is_run and not any(map(is_number, others)) else {}


def _is_lower_row(upper: Row, lower: Row) -> bool:
    """Sea ages or units under a header, with nothing new under its first column."""
    texts = [text for text in lower if not is_missing(text)]
    first = next((at for at, text in enumerate(upper) if text), 0)
    keyed = any(map(_names_a_year, upper + lower)) or bool(_year_columns(upper))
    return (
        keyed
        and (lower[first] in ("", upper[first]) or _names_a_year(lower[first]))
        and not any(is_number(text) and not _is_numeric_header(text) for text in texts)
        and any(meaning_of(text).understood for text in texts)
        and not _is_title(upper)
    ) or (bool(_year_columns(upper)) and bool(texts) and all(map(is_known, texts)))


def _is_title(row: Row) -> bool:
    return len({text for text in row if text}) == 1 and bool(row[0])


def _is_upper_row(upper: Row, lower: Row) -> bool:
    """Names that each stand over some of the columns, unlike a title or a line about the file."""
    spans = [text for text in upper[1:] if text]
    if not spans or _is_title(upper) or any(map(is_number, spans)):
        return False
    if upper[0] and upper[0] != lower[0] and lower[0]:
        return False
    named = [text for text in lower if text]
    is_bare = any(
        meaning_of(text).understood and not meaning_of(text).has_subject for text in named
    )
    return len(set(named)) < len(named) or is_bare or any(map(is_known, spans))


def _joined(upper: Row, lower: Row) -> Row:
    """A name above runs on to the right, as a merged cell does once it is saved as text."""
    headers, running, is_foreign = [], "", False
    for above, below in zip(upper, lower, strict=True):
        stands_alone = meaning_of(below).has_subject and meaning_of(f"{running} {below}").unknown
        # "Sea trout" over "Caught" goes on over "Released", which is then not the salmon's.
        is_foreign = bool(below and meaning_of(above).unknown) if above else is_foreign
        if is_foreign and meaning_of(below).measure:
            stands_alone = False
        is_key = role_of(below) and not meaning_of(below).understood
        running = above or ("" if not below or is_key or stands_alone else running)
        parts = [below] if is_key else dict.fromkeys(filter(None, (running, below)))
        headers.append(" ".join(parts))
        running = "" if _names_a_year(running) else running
    return headers


def _body(grid: Grid, first: int, width: int) -> pd.DataFrame:
    """The rows under the header, without the empty ones."""
    rows = grid.rows[first:]
    width = max(width, max(map(len, rows), default=0))
    limits.check_shape(grid.label, len(rows), width, len(rows) * width)
    if min(map(len, rows), default=width) < width:
        rows = [(*row, *[""] * (width - len(row))) for row in rows]
    flat = np.fromiter(chain.from_iterable(rows), object, len(rows) * width)
    numbers = pd.RangeIndex(first + 1, first + 1 + len(rows))
    cells = pd.DataFrame(flat.reshape(len(rows), width), numbers, dtype=object, copy=False)
    empty = np.ones(len(cells), bool)
    for position in reversed(range(width)):  # the first may hold a million different times
        empty[empty] = where(cells[position][empty], is_missing)
    return cells[~empty] if empty.any() else cells


def _refuse_shifted_rows(sheet: Shaped, width: int) -> None:
    """Rows cut at a decimal or thousands separator, which moves every later cell."""
    if sheet.delimiter not in (",", " "):
        return
    width = max([width, *(at + 1 for at, header in enumerate(sheet.headers) if header)])
    rows = sheet.cells.iloc[:, width:]
    longer = (
        sheet.cells[~np.all([where(rows[at], is_missing) for at in rows], axis=0)]
        if rows.size
        else rows[:0]
    )
    text = _(
        "This row has more cells than the header. If numbers contain the separator, save the "
        "file with semicolons or as .xlsx."
    )
    problems = [
        sheet.problem(text, row)
        for row, *cells in longer.head(MOST_NOTES).itertuples()
        if any(map(is_number, cells[:width])) and not is_remark(cells[0])
    ]
    if problems:
        raise DataError(problems)


def _with_years(sheet: Shaped) -> Shaped:
    """Turn years that run across the top into rows, and name a first column that has no header."""
    if sheet.find(*YEAR_ROLES, "date") is None or (
        sheet.headers[0] and _year_columns(sheet.headers)
    ):
        if across := _year_columns(sheet.headers):
            return _melted(sheet, across)
        if not sheet.headers[0] and sheet.sample(0) and all(map(_is_year, sheet.sample(0))):
            return replace(sheet, roles=("year", *sheet.roles[1:]))
    return sheet


def _melted(sheet: Shaped, across: dict[int, tuple[int, str]]) -> Shaped:
    keys = [at for at in range(len(sheet.headers)) if at not in across]
    long = sheet.cells.melt(keys, list(across), "column", "value", ignore_index=False)
    long = long[~where(long["value"], is_missing)].sort_index(kind="stable")
    # "Year" over the labels of the rows names the years to its right.
    roles = tuple("" if sheet.roles[at] in YEAR_ROLES else sheet.roles[at] for at in keys)
    result = replace(
        sheet,
        headers=tuple(sheet.headers[at] for at in keys),
        roles=roles,
        cells=long[keys].set_axis(range(len(keys)), axis=1),
        ignored=frozenset(keys.index(at) for at in sheet.ignored if at in keys),
    )
    years, rests = zip(*across.values(), strict=True)
    span = f"{min(years)}–{max(years)}"
    columns = long["column"].map(across)
    result = result.with_column("year", span, [float(year) for year, _rest in columns])
    if any(rests):
        result = result.with_column("variable", span, [rest for _year, rest in columns])
    return result.with_column("value", span, long["value"].to_numpy())
