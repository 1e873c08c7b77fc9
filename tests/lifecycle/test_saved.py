from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from salmon_core import api
from salmon_core.common.errors import FitError, SalarError
from salmon_core.fitting.jobs import cache
from salmon_core.lifecycle.saved import records as store
from salmon_core.lifecycle.saved.answer import matches, saved_basis


@pytest.fixture
def saved():
    api.project("Scorff", stocking=50_000, save_as="Fry", note="First try")
    return store.find_scenario("Scorff", "fry")


@pytest.mark.parametrize("river", ["Allier", "Nivelle", "Scorff"])
def test_a_scenario_gives_the_same_numbers_after_the_data_change(salar, river, tmp_path):
    first = salar("project", river, "--stocking", 2, "--save-as", "Twice", "--below", 90)
    (path := tmp_path / "habitat.csv").write_text("year,area_m2\n1970,1234")
    api.import_river(path, river, replace=True)
    (entry,) = salar("scenarios", river, "--below", 90)["scenarios"]
    assert (entry["years"], entry["median_returns"]) == (first["years"], first["median_returns"])
    assert (entry["data_version"], entry["seed"], entry["fit"] is None) == (1, 1, river == "Allier")
    (saved,) = store.list_scenarios(river)
    model = saved_basis(saved).model
    assert model.project(saved.recipe.levers).settled_median == first["median_returns"]
    assert matches(saved, model.project(saved.recipe.levers))
    assert not matches(saved, model.project({"stocking": 0 if river == "Allier" else 20_000}))


def test_editors_saving_at_once_under_one_name_lose_nothing():
    def save(passage):
        return api.project("Allier", passage=passage, save_as="Dam")["saved_as"]

    with ThreadPoolExecutor(4) as threads:
        names = list(threads.map(save, [0.2, 0.4, 0.6, 0.8]))
    assert sorted(names) == ["Dam", "Dam (2)", "Dam (3)", "Dam (4)"]
    assert [store.find_scenario("Allier", x).recipe.levers["passage"] for x in names] == [
        0.2,
        0.4,
        0.6,
        0.8,
    ]


def test_a_change_made_meanwhile_is_neither_overwritten_nor_deleted(saved):
    store.annotate_scenario(saved, "Fry", "Theirs")
    for change in (
        lambda: store.annotate_scenario(saved, "Fry", "Mine"),
        lambda: store.delete_scenario(saved),
    ):
        with pytest.raises(SalarError, match="meanwhile"):
            change()
    assert store.list_scenarios("Scorff") == [replace(saved, note="Theirs")]


def test_a_fit_is_kept_until_its_last_scenario_goes(saved):
    copy = store.duplicate_scenario(saved)
    assert (copy.name, copy.note, copy.returns) == ("Fry (2)", "First try", saved.returns)
    store.delete_scenario(saved)
    assert cache.kept_fit_path(saved.recipe.fit).exists()
    assert api.delete_scenario("scorff", "FRY (2)")["scenarios"] == []
    assert not cache.kept_fit_path(saved.recipe.fit).exists()


def test_a_backup_holds_scenarios_and_their_fits(saved, tmp_path):
    api.backup(tmp_path / "backup.zip")
    store.delete_scenario(saved)
    api.restore(tmp_path / "backup.zip")
    assert store.list_scenarios("Scorff") == [saved]
    assert all(cache.kept_fit_path(key).exists() for key in saved.recipe.fits)


def test_a_damaged_fit_costs_no_saved_number(saved, tmp_path, monkeypatch):
    before = api.scenarios("Scorff")["scenarios"]
    monkeypatch.setattr(cache, "bundled_data", lambda: tmp_path)
    cache.kept_fit_path(saved.recipe.fit).write_bytes(b"damaged")
    with pytest.raises(FitError, match="saved numbers are safe"):
        saved_basis(saved)
    assert api.scenarios("Scorff")["scenarios"] == before
