"""Turning a column of cells into typed values."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from functools import cache

from salmon_core.language import _, whole
from salmon_core.rivers.schema import numbers
from salmon_core.rivers.schema.names import quote, squash
from salmon_core.rivers.schema.spec import Cell, Column, Kind, choice_word

FIRST_YEAR, LAST_YEAR = 1800, 2200  # what is recognised as a year
_YEARS_AHEAD = 20  # habitat and limits may be planned
LARGEST_NUMBER = 1e15
LONGEST_TEXT = 32_767
_INVISIBLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\u00a0\u202f]")
# Exports put an apostrophe before text that a spreadsheet would run as a formula.
FORMULA_START = re.compile(r"'*[=+\-@]")


class CellError(ValueError):
    """Why one cell cannot be accepted."""


def convert(cell: Cell, column: Column, decimal: str = ".", multiple: float = 1.0) -> Cell:
    value = _number(cell, column, decimal, multiple) if column.numeric else _text(cell, column)
    if column.required and (value == "" or (isinstance(value, float) and math.isnan(value))):
        raise CellError(_("This cell is empty. Fill it in, or delete the row."))
    return value


def choose_decimal(
    cells: Sequence[Cell], column: Column, sheet_marks: set[str], delimiter: str
) -> str | None:
    """A column's decimal mark: its own evidence first, then the sheet's, then custom."""
    own = numbers.proven_marks(cells)
    for marks in (own, sheet_marks):
        if len(marks) == 1:
            return next(iter(marks))
    if own:  # both marks in one column: each cell must speak for itself
        return None if numbers.undecided(cells) else "."
    return numbers.infer_mark(cells, delimiter, whole=column.kind in (Kind.YEAR, Kind.COUNT))


def _number(cell: Cell, column: Column, decimal: str, multiple: float) -> float:
    value = numbers.parse_number(cell, decimal)
    if value is None or (numbers.is_percentage(cell) and column.kind is not Kind.SHARE):
        raise CellError(
            _("“{value}” is not a number. Leave the cell empty if unknown.", value=quote(cell))
        )
    if math.isnan(value):
        return value
    if multiple != 1 and not numbers.is_percentage(cell):
        value = float(f"{value * multiple:.15g}")
    check_number(value, column.kind)
    return value + 0.0  # no negative zero


def latest_year() -> int:
    return date.today().year + _YEARS_AHEAD


def check_number(value: float, kind: Kind) -> None:
    shown = quote(value)
    if kind is Kind.YEAR and not (FIRST_YEAR <= value <= latest_year() and value.is_integer()):
        text = _("{value} is not a year from {first} to {last}. Write four digits, as in 2014.")
        raise CellError(text.format(value=shown, first=FIRST_YEAR, last=latest_year()))
    if value < 0 and kind is not Kind.NUMBER:
        raise CellError(_("{value} is negative. Leave the cell empty if unknown.", value=shown))
    if abs(value) > LARGEST_NUMBER:
        raise CellError(_("{value} is too large to be real.", value=shown))
    if kind is Kind.COUNT and not value.is_integer():
        raise CellError(_("{value} is not a whole number.", value=shown))
    if kind is Kind.SHARE and value > 1:
        raise CellError(_("{value} is not a share. Write 0.45 or 45%.", value=shown))


def _text(cell: Cell, column: Column) -> str:
    if not isinstance(cell, str):
        cell = "" if math.isnan(cell) else f"{cell:.15g}"
    text = _INVISIBLE.sub(" ", cell).strip()
    if len(text) > LONGEST_TEXT:
        raise CellError(
            _("A cell holds at most {most} characters, as in a workbook.", most=whole(LONGEST_TEXT))
        )
    if column.kind is Kind.DATE:
        return text and _date(text)
    if column.kind is Kind.TEXT:
        return text[1:] if text.startswith("'") and FORMULA_START.match(text) else text
    if numbers.is_missing(text):
        return column.default
    try:
        return _codes(column, tuple(column.choices))[squash(text)]
    except KeyError:
        raise CellError(
            _(
                "“{value}” is not known here. Write one of: {choices}.",
                value=quote(text),
                choices=", ".join(choice_word(column, code) for code in column.choices),
            )
        ) from None


def _date(text: str) -> str:
    for form in ("%Y-%m-%d", "%d/%m/%Y"):
        with suppress(ValueError):
            day = datetime.strptime(text[:10], form).date()
            check_number(float(day.year), Kind.YEAR)
            return day.isoformat()
    raise CellError(not_a_date(text))


def not_a_date(cell: Cell) -> str:
    return _("“{value}” is not a date. Write it as 2021-03-12 or 12/03/2021.", value=quote(cell))


@cache
def _codes(column: Column, codes: tuple[str, ...]) -> dict[str, str]:
    return {squash(name): code for code in codes for name in (code, *column.choices[code])}
