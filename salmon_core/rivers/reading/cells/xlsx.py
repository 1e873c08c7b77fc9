"""What calamine, which reads .xlsx ten times faster than openpyxl, would miss or choke on."""

import io
import re
import zipfile
from xml.etree.ElementTree import fromstring

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.reading.cells import limits
from salmon_core.rivers.reading.cells.worksheet import Place, Worksheet, cell_name

_FILLED_CELL = re.compile(rb"""\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")
_ERROR_TYPE = re.compile(rb"""\bt=["']e["']""")
_PLACE = rb"""(?=[^>]*\br=["']([A-Z]+)(\d+))"""
_UNCOMPUTED = re.compile(
    rb"""<c %b(?![^>]*\bt=["']str)[^>]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>""" % _PLACE
)
_BLANK_TEXT = rb"<t(?: [^>]*)?>(?:\s|\xc2\xa0|&#160;)*</t>"
_PERCENT_FORMATS = {"9", "10"}  # built in
_EMPTIEST = 1000  # cells in the rectangle, for each one that is filled


def prepared(name: str, source: zipfile.ZipFile) -> tuple[bytes, dict[str, Worksheet]]:
    """A copy for calamine, and each sheet's percentages and formulas without a value.

    Calamine leaves errors such as #DIV/0! blank, so they become text. It fills the whole rectangle
    out to a sheet's furthest cell, so cells of spaces are removed and that rectangle is measured.
    """
    titles, percent, blank = _titles(source), _percent_styles(source), _blank_cells(source)
    limits.check_sheets(name, len(titles))
    copy, marks, cells = io.BytesIO(), {}, 0
    with zipfile.ZipFile(copy, "w") as target:
        for entry in source.infolist():
            part = _read(source, entry.filename)
            if b"sheetData" in part:
                title = titles.get(entry.filename.rpartition("/")[2], "")
                marks[title] = Worksheet(
                    title,
                    percentages=_places(percent, part) if percent else [],
                    uncomputed=_places(_UNCOMPUTED, part) if b"<f" in part else [],
                )
                part = _ERROR_TYPE.sub(b't="str"', part)
                rows, columns, filled = _extent(part)
                if rows * columns > 2 * filled:
                    part = blank.sub(b"", part)
                    rows, columns, filled = _extent(part)
                limits.check_shape(name, rows, columns, cells := cells + rows * columns)
                _refuse_stray_cell(f"{name} [{title}]", rows, columns, filled)
            target.writestr(entry.filename, part)
    return copy.getvalue(), marks


def _read(source: zipfile.ZipFile, path: str, absent: bytes | None = None) -> bytes:
    if absent is not None and path not in source.namelist():
        return absent
    with source.open(path) as member:
        return member.read(source.getinfo(path).file_size + 1)


def _titles(source: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's title, by the name of its file."""
    workbook = fromstring(_read(source, "xl/workbook.xml"))
    links = fromstring(_read(source, "xl/_rels/workbook.xml.rels"))
    files = {link.get("Id"): link.get("Target", "").rpartition("/")[2] for link in links}
    return {
        files.get(value, ""): sheet.get("name", "")
        for sheet in workbook.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _percent_styles(source: zipfile.ZipFile) -> re.Pattern[bytes] | None:
    """Matches the cells that are shown as percentages."""
    styles = fromstring(_read(source, "xl/styles.xml", b"<none/>"))
    formats = _PERCENT_FORMATS | {
        own.get("numFmtId", "")
        for own in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in re.sub(r'"[^"]*"|\\.', "", own.get("formatCode", ""))
    }
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    numbers = b"|".join(b"%d" % number for number, xf in used if xf.get("numFmtId") in formats)
    return re.compile(rb"""<c %b[^>]*\bs=["'](?:%b)["']""" % (_PLACE, numbers)) if numbers else None


def _blank_cells(source: zipfile.ZipFile) -> re.Pattern[bytes]:
    strings = re.split(rb"<si\b", _read(source, "xl/sharedStrings.xml", b""))[1:]
    is_blank = re.compile(rb">%b" % _BLANK_TEXT).match
    numbers = b"|".join(b"%d" % number for number, text in enumerate(strings) if is_blank(text))
    shared = rb"""t=["']s["'][^>]*><v>(?:%b)</v>""" % (numbers or b"none")
    return re.compile(rb"<c [^>]*(?:%b|><is>%b</is>)</c>" % (shared, _BLANK_TEXT))


def _places(pattern: re.Pattern[bytes], sheet: bytes) -> list[Place]:
    return [(int(row) - 1, _column_number(letters) - 1) for letters, row in pattern.findall(sheet)]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))


def _extent(sheet: bytes) -> tuple[int, int, int]:
    """The last row, the last column, and about how many cells are filled."""
    letters, last_row, filled = {b""}, 0, 0
    for start in range(0, len(sheet), limits.MEGABYTE):  # in pieces, to keep the matches few
        if found := _FILLED_CELL.findall(sheet, start, start + limits.MEGABYTE + 1000):
            columns, rows = map(set, zip(*found, strict=True))
            letters |= columns
            last_row, filled = max(last_row, *map(int, rows)), filled + len(found)
    return last_row, max(map(_column_number, letters)), filled


def _refuse_stray_cell(label: str, rows: int, columns: int, filled: int) -> None:
    if rows * columns > _EMPTIEST * max(filled, _EMPTIEST):
        raise InputError(
            _(
                "{file} reaches as far as cell {cell}, but is nearly empty. Delete what lies far "
                "from its table.",
                file=label,
                cell=cell_name(rows - 1, columns - 1),
            )
        )
