"""Writing a river, or the empty template, in forms that Salar reads back."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pandas as pd

from salmon_core.common.checks import check_choice
from salmon_core.common.errors import InputError
from salmon_core.common.paths import bundled_data
from salmon_core.language import _, language, using_language
from salmon_core.rivers.reading.bundled import read_bundled
from salmon_core.rivers.reading.reader import GUIDE_SHEETS
from salmon_core.rivers.schema.catalogue import LAYOUTS, TABLES
from salmon_core.rivers.schema.cells import LONGEST_TEXT
from salmon_core.rivers.schema.designs import DESIGNS
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.spec import Column, Kind, Table, choice_word, local_name
from salmon_core.rivers.writing.writer import append_rows, new_workbook, to_csv, workbook_bytes

_EXCEL_ROWS = 1_048_575
_EXAMPLE_ROWS = 3


def river_zip(river: River) -> bytes:
    """One CSV a table, always with English headers and decimal points."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive, using_language("en"):
        for name, frame in river.tables.items():
            archive.writestr(f"{name}.csv", to_csv(frame))
    return content.getvalue()


def river_workbook(river: River) -> bytes:
    """One sheet a table, in the user's language."""
    if any(len(frame) > _EXCEL_ROWS for frame in river.tables.values()):
        raise InputError(_("This river has more rows than a sheet can hold. Export it as .zip."))
    texts = (x for frame in river.tables.values() for _name, x in frame.items() if x.dtype == "str")
    if any(x.str.len().max() > LONGEST_TEXT for x in texts):
        raise InputError(_("This river has a note that a workbook would cut. Export it as .zip."))
    workbook = new_workbook()
    for table in (table for table in TABLES.values() if table.name in river.tables):
        rows = _rows(table, river.tables[table.name])
        append_rows(workbook, local_name(table), [_header(table)], rows)
    return workbook_bytes(workbook)


def example_river() -> River:
    return read_bundled(bundled_data() / "example")


def example_workbook() -> bytes:
    return river_workbook(example_river())


def template(design: str | None = None) -> bytes:
    """An empty sheet for each table, or for those of one survey design, after a guide."""
    workbook, (guide, example) = new_workbook(), GUIDE_SHEETS[language()]
    if design is None:
        append_rows(workbook, guide, [[_("Salar: a river's data")]], _guide_rows(LAYOUTS.values()))
        heading = _("Simulated figures, to show the layout. This sheet is never imported.")
        append_rows(workbook, example, [[heading]], _example_rows())
        for table in LAYOUTS.values():
            _empty_sheet(workbook, table, table.columns)
        return workbook_bytes(workbook)
    check_choice("design", design, DESIGNS)
    chosen = DESIGNS[design]
    append_rows(
        workbook, guide, [[_(chosen.title)]], _guide_rows(TABLES[name] for name in chosen.columns)
    )
    for name, columns in chosen.columns.items():
        _empty_sheet(workbook, TABLES[name], [*map(TABLES[name].column, columns.split())])
    if chosen.settings:
        append_rows(
            workbook,
            local_name(TABLES["settings"]),
            [_header(TABLES["settings"])[:2]],
            chosen.settings.items(),
        )
    return workbook_bytes(workbook)


def _empty_sheet(workbook: Any, table: Table, columns: Sequence[Column]) -> None:
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    sheet = append_rows(workbook, local_name(table), [[*map(local_name, columns)]], [])
    for position, column in enumerate(columns, start=1):
        if column.kind is Kind.CHOICE:
            words = ",".join(choice_word(column, code) for code in column.choices)
            letter = get_column_letter(position)
            menu = DataValidation("list", f'"{words}"', sqref=f"{letter}2:{letter}5000")
            sheet.data_validations.append(menu)


def _header(table: Table) -> list[str]:
    return [local_name(column) for column in table.columns]


def _rows(table: Table, frame: pd.DataFrame) -> Iterable[Any]:
    words = {
        c.name: {code: choice_word(c, code) for code in c.choices}
        for c in table.columns
        if c.choices
    }
    worded = {name: frame[name].map(mapping) for name, mapping in words.items()}
    return frame.assign(**worded).itertuples(index=False, name=None)


def _guide_rows(tables: Iterable[Table]) -> Iterator[list[str]]:
    yield [_("Fill in the sheets that you have data for; one is enough to start.")]
    yield [_("Leave a cell empty when the value is unknown: 0 means that nothing was found.")]
    yield []
    yield [_("Sheet"), _("Needs"), _("Holds")]
    for table in tables:
        needed = ", ".join(local_name(table.column(name)) for name in table.needed)
        yield [local_name(table), needed, _(table.description)]


def _example_rows() -> Iterator[Any]:
    river = example_river()
    for table in (table for table in TABLES.values() if table.name in river.tables):
        yield from ([], [local_name(table)], _header(table))
        yield from _rows(table, river.tables[table.name].head(_EXAMPLE_ROWS))
