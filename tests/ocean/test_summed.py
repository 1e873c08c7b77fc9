"""A stock complex summed from simulated rivers, and the defaults of a new region."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.ocean import cycle, reading, wording
from salmon_core.ocean import section as sections
from salmon_core.ocean.answer import Fishery, HomeFishery, ocean, river_signal
from salmon_core.ocean.catch_options import wording as catch_words
from salmon_core.ocean.regions import thesis_regions
from salmon_core.ocean.stock import simulated_stock, stock_of
from salmon_core.ocean.summed import summed_stock
from salmon_core.ocean.tables import REGIONS
from tests.abundance.simulation import river_from
from tests.ocean.test_stock import ices_files

YEARS = np.arange(2000, 2020)
RUN = np.random.default_rng(0).lognormal(0, 0.4, len(YEARS))


def river(name, size, years=YEARS, ages=("1SW", "MSW"), limit=1e5, **settings):
    """Its runs are `size` times the regional pattern, and a quarter of each is killed."""
    rows = [
        {"year": year, "stage": stage, "group": age, "median": size * run * share}
        for year, run in zip(YEARS, RUN, strict=True)
        for stage, share in (("adults", 1), ("spawners", 0.75))
        for age in ages
        if year in years
    ]
    estimates = pd.DataFrame(rows).eval("lower = 0.8 * median").eval("upper = 1.25 * median")
    made = river_from(
        {"region": "North", **settings},
        estimates=estimates,
        fecundity={"group": ["1SW", "MSW"], "eggs_per_female": [4000, 8000], "female_share": 0.5},
        limits={"year": [1990], "limit_eggs": limit},
    )
    return replace(made, name=name)


def test_rivers_add_up_within_their_regions():
    rivers = [river("A", 100), river("B", 300, region="north"), river("C", 50, region="Scotland")]
    stock = summed_stock(rivers, stored_only)
    assert stock.regions.names == ["North", "Scotland"]
    np.testing.assert_allclose(stock.yearly_returns, RUN[:, None] * [800, 100], rtol=0.01)
    np.testing.assert_allclose(stock.regions.eggs_per_fish, [[2000] * 2, [4000] * 2], rtol=0.01)
    assert stock.regions.egg_limit.tolist() == [2e5, 1e5] and stock.recent_home_catch == 0.25
    # One small river does not take the whole of Scotland's share of the catch at Greenland.
    assert stock.regions.sea_shares.max() < 1e-3 and not stock.is_fished_at_sea


def test_a_river_that_joins_late_makes_no_trend():
    early, late = YEARS[:12], YEARS[8:]
    rivers = [river("A", 100, early), river("B", 300, YEARS[2:]), river("C", 100, late)]
    stock = summed_stock(rivers, stored_only)
    assert stock.years[0] == 2002  # before it, under half of the usual run was counted
    np.testing.assert_allclose(stock.yearly_returns["North"], 1000 * RUN[2:], rtol=0.02)
    spread = stock.home["returns_log_sd"][:, 0, 0]
    assert spread[0] > spread[7]


def test_what_is_left_out_is_named():
    rivers = [
        river("A", 100, limit=np.nan),
        river("Unaged", 100, ages=["all"]),
        river("Short", 100, YEARS[:9], region="South"),
        river("Invented", 100, caution_en="Simulated"),
    ]
    stock = summed_stock(rivers, stored_only)
    said = " ".join(wording.input_warnings(stock))
    assert stock.summed.rivers == ["A"] and "sea age: Unaged." in said and "years: South." in said
    with pytest.raises(InputError, match="14 years or more"):
        summed_stock(rivers[1:], stored_only)


def test_smolts_of_six_years_leave_seven_years_after_their_eggs():
    regions = summed_stock([river("A", 100, mean_smolt_age="5.25")], stored_only).regions
    assert regions.smolt_ages[:, 0].tolist() == [0, 0, 0, 0, 0.75, 0.25]
    broods = (np.arange(12) == 0)[:, None] * 100.0
    leaving = cycle.smolts_leaving(regions, broods, 2, regions.first_modelled - 1)
    assert regions.first_modelled - 1 == 7 and leaving[:, 0].tolist() == [25, 0]


def test_a_new_region_takes_defaults_from_its_latitude_and_its_eggs():
    tables = reading.read_files(ices_files(["Norway"]))[0]
    given = {"region": ["Norway"], "latitude": 64.9, "greenland_share": 0.0}
    stock = stock_of("", {**tables, "regions": REGIONS.conform(pd.DataFrame(given))})
    regions, thesis = stock.regions, thesis_regions()
    assert (regions.highest_egg_survival[0], regions.mean_egg_survival[0]) == (0.222, 0.0313)
    assert regions.sea_shares[0, 0] / regions.mean_eggs[0] == pytest.approx(
        thesis.sea_shares[0].sum() / thesis.mean_eggs.sum()
    )
    assert not Fishery("greenland").takes_from(stock) and Fishery("faroes").takes_from(stock)
    assert "For Norway, defaults" in wording.input_warnings(stock)[0]


def test_a_provisional_limit_keeps_its_uncertainty():
    carried = river("A", 100, limit=np.nan, latitude="48", wetted_area_m2="100000")
    factors = summed_stock([carried], stored_only).limit_factors
    assert np.quantile(factors, [0.05, 0.95]) * 0.99 == pytest.approx([0.22, 3.1], rel=0.1)
    stock = simulated_stock()
    halved = replace(stock, limit_factors=np.full((1, 8), 0.5))
    lowered = replace(stock, regions=replace(stock.regions, egg_limit=stock.regions.egg_limit / 2))
    one, other = (ocean(x, stored_only).catch_options(Fishery(), [100]) for x in (halved, lowered))
    assert one.table.equals(other.table)


def test_a_fishery_that_takes_none_gives_no_identical_options():
    stock = simulated_stock()
    unfished = replace(stock.regions, sea_shares=0 * stock.regions.sea_shares)
    found = ocean(replace(stock, regions=unfished), stored_only)
    options = found.catch_options(Fishery(), [100, 500])
    assert set(options.table["tonnes"]) == {0}
    assert "takes none of these fish" in catch_words.catch_sentence(options, 500, 0.75)


def test_the_largest_home_catch_leaves_the_chance_asked_for():
    stock = simulated_stock()
    easier = replace(stock.regions, egg_limit=stock.regions.egg_limit / 3)
    found = ocean(replace(stock, regions=easier), stored_only)
    future = found.catch_options(HomeFishery(), []).future
    np.testing.assert_allclose(future.eggs(HomeFishery(), 0.3), 0.7 * future.eggs(Fishery(), 0))
    largest = future.largest_home_catch(0.75)
    chances = found.catch_options(HomeFishery(), [largest]).together(largest)
    assert 0 < largest < 1 and chances.min() == pytest.approx(0.75, abs=0.002)


def test_an_impossible_return_rate_stays_out_of_the_shared_trend():
    signal = river_signal()
    assert signal.job.data["rivers"] == ["Bresle", "Scorff"] == list(signal.sound)
    assert signal.impossible["Oir"].max() > 0.9 and signal.shared(stored_only)
    assert "Oir – Up to 9" in sections.signal_section(signal).warnings[0]
