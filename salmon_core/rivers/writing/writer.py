"""Writing tables for spreadsheets, so that text stays text."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from salmon_core.language import language
from salmon_core.rivers.schema.cells import FORMULA_START
from salmon_core.rivers.schema.names import fold


def protect(text: str) -> str:
    """An apostrophe stops a spreadsheet from running the text. Our reader takes it off again."""
    return f"'{text}" if FORMULA_START.match(text.lstrip()) else text


def to_csv(frame: pd.DataFrame, digits: int | None = None) -> bytes:
    """CSV that Excel opens directly in the user's language. All digits are kept by default."""
    texts = [name for name in frame if frame[name].dtype in ("str", object)]
    frame = frame.copy()
    for name in texts:
        frame[name] = frame[name].map(lambda cell: protect(cell) if isinstance(cell, str) else cell)
    french = language() == "fr"

    def write(value: float) -> str:
        text = (f"{value:.{digits}g}" if digits else repr(float(value))).removesuffix(".0")
        return text.replace(".", ",") if french else text

    frame.columns = [protect(str(name)) for name in frame]
    text = frame.to_csv(index=False, sep=";" if french else ",", float_format=write)
    return text.encode("utf-8-sig")


def file_name(*parts: str, extension: str) -> str:
    """A name that is safe on every system, whatever the river is called."""
    stem = re.sub(r"[^a-z0-9]+", "-", fold(" ".join(parts))).strip("-")[:100]
    return f"{stem or 'salar'}.{extension}"


def new_workbook() -> Any:
    from openpyxl import Workbook

    return Workbook(write_only=True)


def append_rows(
    workbook: Any, title: str, headers: Sequence[Sequence[str]], rows: Iterable[Sequence[Any]]
) -> Any:
    """Add a sheet with bold, frozen headers, and return it."""
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", title)[:31])
    sheet.freeze_panes = f"A{len(headers) + 1}"
    for position in range(1, 30):
        sheet.column_dimensions[get_column_letter(position)].width = 22

    def cell(value: Any, bold: bool = False) -> Any:
        if not isinstance(value, str) or not value:
            return None if pd.isna(value) or value == "" else value
        written = WriteOnlyCell(sheet, protect(value) if value.startswith("'") else value)
        written.data_type = "s"  # openpyxl would take a leading = for a formula
        if bold:
            written.font = Font(bold=True)
        return written

    for header in headers:
        sheet.append([cell(value, bold=True) for value in header])
    for row in rows:
        sheet.append([cell(value) for value in row])
    return sheet


def workbook_bytes(workbook: Any) -> bytes:
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()
