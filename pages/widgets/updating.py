"""The one action that refits a river. It runs in a thread, so that it outlives the page."""

from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from pathlib import Path

import streamlit as st

from pages.shell import access
from pages.shell.navigation import fragment
from pages.widgets import text
from pages.widgets.fits import follow_job, show_progress
from salmon_core.abundance.surveys.wording import unused_counts
from salmon_core.common.errors import SalarError
from salmon_core.fitting.jobs import queue
from salmon_core.fitting.jobs.service import ensure_worker, request_fit
from salmon_core.language import _, whole
from salmon_core.rivers.answer import MEGABYTE, archive_path, download_archive
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import load_river
from salmon_core.workflow.freshness import first_jobs, stale_steps, update_river, waiting_counts

_threads = ThreadPoolExecutor(2, "update")
_updates: dict[tuple[str, int], Future[object]] = {}


def offer_update(river: River, anything_stale: bool = False) -> None:
    """Offered when counts are waiting; with `anything_stale`, for any stale result."""
    update = _updates.get((river.name, river.version))
    if update and not update.done():
        fragment(_progress, every=1)(river, update)
        return
    text.caption(*unused_counts(river))
    counts = [(job, queue.status(job.key)) for job in waiting_counts(river)]
    if running := next((job for job, state in counts if state and state.stage.active), None):
        fragment(follow_job, every=1)(running, "counts")
        return
    waiting = counts or (anything_stale and next(stale_steps(river), None))
    failures = [state.reason for _job, state in counts if state]
    if waiting and update and update.exception():
        failures.append(str(update.exception()))
    if failures:
        st.error(text.plain(failures[-1]))
    if waiting and access.editor_button(
        _("Update this river"), type="primary", icon=":material/refresh:"
    ):
        start_update(river)
        st.rerun()


def start_update(river: River) -> None:
    running = _updates.get((river.name, river.version))
    if (running is None or running.done()) and next(stale_steps(river), None):
        ensure_worker(wait=True)
        for key in [key for key in _updates if key[0] == river.name]:
            del _updates[key]
        _updates[river.name, river.version] = _threads.submit(
            copy_context().run, update_river, river
        )


def start_first_fits(*names: str, only_counts: bool = False) -> None:
    """For rivers that were just stored: they run while their manager reads the next page.

    Every river's counts are fitted, and the analyses of the first, which is the one opened next.
    """
    with suppress(SalarError, OSError):  # a full queue or disk: the page that needs them says so
        for at, river in enumerate(map(load_river, names)):
            for job in waiting_counts(river) if at or only_counts else first_jobs(river):
                request_fit(job)


def running_updates() -> list[str]:
    return [name for (name, _version), update in list(_updates.items()) if not update.done()]


def failed_updates() -> dict[str, BaseException]:
    ended = ((name, x.exception()) for (name, _version), x in list(_updates.items()) if x.done())
    return {name: error for name, error in ended if error}


def download_observatory() -> Path:
    bar, path = st.progress(0.0), archive_path()

    def progress(done: int, total: int | None) -> None:
        message = _("{size} MB downloaded…", size=whole(done / MEGABYTE))
        bar.progress(min(done / total, 1.0) if total else 0.0, message)

    try:
        download_archive(path, progress)
    finally:
        bar.empty()
    return path


def _progress(river: River, update: Future[object]) -> None:
    if update.done():
        st.rerun()
    step = next(stale_steps(river), None)
    if step and (state := queue.status(step[1].key)):
        show_progress(step[1], state, "update")
    else:
        text.paragraph(_("Updating this river…"))
