"""What each release stored, made by it from simulated data. Never remake a file: add the next."""

import tarfile
import zipfile
from pathlib import Path

import pytest

from salmon_core import api
from salmon_core.dossier.slides import list_slides
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.ocean.stored import load_stock
from salmon_core.rivers.store.database import MIGRATIONS
from salmon_core.rivers.store.rivers import find_version, load_version

FORMATS = Path(__file__).with_name("formats")


def test_the_present_format_has_its_backup():
    assert (FORMATS / f"schema-{len(list(MIGRATIONS.glob('*.sql')))}.zip").exists()


@pytest.mark.parametrize("backup", sorted(FORMATS.glob("*.zip")), ids=lambda path: path.stem)
def test_a_released_backup_opens_whole(backup):
    api.restore(backup)
    versions = [load_version(find_version("Rivière simulée", number)) for number in (1, 2)]
    assert [x.table("estimates")["median"].tolist() for x in versions] == [[120], [120, 90]]
    (saved,) = api.scenarios("Allier")["scenarios"]
    assert (saved["name"], saved["note"], saved["levers"]) == (
        "Sans barrage",
        "Été",
        {"passage": 1},
    )
    assert saved["median_returns"] == 893 and len(saved["years"]) == 20
    assert len(load_stock("Stock simulé").regions.names) == 8
    notes = [slide.note for slide in list_slides("Allier")]
    assert notes == ([] if backup.stem == "schema-3" else ["Été"])


def test_a_closed_round_opens_as_it_was_closed(tmp_path):
    api.restore(FORMATS / "schema-9.zip")
    found = api.round(year=2024)
    row = next(x for x in found["rivers"] if x["name"] == "Aven simulée")
    assert (found["scheme"], found["edition"], found["closed_by"]) == ("Barème", 1, "Le comité")
    assert [row[x] for x in ("grade", "previous_grade", "p_above", "quota")] == ["B", "A", 0.5, 5]
    assert api.schemes()["in_force"] == "Barème" and api.publish(tmp_path / "site", year=2024)


def test_a_data_folder_of_the_second_release_opens_whole(home):
    """Every expected figure is the one that commit 357ac4b gave when it wrote the folder."""
    with tarfile.open(FORMATS / "folder-schema-5.tar.xz") as archive:
        archive.extractall(home, filter="data")
    river = "Rivière à la ligne simulée"
    fishery = load_version(find_version(river, 3)).table("fishery").query("year == 2026")
    assert (fishery["kept"].sum(), fishery["released"].sum()) == (96 + 23, 52 + 21)
    assert api.status(river)["p_above"] == pytest.approx(0.8425, abs=0.01)
    (saved,) = api.scenarios("Scorff")["scenarios"]
    assert (saved["name"], saved["note"], saved["median_returns"]) == ("Pêche", "Été", 447)
    assert [x.note for x in list_slides(river)] == ["Été"]
    assert api.report("Scorff", home / "slides.html", presentation=True)["file"]
    api.delete_river("Supprimée simulée", undo=True)
    assert api.abundance("Supprimée simulée")["rows"][0]["median"] == 700


def test_a_data_folder_of_the_first_release_opens_whole(home):
    """Every expected figure is the one that commit 483c79d gave when it wrote the folder."""
    with tarfile.open(FORMATS / "folder-schema-3.tar.xz") as archive:
        archive.extractall(home, filter="data")
    river, database = "Rivière simulée", (home / "salar.duckdb").read_bytes()
    first, second, third = (load_version(find_version(river, number)) for number in (1, 2, 3))
    assert [x.table("estimates")["year"].max() for x in (first, second)] == [2012, 2013]
    assert first.table("estimates").query("year == 1998")["median"].sum() == 78 + 73 + 3255 + 6125
    assert len(api.versions(river)["versions"]) == 3

    (adopted,) = third.table("adopted_limit").to_dict("records")
    assert (adopted["limit"], adopted["unit"], adopted["data_version"]) == (8.54, "eggs_per_m2", 2)
    assert stored_fit(adopted["fit"]).convergence.converged
    assert api.conservation_limit(river)["conservation_limit"] == pytest.approx(8.5411, rel=1e-3)
    assert len(list(home.glob("fits/*.nc"))) == 2  # so it was not fitted again

    (listed,) = api.scenarios(river)["scenarios"]
    assert (listed["name"], listed["note"], listed["median_returns"]) == ("Alevinage", "Été", 215)
    assert listed["levers"] == {"stocking": 20_000} and listed["years"][-1]["q975"] == 1307
    assert "Today's model would give others" in api.scenarios(river)["warnings"][0]

    if len(list(MIGRATIONS.glob("*.sql"))) > 3:
        with zipfile.ZipFile(home / "backups" / "before-upgrade-from-schema-3.zip") as backup:
            assert backup.read("salar.duckdb") == database
