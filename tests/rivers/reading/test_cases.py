"""Invented files that were once misread, each with the value that arithmetic gives."""

from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from salmon_core.rivers.reading.problems import DataError
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.merge import merge
from tests.rivers.reading.reading import numbers, read, table, warned

COUNTED = "counts adults passed"
PARR = {"stage": "parr", "columns": {"pass": "Sweep"}}


@pytest.mark.parametrize(
    ("file", "asked", "expected"),
    [
        (
            "districts-summed.csv",
            {"river": "Brack"},
            {"fishery rod_total 1SW 2018": 41, "fishery rod_total MSW 2018": 17},
        ),
        (
            "districts-summed.csv",
            {"river": None},
            {"Arrow fishery rod_total 1SW 2018": 21, "Corrie fishery rod_total 1SW 2018": 61},
        ),
        (
            "districts-summed.csv",
            {"columns": {"sum": "District"}},
            {"fishery rod_total 1SW 2018": 123},
        ),
        ("nets-only.csv", {}, {"counts adults catch_below 1SW wild 2018": 300}),
        (
            "two-ladders.csv",
            {"columns": {"counter": ["Left bank passage", "Right bank passage"]}},
            {f"{COUNTED} 2021": 110, f"{COUNTED} 2022": 88},
        ),
        (
            "smolts-sampled.csv",
            {"stage": "trap_catch"},
            {"trapping smolts 2021": 3, "trapping smolts 2022": 2},
        ),
        ("units-in-the-cells.csv", {}, {f"{COUNTED} 2019": 410, f"{COUNTED} 2021": 520}),
        ("up-and-down.csv", {"net": True}, {f"{COUNTED} 2021": 25, f"{COUNTED} 2022": 26}),
        ("up-and-down.csv", {"net": False}, {f"{COUNTED} 2021": 30, f"{COUNTED} 2022": 30}),
        (
            "minus-99.csv",
            {"river": None},
            {"Arrow estimates spawners 2020": 380, "Brack estimates spawners 2019": 120},
        ),
        (
            "stream-column.csv",
            {"river": None},
            {f"Arrow {COUNTED} 2019": 410, f"Brack {COUNTED} 2020": 150},
        ),
        (
            "smolt-trap-with-cohort.csv",
            {},
            {"trapping smolts 2021": 40, "trapping smolts 2022": 45},
        ),
        ("own-name-in-header.csv", {"river": "Arrow"}, {"estimates spawners 2019": 410}),
        ("Year,Broodstock\n2020,12", {}, {"counts adults broodstock 2020": 12}),
        (
            "Year,Rod catch,Released (%)\n2020,80,25",
            {},
            {"fishery kept 2020": 60, "fishery released 2020": 20},
        ),
        ("Year,Kept,Released,Total\n2020,5,6,11", {}, {"fishery rod_total 2020": 11}),
        (
            "date,counter,salmon\n2020-05-01,107,5\n2020-05-01,108,-1\n2020-05-02,107,2\n2020-05-03,108,1",
            {},
            {f"{COUNTED} 2020": 7},
        ),
    ],
)
def test_a_file_gives_its_fish(file, asked, expected):
    found = numbers(read(file, **asked))
    assert {key: found.get(key) for key in expected} == expected


@pytest.mark.parametrize(
    ("file", "asked", "name", "columns", "expected"),
    [
        (
            "stations-merged.csv",
            PARR | {"columns": {"station": "Site label", "pass": "Sweep"}},
            "electrofishing",
            "station pass1 pass2 pass3",
            [["Ash-1", 4, 2, 1], ["Elm-1", 6, 3, 1], ["Oak-1", 5, 2, 1]],
        ),
        ("stations-merged.csv", {}, "electrofishing", "pass1", [[4], [6], [5]]),
        (
            "parr-own-headers.csv",
            PARR | {"columns": {"station": "Place code", "pass": "Sweep"}},
            "electrofishing",
            "station pass1 pass2 pass3",
            [["Mill", 4, 2, 1], ["Ford", 3, 1, 0]],
        ),
        (
            "Year,Site,Run 1,Run 2,Run 3\n2020,A,9,4,1",
            {},
            "electrofishing",
            "pass1 pass3",
            [[9, 1]],
        ),
        ("dated-redds.csv", {}, "redds", "year redds", [[2021, 8], [2022, 9]]),
        ("Date,Redds\n2021-12-04,5\n2022-01-09,2", {}, "redds", "year redds", [[2021, 7]]),
        ("one-row-a-redd.csv", {}, "redds", "year redds", [[2021, 2], [2022, 1]]),
        ("cell-past-the-header.csv", {}, "electrofishing", "area_m2", [[120], [150], [90], [95]]),
        ("Year,Kept,Rod days\n2020,5,300", {}, "fishery", "kept rod_days", [[5, 300]]),
        (
            "Date,Water temperature (°C)\n2020-07-01 06:00,18\n2020-07-01 18:00,21",
            {},
            "dated",
            "date measure value",
            [["2020-07-01", "temperature", 19.5]],
        ),
    ],
)
def test_a_file_gives_its_table(file, asked, name, columns, expected):
    assert table(read(file, **asked), name, *columns.split()) == expected


