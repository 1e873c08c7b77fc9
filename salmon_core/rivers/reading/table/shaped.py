"""A sheet as named columns of raw cells: what the steps of shaping hand on."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.rivers.reading.problems import Problem
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.numbers import is_missing, is_number, parse_number
from salmon_core.rivers.schema.spec import Cell

YEAR_ROLES = ("year", "brood_year", "smolt_year", "parr_year")
SUMMARY = re.compile(
    r"\b(totals?|totaux|sum|somme|mean|average|avg|moy|moyenne|median|mediane|min|max|minimum"
    r"|maximum|sd|ecart.type)\b"
)
_TOTAL = re.compile(
    r"grand.total|total general|totalt|i alt|ensemble|all (rivers|beats|sites)"
    r"|toutes (les )?rivieres"
)
_SUBTOTAL = re.compile(r"\b(sub)?totals?\b|\btotaux\b")
_SAMPLE = 200


@dataclass(frozen=True, eq=False)
class Shaped:
    name: str  # of the sheet or file
    label: str  # how messages refer to it
    delimiter: str
    title: str  # the text above the header
    header_row: int
    headers: tuple[str, ...]
    roles: tuple[str, ...]  # each header's role in the lexicon, or nothing
    # A column for each header, by position, indexed by the row number that a spreadsheet shows.
    # Rows that are parts of a year also have their first `day`, counted from 1970 and NaN if it
    # is not known, and their number of `days`.
    cells: pd.DataFrame
    named: Mapping[str, int] = field(default_factory=dict)  # our name -> a column that a step made
    spent: Mapping[int, str] = field(default_factory=dict)  # column -> what a step used it for
    ignored: frozenset[int] = frozenset()  # at the user's word
    other_species: pd.DataFrame | None = None  # these rows still show where people fished
    notes: tuple[Problem, ...] = ()
    # For the account: the cells before any row was left out, and what each made column came from.
    whole: pd.DataFrame = field(default_factory=pd.DataFrame)
    sources: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    renamed: Mapping[int, str] = field(default_factory=dict)  # the file's own words for a header

    def header(self, position: int) -> str:
        """As the file has it."""
        return self.renamed.get(position, self.headers[position])

    @property
    def free(self) -> list[int]:
        """The columns that no step has made or used."""
        taken = {*self.named.values(), *self.spent, *self.ignored}
        return [position for position in range(len(self.headers)) if position not in taken]

    @property
    def is_dated(self) -> bool:
        return "day" in self.cells

    def find(self, *roles: str) -> int | None:
        """The first column with the first of these roles that the sheet has."""
        for role in roles:
            if role in self.named:
                return self.named[role]
            if found := [position for position in self.free if self.roles[position] == role]:
                return found[0]
        return None

    def distinct(self, position: int) -> list[Cell]:
        """The column's values, without the missing ones."""
        return [cell for cell in self.cells[position].unique() if not is_missing(cell)]

    def holds_numbers(self, position: int) -> bool:
        return any(map(is_number, self._samples[position]))

    def holds_text(self, position: int) -> bool:
        return bool(self._samples[position]) and not self.holds_numbers(position)

    def sample(self, position: int) -> list[Cell]:
        return self._samples[position]

    def rough_numbers(self, position: int) -> Any:
        """Good enough to weigh two readings, not to be stored."""
        return each(self.cells[position], rough_number).astype(float)

    def problem(
        self, text: str, row: int | None = None, position: int | None = None, asks: str = ""
    ) -> Problem:
        return Problem(
            text, self.label, row, "" if position is None else self.header(position), asks
        )

    def noting(self, text: str, row: int | None = None, position: int | None = None) -> "Shaped":
        return replace(self, notes=(*self.notes, self.problem(text, row, position)))

    def with_column(
        self, name: str, header: str, values: Any, sources: Sequence[int] = ()
    ) -> "Shaped":
        position, cells = len(self.headers), self.cells.copy(deep=False)
        cells[position] = pd.Series(values, cells.index, object)
        return replace(
            self,
            headers=(*self.headers, header),
            roles=(*self.roles, ""),
            cells=cells,
            named={**self.named, name: position},
            sources={**self.sources, position: tuple(sources)} if sources else self.sources,
        )

    def spending(self, position: int, use: str) -> "Shaped":
        return replace(self, spent={**self.spent, position: use})

    @cached_property
    def _samples(self) -> list[list[Cell]]:
        return [_sample(self.cells[position]) for position in range(len(self.headers))]


def _sample(cells: pd.Series) -> list[Cell]:
    """All the values of a column that has few, else its first ones."""
    first = cells.iloc[: 10 * _SAMPLE].unique()
    found = first if len(first) >= _SAMPLE else cells.unique()
    return [cell for cell in found[:_SAMPLE] if not is_missing(cell)]


def each(cells: pd.Series, function: Callable[[Any], Any]) -> Any:
    """An array of the function's results. Files repeat few values, so each is worked out once."""
    codes, distinct = pd.factorize(cells, use_na_sentinel=False)
    results = np.empty(len(distinct), object)
    results[:] = [function(cell) for cell in distinct]
    return results[codes]


def where(cells: pd.Series, test: Callable[[Any], Any]) -> Any:
    return each(cells, test).astype(bool)


def text_of(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else f"{cell:.15g}"


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and any(x.fullmatch(fold(cell)) for x in (SUMMARY, _TOTAL))


def is_subtotal(cell: Cell) -> bool:
    """Also a name such as "North West total"."""
    return is_total(cell) or (isinstance(cell, str) and bool(_SUBTOTAL.search(fold(cell))))


def rough_number(cell: Cell) -> float:
    values = (parse_number(cell, mark) for mark in ".,")
    return next((value for value in values if value is not None), math.nan)
