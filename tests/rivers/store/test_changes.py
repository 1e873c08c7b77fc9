import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.harness import SALAR
from salmon_core import api
from salmon_core.common.errors import InputError, SalarError
from salmon_core.fitting.jobs.cache import fit_path
from salmon_core.rivers.store.changes import store_edit
from salmon_core.rivers.store.rivers import load_river
from salmon_core.workflow.readiness import readiness
from tests.builders import assert_same_tables


@pytest.fixture
def new_year(tmp_path):
    (tmp_path / "year.csv").write_text("year,1SW,MSW,parr\n2015,400,50,9000")
    return tmp_path / "year.csv"


def test_a_new_version_marks_results_stale_and_can_be_undone(salar, new_year):
    def limit_state():
        return next(r.state for r in readiness(load_river("Scorff")) if "Stock" in r.analysis)

    original = load_river("Scorff")
    api.import_river(new_year, "Scorff")
    assert limit_state().startswith("Stale: last fitted on version 1")
    assert [v["version"] for v in salar("versions", "scorff", "--restore", 1)["versions"]] == [
        1,
        2,
        3,
    ]
    assert_same_tables(load_river("Scorff"), original)
    assert limit_state() == "Ready."
    assert "between 1 and 3" in salar("versions", "scorff", "--restore", 0, status=2)


def test_edits_are_validated_and_never_undo_a_colleagues():
    seen = load_river("Scorff")
    with pytest.raises(InputError, match="negative"):
        store_edit(seen, "habitat", seen.table("habitat").assign(area_m2=-1.0))
    store_edit(seen, "habitat", seen.table("habitat").assign(area_m2=5.0))
    store_edit(seen, "limits", seen.table("limits").iloc[:0])
    with pytest.raises(SalarError, match="Someone changed"):
        store_edit(seen, "habitat", seen.table("habitat").assign(area_m2=6.0))
    latest = load_river("Scorff")
    assert set(latest.table("habitat")["area_m2"]) == {5} and "limits" not in latest.tables


@pytest.mark.lengthy
def test_imports_from_several_processes_all_count(tmp_path):
    def add(year):
        (path := tmp_path / f"{year}.csv").write_text(f"year,adults\n{year},5")
        subprocess.run([*SALAR, "import", path, "--river", "Aa"], check=True, capture_output=True)

    with ThreadPoolExecutor() as pool:
        list(pool.map(add, (2001, 2002, 2003)))
    assert sorted(load_river("Aa").table("estimates")["year"]) == [2001, 2002, 2003]


KILLED = """
import os, signal, sys
from salmon_core import api
from salmon_core.rivers.store import changes

write = changes.write_versions
def write_then_die(*arguments):
    write(*arguments)
    os.kill(os.getpid(), signal.SIGKILL)
changes.write_versions = write_then_die
api.import_river(sys.argv[1], "Scorff")
"""


@pytest.mark.lengthy
def test_a_kill_in_mid_import_leaves_the_old_version_whole(new_year, tmp_path):
    api.export_river("Scorff", tmp_path / "before.zip")
    assert subprocess.run([sys.executable, "-c", KILLED, new_year]).returncode == -9
    assert len(api.versions("Scorff")["versions"]) == 1
    assert api.import_river(tmp_path / "before.zip", "Scorff", replace=True)["data_version"] == 1
    assert api.import_river(new_year, "Scorff")["data_version"] == 2


def test_a_backup_restores_elsewhere_and_what_it_replaces_is_kept(
    salar, new_year, tmp_path, monkeypatch
):
    api.import_river(new_year, "Scorff")
    fit_path("a" * 32).write_bytes(b"a fit")
    river, history = load_river("Scorff"), api.versions("Scorff")
    salar("backup", "-o", tmp_path / "backup.zip")

    monkeypatch.setenv("SALAR_HOME", str(tmp_path / "other machine"))
    api.import_river(new_year, "Aa")
    set_aside = salar("restore", tmp_path / "backup.zip")["set_aside"]
    assert_same_tables(load_river("Scorff"), river)
    assert api.versions("Scorff") == history and fit_path("a" * 32).read_bytes() == b"a fit"
    salar("restore", set_aside)
    assert load_river("Aa").version == 1


def test_a_damaged_backup_changes_nothing(salar, new_year, tmp_path):
    api.import_river(new_year, "Aa")
    with zipfile.ZipFile(tmp_path / "bad.zip", "w") as archive:
        archive.writestr("salar-backup.json", '{"format": 1}')
        archive.writestr("salar.duckdb", "not a database")
    assert "Nothing was changed" in salar("restore", tmp_path / "bad.zip", status=2)
    assert "cannot be read" in salar("restore", new_year, status=2)
    assert load_river("Aa").version == 1
