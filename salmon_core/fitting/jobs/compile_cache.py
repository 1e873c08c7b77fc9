"""Where the samplers keep their machine code, which must never be the reason why a fit fails.

Numba loads its cache unchecked, so each file of the kernel has a checksum beside it. One that does
not match is deleted, and Numba compiles it again.
"""

import atexit
import hashlib
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from salmon_core.common.paths import home

_STARTED = time.time()


def prepare_samplers() -> None:
    """Give the samplers sound, writable caches outside the package. They read these on import."""
    if "pytensor" in sys.modules:
        return
    root = Path(os.environ.get("SALAR_COMPILE_CACHE") or home() / "compiled")
    numba = _writable(Path(os.environ.get("NUMBA_CACHE_DIR") or root / "numba"))
    os.environ["NUMBA_CACHE_DIR"] = str(numba)
    for path in _machine_code():
        if not _is_as_recorded(path):
            path.unlink(missing_ok=True)
    if not os.environ.get("PYTENSOR_FLAGS"):
        # PyTensor needs no C++ compiler here, and keeps no machine code that could be damaged.
        folder = _writable(root / "pytensor").as_posix()
        flags = "cxx=,numba__cache=False,traceback__limit=0"  # nor need it note who made each node
        os.environ["PYTENSOR_FLAGS"] = f'{flags},base_compiledir="{folder}"'
    if not _can_write(user_cache_path("arviz", "arviz")):  # ArviZ writes there when imported
        os.environ["XDG_CACHE_HOME"] = str(_temporary_folder())


@cache
def record_machine_code() -> None:
    """Note the checksums of what this process compiled. Once, when it has just been seen to run."""
    for path in _machine_code():
        with suppress(OSError):  # it would only be compiled again
            about = path.stat()
            if about.st_size and about.st_mtime >= _STARTED:
                _checksum_path(path).write_bytes(_checksum(path))


def _machine_code() -> Iterator[Path]:
    if folder := os.environ.get("NUMBA_CACHE_DIR"):
        yield from Path(folder).glob("gradient_*/kernel.*.nb[ic]")


def _is_as_recorded(path: Path) -> bool:
    try:
        return _checksum_path(path).read_bytes() == _checksum(path)
    except OSError:
        return False


def _checksum(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


def _checksum_path(path: Path) -> Path:
    return path.with_name(f"{path.name}.sha256")


def _writable(folder: Path) -> Path:
    """The folder, or else a temporary copy of it, which is as warm."""
    if _can_write(folder):
        return folder
    copy = _temporary_folder()
    for path in folder.glob("gradient_*/*"):
        with suppress(OSError):
            (copy / path.parent.name).mkdir(exist_ok=True)
            shutil.copyfile(path, copy / path.parent.name / path.name)
    return copy


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for place in (folder, *filter(Path.is_dir, folder.iterdir())):
            tempfile.TemporaryFile(dir=place).close()
    except OSError:
        return False
    return True


def _temporary_folder() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="salar-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
