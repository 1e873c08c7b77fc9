import io
import zipfile

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from salmon_core import api
from salmon_core.language import using_language
from salmon_core.rivers.reading.cells import limits
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.sources import read_content
from salmon_core.rivers.store.rivers import load_river
from salmon_core.rivers.writing import export
from salmon_core.workflow.readiness import readiness
from tests.builders import assert_same_tables, river_of


@pytest.fixture
def load(tmp_path, salar):
    def run(text, *flags, name="file.csv", river="Léguer", status=0):
        (tmp_path / name).write_bytes(text.encode("cp1252") if isinstance(text, str) else text)
        return salar("import", tmp_path / name, "--river", river, *flags, status=status)

    return run


def test_a_river_starts_with_one_sheet_and_grows_by_a_year(load, salar):
    first = "Année;1HM;PHM;Smolts\n2019;120;30;4 500\n2020;90;-;\nTotal;210;30;4500"
    assert load(first, "--dry-run")["tables"] == {"estimates": 4}
    assert len(salar("rivers")["rivers"]) == 7
    load(first)
    second = load("year,MSW,1SW\n2020,12,95\n2021,8,60", river="LEGUER")
    assert second["changes"] == [
        {"table": "estimates", "rows": 4, "added": 3, "changed": 1, "removed": 0}
    ]
    totals = {
        r["year"]: r["median"] for r in salar("abundance", "leguer")["rows"] if r["group"] == "all"
    }
    assert totals == {2019: 150, 2020: 107, 2021: 68}
    assert load("year,MSW\n2021,8")["data_version"] == 2  # nothing new, so no new version
    found = {entry.analysis: entry for entry in readiness(load_river("Léguer"))}
    assert found["Smolts"].available and "no yearly numbers of parr" in found["Parr"].state


@pytest.mark.parametrize(
    ("header", "table"),
    [
        ("brood.year,Spawner,Recruit", "stock_recruitment"),
        ("Année,Géniteurs,Recrues", "stock_recruitment"),
        ("Année,Géniteurs,Tacons", "estimates"),
        ("Année de ponte,Géniteurs,Tacons", "stock_recruitment"),
        ("year,site,pass 1", "electrofishing"),
        ("année,secteur,nids", "redds"),
    ],
)
def test_headers_identify_the_table(load, header, table):
    assert list(load(f"{header}\n2001,20,30")["tables"]) == [table]


def test_what_is_ambiguous_is_asked_and_can_be_answered(load):
    assert "--stage" in load("year,q05,median,q95\n2001,5,10,20", status=2)
    load("year,q05,median,q95\n2001,5,10,20", "--stage", "parr")
    assert load_river("Léguer").table("estimates")["level"].tolist() == [0.9]
    assert "fit none" in load("saison,vus\n2002,7", status=2)
    assert load("saison,vus\n2002,7", "--column", "year=saison", "--column", "adults=vus")["tables"]
    assert "density" in load("Année;Tacons/100 m²\n2001;12,5", status=2)


def test_a_partial_sheet_keeps_other_columns_and_is_checked_with_them(load):
    load("year,stage,captured,marked\n2001,smolts,100,40")
    assert "already stored" in load("year,stage,captured,recaptured\n2001,smolts,100,41", status=2)
    load("year,stage,captured,recaptured\n2001,smolts,100,20")
    assert load_river("Léguer").table("trapping")[
        ["marked", "recaptured_marked"]
    ].values.tolist() == [[40, 20]]


