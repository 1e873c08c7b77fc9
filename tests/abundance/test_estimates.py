import numpy as np
import pytest
from scipy import stats

from salmon_core.abundance import rates
from salmon_core.abundance.estimates import stage_table
from salmon_core.abundance.rates import recent_trend
from salmon_core.common.series import DRAWS, Series
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.ledger import eggs_per_spawner, stage_series
from salmon_core.rivers.store.rivers import load_river
from salmon_core.status.answer import river_status
from tests.builders import river_of


def test_published_figures_are_shown_as_printed():
    table = stage_table(load_river("Scorff"), "adults").set_index(["year", "group"])
    assert table.loc[(2014, "1SW"), ["q025", "median", "q975"]].tolist() == [653, 729, 837]
    assert table.loc[2014, "basis"].tolist() == ["rebuilt", "on_file", "on_file"]


def test_a_90_percent_interval_is_widened_to_95():
    low, high = stats.lognorm(0.3, scale=5000).ppf([0.05, 0.95])
    river = river_of(
        estimates=f"year,stage,median,lower,upper,level\n2000,parr,5000,{low},{high},0.9"
    )
    row = stage_table(river, "parr").iloc[0]
    expected = stats.lognorm(0.3, scale=5000).ppf([0.025, 0.25, 0.75, 0.975])
    assert row[["q025", "q25", "q75", "q975"]].tolist() == pytest.approx(expected, rel=1e-3)
    assert row["basis"] == "rebuilt"


def test_sea_ages_add_as_independent_variables():
    rows = "2000,adults,1SW,10000,9804,10196\n2000,adults,MSW,10000,9804,10196\n2001,adults,1SW,5,,"
    total = stage_series(
        river_of(estimates="year,stage,group,median,lower,upper\n" + rows), "adults"
    )
    assert total.years.tolist() == [2000]  # a year with one age has no total
    assert total.draws.std() == pytest.approx(100 * np.sqrt(2), rel=0.04)


def test_a_year_that_was_not_surveyed_is_shown_but_not_used():
    oir = load_river("Oir")
    assert not stage_table(oir, "parr").set_index("year").loc[1990, "surveyed"]
    assert 1990 not in stage_series(oir, "parr").years


EXACT = """year,stage,group,median
2000,smolts,all,1000
2001,smolts,all,500
2001,adults,1SW,80
2001,adults,MSW,20
2002,adults,1SW,0
2002,adults,MSW,10
2002,spawners,1SW,0
2002,spawners,MSW,5
"""


def test_return_rates_follow_the_cohort_and_skip_incomplete_ones():
    found = rates.return_rates(river_of(estimates=EXACT)).by_group
    assert found["all"].years.tolist() == [2000]
    assert found["all"].medians() == pytest.approx([0.09])
    assert found["1SW"].medians() == pytest.approx([0.08, 0])
    assert rates.multi_sea_winter_share(river_of(estimates=EXACT)).medians().tolist() == [0.2, 1]


def test_eggs_prefer_spawners_and_meet_the_limit_in_force():
    river = river_of(
        estimates=EXACT,
        fecundity="group,eggs_per_female,female_share\n1SW,4000,0.5\nMSW,8000,0.75",
        habitat="year,area_m2\n1990,10000\n2002,20000",
        limits="year,limit_eggs,limit_eggs_per_m2\n1990,140000,\n2002,,3",
    )
    assert stage_series(river, "eggs").medians().tolist() == [280_000, 30_000]
    assert river_status(river, stored_only).attained.medians() == pytest.approx([2, 0.5])
    assert eggs_per_spawner(river) == pytest.approx(310_000 / 105)


def test_trend_equals_ordinary_regression():
    series = stage_series(load_river("Scorff"), "adults")
    line = stats.linregress(series.years[-10:], np.log(series.medians()[-10:]))
    trend = rates.recent_trend(series)
    assert np.log1p(trend.change) == pytest.approx(line.slope)
    assert np.log1p(trend.upper) == pytest.approx(line.slope + stats.t.ppf(0.975, 8) * line.stderr)


@pytest.mark.parametrize("fish", [0, 7, 300])
def test_a_level_series_has_no_trend(fish):
    series = Series.from_years({year: np.full(DRAWS, fish) for year in range(2016, 2026)})
    assert recent_trend(series).direction == 0