def test_pairs_in_fish_and_ages_with_a_letter():
    assert table(read("spawners-and-recruits.csv"), "stock_recruitment", "stock_unit")[0] == [
        "spawners"
    ]
    pairs = table(
        read("ages-with-a-letter.csv"), "stock_recruitment", "year", "recruits", "stock_log_sd"
    )
    assert len(pairs) == 6 and pairs[0] == pytest.approx([2001, 100 + 400 + 210, 0.1], rel=0.005)
    assert warned(read("minus-99.csv", river=None)).count("missing") == 1


@pytest.mark.parametrize(
    ("file", "asked", "question"),
    [
        ("districts-summed.csv", {}, "rivers"),
        ("up-and-down.csv", {}, "net"),
        ("Date,Ladder,Counter\n2020-05-01,Left,3\n2020-05-02,Right,4", {}, "sum"),
        ("Date,Club,Kept\n2020-05-01,North,3\n2020-05-01,South,4", {}, "sum"),
        ("Year,Adults,Colour\n2020,3,red", {"columns": {"pass": "Colour"}}, "columns"),
        ("Year,Adults\n2020,3", {"columns": {"counter": "Absent"}}, "columns"),
        ("Year,Adults\n2020,3", {"stage": "smolts"}, "columns"),
    ],
)
def test_nothing_is_summed_or_dropped_in_silence(file, asked, question):
    with pytest.raises(DataError) as raised:
        read(file, **asked)
    assert raised.value.problems[0].asks == question


def test_a_fault_down_a_column_is_one_message():
    with pytest.raises(DataError) as raised:
        read("Year,Adults\n" + "".join(f"{2000 + at},-{at + 1}\n" for at in range(20)))
    assert len(str(raised.value).splitlines()) == 1 and "rows 3, 4" in str(raised.value)


def workbook(sheets):
    book, content = Workbook(write_only=True), BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def test_a_sheet_is_chosen():
    content = workbook(
        {x: [["Year", "Kept"], [2020, n]] for x, n in (("Salmon", 5), ("Sea trout", 9))}
    )
    assert numbers(read(content, "a.xlsx")) == {"fishery kept 2020": 5}
    assert numbers(read(content, "a.xlsx", sheets=["sea trout"])) == {"fishery kept 2020": 9}


def stored(upload):
    return merge(River("Aa", {}), upload).river


def test_a_sheet_for_each_month_gives_dated_counts():
    months = {
        x: [["Counter, 2021"], ["Day", "Counter"], [1, 4], [30, 6], [31, None]]
        for x in ("May", "June")
    }
    river = stored(read(workbook(months), "a.xlsx"))
    days = river.table("dated").dropna(subset="value")["date"].tolist()
    assert days == ["2021-05-01", "2021-05-30", "2021-06-01", "2021-06-30"]
    assert river.stored_table("counts")["fish"].tolist() == [20]


def test_like_sheets_are_all_read_once_they_are_explained():
    content = workbook(
        {f"Trap {n}": [["Date", "Smolts caught"], ["2021-05-01", n]] for n in range(1, 14)}
    )
    with pytest.raises(DataError, match="sum=sheet"):
        stored(read(content, "a.xlsx"))
    river = stored(read(content, "a.xlsx", columns={"sum": "sheet"}))
    assert river.table("trapping")["captured"].tolist() == [91]


ROWS = st.lists(
    st.tuples(st.sampled_from(["Aa", "Bb"]), st.integers(2015, 2017), st.integers(1, 12),
              st.sampled_from(["Salmon", "Sea trout"]), st.integers(0, 2000), st.integers(0, 50)),
    min_size=1, max_size=25, unique_by=lambda row: row[:4],
)  # fmt: skip


@settings(max_examples=25)
@given(ROWS, st.sampled_from(["date", "month", "week"]), st.sampled_from(",;\t"), st.booleans())
def test_the_account_adds_up(rows, period, mark, with_total):
    rows = [("Aa", 2014, 6, "Salmon", 1, 1), *rows]
    when = {"date": "{}-{:02}-11", "month": f"{{}}{mark}{{}}", "week": f"{{}}{mark}{{}}"}[period]
    lines = [
        [
            "River",
            period if period == "date" else f"Year{mark}{period}",
            "Species",
            "Kept",
            "Farmed",
        ]
    ]
    lines += [[river, when.format(year, month), *rest] for river, year, month, *rest in rows]
    kept, farmed = (sum(row[at] for row in rows) for at in (4, 5))
    lines += [["Total", "" if period == "date" else mark, "", kept, farmed]] * with_total
    upload = read("\n".join(mark.join(map(str, line)) for line in lines))
    ours = sum(row[4] for row in rows if (row[0], row[3]) == ("Aa", "Salmon"))
    assert {x.header: (x.total, x.stored, x.left_out) for x in upload.account} == {
        "Kept": (kept * (1 + with_total), ours, kept * (1 + with_total) - ours),
        "Farmed": (farmed * (1 + with_total), 0, farmed * (1 + with_total)),
    }
    assert stored(upload).stored_table("fishery")["kept"].sum() == ours
