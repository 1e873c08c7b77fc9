"""No word of a header is dropped to make a match."""

import math

import pytest
from scipy.stats import lognorm

from salmon_core import api
from salmon_core.recruitment.from_file import file_pairs
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.problems import DataError
from salmon_core.rivers.sources import read_path
from salmon_core.rivers.store.rivers import load_river
from tests.rivers.reading.reading import CASES, numbers, read, table, warned


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("1SW (rod catch)", "fishery rod_total 1SW"),
        ("PHM (captures)", "fishery rod_total MSW"),
        ("Rod catch", "fishery rod_total"),
        ("Saumons conservés", "fishery kept"),
        ("Grilse catch and release", "fishery released 1SW"),
        ("Smolts (stocked)", "stocking smolts"),
        ("Alevins déversés", "stocking fry"),
        ("Smolts (trap)", "trapping smolts"),
        ("Adultes piégés", "trapping adults"),
        ("Counter", "counts adults passed"),
        ("Smolts (wild)", "estimates smolts"),
        ("Female spawners", "estimates spawners female"),
        ("1SW (escapment)", "estimates spawners 1SW"),
        ("Total retour", "estimates adults"),
        ("Tacon 0+", "estimates parr"),
        ("2SW returns", "estimates adults MSW"),
    ],
)
def test_a_header_goes_where_all_its_words_say(header, key):
    assert numbers(read(f"Year;{header}\n2019;41")) == {f"{key} 2019": 41}


@pytest.mark.parametrize(
    "header",
    [
        "1SW (%)", "Adultes (%)", "Parr 1+", "Smolts (2+)", "Tacons >0+", "Parr index",
        "Adults (kg)", "Adults (farmed)", "Smolts [Loire]", "Adults + jacks", "Fry + parr",
        "Return rate", "Adults stocked", "Parr/100 m²",
    ],
)  # fmt: skip
def test_what_is_not_understood_is_left_out_and_named(header):
    upload = read(f"Year;Redds;{header}\n2019;7;41")
    assert list(upload.rows_read()) == ["redds"]
    assert numbers(upload) == {} and f"not used: {header}" in warned(upload)


def test_shares_are_not_fish():
    with pytest.raises(DataError, match="not numbers of fish"):
        read("header-per-cent.csv")
    with pytest.raises(DataError, match="not numbers of fish"):
        read("Year,1SW,MSW\n,%,%\n2019,10,5\n2020,3,4")


def test_the_cases_of_catch_stocking_and_fry():
    assert numbers(read("header-rod-catch.csv"))["fishery rod_total MSW 2019"] == 17
    stocked = numbers(read("header-stocked.csv"))
    assert stocked["stocking smolts 2019"] == 20000 and "estimates smolts 2019" not in stocked
    upload = read("header-fry-and-parr.csv")
    assert numbers(upload)["estimates parr 2019"] == 21000 and "not used: Parr" in warned(upload)
    assert table(read("zeros-in-a-row.csv"), "estimates", "median") == [
        [fish] for fish in (520, 470, 610, 410, 380, 450)
    ]


def test_bare_sea_ages_take_their_meaning_from_the_sheet_or_are_asked_about():
    text = "Year,1SW,MSW\n2019,10,5"
    assert "taken as returning adults" in warned(read(text))
    assert numbers(read(text, "spawners.csv"))["estimates spawners 1SW 2019"] == 10
    assert numbers(read(f"Prises à la ligne\n{text}"))["fishery rod_total 1SW 2019"] == 10
    assert "fishery rod_total MSW 2019" in numbers(read("Year,1SW,MSW,Rod catch\n2019,10,5,15"))
    with pytest.raises(DataError, match="--stage"):
        read(with_eggs := "Année;1HM;PHM;Œufs (millions)\n2019;10;5;0,04")
    assert numbers(read(with_eggs, stage="spawners"))["estimates spawners MSW 2019"] == 5


def test_adults_under_their_smolt_year():
    with pytest.raises(DataError, match="--year-of"):
        read("by-smolt-year.csv")
    moved = numbers(read("by-smolt-year.csv", year_of="smolts"))
    assert (moved["estimates adults 1SW 2018"], moved["estimates adults MSW 2019"]) == (210, 40)
    assert numbers(read("by-smolt-year.csv", year_of="return"))["estimates adults 1SW 2017"] == 210
    assert numbers(read("Smolt year,Smolts,Adults\n2017,5200,250")) == {
        "estimates smolts 2017": 5200
    }
    rates_of_other_years = "Year,Smolts,Adults,Return rate (%)\n2017,5200,250,9\n2018,6100,385,2"
    assert numbers(read(rates_of_other_years))["estimates adults 2017"] == 250


