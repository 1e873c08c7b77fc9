"""A file once read: its tables, the use of each column, and its warnings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from salmon_core.rivers.reading.checks.rules import check_table
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.cells import CellError, check_number
from salmon_core.rivers.schema.names import quote
from salmon_core.rivers.schema.spec import Table, local_name
from salmon_core.rivers.schema.words import cell_word

FORM = "a form"  # the name of an upload that was typed


@dataclass(frozen=True)
class Sheet:
    """A table as read. The frame's index is the row number that a spreadsheet shows."""

    table: Table
    label: str
    frame: pd.DataFrame
    headers: Mapping[str, str] = field(default_factory=dict)  # our name -> the file's header
    notes: tuple[Problem, ...] = ()
    river: str = ""  # where the file names it
    from_dates: bool = False  # its figures are the file's dated rows, or their sums
    # Where a share released stands for `kept` and `released`: by key, the `released_share` that
    # is still to be applied to a stored catch, if any.
    shares: pd.DataFrame | None = None


@dataclass(frozen=True)
class Use:
    """Where one of a file's columns was stored."""

    sheet: str
    header: str
    table: str  # empty for a column that only sorts or chooses rows
    column: str
    about: tuple[tuple[str, str], ...] = ()  # what the header says: stage, sea age…
    labels: str = ""  # in a long table, the rows concerned
    is_piece: bool = False  # added to others
    multiple: float = 1.0

    @property
    def stored_in(self) -> tuple[str, str]:
        """The table and column, for what is only read on the way to them."""
        if self.table == "ages":
            return "stock_recruitment", "year" if self.column == "year" else "recruits"
        if self.column == "released_share":
            return self.table, "released"
        spreads = {"cv": "lower", "se": "lower", "piece": ""}
        return self.table, spreads.get(self.column, self.column.replace("_cv", "_log_sd"))


@dataclass(frozen=True)
class Line:
    """The account of one column of numbers, in the file's own unit."""

    sheet: str
    header: str
    total: float
    stored: float

    @property
    def left_out(self) -> float:
        return round(self.total - self.stored, 6) + 0.0


@dataclass(frozen=True)
class Upload:
    name: str
    sheets: tuple[Sheet, ...]
    notes: tuple[Problem, ...] = ()
    skipped: tuple[str, ...] = ()  # files of an archive that were not read
    replaces: frozenset[str] = frozenset()  # stored tables that cannot be mixed with these
    uses: tuple[Use, ...] = ()
    account: tuple[Line, ...] = ()
    signature: str = ""  # of a spreadsheet's headers
    options: ReadOptions = field(default_factory=ReadOptions)  # that it was read with
    # By table, the cells that pick out stored rows, which go before the sheets come in.
    removes: Mapping[str, Sequence[Mapping[str, object]]] = field(default_factory=dict)

    @property
    def rivers(self) -> list[str]:
        """The rivers that the file names."""
        return list(dict.fromkeys(sheet.river for sheet in self.sheets if sheet.river))

    @property
    def all_notes(self) -> list[Problem]:
        return [*self.notes, *(note for sheet in self.sheets for note in sheet.notes)]

    def rows_read(self) -> dict[str, int]:
        counts: dict[str, int] = {}
        for sheet in self.sheets:
            counts[sheet.table.name] = counts.get(sheet.table.name, 0) + len(sheet.frame)
        return counts


def converted_sheets(label: str, parts: Iterable[tuple[str, pd.DataFrame]]) -> tuple[Sheet, ...]:
    """Validate tables converted from an archive, under the rules that users' sheets obey."""
    by_table: dict[str, list[pd.DataFrame]] = {}
    for name, frame in parts:
        by_table.setdefault(name, []).append(TABLES[name].conform(frame))
    sheets, problems = [], []
    for name, frames in by_table.items():
        table, frame = TABLES[name], pd.concat(frames, ignore_index=True)
        place = f"{label} [{local_name(table)}]"
        errors, warnings = check_table(table, frame, place, {})
        problems += _by_key(frame, table, errors + impossible_numbers(name, frame, place))
        headers: Mapping[str, str] = {column: column for column in table.names}
        sheets.append(Sheet(table, place, frame, headers, tuple(_by_key(frame, table, warnings))))
    if problems:
        raise DataError(problems)
    return tuple(sheet for sheet in sheets if len(sheet.frame))


def impossible_numbers(name: str, frame: pd.DataFrame, place: str) -> list[Problem]:
    problems = []
    for column in (column for column in TABLES[name].columns if column.numeric):
        for row, value in frame[column.name].dropna().drop_duplicates().items():
            try:
                check_number(float(value), column.kind)
            except CellError as error:
                problems.append(Problem(str(error), place, row, column.name))
    return problems


def row_key(frame: pd.DataFrame, table: Table, row: int) -> str:
    cells = ((table.column(name), frame.at[row, name]) for name in table.key)
    return ", ".join(quote(cell_word(*cell)) for cell in cells if cell[1] not in ("", "all", "no"))


def _by_key(frame: pd.DataFrame, table: Table, problems: list[Problem]) -> list[Problem]:
    """A converted row has no number in any file, so it is named by its year and group."""
    return [
        Problem(p.text, f"{p.sheet}, {row_key(frame, table, p.row or 0)}", None, p.column)
        for p in problems
    ]
