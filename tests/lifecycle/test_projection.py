import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.special import expit, logit

from salmon_core.common.errors import InputError
from salmon_core.common.paths import bundled_data
from salmon_core.lifecycle.counts import binomial_quantile
from salmon_core.lifecycle.exploration import least_sufficient
from salmon_core.lifecycle.trajectories import Threshold
from salmon_core.lifecycle.zoned.advice import STUDY_SCENARIOS
from salmon_core.lifecycle.zoned.network import build_network
from salmon_core.lifecycle.zoned.projection import ZonedProjection
from salmon_core.lifecycle.zoned.published import rebuild_start
from salmon_core.rivers.reading.bundled import read_bundled

ALLIER = read_bundled(bundled_data() / "rivers" / "Allier")
FULL = ZonedProjection(rebuild_start(ALLIER))
SMALL = ZonedProjection(rebuild_start(ALLIER, size=300))
STARTS = ("stocking_from", "passage_from", "survival_from")
shares = st.floats(0, 1)


@pytest.mark.parametrize(
    ("name", "median", "risk"),
    [
        ("stop_stocking", 455, 0.60),
        ("dam_50", 541, 0.50),
        ("dam_100", 641, 0.39),
        ("survival_50", 1055, 0.14),
        ("survival_100", 2268, 0.0),
    ],
)
def test_the_published_scenarios(name, median, risk):
    """Legrand & Prévost (2015), with their risks divided by 0.625: see docs/validation.md."""
    found = FULL.project(STUDY_SCENARIOS[name])
    assert found.years[found.settled].tolist() == list(range(2020, 2034))
    assert found.settled_median == pytest.approx(median, rel=0.05)
    risks = Threshold(500).risk(found)
    found_risk = risks[found.settled].mean() if name == "survival_50" else risks[-1]
    assert found_risk == pytest.approx(risk, abs=0.04 if risk else 0.03)


def test_rebuilt_draws_have_the_published_quantiles():
    found = np.quantile(FULL.start.parameters.wild_slope, [0.025, 0.25, 0.5, 0.75, 0.975])
    assert found == pytest.approx([191.7, 278.8, 352.15, 463.7, 984.92], rel=0.05)


def textbook_projection(start, stocking, dam, recovery):
    """The study's equations for its three zones, written plainly and with exact binomials."""
    p, random, area = start.parameters, np.random.default_rng(5), start.area[:, None]
    effect = np.array([-1, 1, 1])[:, None] * p.zone_effect
    cohorts, spawners = list(start.wild + start.stocked), start.spawners
    past_dam = [p.downstream_survival[1]] * 5
    for year in range(1, 21):
        density, fry = spawners / area, stocking * start.recent.fry[:, None] / area
        crowding = 1 + p.wild_slope * density / p.carrying_capacity
        wild = p.wild_slope * density / crowding * random.lognormal(effect, p.wild_sd)
        stocked = fry / (1 / p.fry_slope + fry * crowding / p.carrying_capacity)
        cohorts.append(area * (wild + stocked * random.lognormal(effect, p.fry_sd)))
        past_dam.append(past_dam[0] + dam * (1 - past_dam[0]))
        parents = zip(cohorts[-6:-3], past_dam[-6:-3], strict=True)
        leaving = np.mean([j[0] + j[1] + rho * j[2] for j, rho in parents], axis=0)
        smolts = stocking * 240_000 * 0.000481 * np.mean([year > 2, year > 3])
        mean = (p.survival * leaving + smolts) * (
            1 + (np.exp(recovery * 1.22) - 1) * min(year, 10) / 10
        )
        fish = [np.clip(random.lognormal(np.log(mean), p.returns_sd), 3, 30000).round().astype(int)]
        born = np.mean(cohorts[-6:-3], axis=0)
        for b, offset in enumerate([p.passage_offset[0], (1 - dam) * p.passage_offset[1]]):
            h, j = (x[b + 1 :].sum(axis=0) / x[b:].sum(axis=0) for x in (area, born))
            centre = logit(p.habitat_weight * h + (1 - p.habitat_weight) * j) + offset
            fish.append(random.binomial(fish[-1], expit(random.normal(centre, p.passage_sd[b]))))
        spawners = np.maximum([fish[0] - fish[1], fish[1] - fish[2], fish[2]], 1)
    return fish[0], fish[2]


