"""Finding stored fits: the user's cache, those that ship with Salar, and those that are kept."""

import logging
import os
import shutil
import time
from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from salmon_core.common.errors import InputError
from salmon_core.common.paths import atomic_path, bundled_data, state_folder
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.fit_file import DamagedFit, read_fit
from salmon_core.language import _

_DEFAULT_MEGABYTES = "2000"
_HOUR = 3600
_log = logging.getLogger(__name__)


def fit_path(key: str) -> Path:
    return state_folder("fits") / f"{key}.nc"


def kept_fit_path(key: str) -> Path:
    """A copy for saved scenarios, which no pruning, refit or upgrade touches."""
    return state_folder("kept") / f"{key}.nc"


def bundled_fit_paths() -> dict[str, Path]:
    """By key, which ends each name: `nivelle.life-cycle.KEY.nc`."""
    return {path.stem.rpartition(".")[2]: path for path in (bundled_data() / "fits").glob("*.nc")}


def has_fit(key: str) -> bool:
    return any(path.exists() for path in _places(key))


def was_damaged(key: str) -> bool:
    """Whether damage is the reason why `stored_fit` found nothing."""
    return has_fit(key) or _aside_path(key).exists()


def stored_fit(key: str) -> Fit | None:
    """The user's own fit, else the bundled one. A damaged file counts as no fit."""
    _note_use(fit_path(key))
    return next(filter(None, (_readable(path, key) for path in _places(key))), None)


def kept_fit(key: str) -> Fit | None:
    return _readable(kept_fit_path(key), key) or stored_fit(key)


def keep_fit(key: str) -> None:
    if not _readable(kept_fit_path(key), key) and (
        source := next((path for path in _places(key) if _readable(path, key)), None)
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
        if abandoned or (excess > 0 and path.suffix != ".tmp" and path.stem not in spared):
            path.unlink(missing_ok=True)
            excess -= about.st_size


def _places(key: str) -> tuple[Path, ...]:
    return fit_path(key), *(bundled_data() / "fits").glob(f"*.{key}.nc"), kept_fit_path(key)


def _aside_path(key: str) -> Path:
    return fit_path(key).with_suffix(".damaged")


def _note_use(path: Path) -> None:
    """Many disks do not record reads, and most of ours are answered from memory."""
    with suppress(OSError):
        os.utime(path, ns=(time.time_ns(), path.stat().st_mtime_ns))


def _readable(path: Path, key: str) -> Fit | None:
    try:
        identity = _identity(path)
        fit = _read(path, key, identity)
        if fit is None and path == fit_path(key) and _identity(path) == identity:
            path.replace(_aside_path(key))
    except FileNotFoundError:
        return None
    except OSError as error:
        _log.warning("Unreadable fit %s: %s", path, error)
        return None
    return fit


def _identity(path: Path) -> tuple[int, ...]:
    about = path.stat()
    return about.st_ino, about.st_mtime_ns, about.st_size


@lru_cache(maxsize=64)
def _read(path: Path, key: str, _identity: tuple[int, ...]) -> Fit | None:
    """Damage is remembered too, since finding it can take seconds."""
    try:
        return read_fit(path, key)
    except DamagedFit as error:
        _log.warning(_("The fit {file} is damaged, and is not used.", file=path))
        _log.debug("%s", error)
        return None
