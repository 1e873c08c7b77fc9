"""Finding the table in a sheet: its header row, its columns and its data rows."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from salmon_core.language import _
from salmon_core.rivers.reading.grids import HEADER_SEARCH_ROWS, Grid
from salmon_core.rivers.reading.headers import Header, is_known, match_rank, parse_header
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.schema.names import fold, quote
from salmon_core.rivers.schema.numbers import is_missing, is_number
from salmon_core.rivers.schema.spec import Cell, Column, Table

_SUMMARY_ROW = re.compile(
    r"\b(totals?|totaux|sum|somme|mean|average|avg|moy|moyenne|median|mediane|min|max|minimum"
    r"|maximum|sd|ecart.type)\b"
)


@dataclass(frozen=True)
class Layout:
    grid: Grid
    header_row: int  # counted from 0
    headers: tuple[Header, ...]

    def cell(self, row: int, position: int) -> Cell:
        cells = self.grid.rows[row]
        return cells[position] if position < len(cells) else ""

    def problem(self, text: str, row: int | None = None, position: int | None = None) -> Problem:
        column = "" if position is None else self.headers[position].text
        return Problem(text, self.grid.label, None if row is None else row + 1, column)


def find_layout(grid: Grid, mapping: Mapping[str, str], columns: Sequence[Column] = ()) -> Layout:
    """Take as the header the early row that holds the most names we know or were given."""
    given = {
        *map(fold, mapping.values()),
        *(fold(name) for c in columns for name in (c.name, c.french)),
    }

    def score(row: Sequence[Cell]) -> tuple[int, int]:
        texts = [cell for cell in row if isinstance(cell, str) and cell.strip()]
        known = sum(is_known(text) or fold(text) in given for text in texts)
        return known, sum(not is_number(text) for text in texts)

    scores = [score(row) for row in islice(grid.rows, HEADER_SEARCH_ROWS)]
    if not any(any(not is_missing(cell) for cell in row) for row in grid.rows):
        raise DataError([Problem(_("This sheet is empty."), grid.label)])
    header_row = scores.index(max(scores))
    texts = (cell if isinstance(cell, str) else quote(cell) for cell in grid.rows[header_row])
    return Layout(grid, header_row, tuple(parse_header(text[:200]) for text in texts))


def match_columns(
    layout: Layout, table: Table, mapping: Mapping[str, str], implied: Sequence[str] = ()
) -> tuple[dict[str, int], list[Problem]]:
    """The position of each column that the sheet has, and what prevents reading it."""
    positions: dict[str, int] = {}
    problems = []
    chosen = {name: header for name, header in mapping.items() if name in table.names}
    taken = set(map(fold, chosen.values()))
    claims = _claims(layout, table, taken, skip=set(chosen))
    for column in table.columns:
        if column.name in chosen:
            wanted = fold(chosen[column.name])
            found = [i for i, header in enumerate(layout.headers) if fold(header.text) == wanted]
        else:
            found = claims.get(column.name, [])
        if len(found) == 1:
            positions[column.name] = found[0]
        elif found or column.name in {*table.needed, *chosen} - {*implied}:
            text = _describe_mismatch(layout, column, found)
            problems.append(layout.problem(text, layout.header_row, next(iter(found), None)))
    return positions, problems


def _claims(layout: Layout, table: Table, taken: set[str], skip: set[str]) -> dict[str, list[int]]:
    """Give each header to the column it names best, and keep each column's best headers."""
    ranked: dict[str, list[tuple[tuple[bool, int], int]]] = {}
    for position, header in enumerate(layout.headers):
        ranks = [(match_rank(header, c), c) for c in table.columns if c.name not in skip]
        matches = [(rank, column) for rank, column in ranks if rank is not None]
        if matches and fold(header.text) not in taken:
            (tier, _stripped), column = min(matches, key=lambda match: match[0])
            # Pacific data sets name the population in a text column called "stock".
            misfit = column.numeric and not _holds_numbers(layout, position)
            ranked.setdefault(column.name, []).append(((misfit, tier), position))
    return {
        name: [position for rank, position in found if rank == min(found)[0]]
        for name, found in ranked.items()
    }


