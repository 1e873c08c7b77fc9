"""Opening a DuckDB file as it is, and telling whether it is whole. This holds for any schema."""

import shutil
from pathlib import Path

import duckdb

from salmon_core.rivers.store.scratch import scratch_folder

Connection = duckdb.DuckDBPyConnection

_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "enable_external_access": False,  # a restored database must not reach other files
    "threads": 2,
}
# DuckDB has no class of error for damage, and Arrow passes on only the text.
_SIGNS_OF_DAMAGE = ("Corrupt database file", "not a valid DuckDB", "Could not read enough bytes")


def connect(path: Path) -> Connection:
    return duckdb.connect(path, config=_CONFIG)


def read_whole(path: Path) -> None:
    """Read every value and every index, since DuckDB checks a block only when it reads it.

    Only a change reads an index through, so a copy of the closed file is emptied.
    """
    with (
        scratch_folder() as folder,
        connect(shutil.copyfile(path, folder / path.name)) as connection,
    ):
        connection.begin()
        for (name,) in connection.execute("SELECT table_name FROM duckdb_tables()").fetchall():
            table = '"{}"'.format(name.replace('"', '""'))
            connection.execute(f"SELECT bit_xor(hash(COLUMNS(*))) FROM {table}").fetchall()
            connection.execute(f"DELETE FROM {table}")
        connection.commit()
        connection.execute("CHECKPOINT")


def is_damage(error: BaseException) -> bool:
    return isinstance(error, duckdb.SerializationException) or any(
        sign in str(error) for sign in _SIGNS_OF_DAMAGE
    )
