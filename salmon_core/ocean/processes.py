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
from salmon_core.fitting.sampling import densities
from salmon_core.fitting.sampling.nuts import sample

_ENDINGS = ("_mean", "_memory", "_sd", "_trend", "_offset", "_synchrony", "_correlation")
_LKJ = 2
_SMALLEST_SD = 0.05  # below it, rates calculated from noisy counts trap the chains in a funnel


def fit(job: Job, report: Report) -> Fit:
    """The process alone, on logits taken as known. Only the shared form takes gaps."""
    logits = np.array(job.data["logits"])
    with pm.Model() as model:
        observe(
            "rate",
            np.nan_to_num(logits),
            np.isfinite(logits),
            job.settings["synchrony"],
            job.settings["typical_sd"],
        )
    return sample(Graph(model, parameter_names(model)), job.sampler, report, jitter=0.3)


def parameter_names(model: pm.Model) -> list[str]:
    return [name for name in model.named_vars if name.endswith(_ENDINGS)]


def observe(
    name: str, logits: Any, known: np.ndarray, synchrony: str, typical_sd: float = 0.25
) -> None:
    """`logits` is shaped (year, group), like `known`."""
    years, groups = known.shape
    sd = pm.Uniform(
        f"{name}_sd", _SMALLEST_SD, 10, shape=groups, initval=np.full(groups, 2 * typical_sd)
    )
    if synchrony != "shared":
        densities.add(densities.normal(sd, 0, 0.5))
        scores = _innovations(name, logits, groups, sd)
        densities.add(
            _correlated(name, scores, groups) if synchrony == "correlated" else -0.5 * scores**2
        )
        return
    trend = pm.Flat(
        f"{name}_trend",
        shape=(years,),
        initval=np.full(years, -2.0 if name != "maturation" else 0.5),
    )
    scores = _innovations(
        name,
        trend[:, None],
        1,
        pm.Uniform(f"{name}_trend_sd", _SMALLEST_SD, 1, shape=1, initval=[0.4]),
    )
    free = densities.flat(f"{name}_offsets_free", groups - 1)
    offset = pm.Deterministic(f"{name}_offset", pt.concatenate([free, -free.sum(keepdims=True)]))
    densities.add(2 * pt.log(sd) - 3 * sd / typical_sd)  # Gamma with shape 3
    densities.add(
        -0.5 * scores**2,
        -0.5 * offset**2,
        densities.normal(logits, trend[:, None] + offset, sd) * known,
    )
    # The variance over the years, since the stationary one explodes as the memory nears 1.
    variance = ((trend - trend.sum() / years) ** 2).sum() / years
    pm.Deterministic(f"{name}_synchrony", variance / (variance + sd**2))


def _innovations(name: str, series: Any, groups: int, sd: Any) -> Any:
    """The scores of a stationary AR(1), whose scale terms are added here."""
    mean = pm.Normal(f"{name}_mean", 0, np.sqrt(10), shape=groups)
    memory = pm.Uniform(f"{name}_memory", -1, 1, shape=groups, initval=np.full(groups, 0.6))
    departures, first_scale = series - mean, pt.sqrt(1 - memory**2)
    densities.add(pt.log(first_scale), -series.shape[0] * pt.log(sd))
    return (
        pt.concatenate([departures[:1] * first_scale, departures[1:] - memory * departures[:-1]])
        / sd
    )


def _correlated(name: str, scores: Any, groups: int) -> Any:
    """An LKJ correlation matrix, built from partial correlations so that it needs no algebra."""
    whitened: list[Any] = []
    rows, log_determinant = [], 0.0
    for row in range(groups):
        left, entries = pt.as_tensor(np.float64(1)), []
        for column in range(row):
            shape = _LKJ + (groups - 2 - column) / 2
            partial = 2 * pm.Beta(f"{name}_partial_{row}_{column}", shape, shape) - 1
            entries.append(partial * left)
            left = left * pt.sqrt(1 - partial**2)
        whitened.append(
            (
                scores[:, row]
                - sum(entry * past for entry, past in zip(entries, whitened, strict=True))
            )
            / left
        )
        log_determinant += pt.log(left)
        rows.append(pt.stack([*entries, left, *[pt.zeros(())] * (groups - row - 1)]))
    factor = pt.stack(rows)
    pm.Deterministic(f"{name}_correlation", (factor[:, None] * factor[None]).sum(axis=-1))
    return -0.5 * (pt.stack(whitened) ** 2).sum() - scores.shape[0] * log_determinant
