import numpy as np
import pytest
from scipy import stats

from salmon_core import api
from salmon_core.cli.main import main
from salmon_core.lifecycle.trajectories import Returns, Threshold
from salmon_core.lifecycle.weighing.differences import difference
from salmon_core.rivers.store.rivers import load_river

YEARS = np.arange(2021, 2041)


def test_pairing_takes_out_the_luck_that_both_share():
    random = np.random.default_rng(0)
    luck, gain = random.normal(1000, 200, (20, 20_000)), random.normal(30, 20, 20_000)
    found = difference(Returns(YEARS, luck + gain), Returns(YEARS, luck), Threshold(900))
    assert found.p_positive == pytest.approx(stats.norm.cdf(1.5), abs=0.005)
    assert [found.paired["q025"], found.paired["q975"]] == pytest.approx([-9.2, 69.2], abs=1)
    removed = stats.norm.cdf(-0.5) - stats.norm.cdf(-130 / np.hypot(200, 20))
    assert found.risk_removed == pytest.approx(removed, abs=0.003) and found.falls_behind is None


@pytest.mark.parametrize(("rise", "year"), [(10, 2031), (1, None)])
def test_the_year_of_overtaking(rise, year):
    flat, rising = np.full((20, 5), 500.0), (400.0 + rise * np.arange(20))[:, None] * np.ones(5)
    found = difference(Returns(YEARS, rising), Returns(YEARS, flat), Threshold(0))
    assert (found.falls_behind, found.overtakes) == (2021, year)


def test_costs_add_up_by_hand():
    prices = {"cost_fry": 0.3, "cost_smolts": 2, "cost_barrier": 1e7}
    yearly = 0.3 * load_river("Allier").table("zones")["recent_fry"].sum() + 2 * 240_000
    assert api.project("Allier")["cost"] is None
    today = api.project("Allier", levers=prices)
    assert today["cost"]["total"] == pytest.approx(20 * yearly) and today["cost"]["extra"] == 0
    assert today["years"] == api.project("Allier")["years"]
    late = api.project("Allier", stocking=0, passage=0.5, levers={**prices, "stocking_from": 2019})
    assert late["cost"]["total"] == pytest.approx(5 * yearly + 5e6)
    assert late["cost"]["per_extra_wild_adult"] is None  # it saves money

    dam = api.project("Allier", passage=1, levers={"cost_barrier": 1e7})
    wild = [
        sum(row["median"] for row in x["by_origin"] if row["origin"] == "wild")
        for x in (dam, today)
    ]
    assert dam["cost"]["per_extra_wild_adult"] == pytest.approx(1e7 / (wild[0] - wild[1]), rel=0.2)
    assert dam["cost"]["unpriced"] == ["cost_fry", "cost_smolts"]
    unknown = api.project("Allier", passage=1, stocking=2, levers={"cost_barrier": 1e7})
    assert unknown["cost"]["per_extra_wild_adult"] is None


def test_saved_scenarios_and_decisions_share_one_price_list(salar):
    api.project("Allier", save_as="Today")
    api.project("Allier", passage=1, save_as="Dam")
    priced = api.project("Allier", passage=1, levers={"cost_barrier": 1e7}, save_as="Priced")
    today, dam, _priced = api.scenarios("Allier")["scenarios"]
    assert dam["cost"] == priced["cost"] and today["cost"]["total"] == 0
    assert dam["difference"] == priced["difference"] and dam["difference"]["p_positive"] > 0.99
    options = {
        x["name"]: x for x in salar("decide", "Allier", "--set", "cost_barrier=1e7")["actions"]
    }
    assert options["Remove Poutès"]["cost"] == priced["cost"]


def test_a_comparison_names_the_year_of_a_crossing():
    api.project("Allier", save_as="Today")
    slow = api.project("Allier", stocking=0, passage=1, survival=0.3, save_as="Slow")
    lead = [
        ours["median"] - theirs["median"]
        for ours, theirs in zip(slow["years"], api.project("Allier")["years"], strict=True)
    ]
    year = 2014 + max(index for index, x in enumerate(lead) if x < 0) + 1
    assert f"overtakes it in {year}" in api.scenarios("Allier")["notes"][0]


def test_what_helps_most_is_what_each_scenario_gives(salar):
    found = salar("helps", "Allier")
    gains = [x["difference"]["adults"] for x in found["actions"]]
    assert gains == sorted(gains, reverse=True) and found["actions"][-1]["name"] == "Stop stocking"
    today = api.project("Allier")["median_returns"]
    for action, gain in zip(found["actions"], gains, strict=True):
        assert api.project("Allier", levers=action["levers"])["median_returns"] - today == gain
    scorff = salar("helps", "Scorff")["answer"]  # it has never been stocked
    assert scorff.startswith("“20% more habitat” helps most") and "assumed figure" in scorff


def test_an_action_without_a_price_is_not_shown_as_free(capsys):
    assert main(["helps", "Allier", "--set", "cost_barrier=1e7"]) == 0
    lines = capsys.readouterr().out.splitlines()
    unpriced = next(line for line in lines if "Double the stocking" in line)
    assert unpriced.split()[-2:] == ["–", "–"] and any("+10,000,000" in line for line in lines)
    assert any(line.startswith("Left out of the cost") for line in lines)


def test_a_lever_that_changes_nothing_has_no_chance_of_a_gain():
    found = api.project("Allier", levers={"release": 1}, years=1)
    assert "typical year of 2014," in found["answer"]
    assert "same luck" not in " ".join(found["notes"])