@pytest.mark.parametrize("levers", [(1, 0, 0), (2, 0.7, 0.3)])
def test_against_the_equations_written_plainly(levers):
    returns, above_dam = textbook_projection(FULL.start, *levers)
    found = FULL.project(dict(zip(("stocking", "passage", "survival"), levers, strict=True)))
    assert stats.ks_2samp(found.returns[-1], returns).pvalue > 0.01
    assert stats.ks_2samp(found.spawners[-1, 2], above_dam).pvalue > 0.01


@given(stocking=st.floats(0, 2), passage=shares, survival=shares, years=st.integers(1, 30))
def test_fish_are_conserved_and_seeds_repeat(stocking, passage, survival, years):
    levers = {"stocking": stocking, "passage": passage, "survival": survival}
    found = SMALL.project(levers, years)
    assert (found.spawners >= 0).all()
    np.testing.assert_array_equal(found.spawners.sum(axis=1), found.returns)
    longer = ZonedProjection(SMALL.start).project(levers, years + 1)
    np.testing.assert_array_equal(longer.returns[:-1], found.returns)


@given(low=st.floats(0, 0.9), lever=st.sampled_from(["stocking", "passage", "survival"]))
def test_more_of_a_lever_gives_more_fish(low, lever):
    def mean(value):
        return SMALL.project({lever: value}).returns.mean()

    assert mean(low + 0.1) > mean(low)


def test_a_dam_is_first_felt_when_its_first_cohort_returns():
    today, removed = (SMALL.project({"passage": share}).returns for share in (0, 1))
    np.testing.assert_array_equal(today[:3], removed[:3])
    assert removed[3].mean() > today[3].mean()


@pytest.mark.parametrize(("trials", "chance"), [(3, 0.5), (20, 0.1), (700, 0.3), (50, 0.0)])
def test_binomial_approximation(trials, chance):
    levels = (np.arange(2000) + 0.5) / 2000
    found = binomial_quantile(np.float64(trials), np.float64(chance), stats.norm.ppf(levels))
    exact = stats.binom.ppf(levels, trials, chance)
    assert np.abs(found - exact).max() <= 1
    assert (found == exact).mean() > 0.95


def test_a_tributary_drops_out_of_reach_once_passed():
    links = [("dam", "middle", "top"), ("fork", "low", "side"), ("weir", "low", "middle")]
    network = build_network(dict.fromkeys(["top", "low", "side", "middle"], 0), links)
    reach = {b.name: {network.zones[z] for z in b.reachable} for b in network.barriers}
    assert network.barrier_names == ("fork", "weir", "dam")
    assert reach["fork"] - reach["weir"] == {"side"}
    with pytest.raises(InputError, match="tree"):
        build_network({"a": 0, "b": 0}, [("up", "a", "b"), ("down", "b", "a")])


@pytest.mark.parametrize(
    ("detailed", "plain"),
    [
        ({"upstream:Poutès": 1, "downstream:poutes": 1}, {"passage": 1}),
        ({"passage": 1, "passage:Poutès": 0}, {}),
        ({"fry:Vichy-Langeac": 300_000, "smolts": 120_000}, {"stocking": 0.5}),
        ({"stocking": 0, "passage": 1, "survival": 1} | dict.fromkeys(STARTS, 2040), {}),
    ],
)
def test_detailed_levers_agree_with_the_main_ones(detailed, plain):
    np.testing.assert_array_equal(SMALL.project(detailed).returns, SMALL.project(plain).returns)


def test_a_later_start_delays_the_effect_by_as_much():
    today, late = (SMALL.project(s).returns for s in ({}, {"stocking": 0, "stocking_from": 2020}))
    assert np.flatnonzero((today != late).any(axis=1))[0] == 2022 - 2014  # smolts come first


def test_origins():
    assert (SMALL.project({"stocking": 0}).wild_share[6:] == 1).all()
    smolts = SMALL.project({"stocking": 0, "smolts": 240_000})
    # Luck at sea multiplies both origins, so its median of 1 leaves the smolts' own return rate.
    hatchery = smolts.returns[-1] * (1 - smolts.wild_share[-1])
    assert np.median(hatchery) == pytest.approx(
        240_000 * SMALL.start.parameters.smolt_return[0], rel=0.1
    )


def test_the_inverse_question_against_a_full_scan():
    lever = next(lever for lever in SMALL.levers() if lever.key == "survival")
    risks = [
        Threshold(500).last_risk(SMALL.project({"survival": step / 100})) for step in range(101)
    ]
    first = next(step for step, risk in enumerate(risks) if risk <= 0.1)
    assert least_sufficient(SMALL, {}, lever, Threshold(500), 0.1).value == first / 100
    assert least_sufficient(SMALL, {}, lever, Threshold(20_000), 0.1).value is None
