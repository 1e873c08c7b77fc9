import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.lifecycle.by_origin.advice import closed
from salmon_core.lifecycle.by_origin.inputs import river_inputs
from salmon_core.lifecycle.counts import poisson_quantile
from salmon_core.rivers.store.rivers import load_river

# Medians of Brun's table VI.3, each with its tolerance. The thesis's `returns_sd` of 0.57 is not
# reproduced: 0.41 comes from an independent refit.
TABLE_VI_3 = {
    "parr_exponent": (0.44, 0.02), "carrying_capacity": (0.14, 0.01),
    "zone_factor": ([1.66, 1.02], [0.1, 0.05]), "parr_sd": ([0.37, 0.20], 0.03),
    "egg_survival_sd": (1.06, 0.1), "class_effect": ([0.13, -2.37, -0.98], [0.05, 0.05, 0.12]),
    "young_smolt_share": (0.40, 0.15), "year_sd": (0.64, 0.05), "returns_sd": (0.41, 0.04),
}  # fmt: skip
THESIS = {"average_survival": 1}


@pytest.fixture
def model():
    return scenario_basis(load_river("Nivelle"), waiting()).model


def assert_matches_the_thesis(history):
    assert history.fit.convergence.converged
    for name, (published, tolerance) in TABLE_VI_3.items():
        assert (np.abs(np.median(history[name], axis=-1) - published) <= tolerance).all(), name
    assert np.median(history["log_egg_survival"][0]) == pytest.approx(-3.31, abs=0.3)


def adults(model, **scenario):
    return np.median(model.project(scenario, 15).returns[-5:].mean(axis=0))


def test_parr_totals_by_origin():
    inputs = river_inputs(load_river("Nivelle"))
    assert inputs.wild[np.array([1985, 2002, 2008]) - 1985] == pytest.approx(
        [1327, 15232, 5081], rel=2e-3
    )
    assert inputs.stocked[[1, 3]] == pytest.approx([6718, 10078], rel=1e-3)


def test_the_bundled_fit(model):
    assert_matches_the_thesis(model.history)
    assert model.fixed_limit() == pytest.approx(106, rel=0.05)


def test_projections_agree_with_an_independent_implementation(model):
    stocked = [adults(model, **THESIS, **closed(model.history, x)) for x in (0, 0.05, 0.25, 1, 2)]
    assert stocked == pytest.approx([111, 178, 240, 320, 356], rel=0.1)
    passages = [{"fishway": 0.5}, {}, {"passage": 1}, {"steady_egg_survival": 1}]
    assert [adults(model, **THESIS, **x) for x in passages] == pytest.approx(
        [176, 192, 202, 212], rel=0.1
    )
    assert adults(model) == pytest.approx(79, rel=0.1)
    heavy = closed(model.history, 2) | THESIS
    assert adults(model, **heavy, pooled_parr=1) == pytest.approx(255, rel=0.1)
    assert adults(model, **heavy, stocked_survival=np.exp(-1)) == pytest.approx(213, rel=0.1)


@settings(max_examples=10)
@given(st.floats(0, 80_000), st.floats(0, 1), st.floats(0, 1), st.sampled_from([0, 0.5, 1]))
def test_fish_are_conserved(model, stocking, passage, survival, fishway):
    future = model.project(
        {"stocking": stocking, "passage": passage, "survival": survival, "fishway": fishway}, 8
    )
    np.testing.assert_array_equal(future.spawners.sum(axis=1), future.returns)
    assert (
        future.spawners.min() >= 0 and 0 <= future.wild_share.min() <= future.wild_share.max() <= 1
    )
    np.testing.assert_array_equal(
        future.returns[:2], model.project({"survival": survival}, 2).returns
    )


def test_a_closed_dam_lets_nothing_through_and_stocking_carries_its_warning(model, salar):
    assert not model.project({"fishway": 0}).spawners[:, 1:].any()
    assert "upper bound" in salar("project", "Nivelle", "--stocking", 20000)["warnings"][-1]


@pytest.mark.parametrize("mean", [0, 0.1, 2, 3, 40])
def test_poisson_quantiles(mean):
    levels = (np.arange(20_000) + 0.5) / 20_000
    found = poisson_quantile(np.full(len(levels), float(mean)), stats.norm.ppf(levels))
    exact = stats.poisson.ppf(levels, mean)
    assert np.abs(found - exact).max() <= 1 and (found != exact).mean() < 0.05


@pytest.mark.slow
def test_the_tape_equals_pymc():
    from salmon_core.lifecycle.by_origin.model import graph_of
    from tests.gradients import assert_matches_pymc

    assert_matches_pymc(graph_of(river_inputs(load_river("Nivelle"))))
