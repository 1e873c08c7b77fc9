"""Running a job in this process."""

import importlib
from pathlib import Path

from salmon_core.fitting.jobs.cache import fit_path, prune_fits
from salmon_core.fitting.jobs.compile_cache import prepare_samplers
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
