"""The largest input that Salar reads, far above what a river needs."""

from pathlib import Path

from salmon_core.common.errors import InputError
from salmon_core.language import _, whole

MEGABYTE = 1_000_000
FILE_BYTES = 100 * MEGABYTE
UNPACKED_BYTES = 500 * MEGABYTE
ARCHIVE_BYTES = 5000 * MEGABYTE  # a zip on disk, of which only the river data are unpacked
ARCHIVE_MEMBERS = 100_000
ROWS = 2_000_000
COLUMNS = 500
SHEETS = 1_000  # of a workbook, or files of a folder
CELLS = 30_000_000


def read_file(path: Path) -> bytes:
    """A file's content, refused by its size before any of it is read."""
    try:
        if not path.is_file():
            raise InputError(_("There is no file at {path}.", path=path))
        check_size(path.name, path.stat().st_size, FILE_BYTES)
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            _("{file} cannot be read: {reason}", file=path, reason=error.strerror)
        ) from error


def check_size(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            _(
                "{file} holds {size} MB of data; the limit is {limit} MB. Split it, or remove "
                "what is not river data.",
                file=name,
                size=whole(size / MEGABYTE),
                limit=whole(limit / MEGABYTE),
            )
        )


def check_sheets(name: str, sheets: int) -> None:
    if sheets > SHEETS:
        text = _("{file} has over {most} sheets or files. Split it.", file=name, most=whole(SHEETS))
        raise InputError(text)


def check_shape(name: str, rows: int, columns: int, cells: int = 0) -> None:
    if rows > ROWS or columns > COLUMNS or cells > CELLS:
        raise InputError(
            _(
                "{file} is too large: the limits are {rows} rows, {columns} columns and "
                "{cells} cells. Split it.",
                file=name,
                rows=whole(ROWS),
                columns=whole(COLUMNS),
                cells=whole(CELLS),
            )
        )
