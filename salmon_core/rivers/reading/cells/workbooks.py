"""The cells of a workbook, as its author sees them: .xlsx and .xls by calamine, and .ods."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.reading.cells import limits, ods, xlsx
from salmon_core.rivers.reading.cells.worksheet import Worksheet, cell_name
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.schema.spec import Cell

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    CalamineError, zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, ParseError,
    ValueError, OverflowError, OSError,
)  # fmt: skip


def read_workbook(name: str, content: bytes) -> list[Worksheet]:
    try:
        if content.startswith(OLD_EXCEL):
            return list(_by_calamine(name, content, {}))
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
            limits.check_size(name, size, limits.UNPACKED_BYTES)
            if "content.xml" in archive.namelist():
                return list(ods.worksheets(name, archive))
            return list(_by_calamine(name, *xlsx.prepared(name, archive)))
    except BaseException as error:
        # A panic in Rust arrives as an exception that cannot be imported, and is no `Exception`.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        text = _(
            "{file} is damaged, or is a very old or password-protected workbook. Save it again "
            "as .xlsx or CSV.",
            file=name,
        )
        raise InputError(text) from error


def as_seen(sheet: Worksheet, label: str) -> tuple[list[list[Cell]], list[Problem]]:
    """The rows, with percentages as text and merged cells filled in; and what to warn of."""
    if sheet.hidden:
        return [], [Problem(_("This sheet is hidden, and was not read."), label)]
    rows, notes, spread = sheet.rows, [], []
    for row, column in sheet.percentages:
        if isinstance(value := sheet.at(row, column), float):
            rows[row][column] = f"{100 * value:.15g}%"
    for (top, left), (bottom, right) in sheet.merged:
        value = sheet.at(top, left)
        for cells in rows[top : bottom + 1] if value != "" else ():
            cells[left : right + 1] = [value] * len(cells[left : right + 1])
        if isinstance(value, float) and not re.fullmatch(r"(19|20)\d\d", f"{value:g}"):
            spread.append(cell_name(top, left))
    if spread:
        text = _("A number in merged cells is read in each of them: {cells}.", cells=listed(spread))
        notes.append(Problem(text, label))
    if sheet.uncomputed:
        text = _(
            "These formulas have no stored value, and are read as empty: {cells}. Open the file "
            "in a spreadsheet program and save it again.",
            cells=listed(cell_name(*cell) for cell in sheet.uncomputed),
        )
        notes.append(Problem(text, label))
    return rows, notes


def _by_calamine(name: str, content: bytes, marks: dict[str, Worksheet]) -> Iterator[Worksheet]:
    """`marks` holds what calamine does not tell, by the sheet's name."""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    limits.check_sheets(name, len(workbook.sheets_metadata))
    for about in workbook.sheets_metadata:
        sheet = marks.get(about.name) or Worksheet(about.name)
        sheet.hidden = about.visible != SheetVisibleEnum.Visible
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        if not sheet.hidden:
            source = workbook.get_sheet_by_name(about.name)
            limits.check_shape(name, source.total_height, source.total_width)
            sheet.rows = [[*map(_cell, row)] for row in source.to_python(skip_empty_area=False)]
            sheet.merged = source.merged_cell_ranges or []
        yield sheet


def _cell(cell: object) -> Cell:
    is_number = isinstance(cell, float | int) and not isinstance(cell, bool)
    return float(cell) if is_number else str(cell)  # type: ignore[arg-type]
