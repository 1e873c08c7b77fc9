"""Recovery of the thesis's forward model, and its synchrony on later ICES outputs."""

from collections import defaultdict

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.ocean import answer, wording
from salmon_core.ocean.history import History, break_years
from salmon_core.ocean.regions import thesis_regions, thesis_table
from salmon_core.ocean.rivers import SAMPLER
from salmon_core.ocean.stock import stock_job, stock_of
from salmon_core.ocean.summed import summed_stock
from salmon_core.rivers.archives import norway
from salmon_core.rivers.archives.members import open_folder
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River
from tests.ocean.simulation import simulate
from tests.ocean.test_stock import assert_recovers

pytestmark = pytest.mark.reference
YEARS = np.arange(1976, 2013)
FRANCE, SCOTLAND, IRELAND, ICELAND = 0, 2, 3, 4


def test_another_simulated_stock_is_recovered():
    tables, truth = simulate(seed=2)
    fit = obtain_fit(stock_job(stock := stock_of("simulated", tables)))
    print(fit.convergence)
    assert_recovers(History(stock, fit), truth)
    assert fit.convergence.converged


def logits(reference_data, name):
    lines = (reference_data / "wgnas/Table" / name).read_text().replace('"', "").split()
    table = pd.DataFrame(
        [line.split(",") for line in lines[1:]], columns=lines[0].split(",")
    ).astype(float)
    medians = table.set_index("year").loc[YEARS, thesis_table()["region"] + "_median"].to_numpy()
    weights = thesis_regions().membership * thesis_regions().mean_eggs[:, None]
    return medians @ (weights / weights.sum(axis=0))


def process(values, synchrony):
    fit = obtain_fit(
        Job(
            "ocean_process",
            {"logits": values},
            {"synchrony": synchrony, "typical_sd": 0.25},
            SAMPLER,
        )
    )
    assert fit.convergence.converged
    return fit


def test_survival(reference_data):
    values = logits(reference_data, "PSS_SNEAC.csv")
    index = np.median(process(values, "shared").draws("rate_synchrony"), axis=0)
    correlations = np.median(process(values, "correlated").draws("rate_correlation"), axis=0)
    rates, main = expit(values), break_years(YEARS, values)[0]
    print(index, index.mean(), correlations.min(), main)
    assert 0.4 <= index.mean() <= 0.65 and index[IRELAND] < 0.5 and (correlations > 0).all()
    outside = np.delete(rates, IRELAND, axis=1)
    assert ((outside >= 0.05) & (outside <= 0.15)).mean() >= 0.7
    assert (rates[14:23].mean(axis=0) / rates[4:13].mean(axis=0) < 0.9).all()
    assert 1987 <= main <= 1993


def test_maturation(reference_data):
    fit = process(values := logits(reference_data, "PM_SNEAC.csv"), "shared")
    index, peak = (
        np.median(fit.draws("rate_synchrony"), axis=0),
        YEARS[fit.draws("rate_trend").mean(axis=0).argmax()],
    )
    print(index, index.mean(), peak, main := break_years(YEARS, values)[0])
    assert 0.4 <= index.mean() <= 0.65 and set(index.argsort()[:2]) == {FRANCE, ICELAND}
    assert (
        np.abs(expit(values).mean(axis=0) - [0.72, 0.58, 0.49, 0.86, 0.79])
        <= [0.08, 0.08, 0.15, 0.08, 0.08]
    ).all()
    assert abs(peak - 2002) <= 5 and 1987 <= main <= 1993


def norways_rivers(reference_data):
    tables = defaultdict(dict)
    files = open_folder(reference_data / "norway")
    for name, frame in norway.tables(files, norway.stocks(files)).items():
        for river, rows in frame.groupby("river"):
            tables[river][name] = TABLES[name].conform(rows).reset_index(drop=True)
    return [River(river, own) for river, own in tables.items()]


@pytest.mark.parametrize("crowded", [False, True], ids=["proportional", "crowded"])
def test_norways_four_sea_regions(reference_data, crowded):
    stock = summed_stock(norways_rivers(reference_data), obtain_fit)
    found = answer.ocean(stock, obtain_fit, density_dependent=crowded)
    print(found.fit.convergence, found.fit.notes, len(stock.summed.rivers), "rivers")
    assert len(stock.regions.names) == 4 and stock.years[[0, -1]].tolist() == [1993, 2024]
    assert found.fit.convergence.converged and found.fit.notes["capped"] < 0.05

    # The fit may smooth the summed returns, but must stay within their errors.
    fitted = np.median(found.fit.draws("returns"), axis=0)
    moved = abs(np.log(fitted / stock.typical_returns)) / stock.home["returns_log_sd"]
    assert np.nanquantile(moved, 0.95) < 2

    print(wording.returns_sentence(stock), wording.abundance_sentence(found.history))
    print(wording.stock_warnings(found), "smolt ages", stock.regions.smolt_ages.round(2).T)
    print("smolts, last five over first five", found.history.smolt_change)
    assert crowded != any("follow the eggs" in text for text in wording.stock_warnings(found))
    for quantity in ("abundance", "survival", "maturation"):
        summaries = found.history.summaries(quantity)
        medians = pd.DataFrame({name: rows["median"] for name, rows in summaries.items()})
        ends = {"first five": medians[:5].mean(), "last five": medians[-5:].mean()}
        print(quantity, medians.index[[0, -1]], found.history.break_years(quantity))
        print(pd.DataFrame(ends).round(3))
    for rate in ("survival", "maturation"):
        print(rate, found.mean_synchrony(rate), found.synchrony(rate)["median"].round(2).to_dict())
    options = found.catch_options(answer.HomeFishery(), [stock.recent_home_catch])
    print(options.table.round(2).to_string())
    assert (options.together(0) > options.together(stock.recent_home_catch)).all()
