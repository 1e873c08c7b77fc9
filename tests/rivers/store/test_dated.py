"""Dated rows, the yearly figures that follow from them, and seasons that are not over."""

from datetime import date, timedelta

import numpy as np
import pytest
from scipy.stats import norm

from salmon_core import api
from salmon_core.ledger import ledger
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
