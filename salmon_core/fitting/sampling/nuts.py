"""Sampling a PyMC model with nutpie, and trying harder where the first run is not good enough."""

import logging
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import MAX_DIVERGENT_SHARE, Fit
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.jobs.job import SamplerSettings
from salmon_core.fitting.jobs.progress import Report, Stage
from salmon_core.fitting.sampling.chains import Chains, Heartbeat, compiled_chains, taped_chains
from salmon_core.fitting.sampling.inference_data import diagnose

_log = logging.getLogger(__name__)
_QUIET_SECONDS = 3  # a shorter run has no progress worth showing


def sample(
    graph: Graph,
    settings: SamplerSettings,
    report: Report,
    data: Mapping[str, Any] | None = None,
    judged: Sequence[str] | None = None,
    jitter: float = 1.0,
    derive: Callable[[dict[str, Floats]], dict[str, Floats]] = dict,
    unjudged: Sequence[str] = (),
    lengthen: Callable[[Fit], SamplerSettings | None] | None = None,
) -> Fit:
    """Sample, and once more with more effort if the `judged` quantities have not converged.

    `derive` turns the graph's quantities into those that are judged and kept. `lengthen` sees the
    result, and may ask for one longer run, which is retried in the same way.
    """
    chains = _chains(graph, data or {}, jitter, report)
    stage, retried = Stage.SAMPLING, False
    while True:
        quantities, divergent_share = chains(settings, _heartbeat(report, stage))
        posterior = derive(quantities)
        names = [name for name in judged or posterior if name not in unjudged]
        convergence = diagnose((posterior[name] for name in names), divergent_share)
        fit = Fit(posterior, replace(convergence, retried=retried), graph.dims)
        _log.info("%s", fit.convergence)
        if not (convergence.converged or retried):
            settings = settings.with_more_effort(divergent_share > MAX_DIVERGENT_SHARE)
            retried = True
        elif lengthen and (longer := lengthen(fit)):
            settings, retried, lengthen = longer, False, None
        else:
            return fit
        stage = Stage.RETRYING


def _heartbeat(report: Report, stage: Stage) -> Heartbeat:
    started = time.monotonic()

    def beat(done: float) -> None:
        twentieths = int(20 * done) * (time.monotonic() - started > _QUIET_SECONDS)
        report(stage, f"{5 * twentieths}%" if twentieths else "")

    return beat


def _chains(graph: Graph, data: Mapping[str, Any], jitter: float, report: Report) -> Chains:
    try:
        return taped_chains(graph, data, jitter)
    except Exception as error:  # whatever stops the fast path; a faulty model fails on both
        _log.info("The tape cannot run this model: %r", error)
    return compiled_chains(graph, data, jitter, report)
