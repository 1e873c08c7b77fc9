"""Limits in every unit, the provisional one, and the schemes."""

import numpy as np
import pytest
from scipy.stats import norm, triang

from salmon_core.abundance.provenance import river_warnings
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.forecast.answer import forecast
from salmon_core.recruitment.transported import egg_density
from salmon_core.status.answer import river_status
from salmon_core.status.section import status_section
from tests.builders import river_of

SPAWNERS = "year,stage,median\n2020,spawners,200"
FECUNDITY = "group,eggs_per_female,female_share\nall,4350,0.5"  # 3 kg a female


def status_of(scheme="default", **tables):
    return river_status(river_of(**tables), stored_only, scheme)


def place(**settings):
    return "setting,value\n" + "\n".join(f"{name},{value}" for name, value in settings.items())


@pytest.mark.parametrize(
    "limit",
    [
        "limit_eggs\n2000,217500",
        "limit_eggs_per_m2\n2000,21.75",
        "limit_eggs_per_m2,per_m2_of\n2000,2.175,wetted_area",
        "limit_spawners\n2000,100",
        "limit_female_kg\n2000,150",
    ],
)
def test_one_limit_in_every_unit(limit):
    status = status_of(
        estimates=SPAWNERS,
        fecundity=FECUNDITY,
        limits=f"year,{limit}",
        habitat="year,area_m2\n2000,10000",
        settings=place(wetted_area_m2=100000, latitude=48),
    )
    found = status.limit.equivalents
    assert (status.limit.basis, status.attainment.summary["median"]) == (
        "official",
        pytest.approx(2),
    )
    assert (found.spawners, found.eggs) == pytest.approx((100, 217_500))


def test_a_limit_revised_in_another_unit_judges_each_year_by_its_own():
    status = status_of(
        estimates=f"{SPAWNERS}\n2010,spawners,200",
        fecundity=FECUNDITY,
        limits="year,limit_spawners,limit_female_kg\n2000,400,\n2015,,150",
    )
    assert status.years["median"].tolist() == pytest.approx([0.5, 2])


def test_the_range_of_a_limit_enters_the_chance():
    limits = "year,limit_spawners,limit_low,limit_high\n2000,180,120,300"
    status = status_of(estimates=SPAWNERS, limits=limits)
    assert status.p_above == pytest.approx(triang.cdf(200, 1 / 3, 120, 180), abs=0.002)
    assert status.uncertainty["limit"] > 0.99


def test_kilograms_of_females_use_the_weights_of_the_catch():
    status = status_of(
        fishery="year,group,kept,kept_kg,catch_rate\n2020,1SW,9000,18000,0.5\n2020,MSW,3000,18000,0.5",
        assumptions="assumption,group,likely\nfemale_share,1SW,0.2\nfemale_share,MSW,0.7",
        limits="year,limit_female_kg\n2000,16200",
    )
    assert status.attainment.summary["median"] == pytest.approx(1, abs=0.002)


def test_a_missing_fecundity_takes_a_default_with_its_uncertainty():
    status = status_of(
        estimates="year,stage,group,median\n2020,spawners,1SW,100\n2020,spawners,MSW,20",
        limits=f"year,limit_eggs\n2000,{100 * 0.45 * 3485 + 20 * 0.8 * 5569}",
    )
    summary = status.attainment.summary
    assert summary["median"] == pytest.approx(1, abs=0.005)
    assert summary["q025"] < 0.8 and summary["q975"] > 1.25
    assert "Eggs laid by a female, one sea winter: 3,485 (2,490 to 4,880), a default" in " ".join(
        status_section(status).notes
    )


@pytest.mark.parametrize(
    ("latitude", "expected"),
    [
        (43, [0.07, 0.35, 1.4]),
        (48, [0.22, 0.99, 3.1]),
        (55, [0.95, 4.18, 12]),
        (65, [5.7, 31.7, 134]),
    ],
)
def test_the_check_values_of_a_transported_limit(latitude, expected):
    low, median, high = np.quantile(egg_density(latitude), [0.05, 0.5, 0.95])
    assert median == pytest.approx(expected[1], rel=0.03)
    assert (low, high) == pytest.approx(expected[::2], rel=0.1)  # given to two digits


