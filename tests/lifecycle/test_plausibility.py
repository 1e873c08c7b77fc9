"""What a fisheries biologist would expect of any river's scenarios."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from salmon_core import api
from salmon_core.abundance.fitted import surveyed_river
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.lifecycle.plausibility import two_estimates
from salmon_core.lifecycle.saved.answer import saved_basis
from salmon_core.lifecycle.saved.records import list_scenarios
from salmon_core.lifecycle.wording import basis_warnings, scenario_warnings
from salmon_core.lifecycle.zoned.inputs import river_inputs
from salmon_core.lifecycle.zoned.levers import zone_key
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.rivers.store.rivers import load_river
from tests.builders import river_of, yearly_river

FITTED = ["Scorff", "Oir", "Bresle"]


def basis_of(name):
    return scenario_basis(surveyed_river(name), waiting())


@pytest.fixture
def add(tmp_path):
    def store(text, river="Simulated", **options):
        (tmp_path / "table.csv").write_text(text)
        return api.import_river(tmp_path / "table.csv", river, **options)

    return store


def first_returns(model, scenario):
    """The mean yearly gain from the stocked fish themselves, without their descendants."""
    future = model.project(scenario, 12)
    return float((future.returns * (1 - future.wild_share))[-3:].mean())


@pytest.mark.parametrize("name", [*FITTED, "Allier"])
@settings(max_examples=4)
@given(count=st.integers(100, 1_000_000))
def test_a_later_stage_is_worth_at_least_an_earlier_one(name, count):
    model = basis_of(name).model
    keys = [zone_key(stage, model.zones[0]) for stage in ("eggs", "fry")] + ["smolts"]
    eggs, fry, smolts = (first_returns(model, {"stocking": 0, key: count}) for key in keys)
    assert 0 < eggs < fry < 0.05 * count and smolts < 0.05 * count
    # The Allier's study gives both figures, and Salar says that they are out of order.
    warned = "worth less" in " ".join(scenario_warnings(model, {"smolts": count}))
    assert warned == (name == "Allier") and (warned or smolts >= 0.97 * fry)


@pytest.mark.parametrize("name", [*FITTED, "Nivelle"])
def test_releasing_nothing_is_today(name):
    model = basis_of(name).model
    nothing = {x.key: 0 for x in model.levers() if x.kind == "count"}
    np.testing.assert_array_equal(model.project(nothing, 8).returns, model.project({}, 8).returns)


@settings(max_examples=6)
@given(count=st.integers(100, 80_000), fishway=st.sampled_from([0, 1]))
def test_a_few_fry_do_not_make_a_run_in_the_nivelle(count, fishway):
    assert (
        first_returns(basis_of("Nivelle").model, {"stocking": count, "fishway": fishway})
        < 0.01 * count
    )


def test_the_thesis_form_warns_outside_its_range():
    warnings = api.project("Nivelle", stocking=100, levers={"pooled_parr": 0})["warnings"]
    assert "escape the crowding" in " ".join(warnings) and "outside that range" in " ".join(
        warnings
    )


@pytest.mark.parametrize("name", FITTED)
def test_the_two_models_of_a_river_agree(name):
    basis = basis_of(name)
    assert [pair.agree for pair in basis.two_estimates] == [True, True]
    assert basis.model.recruitment().slope.max() < basis.limit.equivalents.eggs_per_spawner


def test_two_models_that_disagree_say_so():
    basis = basis_of("Scorff")
    inflated = replace(basis.curve, posterior={x: 50 * d for x, d in basis.curve.posterior.items()})
    assert not two_estimates(basis.model.recruitment(), river_pairs(basis.river), inflated)[1].agree
    assert "disagree on the juveniles" in basis_warnings(replace(basis, curve=inflated))[-1]


@pytest.mark.parametrize("name", ["Oir", "Nivelle"])
def test_survival_can_be_set_as_a_percentage(name):
    today, halved = (api.project(name, levers=x)["years"] for x in ({}, {"survival_change": -0.5}))
    # The first year is a tenth of the way down, and its fish were born before the change.
    assert halved[0]["q75"] == pytest.approx(0.95 * today[0]["q75"], rel=0.02)
    assert halved[-1]["median"] < 0.5 * today[-1]["median"]


def test_doubtful_declines_and_impossible_return_rates_are_said():
    warnings = " ".join(api.project("Oir", survival=1)["warnings"])
    assert "declined at all is only 6" in warnings and "no salmon river reaches" in warnings
    assert api.project("Scorff")["warnings"] == []


def test_todays_allier_stocks_its_smolts():
    today, without = (
        api.project("Allier", levers=x)["median_returns"] for x in ({}, {"smolts": 0})
    )
    # 240,000 smolts at 0.0481% are 115 adults a year, before their descendants.
    assert 115 < today - without < 160


def test_a_published_river_starts_from_its_latest_counts(add):
    add("year,adults\n" + "".join(f"{year},250\n" for year in range(2019, 2024)), "Allier")
    projected = api.project("Allier")
    assert projected["years"][0]["year"] == 2024 and "still the study's" in projected["warnings"][1]
    assert api.status("Allier")["verdict"] == "below"


@pytest.mark.slow
def test_years_that_the_model_by_origin_cannot_take_go_to_the_zoned_one(add):
    before = api.project("Nivelle", levers={"fishway": 0}, save_as="Closed")
    add("year,adults\n2015,120", "Nivelle")
    projected = api.project("Nivelle")
    assert projected["years"][0]["year"] == 2016 and "zoned life cycle" in projected["warnings"][0]
    (saved,) = list_scenarios("Nivelle")
    assert (
        saved_basis(saved).model.project({"fishway": 0}).settled_median == before["median_returns"]
    )


@pytest.mark.slow
def test_a_dam_without_data_rests_on_stated_figures(add):
    def gain():
        removed, today = (api.project("Simulated", passage=share) for share in (1, 0))
        return removed["median_returns"] / today["median_returns"], " ".join(removed["warnings"])

    add(yearly_river(years=16))
    add("zone\nLow\nHigh", table="zones")
    add("year,zone,area_m2\n1980,Low,50000\n1980,High,50000", table="habitat")
    add("barrier,zone_below,zone_above\nMill,Low,High", table="barriers")
    ratio, warnings = gain()
    assert 1 < ratio < 1.15 and "NOAA" in warnings
    add(
        "barrier,zone_below,zone_above,upstream_passage,smolt_loss\nMill,Low,High,0.95,0.5",
        table="barriers",
    )
    ratio, warnings = gain()
    # Half the river loses half its smolts, so removal adds about a third before any descendants.
    assert 1.2 < ratio < 1.6 and "figure that you gave" in warnings and "NOAA" not in warnings
    river = load_river("Simulated")
    unplaced = river_of(stocking="year,stage,released\n2000,fry,5000").tables
    stocked = river_inputs(replace(river, tables={**river.tables, **unplaced}))
    assert stocked.fry[stocked.years == 2000].tolist() == [[2500, 2500]]  # spread by area


@pytest.mark.slow
def test_noise_with_no_habitat_meets_no_indicator_of_capacity(add):
    noise = np.random.default_rng(0).lognormal([5, 8], 0.5, (20, 2)).round()
    add("year,adults,parr\n" + "".join(f"{2000 + i},{a},{p}\n" for i, (a, p) in enumerate(noise)))
    found = api.status("Simulated", indicators=True)["indicators"]
    assert [found[x]["verdict"] for x in ("population_level", "conservation")] == ["unknown"] * 2
