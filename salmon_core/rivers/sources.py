"""From any file or folder that a user names to an upload."""

import io
from dataclasses import replace
from pathlib import Path, PurePosixPath

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.archives import logrami, norway, observatory
from salmon_core.rivers.archives.members import Members, open_folder, open_zip
from salmon_core.rivers.reading.cells import limits
from salmon_core.rivers.reading.cells.grids import SHEET_FILES, read_grids
from salmon_core.rivers.reading.cells.workbooks import ZIP
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.outline import Outline, outline
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.reading.reader import Recall, read_spreadsheet
from salmon_core.rivers.reading.upload import Upload

_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}


def read_path(
    path: Path, river: str | None, options: ReadOptions, recall: Recall | None = None
) -> Upload:
    """`river` picks one river out of a file or an archive that holds several."""
    if path.is_dir():
        return _read_members(open_folder(path), river, options, recall)
    if path.suffix.lower() == ".zip" and path.is_file():
        limits.check_size(path.name, path.stat().st_size, limits.ARCHIVE_BYTES)
        with open_zip(path.name, path) as members:
            return _read_members(members, river, options, recall)
    return read_content(path.name, limits.read_file(path), river, options, recall)


def read_content(
    name: str, content: bytes, river: str | None, options: ReadOptions, recall: Recall | None = None
) -> Upload:
    limits.check_size(name, len(content), limits.FILE_BYTES)
    if logrami.recognises(content):
        return logrami.read(name, content)
    if content.startswith(ZIP) and not name.lower().endswith(SHEET_FILES):
        with open_zip(name, io.BytesIO(content)) as members:
            if _WORKBOOK_PARTS.isdisjoint(members.sizes):
                return _read_members(members, river, options, recall)
    return read_spreadsheet(name, read_grids(name, content), river, options, recall)


def file_outline(name: str, content: bytes) -> Outline:
    """Empty for what is not a spreadsheet: reading it will say why."""
    try:
        return outline(read_grids(name, content))
    except InputError:
        return Outline()


def archive_rivers(name: str, source: bytes | Path) -> list[str]:
    """The rivers in a zip of the observatory's repository; none in any other file."""
    if isinstance(source, bytes) and not source.startswith(ZIP):
        return []
    with open_zip(name, io.BytesIO(source) if isinstance(source, bytes) else source) as members:
        return list(observatory.river_folders(members))


def _read_members(
    members: Members, river: str | None, options: ReadOptions, recall: Recall | None
) -> Upload:
    if "salar-backup.json" in members.sizes:
        raise DataError([Problem(_("{file} is a backup.", file=members.name), asks="backup")])
    if observatory.river_folders(members):
        return observatory.read(members, river or "")
    if norway.recognises(members):
        return norway.read(members, river)
    paths = [path for path in members.sizes if path.lower().endswith(SHEET_FILES)]
    limits.check_size(
        members.name, sum(members.sizes[path] for path in paths), limits.UNPACKED_BYTES
    )
    grids = [g for path in paths for g in read_grids(PurePosixPath(path).name, members.read(path))]
    upload = read_spreadsheet(members.name, grids, river, options, recall)
    return replace(upload, skipped=tuple(members.unread()))
