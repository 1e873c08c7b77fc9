"""The files of a folder or a zip, read in place. Nothing is ever extracted to disk."""

import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import IO

from salmon_core.common.errors import InputError
from salmon_core.language import _, whole
from salmon_core.rivers.reading.cells import limits

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, OSError)


class Members:
    def __init__(self, name: str, sizes: dict[str, int], load: Callable[[str], bytes]) -> None:
        self.name, self._load = name, load
        self.sizes = {path: size for path, size in sorted(sizes.items()) if not _is_hidden(path)}
        self._read: set[str] = set()

    def read(self, path: str) -> bytes:
        self._read.add(path)
        limits.check_size(path, self.sizes[path], limits.FILE_BYTES)
        limits.check_size(self.name, sum(self.sizes[p] for p in self._read), limits.UNPACKED_BYTES)
        try:
            return self._load(path)
        except _DAMAGE as error:
            raise InputError(
                _("{file} cannot be read: {reason}", file=path, reason=error)
            ) from error

    def unread(self, folder: str = "") -> list[str]:
        return [path for path in self.sizes if path.startswith(folder) and path not in self._read]


def open_folder(folder: Path) -> Members:
    """Links are not followed, so that nothing outside the folder is read."""
    sizes = {}
    for parent, children, names in os.walk(folder):
        children[:] = [child for child in children if not child.startswith(".")]
        for path in (Path(parent, name) for name in names):
            if path.is_file() and not path.is_symlink():
                sizes[path.relative_to(folder).as_posix()] = path.stat().st_size
        _check_count(folder.name, len(sizes))
    return Members(folder.resolve().name, sizes, lambda path: (folder / path).read_bytes())


@contextmanager
def open_zip(name: str, source: Path | IO[bytes]) -> Iterator[Members]:
    with checked_zip(name, source) as archive:
        entries = {e.filename.replace("\\", "/"): e for e in archive.infolist() if not e.is_dir()}

        def load(path: str) -> bytes:
            with archive.open(entries[path]) as member:
                return member.read(entries[path].file_size + 1)  # whatever it really inflates to

        yield Members(name, {path: entry.file_size for path, entry in entries.items()}, load)


def checked_zip(name: str, source: Path | IO[bytes]) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(source)
    except (*_DAMAGE, ValueError) as error:
        raise InputError(_("{file} cannot be read: {reason}", file=name, reason=error)) from error
    try:
        _check_count(name, len(archive.namelist()))
        for member in archive.namelist():
            path = PureWindowsPath(member)  # understands both kinds of separator
            if path.anchor or ".." in path.parts:
                text = _(
                    "{file} holds a path that leaves its folder: {path}", file=name, path=member
                )
                raise InputError(text)
    except InputError:
        archive.close()
        raise
    return archive


def _check_count(name: str, count: int) -> None:
    if count > limits.ARCHIVE_MEMBERS:
        raise InputError(
            _(
                "{file} holds more than {limit} files. Give only the river's folder.",
                file=name,
                limit=whole(limits.ARCHIVE_MEMBERS),
            )
        )


def _is_hidden(path: str) -> bool:
    return any(part.startswith((".", "~$", "__MACOSX")) for part in PurePosixPath(path).parts)
