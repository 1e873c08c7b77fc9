import shutil

import duckdb
import pandas as pd
import pytest

from salmon_core.common.errors import InputError, SalarError
from salmon_core.rivers.reading.bundled import bundled_folders, read_bundled
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.store import database, rivers
from salmon_core.rivers.store.backup import restore_backup
from salmon_core.rivers.store.versions import write_version
from tests.builders import river_of


def test_first_start_loads_every_bundled_table_unchanged(home):
    (home / "salar.duckdb").unlink()
    for folder in bundled_folders():
        stored, original = rivers.load_river(folder.name), read_bundled(folder)
        assert stored.version == 1
        assert stored.settings.source and stored.last_year >= 2013
        assert stored.tables.keys() == original.tables.keys()
        for name, frame in original.tables.items():
            pd.testing.assert_frame_equal(stored.tables[name], frame)


def test_migrations_build_the_tables_of_the_catalogue():
    with database.transaction() as connection:
        for table in TABLES.values():
            columns = connection.sql(f"SELECT * FROM data_{table.name}").columns
            assert set(columns) == {"content", "position", *table.names}


def test_names_ignore_case_and_accents():
    assert rivers.load_river(" NIVÈLLE").name == "Nivelle"
    with pytest.raises(InputError, match="Allier, Bresle"):
        rivers.load_river("x'; DROP TABLE rivers; --")


@pytest.fixture
def next_migration(tmp_path, monkeypatch):
    folder = shutil.copytree(database.MIGRATIONS, tmp_path / "migrations")
    monkeypatch.setattr(database, "MIGRATIONS", folder)
    monkeypatch.setattr(rivers, "fingerprint", object)  # an upgrade is a new process, with no cache
    return folder / "999_next.sql"


def test_a_migration_runs_once_and_keeps_the_data(next_migration):
    next_migration.write_text("ALTER TABLE data_habitat ADD COLUMN depth DOUBLE;")
    for _opening in range(2):
        with database.transaction() as connection:
            assert connection.sql("SELECT count(depth) FROM data_habitat").fetchall() == [(0,)]
    assert len(rivers.load_river("Scorff").table("habitat")) == 4


def test_a_migration_waits_for_a_backup_of_what_it_changes(next_migration, home):
    before = (home / "salar.duckdb").read_bytes()
    next_migration.write_text("DELETE FROM data_habitat;")
    (home / "backups").write_text("not a folder")
    with pytest.raises(SalarError, match="cannot be used"):
        rivers.histories()
    assert (home / "salar.duckdb").read_bytes() == before
    (home / "backups").unlink()
    rivers.histories()
    next_migration.unlink()  # back to the older Salar
    restore_backup(*home.glob("backups/before-upgrade-*.zip"))
    with database.transaction() as connection:
        assert connection.sql("SELECT count(*) > 0 FROM data_habitat").fetchall() == [(True,)]


def test_a_failed_migration_changes_nothing(next_migration):
    next_migration.write_text("DELETE FROM data_habitat; SELECT * FROM missing;")
    with pytest.raises(duckdb.Error):
        rivers.histories()
    next_migration.unlink()
    assert len(rivers.load_river("Scorff").table("habitat")) == 4


def test_a_newer_database_is_refused():
    with database.transaction() as connection:
        connection.execute("INSERT INTO schema_version VALUES (999)")
    with pytest.raises(SalarError, match="newer Salar"):
        rivers.histories()


def test_a_corrected_bundle_updates_only_untouched_rivers(monkeypatch):
    edited = river_of(habitat="year,area_m2\n2000,1")
    with database.transaction() as connection:
        write_version(connection, type(edited)("Oir", edited.tables), "edit", "habitat")
    monkeypatch.setattr(rivers, "_bundled", lambda: [(path, "new") for path in bundled_folders()])
    assert rivers.load_river("Scorff").version == 2
    assert rivers.load_river("Oir").table("habitat")["area_m2"].tolist() == [1]
