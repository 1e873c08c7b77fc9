"""Invented rivers. Right is arithmetic by hand, or 20,000 years of the model that made the data."""

import pandas as pd
import pytest

from salmon_core import api
from salmon_core.common.paths import bundled_data
from salmon_core.rivers.reading.problems import DataError
from tests.builders import case_river


def forecast(name):
    found = api.forecast(case_river(name))
    return found, {rule["name"]: rule for rule in found["rules"]}


def latest(status):
    return status["verdict"], status["years"][-1]["attainment"]["median"]


def test_anglers_who_pick_the_older_fish_take_most_of_the_eggs():
    found, rules = forecast("msw-killed")
    assert rules["as_today"]["p_above"] == pytest.approx(0.22, abs=0.04)
    rates = {age: x["catch_rate"] for age, x in found["todays_fishing"]["by_age"].items()}
    assert rates == pytest.approx({"1SW": 0.05, "MSW": 0.5}, abs=0.006)
    assert {year["p_above"] for year in api.status("msw-killed")["years"]} == {0}


def test_releasing_fish_that_are_already_released_spares_none():
    _found, rules = forecast("msw-released")
    assert rules["as_today"]["p_above"] == pytest.approx(0.83, abs=0.03)
    assert rules["release_msw"] == {**rules["as_today"], "name": "release_msw"}


def test_a_blank_catch_takes_the_usual_kill_and_says_so():
    status = api.status(case_river("catch-lapsed"))
    share = status["years"][-1]["attainment"]
    assert latest(status) == ("below", pytest.approx(650 / 800, abs=0.01))
    assert share["q025"] < 0.75 < 0.87 < share["q975"] < 1
    assert "in 2026: the river's usual kill is assumed" in status["warnings"][0]


@pytest.mark.parametrize("name", ["declared-estimate", "spawners-only"])
def test_undeclared_fish_die_however_the_run_is_described(name):
    found, rules = forecast(name)
    assert latest(api.status(name)) == ("below", pytest.approx(600 / 700))
    assert rules["as_today"]["p_above"] == pytest.approx(0.15, abs=0.01)
    assert found["spare_catch"] == pytest.approx(200, abs=5)


def test_a_counter_of_unknown_efficiency_gives_the_same_figure_with_an_interval():
    status = api.status(case_river("declared-counter"))
    assert latest(status) == ("below", pytest.approx(600 / 700, abs=0.005))
    assert 0.05 < status["p_above"] < 0.25 and "no interval" not in status["answer"]


def test_todays_fishing_is_that_of_the_rules_in_force():
    found, rules = forecast("release-since-2025")
    assert rules["as_today"]["killed"] == pytest.approx(24, abs=1.5)
    assert rules["as_today"]["p_above"] == pytest.approx(0.89, abs=0.02)
    assert found["todays_fishing"]["years"] == [2025, 2026]


def test_a_later_limit_waits_for_its_year():
    found, _rules = forecast("limit-next")
    assert found["limit_in_force"]["spawners"] == 600
    assert found["spare_catch"] == pytest.approx(found["years"][0]["q25"] - 600, abs=1)


def assert_agrees_with_the_forecast(projected):
    first = projected["years"][0]
    (coming,) = (x for x in api.forecast(projected["river"])["years"] if x["year"] == first["year"])
    for name in ("q025", "median", "q975"):
        assert first[name] == pytest.approx(coming[name], rel=0.02)
    assert first["p_below"] == pytest.approx(1 - coming["p_above"], abs=0.01)


