"""The zip that holds a backup: a database, fits, and a manifest."""

import json
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

from salmon_core.common.errors import InputError, SalarError
from salmon_core.common.paths import atomic_path, state_folder
from salmon_core.language import _
from salmon_core.rivers.archives.members import checked_zip
from salmon_core.rivers.reading.cells import limits
from salmon_core.rivers.store.scratch import scratch_folder

FORMAT = 1
DATABASE = "salar.duckdb"
_MANIFEST = "salar-backup.json"
_FIT = re.compile(r"(fits|kept)/[0-9a-f]{32}\.nc")
# What `unpack` raises for a zip that is damaged. A flipped bit can ask for a password or a codec.
ZIP_DAMAGE = (
    KeyError, ValueError, TypeError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error,
)  # fmt: skip


@contextmanager
def packing(target: Path, check: Callable[[Path], None] | None) -> Iterator[zipfile.ZipFile]:
    """A zip to fill. It replaces `target` once it is read back and its database passes `check`."""
    with atomic_path(target) as scratch, scratch_folder(elsewhere=scratch) as folder:
        with zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            yield archive
            manifest = {"format": FORMAT, "files": len(archive.namelist()) + 1}
            archive.writestr(_MANIFEST, json.dumps(manifest))
        if check is None:
            return
        try:
            unpack(scratch, folder, with_fits=False)
        except (*ZIP_DAMAGE, InputError) as error:
            text = _(
                "The backup could not be read back, so {file} was not written: {reason}",
                file=target,
                reason=error,
            )
            raise SalarError(text) from error
        check(folder / DATABASE)


def add_database(archive: zipfile.ZipFile, database: Path) -> None:
    """With the fits of its saved scenarios. It must be closed: reading it drops DuckDB's lock."""
    for path in filter(Path.exists, (database, Path(f"{database}.wal"))):
        archive.write(path, path.name)
    add_fits(archive, "kept")


def add_fits(archive: zipfile.ZipFile, folder: str) -> None:
    room = limits.ARCHIVE_BYTES - sum(entry.file_size for entry in archive.infolist()) - 1000
    for fit in state_folder(folder).glob("*.nc"):
        with suppress(FileNotFoundError):  # pruned meanwhile
            room -= fit.stat().st_size
            if folder == "fits" and (
                room < 0 or len(archive.filelist) + 2 > limits.ARCHIVE_MEMBERS
            ):
                return  # a restore would refuse more, and the cache can be made again
            archive.write(fit, f"{folder}/{fit.name}", zipfile.ZIP_STORED)


def unpack(source: Path, folder: Path, with_fits: bool = True) -> None:
    """Every file is read, and so checked, even those that are not wanted."""
    with checked_zip(source.name, source) as archive:
        entries = archive.infolist()
        limits.check_size(source.name, sum(e.file_size for e in entries), limits.ARCHIVE_BYTES)
        with archive.open(_MANIFEST) as file:
            manifest = json.loads(file.read(10_000))
        if manifest["format"] > FORMAT:
            raise InputError(_("{file} comes from a newer Salar.", file=source.name))
        if len(entries) < manifest.get("files", 0) or DATABASE not in archive.namelist():
            raise zipfile.BadZipFile("Files are missing")
        for entry in entries:
            name, path = entry.filename, folder / entry.filename
            if wanted := name == DATABASE or (with_fits and _FIT.fullmatch(name)):
                path.parent.mkdir(exist_ok=True)
            with (
                archive.open(entry) as member,
                path.open("wb") if wanted else nullcontext() as copy,
            ):
                while block := member.read(1 << 20):
                    if copy:
                        copy.write(block)
