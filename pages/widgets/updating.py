"""The one action that refits a river. It runs in a thread, so that it outlives the page."""

from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context

import streamlit as st

from pages.shell import access
from pages.shell.navigation import fragment
from pages.widgets import text
from pages.widgets.fits import show_progress
from salmon_core.abundance.answer import survey_fits
from salmon_core.abundance.surveys.wording import unused_counts
from salmon_core.fitting.jobs import queue
from salmon_core.fitting.jobs.service import ensure_worker
from salmon_core.language import _
from salmon_core.rivers.schema.river import River
from salmon_core.workflow.updating import stale_steps, update_river

_threads = ThreadPoolExecutor(2, "update")
_updates: dict[tuple[str, int], Future[object]] = {}


def offer_update(river: River, anything_stale: bool = False) -> None:
    """Offered when counts are waiting; with `anything_stale`, for any stale result."""
    update = _updates.get((river.name, river.version))
    if update and not update.done():
        fragment(_progress, every=1)(river, update)
        return
    text.warnings(unused_counts(river))
    waiting = None in survey_fits(river).values() or (
        anything_stale and next(stale_steps(river), None)
    )
    if waiting and update and update.exception():
        st.error(text.plain(str(update.exception())))
    if waiting and access.editor_button(
        _("Update this river"), type="primary", icon=":material/refresh:"
    ):
        ensure_worker(wait=True)
        _updates[river.name, river.version] = _threads.submit(
            copy_context().run, update_river, river
        )
        st.rerun()


def _progress(river: River, update: Future[object]) -> None:
    if update.done():
        st.rerun()
    step = next(stale_steps(river), None)
    if step and (state := queue.status(step[1].key)):
        show_progress(step[1], state, "update")
    else:
        text.paragraph(_("Updating this river…"))
