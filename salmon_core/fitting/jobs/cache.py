"""Finding and reading stored fits. It reads NetCDF as HDF5, sparing pages ArviZ's import."""

import json
import logging
import os
import shutil
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import h5py

from salmon_core.common.errors import InputError
from salmon_core.common.paths import atomic_path, bundled_data, state_folder
from salmon_core.fitting.fit import Convergence, Fit
from salmon_core.language import _

_DEFAULT_MEGABYTES = "2000"
_HOUR = 3600


def fit_path(key: str) -> Path:
    return state_folder("fits") / f"{key}.nc"


def kept_fit_path(key: str) -> Path:
    """A copy for saved scenarios, which no pruning, refit or upgrade touches."""
    return state_folder("kept") / f"{key}.nc"


def bundled_fit_path(key: str) -> Path:
    return bundled_data() / "fits" / f"{key}.nc"


def has_fit(key: str) -> bool:
    return any(path.exists() for path in _places(key))


def stored_fit(key: str) -> Fit | None:
    """The user's own fit, else the bundled one. A damaged file counts as no fit."""
    _note_use(fit_path(key))
    return next(filter(None, map(_readable, _places(key))), None)


def kept_fit(key: str) -> Fit | None:
    return _readable(kept_fit_path(key)) or stored_fit(key)


def keep_fit(key: str) -> None:
    if not _readable(kept_fit_path(key)) and (
        source := next(filter(_readable, _places(key)), None)
    ):
        with atomic_path(kept_fit_path(key)) as scratch:
            shutil.copyfile(source, scratch)


def keep_only(keys: Collection[str]) -> None:
    for path in state_folder("kept").glob("*.nc"):
        if path.stem not in keys:
            path.unlink(missing_ok=True)


def cache_limit() -> float:
    """In bytes."""
    try:
        return 1e6 * float(os.environ.get("SALAR_FIT_CACHE_MB") or _DEFAULT_MEGABYTES)
    except ValueError:
        raise InputError(_("SALAR_FIT_CACHE_MB must be a number of megabytes.")) from None


def prune_fits(spared: Collection[str]) -> None:
    """Drop the fits that were used longest ago, and what killed writers left behind."""
    found = {}
    for path in state_folder("fits").iterdir():
        with suppress(FileNotFoundError):
            found[path] = path.stat()
    excess = sum(about.st_size for about in found.values()) - cache_limit()
    for path, about in sorted(found.items(), key=lambda item: item[1].st_atime):
        abandoned = path.suffix == ".tmp" and about.st_mtime < time.time() - _HOUR
        if abandoned or (excess > 0 and path.suffix == ".nc" and path.stem not in spared):
            path.unlink(missing_ok=True)
            excess -= about.st_size


def _places(key: str) -> tuple[Path, ...]:
    return fit_path(key), bundled_fit_path(key), kept_fit_path(key)


def _note_use(path: Path) -> None:
    """Many disks do not record reads, and most of ours are answered from memory."""
    with suppress(OSError):
        os.utime(path, ns=(time.time_ns(), path.stat().st_mtime_ns))


def _readable(path: Path) -> Fit | None:
    try:
        about = path.stat()
        return _read(path, (about.st_ino, about.st_mtime_ns, about.st_size))
    except FileNotFoundError:
        return None
    except (OSError, KeyError, ValueError, TypeError, RuntimeError) as error:
        logging.getLogger(__name__).warning("Damaged fit %s: %s", path, error)
        return None


@lru_cache(maxsize=64)
def _read(path: Path, _identity: tuple[int, ...]) -> Fit:
    with h5py.File(path, "r", locking=False) as file:
        group = file["posterior"]
        about = json.loads(group.attrs["salar"])
        fit = Fit(
            {name: group[name][...] for name in about["dims"]}, Convergence(**about["convergence"])
        )
    return replace(
        fit,
        dims=about["dims"],
        notes=about["notes"],
        key=path.stem,
        river=about["river"],
        data_version=about["data_version"],
    )
