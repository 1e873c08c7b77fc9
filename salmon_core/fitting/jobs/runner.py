"""Running a job in this process."""

import importlib
import os
import sys
from pathlib import Path

from salmon_core.common.paths import state_folder
from salmon_core.fitting.jobs.cache import fit_path, prune_fits
from salmon_core.fitting.jobs.job import MODELS, Job
from salmon_core.fitting.jobs.progress import Report, Stage


def run_job(job: Job, report: Report, path: Path | None = None) -> None:
    """Fit the job and store the result. The samplers are imported here, and only here."""
    report(Stage.LOADING)
    prepare_samplers()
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


def prepare_samplers() -> None:
    """Keep the samplers' caches out of the package. They read these settings on import."""
    if "pytensor" in sys.modules:
        return
    root = Path(os.environ.get("SALAR_COMPILE_CACHE") or state_folder("compiled"))
    os.environ.setdefault("NUMBA_CACHE_DIR", str(root / "numba"))
    # PyTensor only describes the models here, so it needs no C++ compiler.
    os.environ.setdefault("PYTENSOR_FLAGS", f'cxx=,base_compiledir="{root.as_posix()}"')
