from itertools import product

import numpy as np
import pytest
from scipy import optimize, special, stats

from salmon_core.recruitment import model as recruitment
from salmon_core.recruitment.curves import CURVES, log_median, peak_stock
from salmon_core.recruitment.diagnostics.checks import replicate
from salmon_core.recruitment.posterior import Observed, Posterior
from salmon_core.recruitment.reference_points import reference_points
from salmon_core.recruitment.settings import ERRORS, RecruitmentModel
from tests.gradients import assert_matches_pymc

YEARS = np.array([2000, 2001, 2002, 2005, 2006, 2008, 2009])
STOCK, RECRUITS = (
    np.array([3.0, 9, 5, 20, 12, 7, 30]),
    np.array([0.05, 0.2, 0.04, 0.15, 0.3, 0.06, 0.1]),
)
OBSERVED = Observed(YEARS, STOCK, RECRUITS, regime_year=2003)
VALUES = {
    "alpha": 0.04,
    "kappa": 0.2,
    "sigma": 0.4,
    "b": -0.3,
    "lambda": 0.35,
    "p": 0.3,
    "rho": -0.6,
}
NEEDS = {
    "mixture": ["lambda", "p"],
    "regime": ["lambda"],
    "stock-variance": ["b"],
    "ar1": ["rho"],
    "iid": [],
}


def posterior(error, draws=1, observed=OBSERVED, **changed):
    names = [
        "alpha",
        "kappa",
        "sigma",
        *(name for part in error.split("+") for name in NEEDS[part]),
    ]
    return Posterior(
        "ricker", observed, {n: np.full(draws, (VALUES | changed)[n]) for n in names}, draws
    )


def enumerated(values):
    """The likelihood as a sum, over every sequence of regimes, of a multivariate normal."""
    sd = values["sigma"] * (STOCK / stats.gmean(STOCK)) ** values.get("b", 0)
    covariance = np.outer(sd, sd) * values.get("rho", 0.0) ** np.abs(YEARS[:, None] - YEARS)
    median = values["alpha"] * STOCK * np.exp(-values["alpha"] * STOCK / (values["kappa"] * np.e))
    factor, share, total = values.get("lambda", 1), values.get("p", 3 / 7), 0
    for poor in map(np.array, product([0, 1], repeat=7) if "p" in values else [YEARS < 2003]):
        weight = stats.bernoulli(share).pmf(poor).prod() if "p" in values else 1
        mean = np.log(median * factor**poor / (1 + share * (factor - 1)))
        total += weight * stats.multivariate_normal(mean, covariance).pdf(np.log(RECRUITS))
    return np.log(total / RECRUITS.prod())


@pytest.mark.parametrize("error", ERRORS)
def test_the_summed_out_likelihood_equals_enumeration(error):
    found = posterior(error)
    assert found.pointwise().sum() == pytest.approx(
        enumerated({n: v[0] for n, v in found.values.items()})
    )


@pytest.mark.slow
@pytest.mark.parametrize("error", ["mixture", "mixture+stock-variance+ar1", "regime+ar1"])
def test_the_sampled_density_is_that_likelihood_times_the_stated_priors(error):
    model = RecruitmentModel("ricker", error, "uniform", (0.01, 0.1), (0.05, 2), regime_year=2003)
    graph, data = recruitment.graph_of(model, OBSERVED), recruitment.model_data(model, OBSERVED)
    assert_matches_pymc(graph, data)
    density = graph.bind(data)

    def on_flat_scales(point):
        found = {name: value[0] for name, value in density.evaluate(point[None]).items()}
        logged = ["lambda", *(["sigma"] if "b" in found else [])]
        return np.array([np.log(v) if name in logged else v for name, v in found.items()])

    def excess(point):
        values = {name: value[0] for name, value in density.evaluate(point[None]).items()}
        jacobian = np.linalg.slogdet(optimize.approx_fprime(point, on_flat_scales))[1]
        return density.log_density.value_and_gradient(point)[0] - enumerated(values) - jacobian

    points = density.start + np.random.default_rng(0).uniform(-0.3, 0.3, (3, len(density.start)))
    assert np.ptp([excess(point) for point in points]) < 1e-4


@pytest.mark.parametrize("curve", CURVES)
def test_alpha_is_the_slope_and_kappa_the_maximum(curve):
    values = {"alpha": 0.04, "kappa": 0.2} | ({"gamma": -0.3} if curve == "deriso-schnute" else {})
    stock = np.geomspace(1e-6, 1e7, 100_000)
    median = np.exp(log_median(curve, np.log(stock), values))
    assert (median[0] / stock[0], median.max()) == pytest.approx((0.04, 0.2), rel=1e-4)
    assert (peak_stock(curve, values) or stock[-1]) == pytest.approx(
        stock[median.argmax()], rel=1e-3
    )


@pytest.mark.parametrize("error", ["mixture+stock-variance+ar1", "regime"])
def test_risk_and_residuals_against_simulated_series(error):
    many = posterior(error, 40_000)
    series = replicate(many)
    np.testing.assert_allclose(
        many.risk(STOCK[3:], 0.5), (series[3:] < 0.1).mean(axis=1), atol=0.01
    )
    scores = [
        posterior(error, 1, Observed(YEARS, STOCK, one, 2003)).standardised_residuals()[:, 0]
        for one in series.T[:2000]
    ]
    assert stats.kstest(np.ravel(scores), "norm").pvalue > 0.01


def test_ricker_reference_points_in_closed_form():
    alpha, kappa, sigma = 4.0, 1500.0, 0.5
    beta, found = alpha / (kappa * np.e), posterior("iid", alpha=alpha, kappa=kappa, sigma=sigma)
    for basis, slope in (("median", alpha), ("mean", alpha * np.exp(sigma**2 / 2))):
        rate = 1 - special.lambertw(np.e / slope).real
        expected = {"U_MSY": rate, "S_MSY": rate / beta, "S_max": 1 / beta}
        expected["S_gen"] = -special.lambertw(-rate / slope).real / beta
        points = reference_points(found, basis).points
        assert {name: point["median"] for name, point in points.items()} == pytest.approx(
            expected, rel=1e-3
        )
    assert reference_points(posterior("iid", alpha=0.8), "median").p_no_surplus == 1
