"""The rivers on this installation."""

from functools import cache, lru_cache
from pathlib import Path
from weakref import WeakValueDictionary

from salmon_core.common.checks import check_range
from salmon_core.common.errors import InputError
from salmon_core.common.paths import home
from salmon_core.language import _
from salmon_core.rivers.reading.bundled import bundled_folders, folder_digest, read_bundled
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.database import fingerprint, transaction
from salmon_core.rivers.store.integrity import Connection
from salmon_core.rivers.store.versions import (
    Version,
    list_versions,
    read_version,
    read_versions,
    write_versions,
)

# One object for each version, since answers are cached by the identity of their river.
_in_use: WeakValueDictionary[tuple[Path, Version], River] = WeakValueDictionary()
_latest: list[River] = []


def histories() -> dict[str, list[Version]]:
    """Every river's versions, oldest first, under its folded name."""
    return _histories(fingerprint())


@lru_cache(maxsize=4)
def _histories(_state: object) -> dict[str, list[Version]]:
    with transaction() as connection:
        return current_histories(connection)


def current_histories(connection: Connection) -> dict[str, list[Version]]:
    """Load a bundled river at first start, and again if a release corrects one left untouched."""
    found, due = list_versions(connection), {}
    retired = {key for (key,) in connection.execute("FROM retired_bundles").fetchall()}
    for folder, digest in _bundled():
        history = found.get(fold(folder.name), [])
        is_due = not history or (history[-1].action == "bundled" and history[-1].detail != digest)
        if is_due and fold(folder.name) not in retired:
            due[folder] = digest
    write_versions(connection, [*map(read_bundled, due)], "bundled", [*due.values()])
    return list_versions(connection) if due else found


def all_rivers() -> list[River]:
    """Read together, and kept for as long as they are the latest."""
    wanted = [(home(), history[-1]) for history in histories().values()]
    rivers = {key: _in_use.get(key) for key in wanted}
    if absent := [key for key, river in rivers.items() if river is None]:
        with transaction() as connection:
            read = read_versions(connection, [version for _home, version in absent])
        rivers |= {key: _in_use.setdefault(key, x) for key, x in zip(absent, read, strict=True)}
    _latest[:] = found = [river for river in rivers.values() if river]
    return found


def example_rivers() -> set[str]:
    """The names of those that are still as they shipped."""
    return {own[-1].river for own in histories().values() if own[-1].action == "bundled"}


def find_history(name: str) -> list[Version]:
    return history_in(histories(), name)


def history_in(known: dict[str, list[Version]], name: str) -> list[Version]:
    if fold(name) not in known:
        raise InputError(
            _(
                "There is no river called “{name}”. The rivers are: {rivers}.",
                name=name,
                rivers=", ".join(history[-1].river for history in known.values()),
            )
        )
    return known[fold(name)]


def find_version(name: str, number: int | None = None) -> Version:
    history = find_history(name)
    if number is not None:
        check_range("version", number, 1, len(history))
    return history[-1 if number is None else number - 1]


def load_river(name: str) -> River:
    """The latest version of a river, whatever the case and accents of `name`."""
    return load_version(find_version(name))


def load_version(version: Version) -> River:
    return _load(home(), version)


@lru_cache(maxsize=64)
def _load(folder: Path, version: Version) -> River:
    if river := _in_use.get((folder, version)):
        return river
    with transaction() as connection:
        return _in_use.setdefault((folder, version), read_version(connection, version))


@cache
def _bundled() -> list[tuple[Path, str]]:
    return [(folder, folder_digest(folder)) for folder in bundled_folders()]
