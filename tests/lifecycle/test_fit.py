from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.fitting.jobs.job import SamplerSettings
from salmon_core.fitting.jobs.progress import silent
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.lifecycle.protocol import History
from salmon_core.lifecycle.zoned import indicators, model, survival
from salmon_core.lifecycle.zoned.inputs import life_cycle_job, river_inputs
from salmon_core.lifecycle.zoned.projection import ZonedProjection
from salmon_core.lifecycle.zoned.replay import never_stocked
from salmon_core.lifecycle.zoned.start import fitted_start
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import load_river
from tests.builders import river_of
from tests.gradients import assert_matches_pymc
from tests.lifecycle.simulation import BARRIERS, TRUTH, ZONED_TRUTH, simulate_river


@pytest.fixture(scope="module", params=[1, 5])
def history(request):
    river = simulate_river(request.param)
    job = replace(life_cycle_job(river), sampler=SamplerSettings(chains=2, tune=400, draws=600))
    with pytest.MonkeyPatch.context() as patch:  # a short run is enough here: no second attempt
        patch.setattr("salmon_core.fitting.fit.Convergence.converged", True)
        return History(river_inputs(river), model.fit(job, silent))


@pytest.mark.lengthy
@pytest.mark.slow
def test_simulated_rivers_recover_their_parameters(history):
    zoned = {**ZONED_TRUTH, "passage_offset": [barrier[-1] for barrier in BARRIERS]}
    truths = TRUTH | (zoned if history.inputs.network.barriers else {})
    assert history.fit.convergence.r_hat < 1.05
    for name, truth in truths.items():
        low, high = np.quantile(history[name], [0.0025, 0.9975], axis=-1)
        assert np.all((low < truth) & (truth < high)), (name, low, high)
    for name in ("survival", "carrying_capacity"):  # and the data, not the prior, found them
        assert np.median(history[name]) == pytest.approx(TRUTH[name], rel=0.35)


@pytest.mark.lengthy
@pytest.mark.slow
def test_fish_are_conserved_in_the_fit_and_in_its_projection(history):
    zones = len(history.inputs.network.zones)
    escaping = history["returns"] - history.inputs.catch[:, None]
    excess = history["spawners"].sum(axis=1) - escaping  # an empty zone counts one spawner
    assert excess.min() > -1e-6 and excess.max() <= zones
    start = fitted_start(history, 500)
    future, again = (ZonedProjection(start).project({"stocking": 0.5}) for _run in range(2))
    np.testing.assert_allclose(
        future.spawners.sum(axis=1), future.returns * (1 - start.share_lost), atol=0.51
    )
    np.testing.assert_array_equal(future.returns, again.returns)


@pytest.mark.lengthy
@pytest.mark.slow
def test_the_share_owed_to_stocking_is_that_of_a_twin_river_never_stocked(history):
    simulate_river(len(history.inputs.network.zones), owed=(owed := []))
    truth, shares = np.mean(owed[-15:]), never_stocked(history).stocking_share
    assert np.quantile(shares, 0.025) < truth < np.quantile(shares, 0.975)
    if history.inputs.network.barriers:  # one zone, all of it stocked, leaves most of 0 to 1 open
        assert np.median(shares) == pytest.approx(truth, abs=0.1)


def bundled_history(name):
    river = load_river(name)
    return History(river_inputs(river), scenario_basis(river, waiting()).fit)


def test_replaying_a_river_that_was_never_stocked_changes_nothing():
    history = bundled_history("Scorff")
    np.testing.assert_allclose(never_stocked(history).returns, history["returns"], rtol=1e-3)


def test_renewal_written_out_for_one_year():
    history = bundled_history("Bresle")
    (_two, young), (_three, old) = history.inputs.lags.items()
    adults, juveniles = history["returns"], history["wild"][:, 0]
    offspring = adults[13] * young * juveniles[11] / (young * juveniles[11] + old * juveniles[10])
    offspring += adults[14] * old * juveniles[11] / (young * juveniles[12] + old * juveniles[11])
    years, ratios = indicators.renewal(history)
    np.testing.assert_allclose(ratios[years == 1994][0], offspring / adults[10], rtol=1e-4)


def test_the_walk_is_drawn_from_its_exact_posterior():
    inputs, random = river_inputs(load_river("Scorff")), np.random.default_rng(0)
    size = len(inputs.years) - inputs.first_modelled
    steps = np.tril(np.ones((size, size)), -1)
    walk = 0.2**2 * (steps - steps.mean(axis=0)) @ (steps - steps.mean(axis=0)).T
    gain, residuals = walk @ np.linalg.inv(walk + 0.3**2 * np.eye(size)), random.normal(size=size)
    draws = survival.draw_walk(
        inputs, np.tile(residuals, (40_000, 1)), np.array(0.3), np.array(0.2), random
    )
    np.testing.assert_allclose(draws.mean(axis=0), gain @ residuals, atol=0.005)
    np.testing.assert_allclose(np.cov(draws.T), walk - gain @ walk, atol=0.002)


@pytest.mark.slow
def test_the_change_point_sum_equals_enumeration_and_the_tape_equals_pymc():
    inputs = river_inputs(simulate_river(5, years=14))
    settings = {
        "life_cycle_priors": "study",
        "homing": "juveniles",
        "survival_model": "early_change",
    }
    graph = model.life_cycle_graph(inputs, settings, {})
    assert_matches_pymc(graph)
    density = graph.bind({})
    at = {name: value[0] for name, value in density.evaluate(density.start[None] + 0.3).items()}
    residuals, size = at["returns_residual"], len(at["returns_residual"])
    prior = [0.5 ** (k + 1) for k in range(size - 1)]
    means = [at["survival_decline"] * (np.arange(size) <= last) for last in range(size)]
    joint = np.append(prior, 1 - sum(prior)) * stats.norm.pdf(
        residuals, means, at["returns_sd"]
    ).prod(axis=1)
    np.testing.assert_allclose(
        np.exp(at["change_point"]) * stats.norm.pdf(residuals, 0, at["returns_sd"]).prod(),
        joint,
        rtol=1e-6,
    )


def test_contradictory_counts_and_lags_are_refused():
    river = simulate_river(5)
    counts = river.table("counts").copy()
    counts.loc[(counts["place"] == "falls") & (counts["year"] == 2000), "fish"] = 5000
    with pytest.raises(InputError, match="In 2000, more adults"):
        river_inputs(River("x", {**river.tables, "counts": counts}))

    def with_settings(text):
        return river_inputs(
            River("x", {**river.tables, **river_of(settings=f"setting,value\n{text}").tables})
        )

    assert with_settings("first_return_lag,2\nlag_weights,3 1").lags == {2: 0.75, 3: 0.25}
    with pytest.raises(InputError, match="lags"):
        with_settings("first_return_lag,4\nlast_return_lag,3")
