"""Fitting many jobs, here or on a cluster, in the order in which they feed each other."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from typing import Any

from salmon_core.common.errors import FitError
from salmon_core.fitting.jobs import cluster
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import silent
from salmon_core.fitting.jobs.runner import run_job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.language import _
from salmon_core.lifecycle.basis import scenario_job
from salmon_core.lifecycle.hindcast import hindcast_jobs
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.sensitivity.plan import (
    always_sampled,
    first_models,
    member_job,
    study_job,
    with_measurement_error,
)
from salmon_core.recruitment.settings import RecruitmentModel
from salmon_core.rivers.schema.river import River
from salmon_core.workflow.updating import limit_job

ANALYSES: dict[str, Callable[[River], Job | None]] = {
    "limit": limit_job,
    "life_cycle": scenario_job,
    "hindcast": lambda river: next(iter(hindcast_jobs(river, cuts=1).values())),
    "screening": lambda river: study_job(river_pairs(river), RecruitmentModel(), "screening"),
    "grid": lambda river: study_job(river_pairs(river), RecruitmentModel(), "full"),
}


def fit_all(
    jobs: Iterable[Job], scheduler: str | None = None, refit: bool = False
) -> dict[str, str]:
    """Store every job's fit. Return the reason for each one that failed, by key."""
    waiting = _waiting(jobs, refit)
    with cluster.connected(scheduler) if scheduler and waiting else nullcontext() as client:
        return _on_cluster(client, waiting, refit) if client else _here(waiting, refit)


def _waiting(jobs: Iterable[Job], refit: bool) -> list[Job]:
    distinct = {job.key: job for job in jobs}
    return [job for key, job in distinct.items() if refit or stored_fit(key) is None]


def _here(jobs: Sequence[Job], refit: bool) -> dict[str, str]:
    failures = {}
    for job in jobs:
        try:
            obtain_fit(job, refit)
        except FitError as error:
            failures[job.key] = str(error)
    return failures


def _on_cluster(client: Any, jobs: Sequence[Job], refit: bool) -> dict[str, str]:
    """A study's models are spread over the cluster; it is then put together here, from them.

    Those of a full grid that borrow their draws, or turn out to be unable to, are made here too.
    """
    studies = [job for job in jobs if job.model == "recruitment_study"]
    members = {
        study.key: [member_job(study, x) for x in always_sampled(study, first_models(study))]
        for study in studies
    }
    first = [job for job in jobs if job.key not in members] + [
        x for xs in members.values() for x in xs
    ]
    failures = cluster.fit_on_cluster(client, _waiting(first, refit))
    last = []
    for study in studies:
        fits = [fit for member in members[study.key] if (fit := stored_fit(member.key))]
        if len(fits) == len(members[study.key]):
            more = [
                member_job(study, x)
                for x in with_measurement_error(study, first_models(study), fits)
            ]
            members[study.key] += more
            last += more
    failures |= cluster.fit_on_cluster(client, _waiting(last, refit))
    for study in studies:
        if reason := next((failures[x.key] for x in members[study.key] if x.key in failures), None):
            failures[study.key] = reason
        else:
            run_job(study, silent)
    return {key: _("The fit failed: {reason}", reason=reason) for key, reason in failures.items()}