@pytest.mark.slow
def test_fish_killed_below_the_counter_die_once(tmp_path):
    projected = api.project(case_river("below-counter"))
    assert_agrees_with_the_forecast(projected)
    assert projected["below"] == round(250 / 0.65)
    # The truth is 489, which 25 years of data locate to about a tenth.
    last = projected["years"][-1]
    assert last["q25"] < 489 < last["q75"]
    assert projected["median_returns"] == pytest.approx(489, rel=0.15)

    (tmp_path / "limit.csv").write_text("year,limit_spawners\n2035,500")
    api.import_river(tmp_path / "limit.csv", "below-counter")
    risks = [[x["p_below"] for x in y["years"]] for y in (projected, api.project("below-counter"))]
    doubled = api.project("below-counter", below=2 * projected["below"])["years"]
    assert risks[1][:8] == risks[0][:8]
    assert risks[1][8:] == pytest.approx([x["p_below"] for x in doubled[8:]], abs=0.01)


@pytest.mark.slow
def test_a_year_of_parr_alone_does_not_dilute_the_kill():
    projected = api.project(case_river("parr-later"))
    assert projected["median_returns"] == pytest.approx(362, rel=0.05)
    assert [x for x in projected["notes"] if "lost" in x] == [
        "40% of adults are lost before spawning."
    ]
    assert_agrees_with_the_forecast(projected)


@pytest.mark.slow
def test_an_assumed_catch_rate_widens_a_scenario_as_it_does_the_forecast():
    projected = api.project(case_river("rod-smolts"), save_as="Today")
    assert projected["years"][0]["p_below"] == pytest.approx(0.09, abs=0.03)
    assert_agrees_with_the_forecast(projected)
    assert "30% (10% to 60%)" in " ".join(projected["notes"])
    assert api.scenarios("rod-smolts")["scenarios"][0]["years"] == projected["years"]


@pytest.fixture
def guide(tmp_path):
    """The guide's rod river, with its catches as changed by the test."""

    def store(catches):
        catches.to_csv(tmp_path / "catches.csv", index=False)
        api.import_river(tmp_path / "catches.csv", "Guide")

    for name in ("catch-rate", "limit"):
        api.import_river(bundled_data() / "guide" / f"simulated-{name}.csv", "Guide")
    return pd.read_csv(bundled_data() / "guide" / "simulated-catches.csv", dtype="Int64"), store


def test_a_rivers_own_deaths_after_release_reach_every_answer(guide, tmp_path):
    catches, store = guide
    store(catches)
    (tmp_path / "deaths.csv").write_text("assumption,likely\nrelease_deaths,0.3")
    api.import_river(tmp_path / "deaths.csv", "Guide")
    found, year = api.forecast("Guide"), api.ledger("Guide")["steps"]
    rule = next(x for x in found["rules"] if x["name"] == "catch_and_release")
    assert rule["killed"] == pytest.approx(0.3 * rule["caught"])
    totals = {step["name"]: step["total"] for step in year}
    assert totals["release_deaths"] == pytest.approx(
        0.3 * (totals["caught"] - totals["kept"]), abs=0.1
    )
    assert "30% of released fish die" in " ".join(found["notes"])


def test_a_blank_kept_beside_released_fish_is_no_zero(guide):
    catches, store = guide
    last = int(catches["Year"].iloc[-1])
    catches.loc[catches.index[-1], "Kept 1SW"] = pd.NA
    store(catches)
    status = api.status("Guide")
    assert status["year"] == last - 1 and f"is blank: {last}" in status["warnings"][0]


def test_a_total_that_its_corrected_parts_contradict_is_a_question(guide):
    catches, store = guide
    store(catches.assign(**{"Total catch": catches.iloc[:, 1:].sum(axis=1)}))
    before = api.status("Guide")
    corrected = catches.iloc[-1:].assign(**{"Kept 1SW": 10})
    with pytest.raises(DataError, match=r"total still says \d+\. Which is right\?"):
        store(corrected)
    assert api.status("Guide") == before
    store(corrected.assign(**{"Total catch": corrected.iloc[:, 1:].sum(axis=1)}))
    after = api.ledger("Guide")["years"][-1]["kept"]["median"]
    assert after == 10 + catches["Kept MSW"].iloc[-1]
