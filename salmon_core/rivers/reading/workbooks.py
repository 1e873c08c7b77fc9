"""The cells of an .xlsx file. Calamine reads them ten times faster than openpyxl."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO

from python_calamine import CalamineError, CalamineWorkbook

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.reading import limits

_FILLED_CELL = re.compile(rb"""\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")
_ERROR_TYPE = re.compile(rb"""\bt=["']e["']""")


def read_workbook(name: str, content: bytes) -> Iterator[tuple[str, list[list[str | float]]]]:
    try:
        workbook = CalamineWorkbook.from_filelike(_prepared(name, content))
        for title in workbook.sheet_names:
            rows = workbook.get_sheet_by_name(title).to_python(skip_empty_area=False)
            yield title, [[_cell(cell) for cell in row] for row in rows]
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        KeyError,
        EOFError,
        RuntimeError,
    ) as error:
        raise InputError(
            _("{file} is damaged or is not an .xlsx workbook. Save it as .xlsx or CSV.", file=name)
        ) from error


def _cell(cell: object) -> str | float:
    return (
        float(cell) if isinstance(cell, float | int) and not isinstance(cell, bool) else str(cell)
    )


def _prepared(name: str, content: bytes) -> IO[bytes]:
    """Check the sizes, and turn errors such as #DIV/0! into text: calamine would leave them blank.

    Calamine fills the whole rectangle out to a sheet's furthest cell, so that is what is measured.
    """
    copy, cells = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        limits.check_size(
            name, sum(entry.file_size for entry in source.infolist()), limits.UNPACKED_BYTES
        )
        source.getinfo("xl/workbook.xml")
        for entry in source.infolist():
            with source.open(entry) as member:
                part = member.read(entry.file_size + 1)
            if b"sheetData" in part:
                rows, columns = _extent(part)
                limits.check_shape(name, rows, columns, cells := cells + rows * columns)
                part = _ERROR_TYPE.sub(b't="str"', part)
            target.writestr(entry.filename, part)
    copy.seek(0)
    return copy


def _extent(sheet: bytes) -> tuple[int, int]:
    letters, last_row = {b""}, 0
    for start in range(0, len(sheet), limits.MEGABYTE):  # in pieces, to keep the matches few
        if found := _FILLED_CELL.findall(sheet, start, start + limits.MEGABYTE + 1000):
            columns, rows = map(set, zip(*found, strict=True))
            letters |= columns
            last_row = max(last_row, *map(int, rows))
    furthest = max(letters, key=lambda column: (len(column), column))
    return last_row, sum((letter - 64) * 26**place for place, letter in enumerate(furthest[::-1]))
