"""Everything users stored, as one zip that restores on any machine."""

import errno
from contextlib import suppress
from pathlib import Path

import duckdb

from salmon_core.common.errors import InputError, SalarError, disk_full_message, is_disk_full
from salmon_core.common.paths import state_folder
from salmon_core.fitting.jobs.fit_file import breaks_its_seal
from salmon_core.language import _
from salmon_core.rivers.store import backup_file, safety
from salmon_core.rivers.store.database import (
    database_error,
    locked_database,
    opened,
    restore_folder,
)
from salmon_core.rivers.store.integrity import connect, read_whole
from salmon_core.rivers.store.rivers import histories
from salmon_core.rivers.store.scratch import scratch_folder
from salmon_core.rivers.store.versions import list_versions, read_version
from salmon_core.rivers.writing.writer import file_name


def write_backup(target: Path, with_cache: bool = True) -> None:
    """It passes the checks of a restore before it replaces `target`."""
    histories()  # so that there is a database
    try:
        with backup_file.packing(target, _check) as archive:
            with locked_database() as database:
                _checkpoint(database)
                backup_file.add_database(archive, database)
            if with_cache:
                backup_file.add_fits(archive, "fits")
    except duckdb.Error as error:
        unwritten = _("{file} was not written.", file=target)
        raise SalarError(f"{unwritten} {database_error(error)}") from error


def backup_content() -> bytes:
    """For a browser. Without the fit cache, it stays small enough to be uploaded again."""
    with scratch_folder() as folder:
        write_backup(file := folder / "salar.zip", with_cache=False)
        return file.read_bytes()


def restore_content(name: str, content: bytes) -> None:
    with scratch_folder() as folder:
        (file := folder / file_name(Path(name).stem, extension="zip")).write_bytes(content)
        restore_backup(file)


def damaged_kept_fits() -> list[Path]:
    return [fit for fit in state_folder("kept").glob("*.nc") if breaks_its_seal(fit.read_bytes())]


def restore_backup(source: Path) -> Path | None:
    """Take the backup's database in place of ours. Return where ours was set aside, if any."""
    with restore_folder() as unpacked:
        _unpack(source, unpacked)
        with locked_database() as database:
            kept = None
            if database.exists():
                with suppress(duckdb.Error, UnicodeError):
                    _checkpoint(database)
                kept = safety.set_aside(database)
            for fit in unpacked.glob("*/*.nc"):
                ours = state_folder(fit.parent.name) / fit.name
                if not (ours.exists() and breaks_its_seal(fit.read_bytes())):
                    fit.replace(ours)
            Path(f"{database}.wal").unlink(missing_ok=True)  # or it is replayed onto the new one
            (unpacked / backup_file.DATABASE).replace(database)
    return kept


def _checkpoint(database: Path) -> None:
    with connect(database) as connection:
        connection.execute("CHECKPOINT")


def _check(database: Path) -> None:
    read_whole(database)
    with opened(database) as connection:
        for history in list_versions(connection).values():
            for version in history:
                read_version(connection, version)


def _unpack(source: Path, folder: Path) -> None:
    """Unpack and read back everything, before anything of ours is touched."""
    try:
        backup_file.unpack(source, folder)
        _check(folder / backup_file.DATABASE)
    except (*backup_file.ZIP_DAMAGE, duckdb.Error, OSError) as error:
        if is_disk_full(error):
            raise SalarError(disk_full_message()) from error
        # A damaged zip can point before its own start, or name the wrong decompressor.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise
        text = _(
            "{file} is damaged or is not a Salar backup. Nothing was changed.", file=source.name
        )
        raise InputError(text) from error
