"""The bundled "Simulated river", against the script and the truth that made it."""

from dataclasses import replace

import numpy as np
import pytest

from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.lifecycle.answer import project, scenario_basis
from salmon_core.lifecycle.basis import scenario_job
from salmon_core.ocean.rivers import smolt_return_rates
from salmon_core.rivers.schema.dated import yearly_totals
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store import rivers
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.rivers import example_rivers, load_river
from salmon_core.rivers.store.versions import write_version
from trials.example import FOLDER, example_files

NAME = FOLDER.name


def without_settings(river, prefix):
    settings = river.table("settings")
    kept = settings[~settings["setting"].str.startswith(prefix)]
    return replace(river, tables={**river.tables, "settings": kept})


def test_the_script_gives_the_committed_files():
    assert {x.stem: x.read_text(encoding="utf-8") for x in FOLDER.iterdir()} == example_files()


def test_its_dated_rows_add_up_to_its_finished_years():
    river = load_river(NAME)
    sums = yearly_totals(river.table("dated")).set_index(["measure", "year", "group"])["value"]
    passed = river.table("counts").query("event == 'passed'").set_index(["year", "group"])
    catch = river.table("fishery").set_index(["year", "group"])
    assert sums["passed"].to_dict() == passed["fish"].to_dict()
    assert all(sums[fate].to_dict() == catch[fate].to_dict() for fate in ("kept", "released"))
    assert (river.last_year, river.unfinished) == (2026, {})


def test_it_is_not_pooled_with_real_rivers():
    river = load_river(NAME)
    assert smolt_return_rates([without_settings(river, "data")])
    assert not smolt_return_rates([river])


def test_every_main_lever_acts_with_no_wait_and_one_dam_matters_most():
    basis = scenario_basis(load_river(NAME), stored_only)
    levers = ({"stocking": 2}, {"survival": 1}, {"passage:Moulin": 1}, {"passage": 1})
    *others, weir, dam = (project(basis, x).difference.adults for x in levers)
    assert basis.converged and np.min(others) > 10
    assert 0 < weir < dam / 3


def test_stored_prices_are_defaults_and_ask_for_no_new_fit():
    river = load_river(NAME)
    assert scenario_job(river).key == scenario_job(without_settings(river, "cost_")).key
    basis = scenario_basis(river, stored_only)
    assert project(basis, {"passage:Moulin": 1}).cost.extra == pytest.approx(250_000)
    assert project(basis, {"passage": 1, "cost_barrier": 5}).cost.once == pytest.approx(5)


@pytest.mark.parametrize("has_namesake", [False, True])
def test_an_upgrade_adds_it_unless_the_name_is_taken(tmp_path, monkeypatch, has_namesake):
    own = River("simulated RIVER", load_river("Oir").tables)
    monkeypatch.setenv("SALAR_HOME", str(tmp_path))
    earlier = [x for x in rivers._bundled() if x[0].name != NAME]
    with monkeypatch.context() as release, transaction() as connection:
        release.setattr(rivers, "_bundled", lambda: earlier)
        rivers.current_histories(connection)
        if has_namesake:
            write_version(connection, own, "import", "mine.csv")
    found = load_river(NAME)
    assert (found.version, found.settings.is_simulated) == (1, not has_namesake)
    assert (found.name in example_rivers()) != has_namesake