def test_a_transported_limit_is_provisional_and_uses_its_whole_distribution():
    status = status_of(
        estimates=SPAWNERS, fecundity=FECUNDITY, settings=place(latitude=48, wetted_area_m2=140000)
    )
    assert status.limit.basis == "transported"
    assert status.p_above == pytest.approx(0.95, abs=0.01)  # 3.1 eggs per m²
    assert (
        "provisional" in status_section(status).answer
        and "provisional" in status_section(status).warnings[0]
    )


@pytest.mark.parametrize(
    ("latitude", "longitude", "cause"),
    [
        (70, 25, "outside 42°"),
        (47, -65.5, "North American"),
        (65.8, 24.1, "Baltic"),
        (56.2, 14.7, "Baltic"),
    ],
)
def test_no_limit_is_carried_where_the_model_does_not_hold(latitude, longitude, cause):
    settings = place(latitude=latitude, longitude=longitude, wetted_area_m2=100000)
    status = status_of(estimates=SPAWNERS, settings=settings)
    assert status.limit is None and cause in status_section(status).answer


def test_the_schemes():
    medians = np.array([900, 130, 125, 120, 115, 80])
    rows = "".join(
        f"{2015 + n},spawners,{x},{x / np.exp(0.392)},{x * np.exp(0.392)}\n"
        for n, x in enumerate(medians)
    )
    tables = {
        "estimates": f"year,stage,median,lower,upper\n{rows}",
        "limits": "year,limit_spawners\n2000,100",
    }
    chances = norm.cdf(np.log(medians / 100) / 0.2)
    means = np.random.default_rng(1).lognormal(np.log(medians[-4:]), 0.2, (100_000, 4)).mean(axis=1)
    for scheme, chance, verdict in (
        ("default", chances[-1], "below"),
        ("tana", (means >= 100).mean(), "above"),
        ("norway", chances[-4:].mean(), "uncertain"),
        ("scotland", chances[-5:].mean(), "uncertain"),
    ):
        status = status_of(scheme, **tables)
        assert (status.p_above, status.verdict) == (pytest.approx(chance, abs=0.015), verdict)
    assert "grade 2" in status_section(status).answer


@pytest.mark.parametrize(
    ("kept", "rate", "largest"),
    [(500, "0.1,0.3,0.6", "catch_rate"), (4, "0.29,0.3,0.31", "chance")],
)
def test_the_largest_source_of_uncertainty_is_named(kept, rate, largest):
    status = status_of(
        fishery=f"year,kept,catch_rate_low,catch_rate,catch_rate_high\n2020,{kept},{rate}",
        limits="year,limit_eggs\n2000,100000",
    )
    assert next(iter(status.uncertainty)) == largest
    assert sum(status.uncertainty.values()) == pytest.approx(1)


def test_a_forecast_is_no_surer_than_the_catch_rate():
    rows = "".join(f"{2000 + n},{300 + n % 2}\n" for n in range(12))
    river = river_of(fishery=f"year,kept\n{rows}", limits="year,limit_spawners\n2000,500")
    status, coming = river_status(river, stored_only), forecast(river, stored_only).yearly.iloc[0]
    assert coming["p_above"] == pytest.approx(status.p_above, abs=0.06)
    assert coming["q975"] / coming["q025"] > 15


@pytest.mark.parametrize(("revised", "is_said"), [(2020, False), (2021, True)])
def test_a_year_judged_against_an_earlier_limit_says_so(revised, is_said):
    status = status_of(estimates=SPAWNERS, limits=f"year,limit_spawners\n2000,100\n{revised},400")
    assert ("was 25% of today's" in " ".join(status_section(status).warnings)) == is_said


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"estimates": f"{SPAWNERS}\n2045,spawners,200"}, "run to 2045"),
        ({"fishery": "year,kept,rod_closed\n2018,,yes\n2019,9,no\n2020,,yes"}, "closed in 2020,"),
    ],
)
def test_an_unexpected_last_year_is_explained(tables, said):
    assert said in " ".join(river_warnings(river_of(**tables), None))
