import numpy as np
import pymc as pm
import pytensor.tensor as pt
import pytest
from scipy import stats

from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.jobs.job import SamplerSettings
from salmon_core.fitting.jobs.progress import Stage, silent
from salmon_core.fitting.sampling.nuts import sample
from tests.gradients import assert_matches_pymc

pytestmark = pytest.mark.slow


def test_distributions_and_transforms():
    with pm.Model() as model:
        rate, share = pm.Gamma("rate", 2, 3), pm.Beta("share", 2, 5, shape=3)
        spread, bounded = pm.HalfCauchy("spread", 1), pm.Uniform("bounded", -2, 5)
        parts = pm.Dirichlet("parts", pt.stack([rate, spread, 2.0]))
        pm.StudentT("heavy", 4, mu=bounded, sigma=spread)
        pm.Logistic("logistic", 0, 1)
        pm.Poisson("fish", rate * parts, observed=[0, 3, 40])
        pm.Binomial("marks", [5, 0, 9], share, observed=[0, 0, 9])
        pm.NegativeBinomial("redds", mu=rate, alpha=spread, observed=[0, 7])
        pm.LogNormal("area", bounded, spread, observed=[0.2, 30])
    assert_matches_pymc(Graph(model, ["rate"]))


def test_indexing_sums_and_branches():
    with pm.Model() as model:
        x = pm.Normal("x", shape=(3, 4))
        scattered = pt.zeros(3)[np.array([0, 2, 2, 2])].inc(x[1])
        replaced = x[np.array([0, 2]), np.array([1, 3])].set(pt.tanh(x[0, :2]))
        terms = [
            scattered**3,
            replaced.T.cumsum(axis=0).max(axis=1),
            pt.concatenate([x.ravel()[::5], [2.0]]).prod(),
            pt.switch(x > 0, pt.log(x), pt.expm1(x)),  # the branch not taken is NaN
            pt.clip(x, -0.1, 0.1) + abs(x) ** x[0] + pt.erfc(x) + pt.log1mexp(-(x**2)),
        ]
        pm.Potential("terms", sum(pt.sqrt(1 + term**2).sum() for term in terms))
    assert_matches_pymc(Graph(model, ["x"]))


def test_an_unknown_operation_is_an_error_and_not_a_wrong_number():
    with pm.Model() as model:
        pm.Potential("wave", pt.sin(pm.Normal("x")))
    with pytest.raises(NotImplementedError, match="Sin"):
        Graph(model, ["x"]).bind({})


def test_sampling_a_conjugate_model_with_swapped_data():
    with pm.Model() as model:
        counts = pm.Data("counts", np.zeros(2))
        pm.Poisson("seen", pm.Gamma("rate", 2, 1), observed=counts)
    graph, data = Graph(model, ["rate"]), {"counts": [4.0, 9, 5]}
    fit, again = (sample(graph, SamplerSettings(draws=2000), silent, data) for _run in range(2))
    assert fit.convergence.converged and not fit.convergence.retried
    expected = stats.gamma(20, scale=1 / 4).ppf([0.025, 0.5, 0.975])
    assert np.quantile(fit.draws("rate"), [0.025, 0.5, 0.975]) == pytest.approx(expected, rel=0.03)
    np.testing.assert_array_equal(fit.draws("rate"), again.draws("rate"))


def test_a_poor_fit_is_retried_once_and_then_admits_it():
    with pm.Model() as model:
        pm.Normal("x")
    stages = []
    fit = sample(
        Graph(model, ["x"]),
        SamplerSettings(tune=50, draws=20),
        lambda stage, detail="": stages.append(stage),
    )
    assert fit.convergence.retried and not fit.convergence.converged
    assert list(dict.fromkeys(stages)) == [Stage.SAMPLING, Stage.RETRYING]


def test_a_longer_run_is_granted_once():
    with pm.Model() as model:
        pm.Normal("x")
    longer = SamplerSettings(draws=1500)
    fit = sample(Graph(model, ["x"]), SamplerSettings(), silent, lengthen=lambda _fit: longer)
    assert fit.posterior["x"].shape == (4, 1500) and not fit.convergence.retried
