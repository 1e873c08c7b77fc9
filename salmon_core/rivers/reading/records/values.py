"""Turning the cells of a plan's columns into typed values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.plan.parts import AGES, Part, Plan
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.table.shaped import Shaped, text_of
from salmon_core.rivers.schema import numbers
from salmon_core.rivers.schema.cells import CellError, choose_decimal, convert, not_a_date
from salmon_core.rivers.schema.names import quote
from salmon_core.rivers.schema.spec import Cell, Column, Kind
from salmon_core.rivers.schema.vocabulary import YEAR

_MOST_PROBLEMS = 1000  # of one column
_RIVER = Column("river", "rivière", Kind.TEXT, required=True)
_CODE = re.compile(r"[-−]99+([.,][09]+)?")
_PIECE = Column("piece", "partie", Kind.TEXT)


@dataclass(frozen=True, eq=False)
class Values:
    """A frame for each part, indexed by row number, without the rows that have a problem."""

    frames: tuple[tuple[Part, pd.DataFrame], ...]
    notes: tuple[Problem, ...]
    problems: tuple[Problem, ...]
    marks: Mapping[int, str]  # the decimal mark of each column of numbers


def read_values(sheet: Shaped, plan: Plan, decimal: str | None) -> Values:
    notes: list[Problem] = []
    problems: list[Problem] = []
    wanted = [_columns(sheet, part) for part in plan.parts]
    # Surveys repeat the same few values, so each distinct cell is parsed once.
    positions = {at for columns in wanted for at in columns.values()}
    coded = {at: pd.factorize(sheet.cells[at], use_na_sentinel=False) for at in positions}
    numeric = {at for columns in wanted for column, at in columns.items() if column.numeric}
    sheet_marks = numbers.proven_marks(cell for at in numeric for cell in coded[at][1])

    marks: dict[int, str] = {}
    coded_as_missing: dict[str, None] = {}

    @cache
    def converted(position: int, column: Column, multiple: float) -> tuple[Any, Any]:
        cells, mark = list(coded[position][1]), decimal
        if column.kind in (Kind.COUNT, Kind.AMOUNT, Kind.SHARE) or (
            column.numeric and sheet.is_dated
        ):
            coded_as_missing.update({text_of(x): None for x in cells if is_code(x)})
            cells = ["" if is_code(x) else x for x in cells]
        if column.numeric and not mark:
            mark = choose_decimal(cells, column, sheet_marks, sheet.delimiter)
            if mark is None or (
                multiple == 1 and _may_be_thousands(cells, column, mark, sheet_marks)
            ):
                problems.append(_either_way(sheet, position, cells))
        marks[position] = mark or "."
        return _convert_distinct(cells, column, mark or ".", multiple)

    frames = []
    for part, columns in zip(plan.parts, wanted, strict=True):
        rows = slice(None) if part.rows is None else part.rows
        frame = pd.DataFrame(index=sheet.cells.index[rows])
        sound = np.ones(len(frame), bool)
        for column, position in columns.items():
            multiple = _multiple(sheet, part, column, position, notes)
            values, errors = converted(position, column, multiple)
            codes = coded[position][0][rows]
            frame[column.name] = values[codes]
            wrong = (errors != "")[codes]
            if column.kind is Kind.YEAR and "date" in sheet.spent.values():
                errors = np.array(
                    [
                        error and (error if isinstance(cell, float) else not_a_date(cell))
                        for error, cell in zip(errors, coded[position][1], strict=True)
                    ]
                )
            failed = zip(frame.index[wrong][:_MOST_PROBLEMS], errors[codes[wrong]], strict=False)
            problems += [sheet.problem(str(text), int(row), position) for row, text in failed]
            sound &= ~wrong
        if sheet.is_dated:
            frame[["day", "days"]] = sheet.cells[["day", "days"]].to_numpy(float)[rows]
        frames.append((part, frame[sound]))
    if coded_as_missing:
        notes.append(
            sheet.problem(_("{codes} is taken to mean “missing”.", codes=listed(coded_as_missing)))
        )
    return Values(tuple(frames), tuple(dict.fromkeys(notes)), tuple(problems), marks)


def is_code(cell: Cell) -> bool:
    """Such as −99 or −999, which databases write for what is missing."""
    return (cell < 0 if isinstance(cell, float) else cell[:1] in "-−") and bool(
        _CODE.fullmatch(text_of(cell))
    )


def _columns(sheet: Shaped, part: Part) -> dict[Column, int]:
    found = {_column(sheet, part, name): position for name, position in part.positions.items()}
    found |= {_PIECE: sheet.named["piece"]} if "piece" in sheet.named and not part.value else {}
    return found | ({_RIVER: sheet.named["river"]} if "river" in sheet.named else {})


def _column(sheet: Shaped, part: Part, name: str) -> Column:
    if name != part.value:
        return (
            {"piece": _PIECE, "year": YEAR}[name]
            if name not in part.table.names
            else part.table.column(name)
        )
    # In a yearly sheet, an empty cell is a year without that series.
    kind = part.table.column(name).kind
    if part.table.name == "settings" and part.constants["setting"] != "region":
        kind = Kind.NUMBER
    if sheet.is_dated and name == "fish" and part.constants.get("event") == "passed":
        kind = Kind.NUMBER  # on some days, more fish go down than up
    return Column(name, name, kind)


def _multiple(
    sheet: Shaped, part: Part, column: Column, position: int, notes: list[Problem]
) -> float:
    multiple = part.multiples.get(column.name, 1.0)
    if column.kind is Kind.SHARE and multiple == 0.01 and part.table is not AGES:
        plain = np.array([not numbers.is_percentage(cell) for cell in sheet.cells[position]])
        values = sheet.rough_numbers(position)[plain if part.rows is None else plain & part.rows]
        if ((values > 0) & (values < 1)).any() and not (values > 1).any():
            text = _("The header says %, but no value is above 1: 0.45 is taken as 45%.")
            notes.append(sheet.problem(text, position=position))
            return 1.0
    return multiple


def _convert_distinct(
    cells: list[Cell], column: Column, mark: str, multiple: float
) -> tuple[Any, Any]:
    """Each cell's value, and why it has none."""
    values = np.full(len(cells), np.nan) if column.numeric else np.full(len(cells), "", object)
    errors = np.full(len(cells), "", object)
    for at, cell in enumerate(cells):
        own_mark = next(iter(numbers.proven_marks([cell])), mark) if column.numeric else mark
        try:
            values[at] = convert(cell, column, own_mark, multiple)
        except CellError as error:
            errors[at] = str(error)
    return values, errors


def _may_be_thousands(cells: list[Cell], column: Column, mark: str, proven: set[str]) -> bool:
    """Whether numbers of fish such as 1.200 would become 1.2, with nothing to prove it."""
    doubtful = [cell for cell in numbers.undecided(cells) if mark == "." and mark in cell]
    is_round = all(cell.strip().endswith("0") for cell in doubtful)
    is_fish = column.name in ("fish", "released") or (column.name == "median" and is_round)
    return is_fish and bool(doubtful) and not proven


def _either_way(sheet: Shaped, position: int, cells: list[Cell]) -> Problem:
    value = quote(numbers.undecided(cells)[0])
    text = _("“{value}” could be a decimal or a number of thousands.", value=value)
    return sheet.problem(text, None, position, "decimal")
