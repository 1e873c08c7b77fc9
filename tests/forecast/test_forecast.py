from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from salmon_core import api
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.forecast.answer import FishingQuestion, forecast
from salmon_core.forecast.chain import Chain
from salmon_core.forecast.link import filter_link
from salmon_core.forecast.record import forecast_record
from salmon_core.forecast.rules import Season
from salmon_core.forecast.section import forecast_section
from salmon_core.ledger import Fishing, Today, today
from salmon_core.ledger.fishing import AgeFishing
from salmon_core.rivers.store.rivers import load_river
from tests.builders import river_of


def simulated_counts(seed, years=25):
    """Smolts that vary a lot, and adults that follow them under a drifting survival."""
    random = np.random.default_rng(seed)
    smolts = random.lognormal(8.5, 0.6, years + 2)
    survival = 0.08 * np.exp(random.normal(0, 0.15, years + 2).cumsum())
    young = (smolts * survival)[:-1] * random.lognormal(0, 0.2, years + 1)
    old = 0.3 * young[:-1] * random.lognormal(0, 0.2, years)
    table = pd.DataFrame(
        {"smolts": smolts[2:], "1SW": young[1:], "MSW": old}, range(2000, 2000 + years)
    )
    return table.assign(all=table["1SW"] + table["MSW"]).round()


def test_the_filter_equals_the_joint_normal():
    random = np.random.default_rng(0)
    stage, earlier = random.normal(5, 1, 8), random.normal(8, 1, 8)
    stage[3] = np.nan
    state, seen = filter_link(stage, earlier)[-1], ~np.isnan(stage)
    for point in (0, 400, 700):
        steps = 1e4 + state.drift[point] ** 2 * np.minimum.outer(range(1, 9), range(1, 9))
        covariance = steps[np.ix_(seen, seen)] + state.noise[point] ** 2 * np.eye(7)
        gain = np.linalg.solve(covariance, steps[-1, seen])
        residuals = (stage - state.slope[point] * (earlier - earlier[0]))[seen]
        assert state.level[point] + state.slope[point] * earlier[0] == pytest.approx(
            gain @ residuals
        )
        assert state.level_variance[point] == pytest.approx(
            steps[-1, -1] - gain @ steps[-1, seen], rel=1e-3
        )


def test_smolts_beat_the_baseline_and_intervals_are_honest():
    records = [forecast_record(Chain.of(simulated_counts(seed))) for seed in range(12)]
    assert np.mean([record.ratio for record in records]) < 0.7
    assert 0.9 <= sum(record.covered for record in records) / 120 <= 1


@settings(max_examples=15)
@given(
    seed=st.integers(0, 99),
    last=st.integers(2010, 2023),
    gaps=st.floats(0, 0.3),
    zero=st.booleans(),
)
def test_no_later_year_leaks_into_a_forecast(seed, last, gaps, zero):
    counts = simulated_counts(seed)
    holes = np.random.default_rng(seed).random(counts.shape) < gaps
    holes[:5] = holes[last - 2000] = False
    counts = counts.mask(holes, 0 if zero else np.nan)
    whole, cut = (Chain.of(x).forecast(last, 3).total for x in (counts, counts.loc[:last]))
    np.testing.assert_array_equal(whole, cut)
    assert np.isfinite(whole).all() and whole.min() >= 0


def test_the_record_is_what_would_have_been_forecast():
    def river(years):
        rows = simulated_counts(1)["all"].iloc[:years].items()
        return river_of(
            estimates="year,stage,median\n" + "".join(f"{y},adults,{x}\n" for y, x in rows)
        )

    then, now = (forecast(river(years), stored_only) for years in (19, 20))
    assert now.record.table.iloc[-1]["median"] == pytest.approx(
        then.yearly.iloc[0]["median"], rel=0.03
    )
    assert "by sea age" in forecast_section(now).notes[1] and now.spare_catch is None
    with pytest.raises(InputError, match="five years of adults, and Simulated has 4"):
        forecast(river(4), stored_only)


def test_rules_against_their_closed_forms():
    run = stats.lognorm(0.4, scale=600)
    season = Season(
        {"all": run.ppf((np.arange(20_000) + 0.5) / 20_000)}, Today(Fishing.of(0.3, 0)), 400
    )
    assert 1 - Fishing.of(0.3, 0.8).killed == pytest.approx(0.9232)
    assert season.spare_catch(0.25) == pytest.approx(run.ppf(0.25) - 400, abs=0.1)
    assert season.spare_catch(0.01) == 0
    chances = {rule.name: rule.p_above for rule in season.rules(Fishing.of(0.3, 0), 100)}
    expected = {
        "closed": 400,
        "catch_and_release": 400 / 0.979,
        "as_today": 400 / 0.7,
        "quota": 500,
    }
    assert chances == pytest.approx({name: run.sf(x) for name, x in expected.items()}, abs=1e-3)


def test_an_older_fish_costs_more_eggs():
    ages = AgeFishing("1SW", worth=0.5), AgeFishing("MSW", worth=2.0)
    season = Season({"1SW": np.full(9, 500.0), "MSW": np.full(9, 100.0)}, Today(Fishing(ages)), 350)
    assert [season.spare_catch_of(age, 0.25) for age in ("1SW", "MSW")] == [200, 50]


