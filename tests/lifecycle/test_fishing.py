"""The levers on fishing and on hatchery-born breeders."""

from dataclasses import replace

import numpy as np
import pytest

from salmon_core import api
from salmon_core.abundance.answer import surveyed_river
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.lifecycle.answer import project, scenario_basis
from salmon_core.lifecycle.zoned.projection import ZonedProjection


def basis_of(river):
    return scenario_basis(surveyed_river(river), stored_only)


@pytest.mark.parametrize("river", ["Allier", "Nivelle", "Scorff"])
def test_defaults_change_nothing_and_more_killing_means_fewer_fish(river):
    model = basis_of(river).model
    today = model.project({})
    exact = {"catch_rate": today.fishing.caught, "release": today.fishing.released}
    nudged = {key: x + 1e-9 for key, x in exact.items()} | {"hatchery_success": 1 - 1e-9}
    assert model.project(nudged).settled_median == pytest.approx(today.settled_median, abs=1)
    rules = [{"catch_rate": 0}, {"catch_rate": 0.5, "release": 1}, {"catch_rate": 0.5}]
    closed, released, kept = (model.project(x).returns[-1].mean() for x in rules)
    assert closed > released > kept and closed >= today.returns[-1].mean() > kept


def test_a_kill_acts_as_that_much_less_breeding():
    model = basis_of("Allier").model
    fished, start = model.project({"catch_rate": 0.3, "release": 0.8, "stocking": 0}), model.start
    np.testing.assert_allclose(fished.spawners.sum(axis=1), 0.9232 * fished.returns, atol=0.51)
    slope, left = start.parameters.wild_slope * 0.9232, start.spawners / 0.9232
    weaker = replace(start, parameters=replace(start.parameters, wild_slope=slope), spawners=left)
    expected = ZonedProjection(weaker).project({"stocking": 0}).settled_median
    assert fished.settled_median == pytest.approx(expected, rel=0.01)


def test_todays_catch_is_neither_counted_twice_nor_dropped():
    model = basis_of("Scorff").model
    today, closed = model.project({}), model.project({"catch_rate": 0})
    lost = [1 - x.spawners[0].sum() / x.returns[0].sum() for x in (today, closed)]
    assert lost[0] - lost[1] == pytest.approx(today.fishing.killed, abs=0.005) and lost[1] >= 0


def test_the_limit_is_met_by_the_fish_that_anglers_leave(salar):
    basis = basis_of("Scorff")
    found = project(basis, {"catch_rate": 0.4})
    # Anglers pick the older fish, so those that they leave lay fewer eggs than the usual spawner.
    fishing = found.chosen.fishing
    usual = found.chosen.spawners.sum(axis=1) * fishing.spawning("eggs") / fishing.spawning("fish")
    short = (usual < basis.limit.equivalents.spawners).mean(axis=1)
    # The projection draws whole spawners, so a future near the limit may fall on either side.
    np.testing.assert_allclose(found.yearly["p_below"][1:], short[1:], atol=0.005)
    printed = salar("project", "Scorff", "--set", "catch_rate=0.4", "--set", "release=0.5")
    assert printed["median_catch"] == pytest.approx(0.4 * printed["median_returns"])
    assert printed["median_killed"] == pytest.approx(0.535 * printed["median_catch"])
    assert salar("project", "Scorff", "--set", "catch_rate=0.4", "--below", 300)["below"] == 300


def test_how_much_fishing_is_too_much():
    found = api.project("Scorff", solve="catch_rate", risk=0.4)
    risks = [
        api.project("Scorff", levers={"catch_rate": found["enough"] + x})["years"][-1]["p_below"]
        for x in (0, 0.01)
    ]
    assert risks[0] <= 0.4 < risks[1] and "can go up to" in found["answer"]


def test_releasing_a_catch_that_is_not_there_is_pointed_out():
    warnings = api.project("Allier", levers={"release": 1})["warnings"]
    assert any("changes nothing" in x for x in warnings)


@pytest.mark.parametrize("river", ["Allier", "Nivelle"])
def test_poor_breeders_cost_only_a_stocked_river(river):
    model = basis_of(river).model
    stocked = {"stocking": 40_000} if river == "Nivelle" else {}
    runs = [model.project({**stocked, "hatchery_success": x}).returns for x in (1, 0.55, 0)]
    assert runs[0].mean() > runs[1].mean() > runs[2].mean()
    np.testing.assert_array_equal(runs[0][:2], runs[2][:2])  # their young are not back yet
    if river == "Nivelle":
        unstocked = [model.project({"hatchery_success": x}).settled_median for x in (1, 0)]
        assert unstocked[1] == pytest.approx(unstocked[0], rel=0.02)


def test_a_lead_of_stocking_is_tried_under_the_published_successes():
    def typical(**levers):
        return api.project("Allier", levers=levers)["median_returns"]

    basis, poorest = basis_of("Allier"), {"hatchery_success": 0.36}
    holds = project(basis, {"stocking": 0}).stocking_check
    assert holds.lead_then == typical(**poorest) - typical(stocking=0, **poorest)
    assert 0 < holds.lead_then < holds.lead and holds.wild_lead_then < holds.wild_lead / 2
    close = {"stocking": 0, "passage": 1, "survival": 0.19}
    assert "is gone" in " ".join(api.project("Allier", levers=close)["notes"])
    assert project(basis, {"passage": 1}).stocking_check is None
    assert "poor hatchery breeders" in " ".join(api.decide("Allier")["notes"])
