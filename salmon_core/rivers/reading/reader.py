"""Reading one sheet as one tidy table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from salmon_core.common.checks import check_choice
from salmon_core.language import _
from salmon_core.rivers.reading.grids import Grid
from salmon_core.rivers.reading.headers import Header, is_unwanted_density, multiple_for
from salmon_core.rivers.reading.layout import (
    Layout,
    find_data_rows,
    find_layout,
    match_columns,
    shifted_rows,
)
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.reading.rules import check_table
from salmon_core.rivers.schema import numbers
from salmon_core.rivers.schema.catalogue import LAYOUTS
from salmon_core.rivers.schema.cells import CellError, choose_decimal, convert
from salmon_core.rivers.schema.names import quote, words
from salmon_core.rivers.schema.spec import Cell, Column, Table
from salmon_core.rivers.schema.vocabulary import STAGES


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves ambiguous."""

    columns: Mapping[str, str] = field(default_factory=dict)  # our name -> the file's header
    decimal: str | None = None  # "." or ","
    table: str | None = None  # for a sheet that its name and headers do not identify
    stage: str | None = None  # for a sheet without a column of stages


def read_options(
    columns: Mapping[str, str] | None,
    decimal: str | None,
    table: str | None = None,
    stage: str | None = None,
) -> ReadOptions:
    marks = {"point": ".", "comma": ","}
    if decimal is not None:
        check_choice("decimal", decimal, marks)
    known = sorted({name for table in LAYOUTS.values() for name in table.names})
    for name in columns or ():
        check_choice("column", name, known)
    if table is not None:
        check_choice("table", table, LAYOUTS)
    if stage is not None:
        check_choice("stage", stage, STAGES)
    return ReadOptions(columns or {}, marks.get(decimal or ""), table, stage)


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
    layout = find_layout(grid, options.columns, table.columns)
    stage = implied_stage(grid, table, options)
    positions, problems = match_columns(layout, table, options.columns, ["stage"] if stage else [])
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
    if stage and "stage" not in positions:
        frame = table.conform(frame.assign(stage=stage))
        notes.append(layout.problem(_("Every row is taken as: {stage}.", stage=stage)))
    texts = {name: header.text for name, header in headers.items()}
    errors, warnings = check_table(table, frame, grid.label, texts)
    if problems or errors:
        raise DataError(sorted(problems + errors, key=lambda problem: problem.row or 0))
    notes += _unused_columns(layout, positions)
    return Sheet(table, grid.label, frame, texts, tuple(notes + warnings))


def implied_stage(grid: Grid, table: Table, options: ReadOptions) -> str | None:
    """The stage that the user gave, or the only one in the name of the sheet or file."""
    choices = table.column("stage").choices if "stage" in table.names else {}
    if options.stage:
        return options.stage if options.stage in choices else None
    present = set(words(grid.name))
    named = [
        s for s, others in choices.items() if any(set(words(n)) <= present for n in (s, *others))
    ]
    return named[0] if len(named) == 1 else None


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
        any_unit = table.name == "stock_recruitment"
        multiple = 1.0 if any_unit else multiple_for(header, column)
        if not any_unit and is_unwanted_density(header, column):
            text = _("This column is a density, but “{name}” is a total. Convert it.", name=name)
            problems.append(layout.problem(text, None, position))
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


def _stated_units(table: Table, headers: Mapping[str, Header]) -> Mapping[str, object]:
    """What headers such as `Stock (eggs/m²)` or `q95` say about every row."""
    if table.name == "estimates" and "upper" in headers and "level" not in headers:
        return {"level": 0.9} if headers["upper"].spellings[0] in ("q95", "q0.95", "95%") else {}
    if table.name != "stock_recruitment":
        return {}
    units = {}
    named = headers["stock"].spellings[0], headers["recruits"].spellings[0]
    if named in (("spawner", "return"), ("geniteur", "retour")) and "stock_unit" not in headers:
        units = {"stock_unit": "spawners", "recruits_unit": "adults"}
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
