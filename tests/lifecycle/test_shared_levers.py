"""Levers that mean the same under both life cycles."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from salmon_core.abundance.answer import surveyed_river
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.lifecycle.answer import project, scenario_basis
from salmon_core.lifecycle.summers import summer_effect
from salmon_core.recruitment.transported import new_river
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River

RIVERS = ["Scorff", "Nivelle"]


def basis_of(name):
    return scenario_basis(surveyed_river(name), stored_only)


@pytest.mark.parametrize("name", RIVERS)
def test_until_the_actions_start_todays_management_goes_on(name):
    basis = basis_of(name)
    late = project(basis, {"actions_from": 2027, "catch_rate": 0.8, "habitat": 1, "hot_summers": 1})
    waited = late.chosen.years <= 2027
    assert np.array_equal(late.chosen.returns[waited], late.today.returns[waited])
    assert (late.last_year, late.chosen.years[late.chosen.settled][0]) == (2046, 2033)
    assert late.difference.adults < 0 and late.next_season is None
    assert project(basis, {}).next_season == date.today().year + 1
    before = late.chosen.years < 2027
    assert np.array_equal(*(late.threshold.risk(x)[before] for x in (late.chosen, late.today)))


@pytest.mark.parametrize("name", RIVERS)
def test_summers_that_kill_every_juvenile_end_the_run(name):
    found = project(basis_of(name), {"hot_summers": 1, "hot_summer_loss": 1})
    assert found.chosen.settled_median == 0 and found.is_assumed


def test_the_effect_of_hot_summers_is_recovered():
    random, years = np.random.default_rng(1), range(2000, 2040)
    heat = pd.Series(random.normal(17, 1.5, 40), years)
    juveniles = np.exp(-0.2 * (heat - 17) + random.normal(0, 0.1, 40))
    rows = pd.DataFrame({"year": years, "variable": "summer_temperature", "value": heat.to_numpy()})
    river = River("Aa", {"covariates": TABLES["covariates"].conform(rows)})
    is_hot = heat >= heat.quantile(0.75)
    truth = 1 - np.exp(-0.2 * (heat[is_hot].mean() - heat[~is_hot].mean()))
    low, high = np.quantile(summer_effect(river, juveniles).loss, [0.025, 0.975])
    assert low < truth < high < low + 0.12
    assert summer_effect(river, juveniles.iloc[:9]) is None


def test_a_projection_that_no_river_could_hold_is_withheld():
    with pytest.raises(InputError, match="which no river holds"):
        project(basis_of("Scorff"), {"smolts": 5e6, "smolts_survival": 0.5})


@pytest.mark.parametrize(("latitude", "expected"), [(43, 0.35), (55, 4.18), (65, 31.7)])
def test_the_borrowed_stock_is_that_of_the_method(latitude, expected):
    assert np.exp(new_river(latitude)["log_stock"][0]) == pytest.approx(expected, rel=0.08)
