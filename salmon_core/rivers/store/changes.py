"""Changing a river. Every change is one transaction and makes a new version."""

import unicodedata
from dataclasses import replace

import pandas as pd

from salmon_core.common.errors import InputError, SalarError
from salmon_core.language import _
from salmon_core.rivers.reading.grids import Grid
from salmon_core.rivers.reading.reader import ReadOptions, read_sheet
from salmon_core.rivers.reading.upload import Upload
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River, table_digest
from salmon_core.rivers.schema.spec import Cell
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.integrity import Connection
from salmon_core.rivers.store.merge import Merged, merge
from salmon_core.rivers.store.rivers import current_histories, find_version, load_version
from salmon_core.rivers.store.versions import read_version, write_version

_LONGEST_NAME = 80


def checked_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", name).split())
    unprintable = any(unicodedata.category(char) in ("Cc", "Cs") for char in name)
    if not fold(name) or len(name) > _LONGEST_NAME or unprintable:
        raise InputError(_("Give a name of 1 to {most} printable characters.", most=_LONGEST_NAME))
    return name


def preview(name: str, upload: Upload, replace_tables: bool = False) -> Merged:
    with transaction() as connection:
        river = _latest(connection, name)
    return merge(river, upload, replace_tables)


def store_upload(name: str, upload: Upload, replace_tables: bool = False) -> Merged:
    """Merged under the lock, so that two imports at once both count."""
    with transaction() as connection:
        merged = merge(_latest(connection, name), upload, replace_tables)
        if not merged.changes:
            return merged
        number = write_version(connection, merged.river, "import", upload.name)
    return replace(merged, river=replace(merged.river, version=number))


def store_edit(seen: River, name: str, edited: pd.DataFrame) -> int:
    """Replace one table with its edited form, unless someone else changed it meanwhile."""
    table = TABLES[name]
    rows = [[_cell(value) for value in row] for row in edited[table.names].itertuples(False, None)]
    grid = Grid(name, name, [table.names, *rows])
    frame = read_sheet(grid, table, ReadOptions()).frame.reset_index(drop=True)
    with transaction() as connection:
        river = _latest(connection, seen.name)
        stored = table_digest(river.table(name))
        if stored != table_digest(seen.table(name)):
            raise SalarError(
                _("Someone changed this table while you were editing it. Reload it and try again.")
            )
        if stored == table_digest(frame):
            return river.version
        return write_version(
            connection, River(river.name, {**river.tables, name: frame}), "edit", name
        )


def restore_version(name: str, number: int) -> int:
    """Make an earlier version the latest, as a new version: the ones between stay."""
    earlier = load_version(find_version(name, number))
    with transaction() as connection:
        return write_version(connection, earlier, "restore", str(number))


def _latest(connection: Connection, name: str) -> River:
    history = current_histories(connection).get(fold(checked_name(name)))
    return read_version(connection, history[-1]) if history else River(checked_name(name), {})


def _cell(value: object) -> Cell:
    if pd.isna(value):
        return ""
    return float(value) if isinstance(value, int | float) else str(value)
