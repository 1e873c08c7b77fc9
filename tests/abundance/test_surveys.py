import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from salmon_core import api
from salmon_core.abundance.answer import spawning
from salmon_core.abundance.estimates import raw_catch, stage_table
from salmon_core.abundance.fitted import fitted_series, survey_job, with_surveys
from salmon_core.abundance.surveys.wording import unused_counts
from salmon_core.common.errors import InputError
from salmon_core.dossier.ices import ices_tables
from salmon_core.fitting.jobs.job import SamplerSettings
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.ledger import stage_series
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.rivers.reading.cells.grids import read_grids
from salmon_core.rivers.schema.designs import DESIGNS
from salmon_core.rivers.store.rivers import load_river
from salmon_core.rivers.writing.export import template
from tests.abundance import simulation

QUICK = (simulation.one_trap, simulation.two_samples, simulation.removal)


@pytest.mark.lengthy
@pytest.mark.slow
@pytest.mark.parametrize(
    "design",
    [x if x in QUICK else pytest.param(x, marks=pytest.mark.reference) for x in simulation.DESIGNS],
)
def test_each_design_recovers_simulated_truth(design, monkeypatch):
    monkeypatch.setattr(
        SamplerSettings, "with_more_effort", lambda settings, diverged: replace(settings, seed=2)
    )
    river, survey, truth = design(np.random.default_rng(1))
    job = survey_job(river, survey)
    fit = obtain_fit(
        replace(job, sampler=replace(job.sampler, chains=2, tune=300, draws=400, thin=1))
    )
    draws = fitted_series(river, survey, fit)[survey, "all", "all"].draws
    low, median, high = np.quantile(draws, [0.05, 0.5, 0.95], axis=1)
    covered = ((low <= truth) & (truth <= high)).sum()
    print(
        design.__name__,
        covered,
        "of 30; bias",
        np.median(median / truth),
        "check",
        fit.notes["check"]["p"],
    )
    assert covered >= 23  # fewer has a chance under 1% with 90% intervals
    # Efficiency is shared between years, and so is its error: removal knows it to about 10%.
    shared_error = np.log(draws / truth[:, None]).mean(axis=0)
    assert abs(shared_error.mean()) < max(0.1, 2.58 * shared_error.std())
    assert np.median(high / low) < 2
    assert (draws.min(axis=1) >= raw_catch(river, survey)).all() and fit.notes["check"]["p"] > 0.025


def test_a_series_without_recaptures_is_refused():
    river = simulation.one_trap(np.random.default_rng(0))[0]
    tables = {"trapping": river.table("trapping").assign(recaptured_marked=0.0)}
    with pytest.raises(InputError, match="No marked fish"):
        survey_job(replace(river, tables=tables), "smolts")


def test_our_fit_comes_first_and_the_file_fills_other_years(salar):
    result = salar("abundance", "Bresle", "--stage", "smolts")
    rows = {row["year"]: row for row in result["rows"]}
    assert result["converged"] and 1982 in result["hierarchy_only"]
    assert rows[2014]["basis"] == "fitted" and rows[2014]["median"] == pytest.approx(2674, rel=0.03)
    assert {
        row["basis"] for row in salar("abundance", "Nivelle")["rows"] if row["year"] > 2007
    } == {"on_file", "rebuilt"}


def test_draws_pass_on_to_eggs_and_to_the_pairs():
    river = with_surveys(load_river("Bresle"))
    young, old = (stage_series(river, "spawners", age).draws for age in ("1SW", "MSW"))
    np.testing.assert_allclose(
        stage_series(river, "eggs").draws, young * 4808 * 0.49 + old * 8106 * 0.73
    )
    np.testing.assert_allclose(
        river_pairs(river).all_stock.draws[0] * 272_500, stage_series(river, "eggs").draws[0]
    )


def test_exploitation_and_the_ices_tables():
    river = with_surveys(load_river("Scorff"))
    assert spawning(river).exploitation["1SW"].medians()[0] == pytest.approx(41 / 509, rel=0.01)
    assert ices_tables(river)["Table8"].iloc[0][["Year", "Spawners 1SW"]].tolist() == [1994, 465]
    assert ices_tables(load_river("Bresle"))["Table10"].iloc[0].tolist() == [
        1984,
        43 + 2,
        26 + 1,
        72,
    ]


@pytest.mark.slow
@pytest.mark.lengthy
def test_a_new_year_of_counts_flows_on(tmp_path, salar):
    (path := tmp_path / "trapping.csv").write_text(
        "year,stage,captured,marked,recaptured_marked,sessions\n2015,smolts,600,400,200,9\n"
    )
    api.import_river(path, "Oir")
    assert "have not been fitted" in unused_counts(load_river("Oir"))[0]
    assert [step["step"] for step in salar("update", "Oir")["fitted"]] == ["smolts"]
    assert stage_table(with_surveys(load_river("Oir")), "smolts").iloc[-1][
        "median"
    ] == pytest.approx(1200, rel=0.05)
    assert salar("update", "Oir")["fitted"] == []


@pytest.mark.slow
@pytest.mark.lengthy
def test_an_update_reaches_what_rests_on_the_counts(tmp_path, salar):
    (path := tmp_path / "trapping.csv").write_text(
        "year,stage,captured,marked,recaptured_marked,recaptured_unmarked\n2015,smolts,900,800,200,500"
    )
    api.import_river(path, "Bresle")
    before = river_pairs(with_surveys(load_river("Bresle"))).years[-1]
    steps = [step["step"] for step in salar("update", "Bresle")["fitted"]]
    assert steps == ["smolts", "limit", "life_cycle"]
    assert river_pairs(with_surveys(load_river("Bresle"))).years[-1] == before + 1


@pytest.mark.parametrize("design", DESIGNS)
def test_each_design_has_a_template(design):
    sheets = {grid.name: grid.rows[0] for grid in read_grids("t.xlsx", template(design))}
    for table, columns in DESIGNS[design].columns.items():
        assert list(sheets[table]) == columns.split()


def test_a_filled_design_template_imports(tmp_path):
    workbook = openpyxl.load_workbook(io.BytesIO(template("removal")))
    for year in (2020, 2021, 2022):
        workbook["electrofishing"].append([year, "Bridge", 300, 20, 8])
    workbook["habitat"].append([2020, 9000])
    workbook.save(tmp_path / "parr.xlsx")
    api.import_river(tmp_path / "parr.xlsx", "Brook")
    assert survey_job(load_river("Brook"), "parr").settings["design"] == "stations"
