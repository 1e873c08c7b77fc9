"""Bringing data in, taking them out, and keeping them safe."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypedDict

from salmon_core.api.result import Result, records
from salmon_core.common.checks import check_choice, check_output
from salmon_core.common.paths import atomic_path
from salmon_core.language import _
from salmon_core.rivers import wording as words
from salmon_core.rivers.reading.reader import read_options
from salmon_core.rivers.sources import read_path
from salmon_core.rivers.store import changes
from salmon_core.rivers.store.rivers import find_history, find_version, load_version
from salmon_core.rivers.writing.export import river_workbook, river_zip


class TableChange(TypedDict):
    table: str
    rows: int
    added: int
    changed: int
    removed: int


class Imported(Result):
    river: str
    tables: dict[str, int]
    changes: list[TableChange]
    skipped: list[str]
    data_version: int | None  # None after a dry run


class VersionEntry(TypedDict):
    version: int
    created: str
    change: str


class Versions(TypedDict):
    river: str
    versions: list[VersionEntry]


class Written(TypedDict):
    file: str
    answer: str


def import_river(
    path: str | Path,
    river: str,
    *,
    dry_run: bool = False,
    replace: bool = False,
    table: str | None = None,
    stage: str | None = None,
    folder: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> Imported:
    """Add a file or folder to a river, creating the river if need be."""
    river = changes.checked_name(river)
    upload = read_path(Path(path), folder or river, read_options(columns, decimal, table, stage))
    merged = (changes.preview if dry_run else changes.store_upload)(river, upload, replace)
    return Imported(
        river=merged.river.name,
        tables=upload.rows_read(),
        changes=records(words.change_table(upload, merged)),
        skipped=list(upload.skipped),
        data_version=None if dry_run else merged.river.version,
        answer=words.change_sentence(merged, stored=not dry_run),
        warnings=[str(note) for note in merged.notes],
        notes=words.skipped_lines(upload.skipped),
    )


def export_river(river: str, path: str | Path, *, version: int | None = None) -> Written:
    """Write a river as `.zip` or `.xlsx`. Importing the file gives the same river."""
    writers = {".zip": river_zip, ".xlsx": river_workbook}
    check_choice(_("The extension"), Path(path).suffix.lower(), writers)
    found = load_version(find_version(river, version))
    return write_file(path, writers[Path(path).suffix.lower()](found))


def versions(river: str) -> Versions:
    history = find_history(river)
    entries = [
        VersionEntry(
            version=v.number, created=f"{v.created.isoformat()}Z", change=words.version_change(v)
        )
        for v in history
    ]
    return Versions(river=history[-1].river, versions=entries)


def restore_version(river: str, version: int) -> Versions:
    """Make an earlier version the latest. No version is deleted."""
    changes.restore_version(river, version)
    return versions(river)


def write_file(path: str | Path, content: bytes) -> Written:
    with atomic_path(check_output(path)) as scratch:
        scratch.write_bytes(content)
    return written(path)


def written(path: str | Path) -> Written:
    return Written(file=str(path), answer=_("Written to {file}.", file=path))
