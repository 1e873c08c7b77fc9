"""Every call to ArviZ, whose interface changes at version 1.0."""

import io
import json
import math
import warnings
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import h5netcdf
import numpy as np
from scipy.special import logsumexp

from salmon_core.common.paths import atomic_path
from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Convergence, Fit
from salmon_core.fitting.jobs.fit_file import sealed
from salmon_core.fitting.jobs.job import MODELS, Job, plain

with warnings.catch_warnings():
    warnings.simplefilter("ignore", FutureWarning)  # announces 1.0 once a day
    import arviz as az

az.Numba.disable_numba()  # it would compile for longer than it saves, in every process

_PACKING = {"compression": "gzip", "shuffle": True, "fletcher32": True}
_LARGEST_PARETO_SHAPE, _LARGEST_WAIC_PENALTY = 0.7, 0.4


def diagnose(quantities: Iterable[Floats], divergent_share: float) -> Convergence:
    """The worst R-hat and bulk ESS over arrays shaped (chain, draw, ...)."""
    r_hats, sizes = [], []
    for values in quantities:
        for single in np.moveaxis(values.reshape(*values.shape[:2], -1), -1, 0):
            # A quantity fixed by the data, or a year without any, has nothing to converge.
            if np.ptp(single) != 0 and not np.isnan(single).all():
                r_hats.append(float(az.rhat(single)))
                sizes.append(float(az.ess(single, method="bulk")))
    if not r_hats or not all(map(math.isfinite, r_hats + sizes)):
        return Convergence(math.inf, 0.0, divergent_share)
    return Convergence(max(r_hats), min(sizes), divergent_share)


def predictive_scores(pointwise: Floats) -> dict[str, Any]:
    """WAIC and PSIS-LOO, as deviances, from log densities shaped (observation, draw)."""
    # On plain arrays: `az.loo` and `az.waic` spend ten times as long on their labelled ones.
    with np.errstate(all="ignore"):
        log_weights, shapes = az.psislw(-pointwise)
        left_out, penalty = logsumexp(log_weights + pointwise, axis=1), pointwise.var(axis=1)
        fitted = logsumexp(pointwise, axis=1) - np.log(pointwise.shape[1])
    return {
        "loo": -2 * left_out.sum(),
        "waic": -2 * (fitted - penalty).sum(),
        "pointwise": left_out,
        "unreliable_years": int((shapes > _LARGEST_PARETO_SHAPE).sum()),
        "unreliable_waic_years": int((penalty > _LARGEST_WAIC_PENALTY).sum()),
    }


def smoothed_weights(log_weights: Floats) -> Floats | None:
    """Importance weights shaped (chain, draw), or None if their tail is too heavy to trust."""
    with np.errstate(all="ignore"):
        smoothed, shape = az.psislw(log_weights.flatten())
    return np.exp(smoothed).reshape(log_weights.shape) if shape <= _LARGEST_PARETO_SHAPE else None


def write_fit(fit: Fit, job: Job, path: Path) -> None:
    dims = {name: list(fit.dims.get(name, [])) for name in fit.posterior}
    about = {
        "model_version": MODELS[job.model][1],
        "convergence": asdict(fit.convergence),
        "dims": dims,
        "notes": plain(fit.notes),
        "river": job.river,
        "data_version": job.data_version,
    }
    content = io.BytesIO()  # HDF5 does not recover from a full disk
    # Not through xarray, which takes a cluster-wide lock when it finds itself on a Dask worker.
    with h5netcdf.File(content, "w") as file:
        group = file.create_group("posterior")
        group.attrs.update({"salar": json.dumps(about), "job": job.to_json()})
        for name, values in fit.posterior.items():
            _add_draws(group, name, values.astype(np.float32), dims[name])
    with atomic_path(path) as scratch:
        scratch.write_bytes(sealed(content.getvalue()))


def _add_draws(group: Any, name: str, values: Floats, named: list[str]) -> None:
    unnamed = (f"{name}_dim_{axis}" for axis in range(len(named), values.ndim - 2))
    axes = ("chain", "draw", *named, *unnamed)
    for axis, size in zip(axes, values.shape, strict=True):
        if axis not in group.dimensions:
            group.dimensions[axis] = size
            group.create_variable(axis, (axis,), data=np.arange(size), **_PACKING)
    group.create_variable(name, axes, data=values, **_PACKING)
