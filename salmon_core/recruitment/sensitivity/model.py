"""Fitting many stock-recruitment models to one series. Runs in the worker.

Each sampled model is stored as it finishes, so an interrupted study resumes where it stopped.
"""

from dataclasses import asdict, replace

import numpy as np

from salmon_core.fitting.fit import Convergence, Fit
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report, Stage, counting
from salmon_core.fitting.jobs.runner import run_job
from salmon_core.recruitment.model import PARAMETERS, observed_in, scored
from salmon_core.recruitment.sensitivity.borrowing import borrowed, can_lend
from salmon_core.recruitment.sensitivity.plan import (
    first_models,
    lenders_first,
    member_job,
    shares_draws,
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
        return found.draws(name) if name in found.posterior else np.full(size, np.nan)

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
    size = _KEPT_DRAWS[job.settings["scope"]]
    fits: dict[RecruitmentModel, Fit] = {}
    lenders: dict[RecruitmentModel, Fit] = {}
    for done, model in enumerate(lenders_first(models) if shares_draws(job) else models):
        member, progress = member_job(job, model), counting(report, f"{step}{done}/{len(models)}")
        if found := _borrowed(lenders, model):
            progress(Stage.SAMPLING)
            found = scored(found, model, observed_in(member))
        else:
            found = _sampled(member, progress, job.refit)
            if shares_draws(job):
                lenders[model] = found
        kept = {name: _evenly(found.draws(name), size)[None] for name in found.posterior}
        fits[model] = replace(found, posterior=kept)
    return [fits[model] for model in models]


def _borrowed(lenders: dict[RecruitmentModel, Fit], model: RecruitmentModel) -> Fit | None:
    """The latest lender is tried first, because its priors are the closest."""
    tried = (borrowed(lenders[x], x, model) for x in reversed(lenders) if can_lend(x, model))
    return next(filter(None, tried), None)


def _sampled(member: Job, report: Report, refit: bool) -> Fit:
    if not refit and (found := stored_fit(member.key)):
        return found
    run_job(member, report)
    if found := stored_fit(member.key):
        return found
    raise OSError(f"The fit {member.key} cannot be read back")


def _evenly(values: np.ndarray, size: int) -> np.ndarray:
    return values[np.arange(size) * len(values) // size]
