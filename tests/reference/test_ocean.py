"""Recovery of the thesis's forward model, and its synchrony on later ICES outputs."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.ocean.history import History, break_years
from salmon_core.ocean.regions import thesis_regions, thesis_table
from salmon_core.ocean.rivers import SAMPLER
from salmon_core.ocean.simulation import simulate
from salmon_core.ocean.stock import stock_job, stock_of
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
