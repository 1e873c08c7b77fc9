"""Renaming a river, deleting it, and bringing it back. Its scenarios and mappings follow it."""

import secrets
from dataclasses import dataclass
from datetime import UTC, datetime

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.reading.bundled import bundled_folders
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.store.changes import checked_name
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.integrity import Connection
from salmon_core.rivers.store.rivers import current_histories, history_in

_KEYED_BY_RIVER = (
    "versions",
    "version_tables",
    "scenarios",
    "mappings",
    "slides",
    "reviews",
    "edition_rivers",
)


@dataclass(frozen=True)
class DeletedRiver:
    key: str
    name: str
    deleted: datetime  # in UTC
    retired: bool  # its deletion is what keeps a bundled river from being loaded again


def rename_river(river: str, name: str) -> tuple[str, str]:
    """Return the old name and the new one, as they are stored."""
    name = checked_name(name)
    with transaction() as connection:
        old = history_in(current_histories(connection), river)[-1].river
        if fold(name) == fold(old):
            connection.execute("UPDATE rivers SET name = ? WHERE river = ?", [name, fold(old)])
        else:
            _settle(connection, fold(old), name)
            _vacate(connection, fold(old))
    return old, name


def delete_river(river: str) -> str:
    """Nothing is erased: the river's rows move to a key that no name can have."""
    key, now = f"DELETED {secrets.token_hex(8)}", datetime.now(UTC).replace(tzinfo=None)
    with transaction() as connection:
        name = history_in(current_histories(connection), river)[-1].river
        _move(connection, fold(name), key)
        retired = _vacate(connection, fold(name))
        connection.execute(
            "INSERT INTO deleted_rivers VALUES (?, ?, ?, ?)", [key, name, now, retired]
        )
    return name


def deleted_rivers() -> list[DeletedRiver]:
    """The latest first."""
    with transaction() as connection:
        return _deleted(connection)


def undelete_river(river: str) -> str:
    """By its key, or the latest deleted under this name."""
    with transaction() as connection:
        deleted = _deleted(connection)
        found = next((x for x in deleted if river == x.key or fold(river) == fold(x.name)), None)
        if found is None:
            names = ", ".join(dict.fromkeys(x.name for x in deleted)) or "–"
            raise InputError(
                _(
                    "No deleted river is called “{name}”. The deleted ones are: {names}.",
                    name=river,
                    names=names,
                )
            )
        _settle(connection, found.key, found.name)
        connection.execute("DELETE FROM deleted_rivers WHERE river = ?", [found.key])
        if found.retired:
            connection.execute("DELETE FROM retired_bundles WHERE river = ?", [fold(found.name)])
    return found.name


def _deleted(connection: Connection) -> list[DeletedRiver]:
    rows = connection.execute("SELECT * FROM deleted_rivers ORDER BY deleted DESC").fetchall()
    return [DeletedRiver(*row) for row in rows]


def _settle(connection: Connection, key: str, name: str) -> None:
    if taken := current_histories(connection).get(fold(name)):
        raise InputError(
            _(
                "There is already a river called “{name}”. Rename or delete it first.",
                name=taken[-1].river,
            )
        )
    connection.execute("DELETE FROM mappings WHERE river = ?", [fold(name)])
    connection.execute("INSERT INTO rivers VALUES (?, ?)", [fold(name), name])
    _move(connection, key, fold(name))


def _move(connection: Connection, old: str, new: str) -> None:
    for table in _KEYED_BY_RIVER:
        connection.execute(f"UPDATE {table} SET river = ? WHERE river = ?", [new, old])


def _vacate(connection: Connection, key: str) -> bool:
    """Free a name. Return whether that retired a bundled river."""
    connection.execute("DELETE FROM rivers WHERE river = ?", [key])
    if key not in (fold(folder.name) for folder in bundled_folders()):
        return False
    insert = "INSERT OR IGNORE INTO retired_bundles VALUES (?) RETURNING river"
    return bool(connection.execute(insert, [key]).fetchall())
