"""Fitting many rivers at once."""

from collections.abc import Sequence
from typing import TypedDict

from salmon_core.abundance.fitted import survey_jobs, with_surveys
from salmon_core.api.result import Result
from salmon_core.common.checks import check_choice
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.language import _
from salmon_core.rivers.store.rivers import all_rivers, load_river
from salmon_core.workflow.batch import ANALYSES, fit_all

Planned = dict[tuple[str, str], Job]  # by river and step


class FitEntry(TypedDict):
    river: str
    step: str
    key: str
    converged: bool
    error: str | None


class Fitted(Result):
    fits: list[FitEntry]


def fit(
    rivers: Sequence[str] = (),
    *,
    analyses: Sequence[str] | None = None,
    scheduler: str | None = None,
    refit: bool = False,
) -> Fitted:
    """Fit the counts of these rivers, or of all, then their `analyses`: limit and life cycle.

    `scheduler` is the address of a Dask cluster. A failure is reported and stops nothing else.
    """
    analyses = analyses or ("limit", "life_cycle")
    for analysis in analyses:
        check_choice("analysis", analysis, ANALYSES)
    found = [
        load_river(name) for name in ([rivers] if isinstance(rivers, str) else rivers)
    ] or all_rivers()
    surveys = {
        (river.name, step): job for river in found for step, job in survey_jobs(river).items()
    }
    entries, later, notes = _run(surveys, scheduler, refit), {}, []
    for river in map(with_surveys, found):
        for analysis in analyses:
            try:
                if job := ANALYSES[analysis](river):
                    later[river.name, analysis] = job
            except InputError as error:
                notes.append(f"{river.name}, {analysis} – {error}")
    entries += _run(later, scheduler, refit)
    doubtful = [entry for entry in entries if not entry["converged"]]
    return Fitted(
        fits=entries,
        answer=_(
            "Fits that converged: {count} of {total}.",
            count=len(entries) - len(doubtful),
            total=len(entries),
        ),
        warnings=[
            f"{x['river']}, {x['step']} – {x['error'] or _('It did not converge.')}"
            for x in doubtful
        ],
        notes=notes,
    )


def _run(planned: Planned, scheduler: str | None, refit: bool) -> list[FitEntry]:
    failures = fit_all(planned.values(), scheduler, refit)
    return [
        FitEntry(
            river=river,
            step=step,
            key=job.key,
            converged=bool(
                job.key not in failures
                and (made := stored_fit(job.key))
                and made.convergence.converged
            ),
            error=failures.get(job.key),
        )
        for (river, step), job in planned.items()
    ]
