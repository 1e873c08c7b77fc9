"""Rows typed in a form, read and checked as a file's would be."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from salmon_core.rivers.reading.cells.grids import Grid
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.reader import read_sheet
from salmon_core.rivers.reading.upload import Upload
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.spec import local_name

TypedRow = Mapping[str, str | float | None]
Typed = Mapping[str, Sequence[TypedRow]]  # by table


def with_typed(upload: Upload, typed: Typed, removed: Typed | None = None) -> Upload:
    """The upload, and these rows. An empty cell erases what a river holds there.

    The stored rows that match one of `removed` go first.
    """
    sheets = []
    for name, rows in typed.items():
        if headers := list(dict.fromkeys(column for row in rows for column in row)):
            cells = [[_cell(row.get(column)) for column in headers] for row in rows]
            sheets.append(
                read_sheet(
                    Grid(name, local_name(TABLES[name]), [headers, *cells]),
                    TABLES[name],
                    ReadOptions(),
                )
            )
    return replace(upload, sheets=(*upload.sheets, *sheets), removes=removed or {})


def _cell(value: str | float | None) -> str | float:
    return value if isinstance(value, str) else "" if value is None else float(value)
