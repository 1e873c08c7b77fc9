"""Two ways to run nutpie's chains on a model. They sample the same posterior.

The tape starts at once, but knows only some operations and one release of nutpie. nutpie's public
compiler takes any continuous PyMC model, and from seconds to minutes to prepare it.
"""

import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

import numpy as np
import nutpie
import pyarrow
import pymc as pm

from salmon_core.common.summaries import Floats
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.gradient.native import draws_made, sampler_target
from salmon_core.fitting.gradient.power_sum import teach_compiler
from salmon_core.fitting.jobs.compile_cache import record_machine_code
from salmon_core.fitting.jobs.job import SamplerSettings
from salmon_core.fitting.jobs.progress import Report, Stage

Heartbeat = Callable[[float], None]  # with the share of the run that is done, or 0 if unknown
# The graph's quantities, shaped (chain, draw, ...), and the share of draws that diverged.
Run = tuple[dict[str, Floats], float]
Chains = Callable[[SamplerSettings, Heartbeat], Run]


def taped_chains(graph: Graph, data: Mapping[str, Any], jitter: float) -> Chains:
    density = graph.bind(data)
    size = len(density.start)

    def start(seed: int) -> Floats:
        return density.start + np.random.default_rng(seed).uniform(-jitter, jitter, size)

    target = sampler_target(density.log_density, size, start)

    def run(settings: SamplerSettings, heartbeat: Heartbeat) -> Run:
        before, total = draws_made(target), settings.chains * (settings.tune + settings.draws)
        trace = _run(
            target,
            settings,
            lambda: heartbeat((draws_made(target) - before) / total),
            return_raw_trace=True,
        )
        draws, statistics = trace.get_arrow_trace()
        kept = slice(settings.tune, None, settings.thin)
        points = [_column(chain, "point").reshape(-1, size)[kept].copy() for chain in draws]
        diverged = [_column(chain, "diverging")[settings.tune :] for chain in statistics]
        quantities = density.evaluate(np.array(points))
        record_machine_code()
        return quantities, float(np.mean(diverged))

    return run


def compiled_chains(graph: Graph, data: Mapping[str, Any], jitter: float, report: Report) -> Chains:
    # A compiled model takes new data only of the same shapes.
    compiled = _compiled_models(graph, tuple((name, np.shape(x)) for name, x in data.items()))
    if jitter not in compiled:
        report(Stage.FALLING_BACK)
        with _holding(graph, data):
            compiled[jitter] = _compile(graph, jitter)
    target = compiled[jitter]
    for name, values in data.items():
        with suppress(KeyError):  # data that this model does not use
            target = target.with_data(**{name: values})

    def run(settings: SamplerSettings, heartbeat: Heartbeat) -> Run:
        with _holding(graph, data):  # the starts are worked out from the model itself
            trace = _run(target, settings, lambda: heartbeat(0), save_warmup=False)
        quantities = {
            name: trace.posterior[name].values[:, :: settings.thin] for name in graph.dims
        }
        return quantities, float(trace.sample_stats["diverging"].mean())

    return run


@lru_cache(maxsize=4)
def _compiled_models(_graph: Graph, _shapes: tuple[Any, ...]) -> dict[float, Any]:
    return {}


def _compile(graph: Graph, jitter: float) -> Any:
    teach_compiler()
    # nutpie's own scatter of the starts is always ±1, which some models cannot bear.
    starts = {
        unknown.name: start + pm.Uniform.dist(-jitter, jitter, shape=start.shape)
        for unknown, start in zip(graph.model.value_vars, graph.starts, strict=True)
    }
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Loop fusion failed")  # it costs only speed
        return nutpie.compile_pymc_model(
            graph.model, var_names=list(graph.dims), initial_points=starts, jitter_rvs=set()
        )


@contextmanager
def _holding(graph: Graph, data: Mapping[str, Any]) -> Iterator[None]:
    """The model with these data, and afterwards as it was, since graphs are shared."""
    before = {name: graph.model[name].get_value() for name in data}
    try:
        for name, values in data.items():
            graph.model[name].set_value(np.asarray(values, dtype=before[name].dtype))
        yield
    finally:
        for name, values in before.items():
            graph.model[name].set_value(values)


def _run(
    target: Any, settings: SamplerSettings, heartbeat: Callable[[], None], **output: bool
) -> Any:
    heartbeat()
    running = nutpie.sample(
        target,
        chains=settings.chains,
        tune=settings.tune,
        draws=settings.draws,
        target_accept=settings.target_accept,
        seed=settings.seed,
        low_rank_modified_mass_matrix=settings.correlated,
        progress_bar=False,
        blocking=False,
        **output,
    )
    while True:
        with suppress(TimeoutError):
            return running.wait(timeout=0.25)
        try:
            heartbeat()
        except BaseException:
            running.cancel()
            raise


def _column(batch: Any, name: str) -> np.ndarray:
    column = pyarrow.record_batch(batch).column(name)
    return (column.flatten() if hasattr(column, "flatten") else column).to_numpy(False)
