"""The one way into the DuckDB file.

A DuckDB writer locks out every other process, so nobody keeps a connection: each use takes a
lock file, opens, works in one transaction and closes. Commands then work while the server runs.
"""

import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from salmon_core.common.errors import SalarError, disk_full_message, is_disk_full
from salmon_core.common.paths import atomic_path, home, state_folder
from salmon_core.language import _
from salmon_core.rivers.store import safety
from salmon_core.rivers.store.integrity import Connection, connect, is_damage
from salmon_core.rivers.store.scratch import clear_abandoned

MIGRATIONS = Path(__file__).parent / "migrations"
LOCK_SECONDS = 60
_CLOCK_TICK = 2.0  # seconds, on the coarsest file systems
# Other errors of DuckDB are faults in a query, unless they speak of damage.
_FILE_ERRORS = (OSError, duckdb.IOException, duckdb.TransactionException, duckdb.FatalException)
_SIGNS_OF_A_HOLDER = (
    "Could not set lock on file",
    "used by another process",
    "File is already open",
)


@contextmanager
def transaction() -> Iterator[Connection]:
    """A connection to the current schema. Its work is kept whole, or not at all."""
    with locked_database() as path:
        if is_new := not path.exists():
            # A kill during creation must not leave a file that is not a database.
            with atomic_path(path) as scratch:
                connect(scratch).close()
        last_change = path.stat().st_mtime_ns
        with _migrated_safely(path) as connection:
            connection.begin()
            yield connection
            connection.commit()
        if not is_new:
            safety.back_up_if_due(path, just_written=path.stat().st_mtime_ns != last_change)


def fingerprint() -> object:
    """Changes with every write, by any process. Reading it costs far less than opening the file."""
    path = home() / "salar.duckdb"
    try:
        about = path.stat()
    except OSError:
        return object()
    # A write in progress is in the log; on a coarse clock, a recent one may hide the next.
    unsettled = Path(f"{path}.wal").exists() or time.time() - about.st_mtime < _CLOCK_TICK
    return object() if unsettled else (path, about.st_ino, about.st_mtime_ns, about.st_size)


@contextmanager
def locked_database() -> Iterator[Path]:
    """The database's path, while nobody else can open it."""
    try:
        path = state_folder() / "salar.duckdb"
        with FileLock(path.with_suffix(".lock"), timeout=LOCK_SECONDS):
            _remove_killed_restore()
            clear_abandoned()
            yield path
    except Timeout as error:
        raise _busy() from error
    except (OSError, duckdb.Error) as error:
        if isinstance(error, _FILE_ERRORS) or is_damage(error):
            raise database_error(error) from error
        raise


def database_error(error: Exception) -> SalarError:
    if is_disk_full(error):
        return SalarError(disk_full_message())
    if is_damage(error):
        return SalarError(safety.damage_message())
    if any(sign in str(error) for sign in _SIGNS_OF_A_HOLDER):
        return SalarError(
            _(
                "Another program has the database open: {file}. Close that program, then try "
                "again.",
                file=home() / "salar.duckdb",
            )
        )
    return SalarError(
        _("The data folder {folder} cannot be used: {reason}", folder=home(), reason=error)
    )


def _busy() -> SalarError:
    return SalarError(_("The database is busy. Try again in a moment."))


@contextmanager
def restore_folder() -> Iterator[Path]:
    """Where a backup is unpacked: beside the database, so that a rename puts it in place."""
    try:
        with (
            FileLock(state_folder() / "restore.lock", timeout=LOCK_SECONDS),
            tempfile.TemporaryDirectory(dir=home(), prefix=".restore") as folder,
        ):
            yield Path(folder)
    except Timeout as error:
        raise _busy() from error


def _remove_killed_restore() -> None:
    for folder in home().glob(".restore*"):
        with suppress(Timeout), FileLock(home() / "restore.lock", blocking=False):
            shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def opened(path: Path) -> Iterator[Connection]:
    """A connection to any file, brought to the current schema with no backup."""
    with connect(path) as connection:
        _migrate(connection, schema_version(connection))
        yield connection


@contextmanager
def _migrated_safely(path: Path) -> Iterator[Connection]:
    with connect(path) as connection:
        schema = schema_version(connection)
        if not 0 < schema < len(_scripts()):  # nothing to lose, or nothing to migrate
            _migrate(connection, schema)
            yield connection
            return
    safety.back_up_before_migration(path, schema)
    with opened(path) as connection:
        yield connection


def _scripts() -> list[Path]:
    return sorted(MIGRATIONS.glob("*.sql"))


def schema_version(connection: Connection) -> int:
    known = "SELECT 1 FROM duckdb_tables() WHERE table_name = 'schema_version'"
    if not connection.execute(known).fetchall():
        return 0
    return int(connection.execute("SELECT max(version) FROM schema_version").fetchall()[0][0])


def _migrate(connection: Connection, current: int) -> None:
    """Run the numbered scripts that this file has not seen, all in one transaction."""
    scripts = _scripts()
    if current > len(scripts):
        raise SalarError(
            _("The data in {folder} come from a newer Salar. Upgrade to open them.", folder=home())
        )
    if current == len(scripts):
        return
    connection.begin()
    for version, script in enumerate(scripts[current:], start=current + 1):
        connection.execute(script.read_text(encoding="utf-8"))
        connection.execute(f"INSERT INTO schema_version VALUES ({version})")
    connection.commit()
