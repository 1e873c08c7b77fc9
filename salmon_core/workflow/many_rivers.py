"""Fitting many rivers: their counts first, then the analyses that rest on them."""

from collections.abc import Sequence
from dataclasses import dataclass

from salmon_core.abundance.fitted import survey_jobs, with_surveys
from salmon_core.common.checks import check_choice
from salmon_core.common.errors import FitError, InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.rivers.store.rivers import all_rivers, load_river
from salmon_core.workflow.batch import ANALYSES, fit_all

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
        check_choice("analysis", analysis, ANALYSES)
    rivers = [*map(load_river, names)] or all_rivers()
    surveys = {(x.name, step): job for x in rivers for step, job in survey_jobs(x).items()}
    outcomes, later, impossible = _run(surveys, scheduler, refit), {}, []
    for river in map(with_surveys, rivers):
        for analysis in analyses:
            try:
                if job := ANALYSES[analysis](river):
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
