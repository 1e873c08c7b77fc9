"""Against figures worked out independently from the thesis's constants."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from salmon_core.ocean import cycle
from salmon_core.ocean.history import break_years
from salmon_core.ocean.regions import thesis_regions, thesis_table

REGIONS, EAST_SCOTLAND = thesis_regions(), 2


@pytest.mark.parametrize(
    ("mortality", "rates"), [(0.03, (0.1, 0.49)), (0.01, (0.0777, 0.537)), (0.05, (0.130, 0.443))]
)
def test_a_scottish_cohort_forwards_and_backwards(mortality, rates):
    young, old = cycle.returning(REGIONS, 49_000, 51_000, np.zeros(4), 0.03)
    assert (young[EAST_SCOTLAND], old[EAST_SCOTLAND]) == pytest.approx((38_545, 30_169), rel=0.01)
    found = cycle.back_calculated(REGIONS, young, old, np.zeros((2, 4, 8)), mortality)
    maturing, others = (part[0, EAST_SCOTLAND] for part in found)
    assert ((maturing + others) / 1e6, maturing / (maturing + others)) == pytest.approx(
        rates, rel=0.01
    )


def test_replacement_and_the_cost_of_a_catch():
    needed = cycle.replacement_survival(REGIONS, thesis_table()["maturation"].to_numpy())
    assert 100 * needed == pytest.approx([7.9, 8.1, 5.5, 5.5, 7.6, 8.0, 7.7, 5.0], rel=0.01)
    lost = np.array(cycle.greenland_losses(REGIONS, 1000))[:, EAST_SCOTLAND]
    assert lost == pytest.approx([250, 1.5e6], rel=0.01)


@pytest.mark.parametrize(
    ("alpha", "beta", "crossing"), [(0.022, 2.1e-9, 1.02e9), (0.09, 1.2e-8, 0.99e9)]
)
def test_the_two_curves_of_chapter_two_cross_the_proportional_one(alpha, beta, crossing):
    regions = replace(
        REGIONS, highest_egg_survival=alpha, mean_egg_survival=alpha / 2, mean_eggs=1 / beta
    )
    assert cycle.smolts_of(regions, crossing, True) == pytest.approx(
        cycle.smolts_of(regions, crossing, False), rel=0.01
    )


@given(st.floats(0.01, 0.4), st.floats(0.1, 0.9))
def test_the_equilibrium_replaces_itself(survival, maturation):
    eggs = cycle.equilibrium_eggs(REGIONS, survival, maturation)
    again = (
        cycle.smolts_of(REGIONS, eggs, True)
        * survival
        * cycle.eggs_per_survivor(REGIONS, maturation)
    )
    np.testing.assert_allclose(again, eggs)


def test_breaks_equal_the_best_split_of_a_stepped_series():
    values = np.repeat([0, 5, 6.5], [9, 7, 6])[:, None] + np.random.default_rng(0).normal(
        0, 0.2, (22, 3)
    )
    best = min(
        combinations(range(1, 22), 2),
        key=lambda cuts: sum(x.var(axis=0).sum() * len(x) for x in np.split(values, cuts)),
    )
    assert break_years(np.arange(22), values) == list(best) == [9, 16]
