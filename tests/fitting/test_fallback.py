"""Where the tape cannot run a model, nutpie's own compiler samples the same posterior."""

import numpy as np
import nutpie
import pymc as pm
import pytensor.tensor as pt
import pytest
from scipy.special import gammaln

from salmon_core.common.paths import dashboard_root
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.gradient.native import TESTED_NUTPIE
from salmon_core.fitting.gradient.power_sum import LogPowerSum
from salmon_core.fitting.jobs.job import SamplerSettings
from salmon_core.fitting.jobs.progress import Stage, counting
from salmon_core.fitting.sampling.nuts import sample

SETTINGS = SamplerSettings(draws=4000, thin=2)
LEVELS = [0.05, 0.5, 0.95]


def sampled(graph, data=None):
    stages = []
    fit = sample(graph, SETTINGS, lambda stage, detail="": stages.append(stage), data, jitter=0.3)
    assert fit.convergence.converged
    return fit, stages


def test_only_the_tested_nutpie_can_be_installed():
    assert f'"nutpie=={TESTED_NUTPIE}"' in (dashboard_root() / "pyproject.toml").read_text()


def test_the_notice_gets_through_a_count_of_many_fits():
    heard = []
    for stage in (Stage.COMPILING, Stage.FALLING_BACK):
        counting(lambda *said: heard.append(said), "3/9")(stage)
    assert heard == [(Stage.SAMPLING, "3/9"), (Stage.FALLING_BACK, "3/9")]


@pytest.mark.lengthy
@pytest.mark.slow
def test_another_nutpie_gives_the_posterior_of_the_tape(monkeypatch):
    with pm.Model() as model:
        slope = pm.Normal("slope")
        rate = pm.Deterministic("rate", pt.exp(slope))
        pm.Poisson("seen", rate, observed=pm.Data("counts", np.zeros(2)))
        pm.Potential("hidden", -LogPowerSum(-gammaln(np.arange(9) + 1.0))(slope))
    graph, series = Graph(model, ["rate"]), [{"counts": [4.0, 9, 5]}, {"counts": [1.0, 0, 2]}]
    taped = [sampled(graph, data) for data in series]
    monkeypatch.setattr(nutpie, "__version__", "0.16.11")
    compiled = [sampled(graph, data) for data in series]
    notices = [Stage.FALLING_BACK in stages for _fit, stages in taped + compiled]
    assert notices == [False, False, True, False]  # the second series needs no compiling
    for (ours, _stages), (theirs, _stages) in zip(taped, compiled, strict=True):
        assert ours.posterior["rate"].shape == theirs.posterior["rate"].shape
        first, second = (np.quantile(fit.draws("rate"), LEVELS) for fit in (ours, theirs))
        assert first == pytest.approx(second, abs=0.15 * ours.draws("rate").std())


@pytest.mark.lengthy
@pytest.mark.slow
def test_an_operation_that_the_tape_lacks_is_sampled_against_quadrature():
    with pm.Model() as model:
        pm.Potential("wave", 2 * pt.sin(pm.Normal("x")))
        pm.Exponential("wait", 1)  # with no slope at its start, which nutpie would refuse
    fit, stages = sampled(Graph(model, ["x", "wait"]))
    assert fit.draws("wait").mean() == pytest.approx(1, abs=0.06)
    grid = np.linspace(-8, 8, 4001)
    weights = np.exp(2 * np.sin(grid) - grid**2 / 2)
    expected = np.interp(LEVELS, weights.cumsum() / weights.sum(), grid)
    assert np.quantile(fit.draws("x"), LEVELS) == pytest.approx(expected, abs=0.08)
    assert stages[0] is Stage.FALLING_BACK
