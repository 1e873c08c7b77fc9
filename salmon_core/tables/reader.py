"""Reading one sheet as one tidy table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from salmon_core.checks import check_choice
from salmon_core.locale import _
from salmon_core.tables import numbers
from salmon_core.tables.catalogue import TABLES
from salmon_core.tables.cells import CellError, choose_decimal, convert
from salmon_core.tables.grids import Cell, Grid
from salmon_core.tables.headers import Header, multiple_for
from salmon_core.tables.layout import (
    Layout,
    find_data_rows,
    find_layout,
    match_columns,
    shifted_rows,
)
from salmon_core.tables.names import words
from salmon_core.tables.problems import DataError, Problem, quote
from salmon_core.tables.rules import check_table
from salmon_core.tables.spec import Column, Table
from salmon_core.tables.vocabulary import STAGES


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves ambiguous."""

    columns: Mapping[str, str] = field(default_factory=dict)  # our name -> the file's header
    decimal: str | None = None  # "." or ","


def read_options(columns: Mapping[str, str] | None, decimal: str | None) -> ReadOptions:
    marks = {"point": ".", "comma": ","}
    if decimal is not None:
        check_choice("decimal", decimal, marks)
    known = sorted({name for table in TABLES.values() for name in table.names})
    for name in columns or ():
        check_choice("column", name, known)
    return ReadOptions(columns or {}, marks.get(decimal or ""))


@dataclass(frozen=True)
class Sheet:
    """A table as read. The frame's index is the row number that a spreadsheet shows."""

    table: Table
    label: str
    frame: pd.DataFrame
    headers: Mapping[str, str] = field(default_factory=dict)  # our name -> the file's header
    notes: tuple[Problem, ...] = ()


def read_sheet(grid: Grid, table: Table, options: ReadOptions) -> Sheet:
    """Read and validate a sheet, or raise one error that lists all its problems."""
    layout = find_layout(grid, options.columns)
    positions, problems = match_columns(layout, table, options.columns)
    if problems:
        raise DataError(problems)
    rows, notes = find_data_rows(layout, table, positions)
    problems = shifted_rows(layout, rows)
    values = _convert_columns(layout, table, positions, rows, options.decimal, problems)
    frame = pd.DataFrame(values, index=pd.Index(rows, dtype="int64") + 1)
    # Rules between cells and rows still run on the sound rows, so that one pass lists everything.
    unsound = {problem.row for problem in problems}
    frame = table.conform(frame[~frame.index.isin(unsound)] if None not in unsound else None)
    headers = {name: layout.headers[position] for name, position in positions.items()}
    frame = frame.assign(**_stated_units(table, headers))
    texts = {name: header.text for name, header in headers.items()}
    errors, warnings = check_table(table, frame, grid.label, texts)
    if problems or errors:
        raise DataError(sorted(problems + errors, key=lambda problem: problem.row or 0))
    notes += _unused_columns(layout, positions)
    return Sheet(table, grid.label, frame, texts, tuple(notes + warnings))


def _convert_columns(
    layout: Layout,
    table: Table,
    positions: Mapping[str, int],
    rows: Sequence[int],
    decimal: str | None,
    problems: list[Problem],
) -> dict[str, list[Cell | None]]:
    cells = {name: [layout.cell(row, at) for row in rows] for name, at in positions.items()}
    # Surveys repeat the same few values, so each distinct cell is parsed once.
    distinct = {name: list(dict.fromkeys(column)) for name, column in cells.items()}
    sheet_marks = numbers.proven_marks(
        cell for name in cells if table.column(name).numeric for cell in distinct[name]
    )
    converted = {}
    for name, position in positions.items():
        column, header = table.column(name), layout.headers[position]
        mark = decimal or "."
        if column.numeric and not decimal:
            found = choose_decimal(distinct[name], column, sheet_marks, layout.grid.delimiter)
            if found is None:
                cell = numbers.undecided(distinct[name])[0]
                problems.append(layout.problem(_either_way(cell), None, position))
            mark = found or "."
        # A stock-recruitment table is in the user's own units, whatever they are.
        multiple = 1.0 if table.name == "stock_recruitment" else multiple_for(header, column)
        values, errors = _convert_distinct(distinct[name], column, mark, multiple)
        converted[name] = [values.get(cell) for cell in cells[name]]
        if errors:
            failed = zip(rows, cells[name], strict=True)
            problems += [layout.problem(errors[c], r, position) for r, c in failed if c in errors]
    return converted


def _convert_distinct(
    cells: Sequence[Cell], column: Column, mark: str, multiple: float
) -> tuple[dict[Cell, Cell], dict[Cell, str]]:
    values, errors = {}, {}
    for cell in cells:
        own_mark = next(iter(numbers.proven_marks([cell])), mark) if column.numeric else mark
        try:
            values[cell] = convert(cell, column, own_mark, multiple)
        except CellError as error:
            errors[cell] = str(error)
    return values, errors


def _either_way(cell: str) -> str:
    return _(
        "“{value}” could be a decimal or a number of thousands. Say which mark is the decimal "
        "one, with --decimal point or --decimal comma.",
        value=quote(cell),
    )


def _stated_units(table: Table, headers: Mapping[str, Header]) -> dict[str, str]:
    """The units that headers such as `Stock (eggs/m²)` give to a stock-recruitment table."""
    if table.name != "stock_recruitment":
        return {}
    units = {}
    for name, stage in (("stock", "eggs"), ("recruits", "parr"), ("recruits", "smolts")):
        names = {*words(stage), *words(STAGES[stage][0])}
        header = headers[name]
        if f"{name}_unit" not in headers and header.per_m2 and header.words & names:
            units[f"{name}_unit"] = f"{stage}_per_m2"
    return units


def _unused_columns(layout: Layout, positions: Mapping[str, int]) -> list[Problem]:
    used = set(positions.values())
    unused = [quote(h.text) for at, h in enumerate(layout.headers) if h.text and at not in used]
    if not unused:
        return []
    return [layout.problem(_("Columns not used: {headers}", headers=", ".join(unused)))]
