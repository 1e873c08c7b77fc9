"""Which of a river's results no longer rest on its data, and refitting them in order.

Fits are named by their data, so a stale one is never shown unasked. Finding it tells the user why
there is something to wait for.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from salmon_core.abundance.fitted import (
    SURVEY_OF,
    survey_fits,
    survey_jobs,
    with_survey_fits,
    with_surveys,
)
from salmon_core.common.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.cache import has_fit, stored_fit
from salmon_core.fitting.jobs.getting import GetFit, stored_only
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.merge import compare
from salmon_core.rivers.store.rivers import find_history, load_version
from salmon_core.rivers.store.versions import Version
from salmon_core.workflow.analyses import ANALYSES, routine_jobs

_VERSIONS_BACK = 5


def stale_answer(river: River, ask: Callable[[River, GetFit], object]) -> int | None:
    """The latest earlier version whose stored fits answer the question."""
    for version in _earlier_versions(river):
        with suppress(InputError):
            if ask(with_surveys(load_version(version)), stored_only):
                return version.number
    return None


def with_earlier_counts(river: River, stage: str) -> tuple[River, int] | None:
    """While its counts wait for their fit: the river with the last fit that was made, and that
    fit's version. The years whose counts have changed since are left out."""
    survey, fits = SURVEY_OF[stage], survey_fits(river)
    if survey not in fits or fits[survey]:
        return None
    for version in _earlier_versions(river):
        old = load_version(version)
        if (fit := survey_fits(old).get(survey)) and fit.convergence.converged:
            earlier = with_survey_fits(river.as_stored, ((survey, fit),))
            changed = _years_changed(old, river, survey)
            fitted = {
                key: {year: draws for year, draws in series.items() if year not in changed}
                for key, series in earlier.fitted.items()
            }
            return replace(earlier, fitted=fitted), version.number
    return None


def _years_changed(old: River, new: River, survey: str) -> set[int]:
    name = "electrofishing" if survey == "parr" else "trapping"
    change = compare(TABLES[name], old.table(name), new.table(name))
    rows = pd.concat([change.added, change.after, change.removed])
    return set((rows if survey == "parr" else rows[rows["stage"] == survey])["year"])


def _earlier_versions(river: River) -> Iterator[Version]:
    return reversed(find_history(river.name)[: river.version - 1][-_VERSIONS_BACK:])


def stale_version(river: River, job_of: Callable[[River], Job | None]) -> int | None:
    """The latest earlier version that was fitted in this way."""
    return stale_answer(river, lambda old, _get_fit: (job := job_of(old)) and has_fit(job.key))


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
