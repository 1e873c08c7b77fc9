"""A fit's file: NetCDF, followed by a seal that holds the SHA-256 of all that comes before it.

HDF5 checks only part of a file. Damage to the rest gives wrong numbers or an endless loop, so
the seal is checked first. NetCDF readers stop before the seal, and ArviZ opens the file as it is.
"""

import hashlib
import io
import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import h5py

from salmon_core.common.paths import atomic_path
from salmon_core.fitting.fit import Convergence, Fit

_MARK = b"\nsalar-sha256:"
_SEAL_BYTES = len(_MARK) + 64
_LONGEST_INSPECTION = 60  # seconds; the inspector also bounds its own processor time


class DamagedFit(Exception):
    """The file is not what was written."""


def sealed(netcdf: bytes) -> bytes:
    return netcdf + _MARK + hashlib.sha256(netcdf).hexdigest().encode()


def breaks_its_seal(content: bytes) -> bool:
    """False for a whole file, and for one from before seals, which only `read_fit` can judge."""
    return not _is_unsealed(content) and sealed(content[:-_SEAL_BYTES]) != content


def read_fit(path: Path, key: str) -> Fit:
    """A file from before seals is inspected once, and sealed if it passes."""
    content = path.read_bytes()
    if breaks_its_seal(content):
        raise DamagedFit("its checksum does not match")
    if not _is_unsealed(content):
        return _parse(content, key)
    _inspect(content)
    fit = _parse(content, key)
    with suppress(OSError), atomic_path(path) as scratch:  # on a full disk, it is still read
        scratch.write_bytes(sealed(content))
    return fit


def _is_unsealed(content: bytes) -> bool:
    """It ends where HDF5's header says, so a seal that was wiped does not pass for none."""
    start = 40 if content[8:9] == b"\0" else 28  # by the version of the header
    return content[1:4] == b"HDF" and len(content) == int.from_bytes(
        content[start : start + 8], "little"
    )


def _inspect(content: bytes) -> None:
    """In another process, because a loop inside HDF5 holds the interpreter and cannot be ended."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("inspector.py"))]
    try:
        subprocess.run(
            command, input=content, capture_output=True, timeout=_LONGEST_INSPECTION, check=True
        )
    except subprocess.SubprocessError as error:
        raise DamagedFit("it cannot be read whole") from error


def _parse(content: bytes, key: str) -> Fit:
    try:
        with h5py.File(io.BytesIO(content), "r") as file:
            group = file["posterior"]
            about = json.loads(group.attrs["salar"])
            return Fit(
                {name: group[name][...] for name in about["dims"]},
                Convergence(**about["convergence"]),
                about["dims"],
                about["notes"],
                key,
                about["river"],
                about["data_version"],
            )
    except (OSError, KeyError, ValueError, TypeError, RuntimeError) as error:
        raise DamagedFit(str(error)) from error
