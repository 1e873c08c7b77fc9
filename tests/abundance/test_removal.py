"""Short removal surveys, against Carle and Strub's estimator and against simulated truth."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from salmon_core import api
from salmon_core.abundance.fitted import fitted_series, survey_job
from salmon_core.common.paths import bundled_data
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.rivers.archives import CREDIT
from salmon_core.rivers.reading.bundled import read_bundled
from tests.abundance.simulation import river_from

pytestmark = pytest.mark.slow
STATION_M2 = 150


def carle_strub(catches):
    """The most likely number of fish once a uniform efficiency is integrated out."""
    passes, total = len(catches), sum(catches)
    earlier = sum((passes - 1 - at) * catch for at, catch in enumerate(catches))
    fish, steps = total, np.arange(passes)
    while (fish + 1) / (fish - total + 1) * np.prod(
        (passes * fish - earlier - total + 1 + steps) / (passes * fish - earlier + 2 + steps)
    ) >= 1:
        fish += 1
    return fish


def survey(random, years, stations, passes, efficiency=0.55, variation=0.5):
    """The table, and the fish at each year's stations."""
    fish = random.poisson(random.gamma(variation**-2, 100 * variation**2, years * stations))
    rows = pd.MultiIndex.from_product(
        [range(2020, 2020 + years), map(str, range(stations))], names=["year", "station"]
    ).to_frame(index=False)
    truth = fish.reshape(years, stations).sum(axis=1)
    for number in range(1, passes + 1):
        rows[f"pass{number}"] = caught = random.binomial(fish, efficiency)
        fish = fish - caught
    return rows.assign(area_m2=STATION_M2), truth


def estimate(rows, times_the_stations=1):
    area = STATION_M2 * rows["station"].nunique() * times_the_stations
    river = river_from(electrofishing=rows, habitat={"year": [1990], "area_m2": area})
    fit = obtain_fit(survey_job(river, "parr"))
    assert fit.convergence.converged
    draws = fitted_series(river, "parr", fit)["parr", "all", "all"].draws
    return np.quantile(draws / times_the_stations, [0.025, 0.5, 0.975], axis=1)


def by_carle_strub(rows):
    return rows.filter(like="pass").apply(carle_strub, axis=1).groupby(rows["year"]).sum()


def test_passes_that_halve_exactly(tmp_path):
    stations = ("A,200,64,32,16", "B,100,32,16,8")
    lines = [f"{year},{station}\n" for year in (2019, 2020, 2021) for station in stations]
    (tmp_path / "electrofishing.csv").write_text(
        "year,station,area_m2,pass1,pass2,pass3\n" + "".join(lines)
    )
    (tmp_path / "habitat.csv").write_text("year,area_m2\n2019,300\n")
    for name in ("electrofishing", "habitat"):
        api.import_river(tmp_path / f"{name}.csv", "Halves")
    result = api.abundance("Halves", "parr")
    assert result["converged"] and len(result["rows"]) == 3
    assert "No year has three stations" in result["warnings"][0]
    for row in result["rows"]:
        assert row["median"] == pytest.approx(128 + 64, rel=0.03)
        assert 168 <= row["q025"] < 192 < row["q975"] < 240


@pytest.mark.parametrize(
    ("years", "stations", "passes"), [(1, 1, 3), (1, 10, 2), (2, 3, 2), (3, 1, 3), (3, 10, 3)]
)
def test_short_surveys_agree_with_carle_strub(years, stations, passes):
    rows, truth = survey(np.random.default_rng(0), years, stations, passes)
    low, median, high = estimate(rows)
    assert median.sum() == pytest.approx(by_carle_strub(rows).sum(), rel=0.08)
    assert low.sum() <= truth.sum() <= high.sum() and (high < 1.6 * median).all()


def test_nearly_empty_stations_do_not_inflate_the_river():
    rows = survey(np.random.default_rng(0), 3, 10, 3, variation=1.3)[0]
    assert estimate(rows, 100)[1].sum() == pytest.approx(by_carle_strub(rows).sum(), rel=0.15)


@pytest.mark.reference
def test_many_short_surveys_recover_their_fish():
    random, ratios, to_carle_strub, covered = np.random.default_rng(1), [], [], []
    for _survey in range(40):
        size = random.integers([1, 1, 2], [4, 11, 4])
        rows, truth = survey(random, *size, efficiency=random.uniform(0.4, 0.75))
        low, median, high = estimate(rows)
        ratios.append(median.sum() / truth.sum())
        to_carle_strub.append(median.sum() / by_carle_strub(rows).sum())
        covered.append(((low <= truth) & (truth <= high)).mean())
    print("to the truth", np.quantile(ratios, [0, 0.5, 1]), "covered", np.mean(covered))
    print("to Carle-Strub", np.quantile(to_carle_strub, [0, 0.5, 1]))
    assert np.median(ratios) == pytest.approx(1, abs=0.04) and np.mean(covered) >= 0.88
    assert np.median(to_carle_strub) == pytest.approx(1, abs=0.05)


def test_an_archive_imported_by_the_first_release_keeps_the_studys_priors():
    river = read_bundled(bundled_data() / "example")
    settings = pd.DataFrame({"setting": ["source", "survey_priors"], "value": [CREDIT, "mild"]})
    archived = replace(river, tables={**river.tables, "settings": settings})
    priors = [survey_job(x, "parr").settings["priors"] for x in (river, archived)]
    assert priors == ["mild", "study"]
