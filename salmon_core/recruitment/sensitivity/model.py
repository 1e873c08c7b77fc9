"""Fitting many stock-recruitment models to one series. Runs in the worker.

Each model is stored as it finishes, so an interrupted study resumes where it stopped.
"""

from dataclasses import asdict

import numpy as np

from salmon_core.fitting.fit import Convergence, Fit
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report, counting
from salmon_core.fitting.jobs.runner import run_job
from salmon_core.recruitment.model import PARAMETERS
from salmon_core.recruitment.sensitivity.plan import (
    first_models,
    member_job,
    with_measurement_error,
)
from salmon_core.recruitment.settings import RecruitmentModel

_KEPT_DRAWS = {"screening": 2000, "full": 1000}


def fit(job: Job, report: Report) -> Fit:
    models = first_models(job)
    fits = _fit_all(job, models, report, "")
    last_step = with_measurement_error(job, models, fits)
    fits += _fit_all(job, last_step, report, "+")
    size = _KEPT_DRAWS[job.settings["scope"]]

    def draws(found: Fit, name: str) -> np.ndarray:
        values = found.draws(name) if name in found.posterior else np.array([np.nan])
        return values[np.arange(size) * len(values) // size]

    members = [
        {"model": asdict(model), "convergence": asdict(found.convergence), **found.notes}
        for model, found in zip([*models, *last_step], fits, strict=True)
    ]
    # Models that did not converge are reported one by one, and enter no conclusion.
    verdicts = [found.convergence for found in fits if found.convergence.converged]
    return Fit(
        {
            name: np.column_stack([draws(found, name) for found in fits])[None]
            for name in PARAMETERS
        },
        Convergence.worst(verdicts or [found.convergence for found in fits]),
        {name: ["model"] for name in PARAMETERS},
        {"members": members},
    )


def _fit_all(job: Job, models: list[RecruitmentModel], report: Report, step: str) -> list[Fit]:
    fits = []
    for done, model in enumerate(models):
        member = member_job(job, model)
        found = None if job.refit else stored_fit(member.key)
        if found is None:
            run_job(member, counting(report, f"{step}{done}/{len(models)}"))
            found = stored_fit(member.key)
        if found is None:
            raise OSError(f"The fit {member.key} cannot be read back")
        fits.append(found)
    return fits
