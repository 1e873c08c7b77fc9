"""Temporary files that the next use of the database clears away if their process was killed."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from salmon_core.common.paths import home, state_folder

_ELSEWHERE = "elsewhere"


@contextmanager
def scratch_folder(elsewhere: Path | None = None) -> Iterator[Path]:
    """`elsewhere` is a temporary file that must lie outside it, and is cleared with it."""
    folder = state_folder() / f".scratch-{secrets.token_hex(4)}"
    with FileLock(folder.with_suffix(".lock")):  # the system frees it when the process dies
        try:
            folder.mkdir(mode=0o700)
            if elsewhere:
                (folder / _ELSEWHERE).write_bytes(bytes(elsewhere.absolute()))
            yield folder
        finally:
            _remove(folder)


def clear_abandoned() -> None:
    for folder in filter(Path.is_dir, home().glob(".scratch-*")):
        with suppress(Timeout, OSError), FileLock(folder.with_suffix(".lock"), blocking=False):
            with suppress(OSError):
                outside = Path(os.fsdecode((folder / _ELSEWHERE).read_bytes()))
                if outside.match(".*.tmp"):
                    outside.unlink()
            _remove(folder)


def _remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    with suppress(OSError):
        folder.with_suffix(".lock").unlink()
