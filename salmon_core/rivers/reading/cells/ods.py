"""The cells of an OpenDocument workbook. Calamine tells neither its merges nor its percentages."""

import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from salmon_core.rivers.reading.cells import limits
from salmon_core.rivers.reading.cells.worksheet import Worksheet
from salmon_core.rivers.schema.spec import Cell

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)


def worksheets(name: str, archive: zipfile.ZipFile) -> Iterator[Worksheet]:
    hidden_styles, sheet, row = set(), Worksheet(""), 0
    with archive.open("content.xml") as content:
        for _event, element in iterparse(content):
            if element.tag == f"{_STYLE}style":
                if any(child.get(f"{_TABLE}display") == "false" for child in element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_TABLE}table-row":
                row = _add_rows(name, sheet, element, row)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                sheet.title = element.get(f"{_TABLE}name", "")
                sheet.hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                width = max(map(len, sheet.rows), default=0)
                limits.check_shape(name, len(sheet.rows), width, len(sheet.rows) * width)
                sheet.rows = [[*cells, *[""] * (width - len(cells))] for cells in sheet.rows]
                yield sheet
                sheet, row = Worksheet(""), 0


def _add_rows(name: str, sheet: Worksheet, element: Element, row: int) -> int:
    """Return the next row's number. Empty cells and rows are repeated by the million."""
    times, column = _count(element, "rows-repeated"), 0
    cells: list[Cell] = []
    for cell in element:
        value, repeated = _value(cell), _count(cell, "columns-repeated")
        if value != "":
            width = column + repeated
            limits.check_shape(name, row + times, width, (row + times) * width)
            cells += [""] * (column - len(cells)) + [value] * repeated
            last = (
                row + _count(cell, "rows-spanned") - 1,
                column + _count(cell, "columns-spanned") - 1,
            )
            sheet.merged += [((row, column), last)] * (last != (row, column))
        elif cell.get(f"{_TABLE}formula") and not len(cell):
            sheet.uncomputed.append((row, column))
        column += repeated
    if cells:
        sheet.rows += [[]] * (row - len(sheet.rows)) + [cells] * times
    return row + times


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _value(cell: Element) -> Cell:
    kind, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
    for space in cell.iter(f"{_TEXT}s"):
        space.text = " "
    text = "\n".join("".join(line.itertext()) for line in cell.iterfind(f"{_TEXT}p")).strip()
    if value and kind != "string" and not text.startswith(("#", "Err:")):
        return f"{100 * float(value):.15g}%" if kind == "percentage" else float(value)
    return cell.get(f"{_OFFICE}date-value") or text
