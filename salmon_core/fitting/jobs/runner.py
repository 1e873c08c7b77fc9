"""Running a job in this process."""

import importlib
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from salmon_core.fitting.jobs.cache import fit_path, prune_fits
from salmon_core.fitting.jobs.compile_cache import prepare_samplers
from salmon_core.fitting.jobs.job import MODELS, Job
from salmon_core.fitting.jobs.progress import Report, Stage
from salmon_core.fitting.jobs.time_limit import limited, time_limit


def load_samplers() -> None:
    """They are imported here, and only here."""
    prepare_samplers()
    # Both work without these. With them, ArviZ compiles a function for its plots at every import,
    # and PyMC loads a file format that Salar does not write.
    for library, unused in (("arviz", "numba"), ("pymc", "zarr")):
        with _hidden(unused), warnings.catch_warnings():
            warnings.simplefilter("ignore", FutureWarning)  # ArviZ announces 1.0 once a day
            importlib.import_module(library)
    importlib.import_module("salmon_core.fitting.sampling.nuts")


@contextmanager
def _hidden(module: str) -> Iterator[None]:
    """Importing it fails within the block, unless it is already loaded."""
    modules: dict[str, Any] = sys.modules
    modules.setdefault(module, None)
    try:
        yield
    finally:
        if modules.get(module) is None:
            modules.pop(module, None)


def run_job(job: Job, report: Report, path: Path | None = None) -> None:
    """Fit the job and store the result, or raise `OutOfTime`."""
    report = limited(report, time_limit(job))
    report(Stage.LOADING)
    load_samplers()
    # The same rounded numbers reach the model whether or not the job went through the queue.
    job = Job.from_json(job.to_json())
    writer = importlib.import_module("salmon_core.fitting.sampling.inference_data")
    model = importlib.import_module(MODELS[job.model][0])
    report(Stage.COMPILING)
    fit = model.fit(job, report)
    report(Stage.SAVING)
    writer.write_fit(fit, job, path or fit_path(job.key))
    if path is None:
        prune_fits(spared=[job.key])
