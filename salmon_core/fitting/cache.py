"""Finding and reading stored fits. It reads NetCDF as HDF5, sparing pages ArviZ's import."""

import json
import logging
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import h5py

from salmon_core.fitting.fit import Convergence, Fit
from salmon_core.paths import bundled_data, state_folder


def fit_path(key: str) -> Path:
    return state_folder("fits") / f"{key}.nc"


def bundled_fit_path(key: str) -> Path:
    return bundled_data() / "fits" / f"{key}.nc"


def has_fit(key: str) -> bool:
    return fit_path(key).exists() or bundled_fit_path(key).exists()


def stored_fit(key: str) -> Fit | None:
    """The user's own fit, else the bundled one. A damaged file counts as no fit."""
    for path in (fit_path(key), bundled_fit_path(key)):
        try:
            return _read(path, path.stat().st_mtime_ns)
        except FileNotFoundError:
            continue
        except (OSError, KeyError, ValueError, TypeError, RuntimeError) as error:
            logging.getLogger(__name__).warning("Damaged fit %s: %s", path, error)
    return None


@lru_cache(maxsize=32)
def _read(path: Path, _modified: int) -> Fit:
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
