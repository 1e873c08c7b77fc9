"""Each check fires on its fault and seldom without, on posteriors that a fit would give."""

import numpy as np
import pytest
from scipy import signal

from salmon_core.recruitment.diagnostics.checks import check_fit
from salmon_core.recruitment.diagnostics.drift import find_drift
from salmon_core.recruitment.posterior import Observed, Posterior
from tests.builders import pairs_csv, simulated_pairs

YEARS, SERIES = np.arange(1990, 2020), 200


def ricker_posterior(random, residuals, draws=200):
    """Exact under flat priors, since log(R/S) is a straight line in S."""
    stock = random.uniform(100, 2500, len(YEARS))
    design = np.column_stack([np.ones(len(YEARS)), -stock])
    logs = design @ [np.log(4), 4 / (1500 * np.e)] + residuals
    best, squares = np.linalg.lstsq(design, logs)[:2]
    sigma = np.sqrt(squares / random.chisquare(len(YEARS) - 3, draws))
    errors = random.multivariate_normal([0, 0], np.linalg.inv(design.T @ design), draws)
    log_alpha, beta = (best + sigma[:, None] * errors).T
    alpha = np.exp(log_alpha)
    values = {"alpha": alpha, "kappa": alpha / (np.maximum(beta, 1e-9) * np.e), "sigma": sigma}
    return Posterior("ricker", Observed(YEARS, stock, stock * np.exp(logs)), values, draws)


def drifts(fault):
    random = np.random.default_rng(0)
    noise = random.normal(0, 0.4, (SERIES, len(YEARS)))
    return [find_drift(ricker_posterior(random, one + fault)) for one in noise]


def test_a_sound_series_seldom_alarms():
    print(share := np.mean([x.trend or x.shift for x in drifts(0)]))
    assert share <= 0.05


def test_a_steady_fall_to_a_quarter_is_caught():
    found = drifts(np.linspace(0, -np.log(4), len(YEARS)))
    print(share := np.mean([x.trend and x.falling for x in found]))
    assert share >= 0.9


@pytest.mark.parametrize(("factor", "year"), [(1 / 3, 2005), (3, 2005), (1 / 20, 2016)])
def test_a_step_is_caught_and_dated(factor, year):
    found = drifts(np.log(factor) * (year <= YEARS))
    print(share := np.mean([x.shift and x.falling == (factor < 1) for x in found]))
    assert share >= 0.9 and np.median([x.shift_year for x in found]) == year


@pytest.mark.parametrize("rho", [0, 0.5])
def test_the_interval_of_the_correlation_covers_the_truth(rho):
    random = np.random.default_rng(0)
    noise = signal.lfilter([0.3], [1, -rho], random.standard_normal((SERIES, 60)))[:, 30:]
    found = [check_fit(ricker_posterior(random, one)).autocorrelation for one in noise]
    print(covered := np.mean([x["q025"] <= rho <= x["q975"] for x in found]))
    width = np.median([x["q975"] - x["q025"] for x in found])
    bartlett = 2 * 1.96 * np.sqrt((1 - rho**2) / len(YEARS))
    assert covered >= 0.9 and width == pytest.approx(bartlett, rel=0.15)


@pytest.mark.slow
def test_a_limit_in_force_that_was_fitted_over_a_fall_says_so(tmp_path, salar):
    stock, recruits = simulated_pairs()
    recruits[20:] = (recruits[20:] / 2.2).round()
    stock[:3], recruits[:3] = [20, 40, 60], [75, 150, 230]
    rows = pairs_csv(stock, recruits).replace("stock,recruits", "spawners,recruits")
    (path := tmp_path / "stock_recruitment.csv").write_text(rows)
    salar("import", path, "--river", "Fallen")
    result = salar("status", "Fallen")
    assert result["limit_in_force"]["basis"] == "fitted"
    assert any("fewer recruits" in warning for warning in result["warnings"])


@pytest.mark.slow
@pytest.mark.parametrize("collapse", [1, 20])
def test_a_collapse_is_said_beside_the_limit(collapse, tmp_path, salar):
    stock, recruits = simulated_pairs()
    recruits[20:] /= collapse
    (path := tmp_path / "pairs.csv").write_text(pairs_csv(stock, recruits))
    result = salar("limit", path, "--curve", "ricker")
    warned = any("2000, the same stock has given fewer" in x for x in result["warnings"])
    assert warned == (result["checks"]["p_shift"] < 0.02) == (collapse > 1)
