"""Sampling a PyMC model with nutpie."""

import logging
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import nutpie
import pyarrow

from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import MAX_DIVERGENT_SHARE, Fit
from salmon_core.fitting.gradient.density import Density, Graph
from salmon_core.fitting.gradient.native import sampler_target
from salmon_core.fitting.jobs.job import SamplerSettings
from salmon_core.fitting.jobs.progress import Report, Stage
from salmon_core.fitting.sampling.inference_data import diagnose


def sample(
    graph: Graph,
    settings: SamplerSettings,
    report: Report,
    data: Mapping[str, Any] | None = None,
    judged: Sequence[str] | None = None,
    jitter: float = 1.0,
    derive: Callable[[dict[str, Floats]], dict[str, Floats]] = dict,
    unjudged: Sequence[str] = (),
) -> Fit:
    """Sample, and once more with more effort if the `judged` quantities have not converged.

    `derive` turns the graph's quantities into those that are judged and kept.
    """
    density = graph.bind(data or {})

    def attempt(settings: SamplerSettings, stage: Stage) -> Fit:
        points, divergent = run_chains(density, settings, lambda: report(stage), jitter)
        posterior = derive(density.evaluate(points))
        names = [name for name in judged or posterior if name not in unjudged]
        convergence = diagnose((posterior[name] for name in names), divergent)
        return Fit(posterior, replace(convergence, retried=stage is Stage.RETRYING), graph.dims)

    fit = attempt(settings, Stage.SAMPLING)
    logging.getLogger(__name__).info("First attempt: %s", fit.convergence)
    if fit.convergence.converged:
        return fit
    diverged = fit.convergence.divergent_share > MAX_DIVERGENT_SHARE
    return attempt(settings.with_more_effort(diverged), Stage.RETRYING)


def run_chains(
    density: Density, settings: SamplerSettings, heartbeat: Callable[[], None], jitter: float
) -> tuple[Floats, float]:
    """Unconstrained draws shaped (chain, draw, unknown), and the share that diverged."""
    heartbeat()
    size = len(density.start)

    def start(seed: int) -> Floats:
        return density.start + np.random.default_rng(seed).uniform(-jitter, jitter, size)

    running = nutpie.sample(
        sampler_target(density.log_density, size, start),
        chains=settings.chains,
        tune=settings.tune,
        draws=settings.draws,
        target_accept=settings.target_accept,
        seed=settings.seed,
        low_rank_modified_mass_matrix=settings.correlated,
        progress_bar=False,
        blocking=False,
        return_raw_trace=True,
    )
    draws, statistics = _wait(running, heartbeat).get_arrow_trace()
    kept = slice(settings.tune, None, settings.thin)
    points = [_column(chain, "point").reshape(-1, size)[kept].copy() for chain in draws]
    diverged = [_column(chain, "diverging")[settings.tune :] for chain in statistics]
    return np.array(points), float(np.mean(diverged))


def _column(batch: Any, name: str) -> np.ndarray:
    column = pyarrow.record_batch(batch).column(name)
    return (column.flatten() if hasattr(column, "flatten") else column).to_numpy(False)


def _wait(running: Any, heartbeat: Callable[[], None]) -> Any:
    while True:
        try:
            return running.wait(timeout=0.25)
        except TimeoutError:
            pass
        try:
            heartbeat()
        except BaseException:
            running.cancel()
            raise
