"""Changing a river. Every change is one transaction and makes a new version."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from salmon_core.common.errors import InputError, SalarError
from salmon_core.language import _
from salmon_core.rivers.reading.cells.grids import Grid
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.reading.reader import read_sheet
from salmon_core.rivers.reading.upload import Sheet, Upload
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River, table_digest
from salmon_core.rivers.schema.spec import Cell, local_name
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.dated import settled
from salmon_core.rivers.store.integrity import Connection
from salmon_core.rivers.store.mappings import keep_mapping
from salmon_core.rivers.store.merge import Merged, check_fish, merge
from salmon_core.rivers.store.rivers import current_histories, find_version, load_version
from salmon_core.rivers.store.versions import Version, read_versions, write_version, write_versions

LONGEST_NOTE, _LONGEST_NAME = 2000, 80


def checked_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", name).split())
    unprintable = any(unicodedata.category(char) in ("Cc", "Cs") for char in name)
    if not fold(name) or len(name) > _LONGEST_NAME or unprintable:
        raise InputError(_("Give a name of 1 to {most} printable characters.", most=_LONGEST_NAME))
    return name


def checked_note(note: str) -> str:
    if len(note) > LONGEST_NOTE:
        raise InputError(_("A note holds at most {most} characters.", most=LONGEST_NOTE))
    return "".join(char for char in note.strip() if char >= " " or char in "\n\t")


def merge_upload(
    name: str | None, upload: Upload, replace_tables: bool, store: bool
) -> list[Merged]:
    """With no `name`, into the rivers that the file names. Stored, it is one transaction."""
    parts = _by_river(name, upload)
    with transaction() as connection:
        known = current_histories(connection)
        rivers = _latest(connection, known, list(parts))
        if store:  # merged under the lock, so that two imports at once both count
            keep_mapping(connection, name, upload)
            merged = _merged(rivers, parts.values(), replace_tables)
            return _written(connection, merged, upload.name)
    return _merged(rivers, parts.values(), replace_tables)


def _by_river(name: str | None, upload: Upload) -> dict[str, Upload]:
    if name is not None:
        return {checked_name(name): upload}
    if nameless := [sheet.label for sheet in upload.sheets if not sheet.river]:
        raise DataError([Problem(_("No column names the river."), nameless[0], asks="river")])
    sheets: dict[str, list[Sheet]] = {}
    for sheet in upload.sheets:
        sheets.setdefault(fold(sheet.river), []).append(sheet)
    return {
        checked_name(own[0].river): replace(upload, sheets=tuple(own)) for own in sheets.values()
    }


def _merged(rivers: list[River], uploads: Iterable[Upload], replace_tables: bool) -> list[Merged]:
    return [merge(*pair, replace_tables) for pair in zip(rivers, uploads, strict=True)]


def _written(connection: Connection, merged: list[Merged], file: str) -> list[Merged]:
    changed = [one.river for one in merged if one.changes]
    numbers = iter(write_versions(connection, changed, "import", [file] * len(changed)))
    return [
        replace(one, river=replace(one.river, version=next(numbers))) if one.changes else one
        for one in merged
    ]


def store_edit(seen: River, name: str, edited: pd.DataFrame) -> int:
    """Replace one table with its edited form, unless someone else changed it meanwhile."""
    table = TABLES[name]
    rows = [[_cell(value) for value in row] for row in edited[table.names].itertuples(False, None)]
    grid = Grid(name, local_name(table), [[*map(local_name, table.columns)], *rows])
    frame = read_sheet(grid, table, ReadOptions()).frame.reset_index(drop=True)
    with transaction() as connection:
        (river,) = _latest(connection, current_histories(connection), [seen.name])
        stored = table_digest(river.stored_table(name))
        if stored != table_digest(seen.stored_table(name)):
            raise SalarError(
                _("Someone changed this table while you were editing it. Reload it and try again.")
            )
        if stored == table_digest(frame):
            return river.version
        frame = _marked_by_user(river, frame) if name == "seasons" else frame
        changed = River(river.name, settled(river, {**river.tables, name: frame})[0])
        check_fish(river, changed)
        return write_version(connection, changed, "edit", name)


def _marked_by_user(river: River, seasons: pd.DataFrame) -> pd.DataFrame:
    """A row that was edited is no longer Salar's to revise."""
    stored = river.table("seasons")
    is_edited = ~pd.concat([stored, seasons]).duplicated().to_numpy()[len(stored) :]
    return seasons.assign(set_by=seasons["set_by"].mask(is_edited, "user"))


def restore_version(name: str, number: int) -> int:
    """Make an earlier version the latest, as a new version: the ones between stay."""
    earlier = load_version(find_version(name, number))
    with transaction() as connection:
        return write_version(connection, earlier, "restore", str(number))


def _latest(
    connection: Connection, known: dict[str, list[Version]], names: list[str]
) -> list[River]:
    versions = [known[fold(name)][-1] for name in names if fold(name) in known]
    stored = {fold(river.name): river for river in read_versions(connection, versions)}
    return [stored.get(fold(name)) or River(name, {}) for name in names]


def _cell(value: object) -> Cell:
    if pd.isna(value):
        return ""
    return float(value) if isinstance(value, int | float) else str(value)
