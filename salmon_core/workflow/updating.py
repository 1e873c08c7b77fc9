"""Refitting what is stale in a river, in the order in which results feed each other."""

from collections.abc import Iterator
from contextlib import suppress

from salmon_core.abundance.fitted import survey_jobs, with_surveys
from salmon_core.common.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.lifecycle.basis import scenario_job
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.schema.river import River
from salmon_core.workflow.freshness import stale_version


def limit_job(river: River) -> Job:
    return recruitment_job(river_pairs(river), RecruitmentModel())


def stale_steps(river: River) -> Iterator[tuple[str, Job]]:
    """Each step is planned when it is asked for, from the fits that are stored by then."""
    return ((step, job) for step, job in _steps(river) if stored_fit(job.key) is None)


def update_river(river: River) -> dict[str, Fit]:
    return {step: obtain_fit(job) for step, job in stale_steps(river)}


def waiting_counts(river: River) -> list[Job]:
    return [job for job in survey_jobs(river).values() if stored_fit(job.key) is None]


def first_jobs(river: River) -> list[Job]:
    """What the river's pages will ask for, or the counts if those must be fitted first."""
    if counts := waiting_counts(river):
        return counts
    river, jobs = with_surveys(river), []
    for job_of in (limit_job, scenario_job):
        with suppress(InputError):
            jobs.append(job_of(river))
    return [job for job in jobs if job]


def _steps(river: River) -> Iterator[tuple[str, Job]]:
    yield from survey_jobs(river).items()
    river = with_surveys(river)
    with suppress(InputError):
        yield "limit", limit_job(river)
    with suppress(InputError):
        # A life cycle takes minutes: it is refitted only where someone has used it.
        if (job := scenario_job(river)) and stale_version(river, scenario_job):
            yield "life_cycle", job
