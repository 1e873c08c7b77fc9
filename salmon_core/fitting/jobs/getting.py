"""How an answer gets its fits. A command waits for them; a page and a report take what is there."""

from collections.abc import Callable
from functools import partial

from salmon_core.common.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.language import _

GetFit = Callable[[Job], Fit]


class FitNeeded(InputError):
    """The answer rests on a fit that has not been made."""

    def __init__(self, job: Job) -> None:
        super().__init__(
            _("Not fitted on these data yet. Open its page, then make the report again.")
        )
        self.job = job


def waiting(refit: bool = False) -> GetFit:
    return partial(obtain_fit, refit=refit)


def stored_only(job: Job) -> Fit:
    if fit := stored_fit(job.key):
        return fit
    raise FitNeeded(job)
