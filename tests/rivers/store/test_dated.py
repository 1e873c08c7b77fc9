"""Dated rows, the yearly figures that follow from them, and seasons that are not over."""

from datetime import date, timedelta

import numpy as np
import pytest
from scipy.stats import norm

from salmon_core import api
from salmon_core.ledger import ledger
from salmon_core.rivers.reading.problems import DataError
from salmon_core.rivers.schema.river import River, so_far
from salmon_core.rivers.store.merge import merge
from salmon_core.rivers.store.rivers import load_river
from tests.builders import assert_same_tables
from tests.rivers.reading.reading import CASES, read

MONTHS = (0, 0, 0, 5, 20, 60, 80, 40, 30, 10, 5, 0)


def monthly(years, months=range(1, 13), header="Year,Month,Counter"):
    return header + "\n" + "".join(f"{y},{m},{MONTHS[m - 1]}\n" for y in years for m in months)


def merged(*texts, river=None, **options):
    for text in texts:
        river = merge(river or River("Aa", {}), read(text, **options)).river
    return river


def counted(river):
    return dict(river.table("counts")[["year", "fish"]].to_numpy().tolist())


def test_a_season_cut_short_is_no_year(salar):
    result = salar("import", CASES / "last-year-cut-short.csv", "--river", "Aa")
    assert "2023 is unfinished" in " ".join(result["warnings"])
    last = salar("abundance", "Aa")["rows"][-1]
    assert last["year"] == 2022 and last["median"] == pytest.approx(250, abs=2)
    salar("mark", "Aa", 2023, "finished")
    assert load_river("Aa").last_year == 2023
    salar("mark", "Aa", 2022, "unfinished")
    assert 2022 not in counted(load_river("Aa"))


def test_each_month_adds_itself_once():
    june = merged(monthly([2020, 2021]), monthly([2022], range(1, 7)))
    july = merged(monthly([2022], [7]), river=june)
    assert so_far(june) == {2022: {"counter": 85}} and so_far(july) == {2022: {"counter": 165}}
    assert not merge(july, read(monthly([2022], [7]))).changes
    whole = merged(monthly([2022], range(8, 13)), river=july)
    assert counted(whole) == {2020: 250, 2021: 250, 2022: 250} and "seasons" not in whole.tables


def test_days_take_the_place_of_their_month():
    river = merged(monthly([2020, 2021]), "Date,Counter\n2021-07-03,50\n2021-07-20,25")
    assert counted(river)[2021] == 250 - 80 + 75


def test_one_day_does_not_take_the_place_of_its_month():
    with pytest.raises(DataError, match=r"only a part of a week or month.*2021-07-01"):
        merged(monthly([2020, 2021]), "Date,Counter\n2021-07-15,12")


def test_a_month_of_a_named_counter_comes_again_and_changes_nothing():
    def at_the_weir(text):
        return text.replace("\n2", "\nWeir,2").replace("Year", "Site,Year")

    river = merged(at_the_weir(monthly([2020, 2021])))
    assert not merge(river, read(at_the_weir(monthly([2021], [7])))).changes


@pytest.mark.parametrize("parts", ["Counter 1SW,Counter MSW", "Counter wild,Counter hatchery"])
def test_a_month_that_is_split_stays_in_its_year(parts):
    river = merged(monthly([2020, 2021]), f"Year,Month,{parts}\n2021,7,70,10")
    assert river.table("counts")["fish"].tolist() == [250, 250]


def test_a_month_split_by_fate_stays_in_the_catch():
    year = monthly([2021], [5, 6], "Year,Month,Rod catch")
    river = merged(year, "Year,Month,Kept,Released\n2021,7,70,10")
    assert river.stored_table("fishery")["rod_total"].tolist() == [160]


@pytest.mark.parametrize("header", ["Angler", "Beat"])
def test_another_angler_or_beat_adds_to_the_day(header):
    first, second = (
        f"Date,{header},Kept,Released\n{rows}"
        for rows in ("2020-04-05,Ann,1,0\n2020-06-15,Bob,2,1", "2020-06-15,Cy,1,0")
    )
    river = merged(first, second, second)
    assert river.stored_table("fishery")[["kept", "released"]].to_numpy().tolist() == [[4, 1]]


def test_a_part_of_a_season_does_not_replace_its_total():
    assert counted(merged("Year,Counter\n2020,400", monthly([2020], [6, 7]))) == {2020: 400}


def test_a_run_may_cross_the_new_year():
    river = merged(
        "setting,value\nseason_first_month,3", "Date,Counter\n2020-11-02,7\n2021-01-15,3"
    )
    assert river.stored_table("counts")[["year", "fish"]].to_numpy().tolist() == [[2020, 10]]


