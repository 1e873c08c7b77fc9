"""The one way into the DuckDB file.

A DuckDB writer locks out every other process, so nobody keeps a connection: each use takes a
lock file, opens, works in one transaction and closes. Commands then work while the server runs.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from salmon_core.common.errors import SalarError, disk_full_message, is_disk_full
from salmon_core.common.paths import atomic_path, home, state_folder
from salmon_core.language import _

Connection = duckdb.DuckDBPyConnection

MIGRATIONS = Path(__file__).parent / "migrations"
LOCK_SECONDS = 60
_CLOCK_TICK = 2.0  # seconds, on the coarsest file systems
_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "enable_external_access": False,  # a restored database must not reach other files
    "threads": 2,
}


@contextmanager
def transaction() -> Iterator[Connection]:
    """A connection to the current schema. Its work is kept whole, or not at all."""
    with locked_database() as path:
        if not path.exists():
            # A kill during creation must not leave a file that is not a database.
            with atomic_path(path) as scratch:
                duckdb.connect(scratch, config=_CONFIG).close()
        with opened(path) as connection:
            connection.begin()
            yield connection
            connection.commit()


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
            yield path
    except Timeout as error:
        raise SalarError(_("The database is busy. Try again in a moment.")) from error
    except (
        OSError,
        duckdb.IOException,
        duckdb.TransactionException,
        duckdb.FatalException,
    ) as error:
        if is_disk_full(error):
            raise SalarError(disk_full_message()) from error
        raise SalarError(
            _("The data folder {folder} cannot be used: {reason}", folder=home(), reason=error)
        ) from error


@contextmanager
def opened(path: Path) -> Iterator[Connection]:
    with duckdb.connect(path, config=_CONFIG) as connection:
        _migrate(connection)
        yield connection


def schema_version(connection: Connection) -> int:
    known = "SELECT 1 FROM duckdb_tables() WHERE table_name = 'schema_version'"
    if not connection.execute(known).fetchall():
        return 0
    return int(connection.execute("SELECT max(version) FROM schema_version").fetchall()[0][0])


def _migrate(connection: Connection) -> None:
    """Run the numbered scripts that this file has not seen, all in one transaction."""
    scripts = sorted(MIGRATIONS.glob("*.sql"))
    current = schema_version(connection)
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