def _holds_numbers(layout: Layout, position: int) -> bool:
    first = layout.header_row + 1
    rows = range(first, min(first + 200, len(layout.grid.rows)))
    return any(is_number(layout.cell(row, position)) for row in rows)


def _describe_mismatch(layout: Layout, column: Column, found: list[int]) -> str:
    if found:
        return _(
            "Several columns could be “{name}”: {headers}. Rename one, or choose it with "
            "--column {name}=HEADER.",
            name=column.name,
            headers=", ".join(layout.headers[position].text for position in found),
        )
    if column.name == "stage":
        return _("No column gives the life stage. Add one, or say which it is with --stage.")
    return _(
        "No column is “{name}” (“{french}” in French). The headers are: {headers}. Rename one, "
        "or choose it with --column {name}=HEADER.",
        name=column.name,
        french=column.french,
        headers=", ".join(quote(header.text) for header in layout.headers if header.text),
    )


def find_data_rows(
    layout: Layout, table: Table, positions: Mapping[str, int]
) -> tuple[list[int], list[Problem]]:
    """The rows that hold data, and a note for each title, total or remark passed over."""
    anchor_name = next(column.name for column in table.columns if column.required)
    anchor = positions[anchor_name]
    dated = table.column(anchor_name).numeric
    numeric = [position for name, position in positions.items() if table.column(name).numeric]
    grid, first = layout.grid, layout.header_row + 1
    filled = [row for row in range(first, len(grid.rows)) if _is_filled(grid.rows[row])]
    rows, notes = [], []
    for row in filled:
        label = layout.cell(row, anchor)
        plain = not isinstance(label, str) or label.isdigit() or is_number(label)
        if dated and not plain:
            skip = _is_aside(layout, row, label, numeric)
        else:
            skip = bool(numeric) and row == filled[-1] and _is_total(str(label))
        if skip:
            text = " ".join(quote(cell) for cell in grid.rows[row] if not is_missing(cell))
            notes.append(layout.problem(_("Not data, left out: {text}", text=quote(text)), row))
        else:
            rows.append(row)
    return rows, notes


def _is_filled(cells: Sequence[Cell]) -> bool:
    return not all(map(is_missing, cells))


def _is_total(label: str) -> bool:
    return bool(_SUMMARY_ROW.fullmatch(fold(label)))


def _is_aside(layout: Layout, row: int, label: Cell, numeric: Sequence[int]) -> bool:
    """Whether a row with no year is a total, a remark, a line of units or the header again."""
    cells = layout.grid.rows[row]
    if re.match(r"\s*#(?![A-Z/0]+[!?]$)", str(label)):  # a comment, but not an error like #REF!
        return True
    names = [label] if not is_missing(label) else [c for c in cells if isinstance(c, str)]
    if any(_SUMMARY_ROW.search(fold(str(name))) for name in names):
        return True
    return not any(is_number(layout.cell(row, position)) for position in numeric)


def shifted_rows(layout: Layout, rows: Sequence[int]) -> list[Problem]:
    """Rows cut at a decimal or thousands separator, which moves every later cell."""
    if layout.grid.delimiter not in (",", " "):
        return []
    width = len(layout.headers)
    text = _(
        "This row has more cells than the header. If numbers contain the separator, save the "
        "file with semicolons or as .xlsx."
    )
    return [layout.problem(text, row) for row in rows if _is_filled(layout.grid.rows[row][width:])]


def sheet_headers(grids: Sequence[Grid]) -> list[str]:
    layouts = (find_layout(grid, {}) for grid in grids if any(map(_is_filled, grid.rows)))
    return list(dict.fromkeys(h.text for layout in layouts for h in layout.headers if h.text))
