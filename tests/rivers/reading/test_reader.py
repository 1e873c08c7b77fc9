import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from salmon_core.common.errors import InputError
from salmon_core.language import using_language
from salmon_core.rivers.reading.cells import grids, limits
from salmon_core.rivers.reading.problems import DataError
from salmon_core.rivers.writing.writer import file_name, to_csv
from tests.builders import read_table

EXPECTED = [[2001, 1250, 0.5], [2002, 830, 12.25], [2003, np.nan, 7]]


def pairs(content, **options):
    frame = read_table("stock_recruitment", content, **options).frame
    return frame[["year", "stock", "recruits"]].to_numpy()


@pytest.mark.parametrize(
    "text",
    [
        "year,stock,recruits\n2001,1250,0.5\n2002,830,12.25\n2003,,7\n",
        "Année;Géniteurs;Recrues\r\n2001;1 250;0,5\r\n2002;830;12,25\r\n2003;-;7\r\n",
        'brood.year,Spawner,Recruit\n2001,"1,250",.5\n2002,830,12.25\n2003,NA,7.0\n',
        "YEARS\tSpawners (n)\tRecruits [fish]\n2001\t1\u00a0250\t0.5\n2002\t830\t12.25\n2003\t\t7",
        "Suivi, rivière; 2024\n\nannée;stock;recrues;météo\n2001;1250;0,5;sec\n;;;\n"
        "2002;830;12,25;\n2003;;7;\nMoyenne;1040;6,6;\nSource : fédération\n",
        "sep=;\nyear;stock;recruits\n2001;1.250;0,5\n2002;830;12,25\n2003;n/a;7\n",
        "Stock,Year,Spawners,Recruits\nA,2001,1250,0.5\nA,2002,830,12.25\nA,2003,,7\n",
        "year stock recruits\n2001  1250 0.5\n2002 830 12.25\n2003 NA 7\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_files_as_people_save_them(text, encoding):
    np.testing.assert_array_equal(pairs(text.encode(encoding)), EXPECTED)


def test_workbook_with_title_text_numbers_and_total():
    workbook, content = Workbook(), io.BytesIO()
    rows = [["Ma rivière"], [], ["Année", "Géniteurs", "Recrues"], [2001, 1250, "0,5"]]
    for row in [*rows, ["2002", 830, 12.25], [2003, None, 7], ["Total", 2080, 19.75]]:
        workbook.active.append(row)
    workbook.save(content)
    np.testing.assert_array_equal(pairs(content.getvalue()), EXPECTED)


@given(
    values=st.lists(st.integers(1, 10**9), min_size=1, max_size=20),
    style=st.sampled_from([(",", ".", ""), (";", ",", " "), ("\t", ".", ","), (";", ",", ".")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_any_numbers_in_any_style(values, style, encoding, ending):
    delimiter, decimal, thousands = style
    marks = str.maketrans({",": thousands, ".": decimal})
    rows = [["Année", "stock", "recrues"]]
    rows += [
        [str(1900 + i), f"{value:,}".translate(marks), f"{value / 100:,.2f}".translate(marks)]
        for i, value in enumerate(values)
    ]
    found = pairs(ending.join(map(delimiter.join, rows)).encode(encoding))
    assert found[:, 1].tolist() == values
    assert found[:, 2].tolist() == [value / 100 for value in values]


@given(st.binary(max_size=200) | st.text('year,stock;\n\t"12.-', max_size=80).map(str.encode))
def test_any_tail_is_read_or_refused_with_a_message(tail):
    try:
        assert pairs(b"year,stock,recruits\n1999,1,2\n" + tail)[0].tolist() == [1999, 1, 2]
    except InputError as error:
        assert "file.csv" in str(error)


def test_every_problem_is_listed_with_its_place():
    text = (
        "Année;Stock;Recrues\n2001;-4;1\n2002;5;douze\n2003;5;1\n2003;6;2\n03;1;1\n;7;7\n2005;1;1"
    )
    with pytest.raises(DataError) as raised:
        pairs(text)
    places = [(problem.row, problem.column) for problem in raised.value.problems]
    assert places == [(2, "Stock"), (3, "Recrues"), (5, "Année"), (6, "Année"), (7, "Année")]


def test_ambiguous_separator_is_refused_until_the_user_answers():
    text = "year\tstock\trecruits\n2001\t1,250\t2,500\n"
    with pytest.raises(DataError, match="--decimal"):
        pairs(text)
    assert pairs(text, decimal=",")[0, 1] == 1.25
    assert pairs(text, decimal=".")[0, 1] == 1250


def test_ambiguous_columns_are_refused_until_mapped():
    text = "year,stock,parr,smolts\n2001,1,2,3\n"
    with pytest.raises(DataError, match="parr, smolts"):
        pairs(text)
    assert pairs(text, columns={"recruits": "SMOLTS"})[0, 2] == 3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"year,stock,recruits\n2001,12,5,30\n", "more cells"),
        (b'year,stock,recruits\n2001,"12,5\n2002,1,2\n', "quotation mark"),
        (b"year,stock,recruits\n2001,inf,1\n", "not a number"),
        (b"year,stock,recruits\n#REF!,1,1\n", "not a number"),
        (b"", "empty"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\xd0\xcf\x11\xe0", "old or password"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR and so on", "neither text"),
    ],
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        pairs(content)


def test_size_limits(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 2)
    with pytest.raises(InputError, match="too large"):
        pairs("year,stock,recruits\n2001,1,1\n2002,1,1\n2003,1,1\n")


def test_units_in_headers():
    sheet = read_table("stock_recruitment", "année;Œufs/m²;Tacons par m²\n2001;5;0,1")
    assert sheet.frame[["stock_unit", "recruits_unit"]].values.tolist() == [
        ["eggs_per_m2", "parr_per_m2"]
    ]
    sheet = read_table("stock_recruitment", "year,eggs per 100 m2,parr per 100 m2\n2001,500,10")
    assert sheet.frame[["stock", "stock_unit"]].values.tolist() == [[500, "other"]]
    assert read_table("habitat", "year,Surface (ha)\n2001,2.5").frame["area_m2"].item() == 25000
    text = "group,fecundity,female share (%)\n1HM,4000,45"
    assert read_table("fecundity", text).frame["female_share"].item() == 0.45


def test_field_oddities_warn_and_impossibilities_refuse():
    header = "year,stage,captured,marked,recaptured_marked\n"
    assert "than caught" in str(read_table("trapping", header + "2016,smolts,10,12,3").notes[0])
    with pytest.raises(DataError, match=r"row 2.*recaptured than were marked"):
        read_table("trapping", header + "2016,smolts,10,5,6")


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", ["=1+1", "'=x", "@a", '-"b";c', "<b>x</b>"])
def test_text_stays_text_through_a_spreadsheet(name, language):
    with using_language(language):
        content = to_csv(pd.DataFrame({"zone": [name], "recent_fry": [1.125]}))
    assert content.decode("utf-8-sig").splitlines()[1].lstrip('"')[0] not in "=@-+"
    assert read_table("zones", content).frame[["zone", "recent_fry"]].values.tolist() == [
        [name, 1.125]
    ]


def test_file_names_are_safe():
    assert file_name("../Léguer: <b>", "adults", extension="csv") == "leguer-b-adults.csv"


def test_pasted_encodings_and_hard_spaces_give_the_same_names():
    content = "zone\nPré\u00a0vert\nForêt\n".encode() + "Léguer\n".encode("cp1252")
    assert read_table("zones", content).frame["zone"].tolist() == ["Pré vert", "Forêt", "Léguer"]


@pytest.mark.parametrize(
    ("cell", "value", "cause"), [("B2", "#DIV/0!", "not a number"), ("XFD1048576", 1, "too large")]
)
def test_error_cells_and_far_cells_of_a_workbook(cell, value, cause):
    workbook, content = Workbook(), io.BytesIO()
    for row in (["year", "stock", "recruits"], [2001, 1, 1]):
        workbook.active.append(row)
    workbook.active[cell] = value
    workbook.save(content)
    with pytest.raises(InputError, match=cause):
        pairs(content.getvalue())


@pytest.mark.parametrize(
    "text",
    [
        "a;b\n1;\nNA;é\n",
        "a;b\n1;2",
        "a;b\n1\n2;3;4\n",
        'a;b\n"1;2"; 3\n\n4;5\n',
        "sep=;\na;b\n1;2\n",
    ],
)
def test_a_long_file_is_cut_into_the_same_cells_as_a_short_one(monkeypatch, text):
    (short,) = grids.read_grids("a.csv", text.encode())
    monkeypatch.setattr(grids, "_LONG_TEXT", 0)
    assert grids.read_grids("a.csv", text.encode())[0].rows == short.rows