def daily_log(out=()):
    lines = []
    for year in range(2015, 2021):
        fish = np.diff(np.round(1000 * norm.cdf(np.arange(366), 180 + 3 * (year % 3), 30)))
        for day, count in enumerate(fish):
            is_out = year == 2019 and day in out
            lines.append(f"{date(year, 1, 1) + timedelta(day)},{'' if is_out else int(count)}")
    return "Date,Counter\n" + "\n".join(lines)


def test_days_when_the_counter_was_out_are_not_zeros():
    exact = "assumption,likely\ncounter_efficiency,1"
    river = merged(daily_log(out=range(170, 190)), exact)
    run = ledger(river).series("run").summary()
    assert counted(river)[2019] < 760 and run.loc[2018, "q975"] == 1000
    assert run.loc[2019, "q025"] < 1000 < run.loc[2019, "q975"]
    assert run.loc[2019, "median"] == pytest.approx(1000, rel=0.08)
    assert 2019 not in counted(merged(daily_log(out=range(140, 220))))


def rewritten(header, row, first="2019-06-20", last="2019-07-10"):
    """The daily log, through `row(day, fish, is_out)`."""
    days = (line.split(",") for line in daily_log().splitlines()[1:])
    return "\n".join([header, *(row(day, fish, first <= day <= last) for day, fish in days)])


def run_of_2019(text, **options):
    river = merged("assumption,likely\ncounter_efficiency,1", river=merged(text, **options))
    return ledger(river).series("run").summary().loc[2019, "median"]


@pytest.mark.parametrize("words", ["HS,", "counter down,", "0,out of order", "0,En panne", "0,off"])
def test_an_outage_in_words(words):
    text = rewritten("Date,Counter,Status", lambda d, n, out: f"{d},{words if out else n + ',ok'}")
    assert run_of_2019(text) == pytest.approx(1000, rel=0.08)


@pytest.mark.parametrize(
    ("header", "usual", "out", "columns"),
    [
        ("Ladder,Counter", "{0},L,{1}\n{0},R,{1}", "{0},L,\n{0},R,{1}", {"sum": "Ladder"}),
        ("Ladder,Counter", "{0},L,{1}\n{0},R,{1}", "{0},R,{1}", {"sum": "Ladder"}),
        ("Left,Right", "{0},{1},{1}", "{0},,{1}", {"counter": ["Left", "Right"]}),
    ],
)
def test_one_ladder_out_is_not_zero(header, usual, out, columns):
    text = rewritten(f"Date,{header}", lambda d, n, is_out: (out if is_out else usual).format(d, n))
    assert run_of_2019(text, columns=columns) == pytest.approx(2000, rel=0.04)


@pytest.mark.parametrize(("last", "is_a_year"), [("2020-12-31", False), ("2020-07-15", True)])
def test_zeros_to_the_end_of_the_run_are_no_season_but_a_drought_is(last, is_a_year):
    text = rewritten("Date,Counter", lambda d, n, out: f"{d},{0 if out else n}", "2020-06-20", last)
    assert (2020 in counted(merged(text))) == is_a_year


@pytest.mark.parametrize("extension", ["zip", "xlsx"])
def test_an_export_carries_the_dated_rows(tmp_path, extension):
    (tmp_path / "a.csv").write_text(monthly([2020, 2021]) + "2022,4,5\n")
    api.import_river(tmp_path / "a.csv", "Aa")
    api.export_river("Aa", tmp_path / f"aa.{extension}")
    api.import_river(tmp_path / f"aa.{extension}", "Bb")
    assert len(load_river("Bb").table("dated")) == 25
    assert_same_tables(load_river("Aa"), load_river("Bb"))


def test_replacing_a_year_shows_both_figures(tmp_path):
    for fish in (400, 380):
        (tmp_path / "a.csv").write_text(f"Year,Counter\n2020,{fish}")
        result = api.import_river(tmp_path / "a.csv", "Aa")
    assert [(x["year"], x["old"], x["new"]) for x in result["replaced"]] == [(2020, 400, 380)]


@pytest.mark.reference
def test_vichy_imports_as_it_is(reference_data):
    api.import_river(reference_data / "vichy" / "daily.csv", "Vichy")
    totals = [389, 267, 515, 379, 400, 541, 1238, 662, 510, 950, 572, 421, 491, 227, 755, 862]
    assert list(counted(load_river("Vichy")).values()) == totals
    assert "seasons" not in load_river("Vichy").tables
