"""How a rate's logit x moves through the years in several groups (Massiot-Granier 2014).

independent (M1)   x[t, g] = mean[g] + memory[g] × (x[t − 1, g] − mean[g]) + Normal(0, sd[g])
correlated (M2)    the same, with the shocks of one year correlated between groups
shared (M3)        x[t, g] = trend[t] + offset[g] + Normal(0, sd[g]), with an AR(1) trend
"""

from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.fitting.fit import Fit
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling import densities, unknowns
from salmon_core.fitting.sampling.densities import add_jacobian, follows_normal
from salmon_core.fitting.sampling.nuts import sample

_ENDINGS = ("_mean", "_memory", "_sd", "_trend", "_offset", "_synchrony", "_correlation")
_LKJ = 2  # the shape of the prior on correlations, which mildly favours small ones
_SD_SCALE, _SD_SHAPE = 0.5, 3  # of the half-normal prior in M1 and M2, and of the gamma in M3
_START_OF_SURVIVAL, _START_OF_MATURATION = -2.0, 0.5  # logits
_SMALLEST_SD = 0.05  # below it, rates calculated from noisy counts trap the chains in a funnel


def fit(job: Job, report: Report) -> Fit:
    """The process alone, on logits taken as known. Only the shared form takes gaps."""
    logits = np.array(job.data["logits"])
    with pm.Model() as model:
        form, typical_sd = job.settings["synchrony"], job.settings["typical_sd"]
        follows_process("rate", np.nan_to_num(logits), np.isfinite(logits), form, typical_sd)
    return sample(Graph(model, parameter_names(model)), job.sampler, report, jitter=0.3)


def parameter_names(model: pm.Model) -> list[str]:
    return [name for name in model.named_vars if name.endswith(_ENDINGS)]


def follows_process(
    name: str, logits: Any, known: np.ndarray, synchrony: str, typical_sd: float = 0.25
) -> None:
    """`logits` is shaped (year, group), like `known`."""
    groups = known.shape[1]
    start = np.full(groups, 2 * typical_sd)
    sd = pm.Uniform(f"{name}_sd", _SMALLEST_SD, 10, shape=groups, initval=start)
    if synchrony == "shared":
        densities.add(densities.gamma(sd, _SD_SHAPE, _SD_SHAPE / typical_sd))
        _follows_shared_trend(name, logits, known, sd)
        return
    follows_normal(sd, 0, _SD_SCALE)
    shocks = _ar1_shocks(name, logits, groups, sd)
    if synchrony == "correlated":
        _follows_correlated_normal(name, shocks, groups)
    else:
        follows_normal(shocks)


def _follows_shared_trend(name: str, logits: Any, known: np.ndarray, sd: Any) -> None:
    years, groups = known.shape
    start = _START_OF_MATURATION if name == "maturation" else _START_OF_SURVIVAL
    trend = pm.Flat(f"{name}_trend", shape=(years,), initval=np.full(years, start))
    trend_sd = pm.Uniform(f"{name}_trend_sd", _SMALLEST_SD, 1, shape=1, initval=[0.4])
    follows_normal(_ar1_shocks(name, trend[:, None], 1, trend_sd))
    offset = unknowns.zero_sum_normal(f"{name}_offsets_free", groups)
    follows_normal(logits, trend[:, None] + pm.Deterministic(f"{name}_offset", offset), sd, known)
    # The variance over the years, since the stationary one explodes as the memory nears 1.
    variance = ((trend - trend.sum() / years) ** 2).sum() / years
    pm.Deterministic(f"{name}_synchrony", variance / (variance + sd**2))


def _ar1_shocks(name: str, series: Any, groups: int, sd: Any) -> Any:
    """Those that are standard normal if the series is a stationary AR(1)."""
    mean = pm.Normal(f"{name}_mean", 0, np.sqrt(10), shape=groups)
    memory = pm.Uniform(f"{name}_memory", -1, 1, shape=groups, initval=np.full(groups, 0.6))
    departures, first_scale = series - mean, pt.sqrt(1 - memory**2)
    first, later = departures[:1] * first_scale, departures[1:] - memory * departures[:-1]
    add_jacobian(pt.log(first_scale) - series.shape[0] * pt.log(sd))
    return pt.concatenate([first, later]) / sd


def _follows_correlated_normal(name: str, shocks: Any, groups: int) -> None:
    """The LKJ matrix's Cholesky factor is built from partial correlations, and needs no algebra."""
    whitened: list[Any] = []
    rows, log_determinant = [], 0.0
    for row in range(groups):
        left, entries = pt.as_tensor(np.float64(1)), []
        for column in range(row):
            shape = _LKJ + (groups - 2 - column) / 2
            partial = 2 * pm.Beta(f"{name}_partial_{row}_{column}", shape, shape) - 1
            entries.append(partial * left)
            left = left * pt.sqrt(1 - partial**2)
        explained = sum(entry * past for entry, past in zip(entries, whitened, strict=True))
        whitened.append((shocks[:, row] - explained) / left)
        log_determinant += pt.log(left)
        rows.append(pt.stack([*entries, left, *[pt.zeros(())] * (groups - row - 1)]))
    factor = pt.stack(rows)
    pm.Deterministic(f"{name}_correlation", (factor[:, None] * factor[None]).sum(axis=-1))
    follows_normal(pt.stack(whitened))
    add_jacobian(-shocks.shape[0] * log_determinant)
