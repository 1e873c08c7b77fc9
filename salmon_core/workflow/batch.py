"""Fitting many rivers, here or on a cluster: their counts first, then what rests on them."""

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

from salmon_core.abundance.fitted import survey_jobs, with_surveys
from salmon_core.common.checks import check_choice
from salmon_core.common.errors import FitError, InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs import cluster
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import silent
from salmon_core.fitting.jobs.runner import run_job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.language import _
from salmon_core.recruitment.sensitivity.plan import (
    always_sampled,
    first_models,
    member_job,
    with_measurement_error,
)
from salmon_core.rivers.store.rivers import all_rivers, load_river
from salmon_core.workflow.analyses import ANALYSES, FITTED

Planned = dict[tuple[str, str], Job]  # by river and step


@dataclass(frozen=True)
class FitOutcome:
    river: str
    step: str
    key: str
    converged: bool
    error: str | None


def through(scheduler: str | None, refit: bool) -> GetFit:
    """Wait for each fit, made on the cluster at `scheduler` if there is one."""

    def get_fit(job: Job) -> Fit:
        if reason := fit_all([job], scheduler, refit).get(job.key):
            raise FitError(reason)
        return obtain_fit(job)

    return get_fit


def fit_rivers(
    names: Sequence[str], analyses: Sequence[str], scheduler: str | None, refit: bool
) -> tuple[list[FitOutcome], list[str]]:
    """Every river without `names`. Also gives the reason for each analysis that has no data."""
    for analysis in analyses:
        check_choice("analysis", analysis, FITTED)
    rivers = [*map(load_river, names)] or all_rivers()
    surveys = {(x.name, step): job for x in rivers for step, job in survey_jobs(x).items()}
    outcomes, later, impossible = _run(surveys, scheduler, refit), {}, []
    for river in map(with_surveys, rivers):
        for analysis in analyses:
            try:
                if job := ANALYSES[analysis].job(river):
                    later[river.name, analysis] = job
            except InputError as error:
                impossible.append(f"{river.name}, {analysis} – {error}")
    return outcomes + _run(later, scheduler, refit), impossible


def _run(planned: Planned, scheduler: str | None, refit: bool) -> list[FitOutcome]:
    failures, outcomes = fit_all(planned.values(), scheduler, refit), []
    for (river, step), job in planned.items():
        made = None if job.key in failures else stored_fit(job.key)
        converged = bool(made and made.convergence.converged)
        outcomes.append(FitOutcome(river, step, job.key, converged, failures.get(job.key)))
    return outcomes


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
