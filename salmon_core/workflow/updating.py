"""Refitting what is stale in a river, in the order in which results feed each other."""

from collections.abc import Iterator

from salmon_core.abundance.fitted import survey_jobs, with_surveys
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.rivers.schema.river import River
from salmon_core.workflow.analyses import ANALYSES, routine_jobs
from salmon_core.workflow.freshness import stale_version


def stale_steps(river: River) -> Iterator[tuple[str, Job]]:
    """Each step is planned when it is asked for, from the fits that are stored by then."""
    return ((step, job) for step, job in _steps(river) if stored_fit(job.key) is None)


def update_river(river: River) -> dict[str, Fit]:
    return {step: obtain_fit(job) for step, job in stale_steps(river)}


def waiting_counts(river: River) -> list[Job]:
    return [job for job in survey_jobs(river).values() if stored_fit(job.key) is None]


def first_jobs(river: River) -> list[Job]:
    """What the river's pages will ask for, or the counts if those must be fitted first."""
    return waiting_counts(river) or [job for _step, job in routine_jobs(with_surveys(river))]


def _steps(river: River) -> Iterator[tuple[str, Job]]:
    yield from survey_jobs(river).items()
    river = with_surveys(river)
    for step, job in routine_jobs(river):
        if ANALYSES[step].refitted == "always" or stale_version(river, ANALYSES[step].job):
            yield step, job
