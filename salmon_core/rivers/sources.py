"""From any file or folder that a user names to an upload."""

import io
from pathlib import Path, PurePosixPath

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.archives import logrami, observatory
from salmon_core.rivers.archives.members import Members, open_folder, open_zip
from salmon_core.rivers.reading import limits
from salmon_core.rivers.reading.grids import read_grids
from salmon_core.rivers.reading.reader import ReadOptions
from salmon_core.rivers.reading.spreadsheets import read_spreadsheet
from salmon_core.rivers.reading.upload import Upload

_SHEET_FILES = (".csv", ".tsv", ".xlsx")
_ZIP = b"PK\x03\x04"


def read_path(path: Path, river: str, options: ReadOptions) -> Upload:
    """`river` picks one folder out of an archive that holds several."""
    if path.is_dir():
        return _read_members(open_folder(path), river, options)
    if path.suffix.lower() == ".zip" and path.is_file():
        limits.check_size(path.name, path.stat().st_size, limits.ARCHIVE_BYTES)
        with open_zip(path.name, path) as members:
            return _read_members(members, river, options)
    return read_content(path.name, limits.read_file(path), river, options)


def read_content(name: str, content: bytes, river: str, options: ReadOptions) -> Upload:
    limits.check_size(name, len(content), limits.FILE_BYTES)
    if logrami.recognises(content):
        return logrami.read(name, content)
    if content.startswith(_ZIP) and not name.lower().endswith(".xlsx"):
        with open_zip(name, io.BytesIO(content)) as members:
            if "[Content_Types].xml" not in members.sizes:
                return _read_members(members, river, options)
    return read_spreadsheet(name, read_grids(name, content), options)


def archive_rivers(name: str, source: bytes | Path) -> list[str]:
    """The rivers in a zip of the observatory's repository; none in any other file."""
    if isinstance(source, bytes) and not source.startswith(_ZIP):
        return []
    with open_zip(name, io.BytesIO(source) if isinstance(source, bytes) else source) as members:
        return list(observatory.river_folders(members))


def _read_members(members: Members, river: str, options: ReadOptions) -> Upload:
    if "salar-backup.json" in members.sizes:
        raise InputError(_("{file} is a backup. Use “salar restore” on it.", file=members.name))
    if observatory.river_folders(members):
        return observatory.read(members, river)
    paths = [path for path in members.sizes if path.lower().endswith(_SHEET_FILES)]
    limits.check_size(
        members.name, sum(members.sizes[path] for path in paths), limits.UNPACKED_BYTES
    )
    grids = (g for path in paths for g in read_grids(PurePosixPath(path).name, members.read(path)))
    upload = read_spreadsheet(members.name, grids, options)
    return Upload(upload.name, upload.sheets, upload.notes, tuple(members.unread()))
