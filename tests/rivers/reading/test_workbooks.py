import io
from datetime import date

import pytest
import xlwt
from openpyxl import Workbook

from salmon_core.common.errors import InputError
from salmon_core.rivers.reading.cells import workbooks
from tests.rivers.reading.reading import numbers, read, table, warned
from tests.rivers.reading.test_import import zipped

TWO_ROWS = [["Année", "Géniteurs", None], [None, "1HM", "PHM"], [2019, 10, 5], [2020, 8, 4]]
SPAWNERS = {
    f"estimates spawners {age} {year}": fish
    for year, *ages in TWO_ROWS[2:]
    for age, fish in zip(("1SW", "MSW"), ages, strict=True)
}


def xlsx(rows, *merged, change=lambda workbook: None):
    workbook, content = Workbook(), io.BytesIO()
    for row in rows:
        workbook.active.append(row)
    for cells in merged:
        workbook.active.merge_cells(cells)
    change(workbook)
    workbook.save(content)
    return content.getvalue()


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    empty = '<table:table-cell table:number-columns-repeated="16000"/>'
    body = "".join(f"<table:table-row>{''.join(row)}{empty}</table:table-row>" for row in rows)
    body += f'<table:table-row table:number-rows-repeated="1048000">{empty}</table:table-row>'
    sheet = f'<table:table table:name="a">{body}</table:table>'
    return zipped(
        {"content.xml": f"<office:document-content {spaces}>{sheet}</office:document-content>"}
    )


def cell(value, kind="float", more=""):
    if value is None:
        return "<table:covered-table-cell/>"
    typed = "" if isinstance(value, str) else f'office:value-type="{kind}" office:value="{value}"'
    return f"<table:table-cell {typed} {more}><text:p>{value}</text:p></table:table-cell>"


@pytest.mark.parametrize("header", ["% femelles", "female share"])
def test_a_cell_shown_as_a_percentage(header):
    def as_percent(workbook):
        workbook.active["C2"].number_format = "0.0%"

    rows = [["groupe", "fécondité", header], ["1HM", 4000, 0.45]]
    in_ods = ods(map(cell, rows[0]), [cell("1HM"), cell(4000), cell(0.45, "percentage")])
    for name, content in (("a.xlsx", xlsx(rows, change=as_percent)), ("a.ods", in_ods)):
        upload = read(content, name)
        assert table(upload, "fecundity", "female_share") == [[0.45]] and not upload.all_notes


def test_a_value_merged_down_applies_to_both_rows():
    rows = [
        ["year", "stage", "group", "median"],
        [2019, "adults", "1SW", 10],
        [2020, "adults", None, 8],
    ]
    assert list(numbers(read(xlsx(rows, "C2:C3"), "a.xlsx"))) == [
        "estimates adults 1SW 2019",
        "estimates adults 1SW 2020",
    ]


def test_a_header_merged_above_the_sea_ages_in_each_format():
    titled = xlsx([["Adultes du Léguer"], *TWO_ROWS], "A1:C1", "A2:A3", "B2:C2")
    assert numbers(read(titled, "a.xlsx")) == SPAWNERS
    top = [cell("Année"), cell("Géniteurs", more='table:number-columns-spanned="2"'), cell(None)]
    assert numbers(read(ods(top, *(map(cell, row) for row in TWO_ROWS[1:])), "a.ods")) == SPAWNERS
    old, content = xlwt.Workbook(), io.BytesIO()
    sheet = old.add_sheet("a")
    sheet.write_merge(0, 1, 0, 0, "Année")
    sheet.write_merge(0, 0, 1, 2, "Géniteurs")
    for row, cells in enumerate(TWO_ROWS[1:], start=1):
        for column, value in enumerate(cells):
            if value is not None:
                sheet.write(row, column, value)
    old.save(content)
    assert numbers(read(content.getvalue(), "a.xls")) == SPAWNERS


def test_hidden_sheets_and_formulas_without_values_are_named():
    def hide_a_draft(workbook):
        draft = workbook.create_sheet("Draft")
        draft.append(["Year", "Smolts"])
        draft.append([2019, 1])
        draft.sheet_state = "hidden"

    upload = read(
        xlsx([["Year", "Adults"], [2019, 7], [2020, "=B2*2"]], change=hide_a_draft), "a.xlsx"
    )
    assert numbers(upload) == {"estimates adults 2019": 7}
    assert "[Draft]: This sheet is hidden" in warned(upload) and "empty: B3" in warned(upload)


def test_dates_in_a_workbook():
    rows = [["Date", "Smolts"], [date(2021, 4, 1), 7], [date(2021, 4, 2), 3]]
    assert numbers(read(xlsx(rows), "a.xlsx")) == {"estimates smolts 2021": 10}


def test_a_far_cell_is_passed_over_if_blank_and_else_named():
    def far(value):
        rows = [["Year", "Adults"], [2019, 7]]
        return xlsx(rows, change=lambda workbook: workbook.active.cell(1048576, 28, value))

    assert len(workbooks.read_workbook("a.xlsx", far(" "))[0].rows) == 2
    with pytest.raises(InputError, match="AB1048576"):
        read(far("x"), "a.xlsx")


def test_a_panic_of_the_library_is_a_plain_error(monkeypatch):
    def panic(*_arguments):
        raise type("PanicException", (BaseException,), {})

    monkeypatch.setattr(workbooks, "_by_calamine", panic)
    with pytest.raises(InputError, match="damaged"):
        read(xlsx(TWO_ROWS), "a.xlsx")


@pytest.mark.parametrize(
    ("note", "encoding"),
    [
        ("Паводок", "cp1251"),
        ("Паводок", "koi8-r"),
        ("サケ", "cp932"),
        ("増水", "cp932"),
        ("増水あり", "euc-jp"),
    ],
)
def test_an_unknown_encoding_is_named(note, encoding):
    text = f"zone,note\nA,x\nB,{note}"
    with pytest.raises(InputError, match=r"row 3.*encoding"):
        read(text.encode(encoding), "zones.csv")
    assert table(read(text, "zones.csv"), "zones", "note")[1] == [note]


def test_western_accents_are_not_taken_for_another_encoding():
    note = "créée à l’été « Víðidalsá » Näätämö ±2 m²"
    assert table(read(f"zone;note\nA;{note}".encode("cp1252"), "zones.csv"), "zones", "note") == [
        [note]
    ]