@pytest.mark.parametrize(
    ("ends", "level"),
    [("5%;95%", 0.9), ("q10;q90", 0.8), ("Lower 90% CI;Upper 90% CI", 0.9), ("2,5 %;97,5 %", 0.95),
     ("IC 80% inf;IC 80% sup", 0.8), ("Lower 95%;Upper 95%", 0.95)],
)  # fmt: skip
@pytest.mark.parametrize("value", ["Adults", "median"])
def test_the_level_of_an_interval(ends, level, value):
    (sheet,) = read(f"Year;{value};{ends}\n2019;100;80;130", stage="adults").sheets
    found = sheet.frame.fillna({"level": 0.95})[["lower", "median", "upper", "level"]]
    assert found.to_numpy().tolist() == [[80, 100, 130, level]]


def test_ends_that_bound_no_central_interval_are_refused():
    with pytest.raises(DataError, match="two ends"):
        read("Year,Adults,5%,97.5%\n2019,100,80,130")


@pytest.mark.parametrize("error", ["CV;0,2", "CV (%);20", "Smolts SE;800"])
def test_a_cv_or_a_standard_error_becomes_an_interval(error):
    header, cell = error.split(";")
    upload = read(f"Year;Smolts;{header}\n2019;4000;{cell}")
    ((lower, upper),) = table(upload, "estimates", "lower", "upper")
    implied = lognorm(s=math.log(upper / lower) / 3.92, scale=4000)
    assert implied.std() / implied.mean() == pytest.approx(0.2, rel=1e-3)
    assert lower * upper == pytest.approx(4000**2)


def test_one_yearly_sheet_feeds_several_tables():
    upload = read(
        "Year,Adults,Fry stocked,Rod catch,Area (ha),Latitude\n"
        "2019,310,5000,40,2.5,48\n2020,280,,35,2.5,48\n2021,200,6000,,3,48"
    )
    assert upload.rows_read() == {
        "estimates": 3,
        "stocking": 2,
        "fishery": 2,
        "habitat": 2,
        "settings": 1,
    }
    assert table(upload, "habitat", "year", "area_m2") == [[2019, 25000], [2021, 30000]]


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ("2019,0.4,", "Fewer than one fish"),
        ("2019,10,30", "more spawners"),
        ("2019,10,\n2020,1200,", "hundred-fold"),
        ("2045,10,", "future"),
        ("2019,1e12,", "more than any river"),
    ],
)
def test_the_implausible_is_warned_of(rows, doubt):
    (note,) = read(f"Year,Adults,Spawners\n{rows}").all_notes
    assert doubt in note.text


def test_a_limit_and_an_import_read_a_file_alike():
    api.import_river(CASES / "calendar-counts.csv", "Aa")
    stored = river_pairs(load_river("Aa"))
    pairs, _notes = file_pairs(CASES / "calendar-counts.csv", ReadOptions())
    assert (len(pairs.years), pairs.stock[0], pairs.recruits[0]) == (22, 710, 9679)
    assert (pairs.stock == stored.stock).all() and (pairs.recruits == stored.recruits).all()


def test_a_run_is_not_taken_for_the_recruits_of_its_own_spawners(tmp_path):
    rows = "".join(f"{2000 + n},{100 + n},{150 + n % 3 * 20}\n" for n in range(8))
    (path := tmp_path / "a.csv").write_text(f"year,spawners,returns\n{rows}")
    with pytest.raises(DataError, match="calendar year"):
        file_pairs(path, ReadOptions())
    assert file_pairs(path, ReadOptions({"recruits": "returns"}))[0].share_a_unit


def test_another_models_data_are_named_as_such():
    with pytest.raises(DataError, match="other than LOGRAMI's") as raised:
        read("list(N=3, y=c(1,2,3))", "data.R")
    assert "S_juv" not in str(raised.value)


def test_the_observatorys_summary_tables(reference_data):
    folder = reference_data / "ore-diapfc"
    for path in (folder / "CIEM").glob("Table*.csv"):
        if path.name.startswith("Table9"):
            found = numbers(read_path(path, "Aa", ReadOptions()))
            assert found and not any("adults" in key for key in found)
        else:
            with pytest.raises(DataError, match=r"not numbers of fish|--stage"):
                read_path(path, "Aa", ReadOptions())
    summaries = {p.parent.name: read_path(p, "Aa", ReadOptions()) for p in folder.glob("*/Bilan*")}
    assert len(summaries) == 4
    assert all(any("spawners MSW" in key for key in numbers(x)) for x in summaries.values())