def test_replace_and_outdated_draws(load):
    load("year,stage,draw,value\n2001,eggs,1,5\n2001,eggs,2,6\n2002,eggs,1,7")
    assert "draws for 2001" in load("year,eggs\n2001,50")["warnings"][0]
    assert load_river("Léguer").table("draws")["year"].tolist() == [2002]
    assert load("year,eggs\n2005,1", "--replace")["changes"][0]["removed"] == 1


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_template_can_be_filled_in_and_its_example_is_never_imported(load, language):
    with using_language(language):
        blank, example = export.template(), export.example_workbook()
    assert "no row of data" in load(blank, name="a.xlsx", status=2)
    workbook, content = load_workbook(io.BytesIO(blank)), io.BytesIO()
    workbook["habitat"].append([2001, None, 5000])
    workbook["limites" if language == "fr" else "limits"].append([2001, -1])
    workbook["séries" if language == "fr" else "series"].append([2001, "many"])
    workbook.save(content)
    lines = load(content.getvalue(), name="a.xlsx", status=2).splitlines()
    assert len(lines) == 2 and all("row 2, column" in line for line in lines)
    load(example, name="a.xlsx")
    assert_same_tables(load_river("Léguer"), export.example_river())


@pytest.mark.lengthy
@pytest.mark.slow
def test_what_is_fitted_to_the_example_says_that_it_is_simulated(load):
    load(export.example_workbook(), name="a.xlsx")
    assert "Simulated data" in api.abundance("Léguer")["labels"]


@pytest.mark.parametrize("river", ["Allier", "Nivelle", "Scorff"])
@pytest.mark.parametrize(("extension", "language"), [("zip", "fr"), ("xlsx", "fr"), ("xlsx", "en")])
def test_export_then_import_gives_the_same_river(salar, tmp_path, river, extension, language):
    salar("export", river, "-o", tmp_path / f"out.{extension}", "--lang", language)
    warnings = salar("import", tmp_path / f"out.{extension}", "--river", "Copy")["warnings"]
    # In 2000 and 2001 the Scorff's marked smolts include fish moved up from the second trap.
    assert len(warnings) == (2 if river == "Scorff" else 0)
    assert all("More fish were marked than caught" in warning for warning in warnings)
    assert_same_tables(load_river("Copy"), load_river(river))


@given(
    names=st.lists(
        st.text("='+-@<>*_;,\"é1 \nNA#", max_size=6).map(lambda s: f"{s}z".strip()),
        min_size=1,
        max_size=5,
        unique=True,
    ),
    area=st.floats(0, 1e9).map(lambda x: round(x, 3)),
)
def test_any_text_survives_both_exports(names, area):
    table = river_of(habitat="year,area\n2000,1").tables["habitat"].iloc[[0] * len(names)]
    river = River("x", {"habitat": table.assign(zone=names, area_m2=area).reset_index(drop=True)})
    for name, content in (
        ("a.zip", export.river_zip(river)),
        ("a.xlsx", export.river_workbook(river)),
    ):
        (sheet,) = read_content(name, content, "x", ReadOptions()).sheets
        pd.testing.assert_frame_equal(sheet.frame.reset_index(drop=True), river.tables["habitat"])
    cells = load_workbook(io.BytesIO(content))["habitat"]["B"]
    assert {cell.data_type for cell in cells} == {"s"}


def test_a_river_name_is_only_text(load, salar):
    name = "=L'Aa\"); DROP TABLE rivers; --<b>**x**"
    load("year,adults\n2001,5", river=name)
    assert name in [river["name"] for river in salar("rivers")["rivers"]]
    assert "printable" in load("year,adults\n2001,5", river="  ", status=2)


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize("member", ["../habitat.csv", "/habitat.csv", "a\\..\\..\\habitat.csv"])
def test_members_stay_inside_their_folder(load, member):
    assert "leaves its folder" in load(
        zipped({member: "year,area\n2001,1"}), name="a.zip", status=2
    )


def test_links_out_of_a_folder_are_not_followed(salar, tmp_path):
    (tmp_path / "outside.csv").write_text("year,adults\n2001,5")
    (tmp_path / "river").mkdir()
    (tmp_path / "river" / "series.csv").symlink_to(tmp_path / "outside.csv")
    assert "no row of data" in salar("import", tmp_path / "river", "--river", "x", status=2)


@pytest.mark.parametrize("name", ["a.zip", "a.xlsx"])
def test_what_unpacks_too_large_is_refused_unread(load, monkeypatch, name):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MEGABYTE)
    assert "the limit is 1 MB" in load(zipped({"a.csv": "0" * 2_000_000}), name=name, status=2)