def test_todays_fishing_is_read_from_the_catch():
    river = river_of(
        estimates="year,stage,median\n2020,adults,500\n2021,adults,500",
        fishery="year,kept,released\n2020,20,80\n2021,40,160",
    )
    fishing = today(river).fishing
    # The later year alone, since its catch doubled; 8% of its released fish were caught twice.
    assert (fishing.catch_rate, fishing.release) == (round(187.2 / 500, 2), round(147.2 / 187.2, 2))


def test_the_command(salar):
    scorff, nivelle = salar("forecast", "Scorff"), salar("forecast", "Nivelle", "--years", 1)
    first = scorff["years"][0]
    assert [x["year"] for x in scorff["years"]] == [2015, 2016, 2017] and len(nivelle["years"]) == 1
    assert first["median"] == pytest.approx(
        sum(x["median"] for x in first["by_age"].values()), rel=0.1
    )
    rules = {rule["name"]: rule["p_above"] for rule in scorff["rules"]}
    assert (
        rules["closed"] >= rules["catch_and_release"] >= rules["release_msw"] >= rules["as_today"]
    )
    assert rules["as_today"] == first["p_above"] and rules["quota"] == pytest.approx(
        0.75, abs=0.005
    )
    assert "smolts left in 2014" in " ".join(scorff["notes"])
    assert "even with the fishery closed" in nivelle["answer"] and nivelle["spare_catch"] == 0
    assert scorff["answer"].startswith("Scorff's counts end in 2014. For 2015, they gave")
    assert "next season" not in str(scorff).lower() and "nan" not in str(scorff["tables"])
    assert "years must" in salar("forecast", "Oir", "--years", 4, status=2)


def test_a_safe_rate_that_kills_more_than_the_spare_catch_is_explained():
    usual = forecast(load_river("Scorff"), stored_only)
    seen = set()
    for rate in np.arange(0, 0.9, 0.02):
        found = replace(usual, question=FishingQuestion(catch_rate=rate))
        rule = found.rule_in_hand
        is_puzzling = round(rule.killed) > found.spare_catch and rule.p_above >= 0.75
        assert ("fewer fish from a poor run" in forecast_section(found).gist) == is_puzzling
        seen.add(bool(is_puzzling))
    assert seen == {True, False}


def test_a_forecast_that_has_not_beaten_the_baseline_says_so(tmp_path):
    year = date.today().year
    rows = "".join(f"{year - i},{(100, 400)[i % 2]}\n" for i in range(16))
    (tmp_path / "runs.csv").write_text("year,adults\n" + rows)
    api.import_river(tmp_path / "runs.csv", "Simulated")
    (warning,) = api.forecast("Simulated")["warnings"]
    assert "no better than" in warning


def yearly(stage, fish, years=range(2010, 2020), group="all"):
    return "".join(f"\n{y},{stage},{group},{fish * (0.9, 1, 1.1)[y % 3]}" for y in years)


def forecast_of(rows, limit="limit_spawners\n2000,380", **tables):
    river = river_of(estimates=f"year,stage,group,median{rows}", limits=f"year,{limit}", **tables)
    return forecast(river, stored_only)


@pytest.mark.parametrize("adults", ["", yearly("adults", 600, range(2017, 2020))])
def test_todays_catch_is_not_taken_off_spawners_again(adults):
    catch = "year,kept" + "".join(f"\n{year},200" for year in range(2010, 2020))
    found = forecast_of(yearly("spawners", 400) + adults, fishery=catch)
    rules = {rule.name: rule for rule in found.rules}
    assert found.yearly["median"].iloc[0] == pytest.approx(600, rel=0.05)
    assert rules["as_today"].p_above == pytest.approx(
        (found.run.total[0] >= found.run_needed).mean()
    )
    assert rules["as_today"].killed == pytest.approx(200, rel=0.05)
    assert rules["closed"].p_above > 0.95 and found.run_needed == pytest.approx(570, rel=0.03)


def test_recent_spawners_carry_on_from_old_adults():
    found = forecast_of(yearly("spawners", 400) + yearly("adults", 500, range(2008, 2014)))
    assert found.year == 2020


@pytest.mark.parametrize(
    ("limit", "young", "old"),
    [  # the defaults, as stated
        ("limit_eggs\n2000,4500000", 0.45 * 3485, 0.8 * 5569),
        ("limit_female_kg\n2000,3000", 0.45 * 2.4, 0.8 * 3.8),
    ],
)
def test_an_older_fish_costs_more_at_the_default_fecundity_too(limit, young, old):
    rows = yearly("adults", 1000, group="1SW") + yearly("adults", 1000, group="MSW")
    spare = forecast_of(rows, limit).spare_catch_by_age
    assert spare["1SW"] / spare["MSW"] == pytest.approx(old / young, rel=0.05)


def test_a_last_count_of_zero_is_not_set_aside_in_silence():
    found = forecast_of(yearly("adults", 500) + yearly("adults", 0, [2020, 2021]))
    assert "A count of 0 in 2020–2021" in forecast_section(found).warnings[0]


def test_a_steady_fall_is_carried_on_and_a_rise_is_not():
    years = np.arange(2005, 2026)
    falling, rising = (1000 * np.exp(slope * (years - 2025)) for slope in (-0.1, 0.1))
    down, up = (Chain.of(pd.DataFrame({"all": x}, years)) for x in (falling, rising))
    assert down.fall(2025) == pytest.approx(-0.1, abs=0.002) and up.fall(2025) == 0
    assert np.median(down.forecast(2025, 1).total) == pytest.approx(905, rel=0.08)
