"""Damage to the database or to a backup ends in the right answer or in a plain message."""

import os
import re
import time
import zipfile

import pytest

from salmon_core import api
from salmon_core.common.errors import InputError, SalarError
from salmon_core.rivers.store import database, safety
from salmon_core.rivers.store.integrity import connect
from tests.damage import damaged_copies, flipped, no_room, time_limit

pytestmark = pytest.mark.backs_up
HEADERS, BLOCK = 3 * 4096, 256 * 1024  # the layout of a DuckDB file


@pytest.fixture(autouse=True)
def _limited():
    with time_limit():
        yield


@pytest.fixture
def add_river(tmp_path):
    (path := tmp_path / "adults.csv").write_text("year,adults\n2015,700")
    return lambda name: api.import_river(path, name)


def all_rows():
    with database.transaction() as connection:
        tables = connection.execute("SELECT table_name FROM duckdb_tables()").fetchall()
        return {
            name: connection.execute(f"SELECT count(*), sum(hash(x)) FROM {name} x").fetchall()
            for (name,) in tables
        }


@pytest.mark.lengthy
@pytest.mark.slow
def test_a_damaged_database_is_named_and_never_replaces_a_good_backup(home, tmp_path):
    path, target = home / "salar.duckdb", tmp_path / "backup.zip"
    whole, rows = path.read_bytes(), all_rows()
    in_each_block = (flipped(whole, at) for at in range(HEADERS + 500, len(whole), BLOCK))
    refused = 0
    for damaged in [*in_each_block, *damaged_copies(whole, 4, 1, end=HEADERS), whole[:-BLOCK], b""]:
        path.write_bytes(damaged)
        target.write_text("the last good backup")
        try:
            assert all_rows() == rows
        except SalarError as error:
            assert re.search("is damaged.*salar restore", str(error))
        try:
            api.backup(target)
        except SalarError as error:
            assert "is damaged" in str(error) and target.read_text() == "the last good backup"
            refused += 1
            continue
        api.restore(target)  # the damage lay in unused space
        assert all_rows() == rows
        with connect(path) as connection:  # which needs every index
            connection.execute("".join(f"DELETE FROM {name};" for name in rows) + "CHECKPOINT")
    assert refused > 20


@pytest.mark.lengthy
@pytest.mark.slow
def test_a_damaged_backup_restores_whole_or_changes_nothing(home, tmp_path, add_river):
    api.project("Scorff", save_as="Kept")
    api.backup(path := tmp_path / "backup.zip")
    whole, rows = path.read_bytes(), all_rows()
    kept = {fit.name: fit.read_bytes() for fit in home.glob("kept/*.nc")}
    directory = whole.index(b"PK\x01\x02", -1000)
    refused = 0
    for damaged in [*damaged_copies(whole, 10, 1), *damaged_copies(whole, 24, 2, directory)]:
        path.write_bytes(damaged)
        for fit in home.glob("kept/*.nc"):
            fit.unlink()
        before = (home / "salar.duckdb").read_bytes()
        try:
            api.restore(path)
        except InputError as error:
            assert "backup.zip" in str(error) and (home / "salar.duckdb").read_bytes() == before
            refused += 1
        else:
            assert all_rows() == rows
            assert {fit.name: fit.read_bytes() for fit in home.glob("kept/*.nc")} == kept
    assert refused > 20


def test_the_message_of_damage_gives_a_command_that_brings_the_data_back(salar, home, add_river):
    add_river("Aa")
    path = home / "salar.duckdb"
    path.write_bytes(flipped(path.read_bytes(), HEADERS - 100))
    (backup,) = re.findall('salar restore "(.+)"', salar("rivers", status=1))
    salar("restore", backup)
    assert "Aa" in [river["name"] for river in salar("rivers")["rivers"]]


def test_later_changes_are_backed_up_after_a_pause_and_few_backups_stay(home, add_river, tmp_path):
    def latest_rivers():
        with zipfile.ZipFile(max(home.glob("backups/automatic-*"))) as archive:
            copy = archive.extract("salar.duckdb", tmp_path)
        with connect(copy) as connection:
            return {name for (name,) in connection.execute("SELECT name FROM rivers").fetchall()}

    add_river("Aa")
    add_river("Bb")
    assert {"Aa", "Bb"} & latest_rivers() == {"Aa"}
    for day in range(1, 9):
        (home / "backups" / f"automatic-2020-01-0{day}.zip").touch()
    for path in [home / "salar.duckdb", *home.glob("backups/*")]:
        os.utime(path, (time.time(), path.stat().st_mtime - safety.PAUSE_SECONDS - 1))
    all_rows()
    assert "Bb" in latest_rivers()
    assert len(list(home.glob("backups/*"))) == safety.KEPT_DAYS


def test_a_failed_automatic_backup_is_logged_and_the_change_stands(home, add_river, caplog):
    (home / "backups").write_text("not a folder")
    add_river("Aa")
    assert caplog.text.count("The automatic backup failed") == 1 and api.versions("Aa")["versions"]


def test_a_killed_restore_is_cleared_away_and_a_running_one_is_not(home):
    with database.restore_folder() as running:
        all_rows()
        assert running.exists()
    (home / ".restore-killed" / "fits").mkdir(parents=True)
    all_rows()
    assert not list(home.glob(".restore*"))


def test_a_full_disk_during_a_restore_is_not_blamed_on_the_backup(home, tmp_path, add_river):
    api.backup(tmp_path / "backup.zip")
    add_river("Aa")
    with pytest.raises(SalarError, match="The disk is full"), no_room():
        api.restore(tmp_path / "backup.zip")
    assert api.versions("Aa")["versions"] and not list(home.glob(".restore*"))
