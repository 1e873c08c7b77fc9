"""Reading and writing a river's versions. A version is never changed once it is stored."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from weakref import WeakValueDictionary

import numpy as np
import pandas as pd

from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River, table_digest
from salmon_core.rivers.store.integrity import Connection

# Versions that share a table share its frame too.
_in_memory: WeakValueDictionary[tuple[str, str], pd.DataFrame] = WeakValueDictionary()


@dataclass(frozen=True)
class Version:
    river: str
    number: int
    created: datetime  # in UTC
    action: str  # bundled, import, edit, restore or round
    detail: str  # the file imported, the table edited, the version restored, a year or a checksum
    content: int = 0  # a hash, since a deleted river's name and numbers can be used again


def list_versions(connection: Connection) -> dict[str, list[Version]]:
    """Each river's versions, oldest first, under its folded name."""
    rows = connection.execute(
        "SELECT river, name, version, created, action, detail, bit_xor(hash(content)) "
        "FROM versions JOIN rivers USING (river) LEFT JOIN version_tables USING (river, version) "
        "GROUP BY ALL ORDER BY river, version"
    ).fetchall()
    found: dict[str, list[Version]] = {}
    for key, *values in rows:
        found.setdefault(key, []).append(Version(*values))
    return found


def read_version(connection: Connection, version: Version) -> River:
    return read_versions(connection, [version])[0]


def read_versions(connection: Connection, versions: Sequence[Version]) -> list[River]:
    """With one query for each table, however many rivers there are."""
    if not versions:
        return []
    tables: list[dict[str, pd.DataFrame]] = [{} for _version in versions]
    parts = connection.execute(
        "SELECT table_name, list(place), list(content) FROM version_tables JOIN (SELECT "
        "unnest(?) AS river, unnest(?) AS version, unnest(range(?)) AS place) "
        "USING (river, version) GROUP BY ALL ORDER BY table_name",
        [[fold(x.river) for x in versions], [x.number for x in versions], len(versions)],
    ).fetchall()
    for name, places, contents in parts:
        frames = _frames(connection, name, contents)
        for place, content in zip(places, contents, strict=True):
            tables[place][name] = frames[content]
    return [River(x.river, own, x.number) for x, own in zip(versions, tables, strict=True)]


def _frames(connection: Connection, name: str, contents: list[str]) -> dict[str, pd.DataFrame]:
    table, found = TABLES[name], {content: _in_memory.get((name, content)) for content in contents}
    if absent := [content for content, frame in found.items() if frame is None]:
        query = (
            f"FROM data_{table.name} WHERE content IN (SELECT unnest(?)) ORDER BY content, position"
        )
        rows = connection.sql(query, params=[absent]).to_arrow_table().to_pandas()
        whole, places = table.conform(rows), rows.groupby("content").indices
        for content in absent:
            own = places[content]
            frame = whole.iloc[own[0] : own[0] + len(own)].reset_index(drop=True)
            found[content] = _in_memory[name, content] = frame
    return found


def write_version(connection: Connection, river: River, action: str, detail: str) -> int:
    return write_versions(connection, [river], action, [detail])[0]


def write_versions(
    connection: Connection, rivers: Sequence[River], action: str, details: Sequence[str]
) -> list[int]:
    """Store each river as its next version, sharing the tables that did not change."""
    if not rivers:
        return []
    latest = dict(
        connection.execute("SELECT river, max(version) FROM versions GROUP BY ALL").fetchall()
    )
    keys = [fold(river.name) for river in rivers]
    numbers = [latest.get(key, 0) + 1 for key in keys]
    created = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    connection.execute(
        "INSERT OR IGNORE INTO rivers SELECT unnest(?), unnest(?)", [keys, [x.name for x in rivers]]
    )
    connection.execute(
        "INSERT INTO versions SELECT unnest(?), unnest(?), ?, ?, unnest(?)",
        [keys, numbers, created, action, list(details)],
    )
    for name in dict.fromkeys(name for river in rivers for name in river.tables):
        own = [at for at, river in enumerate(rivers) if len(river.tables.get(name, ()))]
        if contents := _write_frames(connection, name, [rivers[at].tables[name] for at in own]):
            connection.execute(
                "INSERT INTO version_tables SELECT unnest(?), unnest(?), ?, unnest(?)",
                [[keys[at] for at in own], [numbers[at] for at in own], name, contents],
            )
    return numbers


def _write_frames(connection: Connection, name: str, frames: list[pd.DataFrame]) -> list[str]:
    contents = [table_digest(frame) for frame in frames]
    query = "SELECT DISTINCT content FROM version_tables WHERE table_name = ?"
    stored = {content for (content,) in connection.execute(query, [name]).fetchall()}
    new = {content: x for content, x in zip(contents, frames, strict=True) if content not in stored}
    if new:
        sizes = [len(frame) for frame in new.values()]
        rows = pd.concat(new.values(), ignore_index=True).assign(
            content=pd.Categorical.from_codes(np.repeat(range(len(new)), sizes), list(new)),
            position=np.concatenate([np.arange(size) for size in sizes]),
        )
        connection.register("incoming", rows)
        connection.execute(f"INSERT INTO data_{TABLES[name].name} BY NAME FROM incoming")
        connection.unregister("incoming")
    return contents
