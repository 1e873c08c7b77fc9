"""Whether a river's results still rest on its data. Fits are named by their data, so a stale one
is never shown; this only tells the user why there is something to wait for."""

from collections.abc import Callable
from contextlib import suppress

from salmon_core.abundance.fitted import with_surveys
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.cache import has_fit
from salmon_core.fitting.jobs.getting import GetFit, stored_only
from salmon_core.fitting.jobs.job import Job
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import find_history, load_version

_VERSIONS_BACK = 5


def stale_answer(river: River, ask: Callable[[River, GetFit], object]) -> int | None:
    """The latest earlier version whose stored fits answer the question."""
    for version in reversed(find_history(river.name)[: river.version - 1][-_VERSIONS_BACK:]):
        with suppress(InputError):
            if ask(with_surveys(load_version(version)), stored_only):
                return version.number
    return None


def stale_version(river: River, job_of: Callable[[River], Job | None]) -> int | None:
    """The latest earlier version that was fitted in this way."""
    return stale_answer(river, lambda old, _get_fit: (job := job_of(old)) and has_fit(job.key))
