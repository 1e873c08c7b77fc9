import numpy as np
import pytest
from scipy import special, stats

from salmon_core import api
from salmon_core.abundance.fitted import with_surveys
from salmon_core.recruitment.limit import Criterion, find_limit, yearly_status
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.posterior import Observed, Posterior
from salmon_core.rivers.store.rivers import load_river
from tests.builders import pairs_csv, simulated_pairs
from tests.quadrature import quadrature_limit

OBSERVED = np.array([1.0, 50.0])


def known(curve, sigma):
    """A posterior with no doubt: alpha 0.05 and kappa 0.2."""
    values = {"alpha": np.array([0.05]), "kappa": np.array([0.2]), "sigma": np.array([sigma])}
    return Posterior(curve, Observed(np.array([1, 2]), OBSERVED, OBSERVED), values, 1000)


def test_beverton_holt_limit_in_closed_form():
    needed = 0.5 * np.exp(0.4 * stats.norm.ppf(0.75))  # the median, as a share of kappa
    limit = find_limit(known("beverton-holt", 0.4), Criterion(), OBSERVED)
    assert limit.stock == pytest.approx(0.2 / 0.05 * needed / (1 - needed), rel=1e-4)
    assert (limit.upper_crossing, limit.lowest_risk_stock, limit.extrapolated) == (
        None,
        None,
        False,
    )


def test_ricker_crosses_twice_at_the_branches_of_lambert_w():
    needed, peak = 0.5 * np.exp(0.4 * stats.norm.ppf(0.75)), 0.2 * np.e / 0.05
    crossings = [-peak * special.lambertw(-needed / np.e, branch).real for branch in (0, -1)]
    limit = find_limit(known("ricker", 0.4), Criterion(), OBSERVED)
    assert [limit.stock, limit.upper_crossing] == pytest.approx(crossings, rel=1e-4)


def test_no_limit_gives_the_lowest_risk_and_where_it_lies():
    limit = find_limit(known("ricker", 1.5), Criterion(), OBSERVED)
    assert limit.stock is None
    assert limit.lowest_risk == pytest.approx(stats.norm.cdf(np.log(0.5) / 1.5), abs=1e-5)
    assert limit.lowest_risk_stock == pytest.approx(0.2 * np.e / 0.05, rel=0.01)


def test_a_narrow_dip_under_the_accepted_risk_is_found():
    lowest = stats.norm.cdf(np.log(0.5) / 1.5)
    assert find_limit(known("ricker", 1.5), Criterion(lowest + 1e-4), OBSERVED).stock is not None


@pytest.mark.parametrize(
    ("river", "curve", "mass"),
    [("Nivelle", curve, mass) for curve in ("beverton-holt", "ricker") for mass in (0.5, 0.8, 0.95)]
    + [
        ("Scorff", "beverton-holt", 0.8),
        ("Scorff", "ricker", 0.8),
        ("Bresle", "beverton-holt", 0.8),
    ],
)
def test_bundled_limits_agree_with_quadrature(river, curve, mass):
    pairs = river_pairs(with_surveys(load_river(river)))
    result = api.conservation_limit(river, curve=curve, prior=str(mass))
    ranges = result["alpha_range"], result["kappa_range"]
    exact = quadrature_limit(pairs.stock, pairs.recruits, curve, mass, *ranges)
    assert result["conservation_limit"] == (exact and pytest.approx(exact, rel=0.05))


def test_a_limit_beyond_the_data_says_so_first():
    result = api.conservation_limit("Oir")
    assert result["outside_observed"]
    assert "do not locate a limit" in result["answer"] and "candidate" not in result["answer"]


def test_status_is_the_lognormal_tail():
    status = yearly_status(river_pairs(load_river("Nivelle")), 5.5)
    assert status.loc[2004, "p_met"] == pytest.approx(
        stats.norm.sf(np.log(5.5 / 5.297) / 0.09), abs=1e-3
    )


def test_derived_pairs_by_hand():
    scorff, bresle = (river_pairs(load_river(name)) for name in ("Scorff", "Bresle"))
    assert scorff.recruits[0] == pytest.approx(9926 / 200_811)  # the parr of 1995
    assert scorff.stock[0] == pytest.approx(
        (465 * 0.45 * 3485 + 53 * 0.8 * 5569) / 200_811, rel=0.04
    )
    assert bresle.recruits[-1] == pytest.approx((0.83 * 1857 + 0.17 * 2674) / 272_500, rel=0.02)
    assert bresle.years[-1] == 2011 and 1986 not in bresle.years  # no smolts in 1988 or 1989


@pytest.mark.slow
def test_a_file_in_any_units_recovers_the_truth_and_matches_quadrature(tmp_path):
    stock, recruits = simulated_pairs()
    results = []
    for scale in (1, 1000):
        path = tmp_path / f"{scale}.csv"
        path.write_text(pairs_csv(stock * scale, recruits * scale) + "2020,0,5\n2021,7,\n")
        results.append(api.conservation_limit(path, curve="ricker"))
    result, scaled = results
    assert (result["n"], result["left_out"], result["converged"]) == (30, [32, 33], True)
    for name, truth in {"alpha": 4, "kappa": 1500, "sigma": 0.3}.items():
        assert result["parameters"][name]["q025"] < truth < result["parameters"][name]["q975"]
    exact = quadrature_limit(
        stock, recruits, "ricker", 0.8, result["alpha_range"], result["kappa_range"]
    )
    assert result["conservation_limit"] == pytest.approx(exact, rel=0.05)
    assert scaled["conservation_limit"] == pytest.approx(1000 * exact, rel=0.05)
