"""Asking for an answer whose fits may not be ready."""

from collections.abc import Callable
from typing import TypeVar

from pages.widgets.fits import fit_or_progress
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.getting import FitNeeded, GetFit
from salmon_core.fitting.jobs.job import Job
from salmon_core.rivers.schema.river import River
from salmon_core.workflow.freshness import stale_answer

Answer = TypeVar("Answer")


def answered(
    ask: Callable[[GetFit], Answer], fetch: Callable[[Job], Fit | None] = fit_or_progress
) -> Answer | None:
    """None while `fetch` shows the state of a fit that the answer needs."""

    def get_fit(job: Job) -> Fit:
        if fit := fetch(job):
            return fit
        raise FitNeeded(job)

    try:
        return ask(get_fit)
    except FitNeeded:
        return None


def answered_for(river: River, ask: Callable[[River, GetFit], Answer]) -> Answer | None:
    """The same, saying so if the wait comes from a change in the river's data."""
    return answered(
        lambda get_fit: ask(river, get_fit),
        lambda job: fit_or_progress(job, lambda: stale_answer(river, ask)),
    )
