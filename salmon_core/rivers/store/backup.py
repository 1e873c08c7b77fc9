"""Everything users stored, as one zip that restores on any machine."""

import json
import re
import shutil
import tempfile
import zipfile
import zlib
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import duckdb

from salmon_core.common.errors import InputError, SalarError
from salmon_core.common.paths import atomic_path, state_folder
from salmon_core.language import _
from salmon_core.rivers.archives.members import checked_zip
from salmon_core.rivers.reading import limits
from salmon_core.rivers.store.database import locked_database, opened
from salmon_core.rivers.store.rivers import histories
from salmon_core.rivers.store.versions import list_versions, read_version

FORMAT = 1
_MANIFEST, _DATABASE = "salar-backup.json", "salar.duckdb"
_FIT = re.compile(r"(fits|kept)/[0-9a-f]{32}\.nc")


def write_backup(target: Path) -> None:
    histories()  # so that there is a database
    with (
        atomic_path(target) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        archive.writestr(_MANIFEST, json.dumps({"format": FORMAT}))
        with locked_database() as database:
            with opened(database) as connection:
                connection.execute("CHECKPOINT")
            archive.write(database, _DATABASE)  # only now: reading it would drop DuckDB's lock
            _add_fits(archive, "kept")
        _add_fits(archive, "fits")


def _add_fits(archive: zipfile.ZipFile, folder: str) -> None:
    for fit in state_folder(folder).glob("*.nc"):
        with suppress(FileNotFoundError):  # pruned meanwhile
            archive.write(fit, f"{folder}/{fit.name}", zipfile.ZIP_STORED)


def restore_backup(source: Path) -> Path | None:
    """Take the backup's database in place of ours. Return where ours was set aside, if any."""
    with tempfile.TemporaryDirectory(dir=state_folder(), prefix=".restore") as folder:
        unpacked = Path(folder)
        _unpack(source, unpacked)
        with locked_database() as database:
            kept = _set_aside(database) if database.exists() else None
            for fit in unpacked.glob("*/*.nc"):
                fit.replace(state_folder(fit.parent.name) / fit.name)
            (unpacked / _DATABASE).replace(database)
    return kept


def _unpack(source: Path, folder: Path) -> None:
    """Unpack and read back every version, before anything of ours is touched."""
    with checked_zip(source.name, source) as archive:
        wanted = [
            e for e in archive.infolist() if e.filename == _DATABASE or _FIT.fullmatch(e.filename)
        ]
        limits.check_size(source.name, sum(e.file_size for e in wanted), limits.ARCHIVE_BYTES)
        try:
            with archive.open(_MANIFEST) as manifest:
                if json.loads(manifest.read(10_000))["format"] > FORMAT:
                    raise InputError(_("{file} comes from a newer Salar.", file=source.name))
            archive.getinfo(_DATABASE)
            for entry in wanted:
                (folder / entry.filename).parent.mkdir(exist_ok=True)
                with (
                    archive.open(entry) as member,
                    (folder / entry.filename).open("wb") as file,
                ):
                    shutil.copyfileobj(member, file)
            with opened(folder / _DATABASE) as connection:
                for history in list_versions(connection).values():
                    for version in history:
                        read_version(connection, version)
        except (
            KeyError,
            ValueError,
            TypeError,
            zipfile.BadZipFile,
            zlib.error,
            duckdb.Error,
        ) as error:
            text = _(
                "{file} is damaged or is not a Salar backup. Nothing was changed.", file=source.name
            )
            raise InputError(text) from error
        except OSError as error:
            raise SalarError(
                _("{file} cannot be read: {reason}", file=source, reason=error)
            ) from error


def _set_aside(database: Path) -> Path:
    """As a backup, byte for byte, so that this works even if the database is damaged."""
    stamp = datetime.now(UTC).strftime("%Y%m%d-%H%M%S-%f")
    kept, log = state_folder("backups") / f"before-restore-{stamp}.zip", Path(f"{database}.wal")
    with suppress(duckdb.Error, SalarError), opened(database) as connection:
        connection.execute("CHECKPOINT")
    with (
        atomic_path(kept) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        archive.writestr(_MANIFEST, json.dumps({"format": FORMAT}))
        for path in filter(Path.exists, (database, log)):
            archive.write(path, path.name)
        _add_fits(archive, "kept")
    log.unlink(missing_ok=True)  # it would be replayed onto the restored database
    return kept
