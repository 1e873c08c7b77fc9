"""Waiting for a fit without blocking the page."""

import shutil
from collections.abc import Callable

import streamlit as st

from pages.shell import access
from pages.shell.navigation import fragment
from pages.widgets import text
from salmon_core.common.errors import disk_full_message
from salmon_core.common.paths import home
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs import queue
from salmon_core.fitting.jobs.cache import has_fit, stored_fit, was_damaged
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Stage
from salmon_core.fitting.jobs.queue import JobStatus
from salmon_core.fitting.jobs.service import request_fit
from salmon_core.language import _, whole

_VISITORS_JOBS = 20  # the rest of the queue is kept for editors
_LEAST_FREE_BYTES = 1e6
_SHOWN_IN_MINUTES = 90  # seconds


def fit_or_progress(job: Job, stale_from: Callable[[], int | None] = lambda: None) -> Fit | None:
    """The fit; or None, with the job's state shown."""
    found = _request(job)
    if isinstance(found, Fit):
        return found
    if was_damaged(job.key):
        text.warning(_("The stored fit is damaged, so it must be made again. No data were lost."))
    elif version := stale_from():
        message = _(
            "The data have changed since the last fit, made on version {version}. Its results are "
            "stale and are not shown.",
            version=version,
        )
        text.warning(message)
    if found is None:
        access.offer_editing()
    elif found.stage.active:
        fragment(follow_job, every=1)(job)
    else:
        (st.info if found.stage is Stage.CANCELLED else st.error)(text.plain(found.reason))
        button = st.button if job.is_quick else access.editor_button
        if button(_("Start the fit again"), key=f"again_{job.key}"):
            queue.submit(job, _room())
            st.rerun()
    return None


def _room() -> int:
    return queue.MAX_JOBS if access.may_edit() else _VISITORS_JOBS


def _request(job: Job) -> Fit | JobStatus | None:
    """None if the fit would have to be started, and this visitor may not."""
    if access.may_edit() or job.is_quick or queue.status(job.key):
        return request_fit(job, _room())
    return stored_fit(job.key)


def follow_job(job: Job, place: str = "") -> None:
    found = _request(job)
    if not isinstance(found, JobStatus) or not found.stage.active:
        st.rerun()
    show_progress(job, found, place)


def show_progress(job: Job, found: JobStatus, place: str = "") -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        count = "" if found.detail.endswith("%") else found.detail  # the bar shows a share
        stage = f"{found.stage.label} {count}".strip()
        text.paragraph(
            _(
                "Fitting the model: {stage}… ({seconds} s). You can leave this page; the fit "
                "goes on.",
                stage=stage[0].lower() + stage[1:],
                seconds=whole(found.elapsed),
            )
        )
        if access.editor_button(_("Cancel"), key=f"cancel_{place}{job.key}"):
            queue.cancel(job.key)
            st.rerun()
    if found.stage is Stage.QUEUED:
        text.caption(queue.ahead_sentence(job.key))
    if (share := found.share_done) is not None:
        st.progress(share, _time_left(found.seconds_left))
    if shutil.disk_usage(home()).free < _LEAST_FREE_BYTES:
        st.error(text.plain(disk_full_message()))
    elif found.attempts > 1:
        text.caption(_("The fit was interrupted, and has started again. Nothing was lost."))


def _time_left(seconds: float | None) -> str | None:
    if seconds is None:
        return None
    if seconds > _SHOWN_IN_MINUTES:
        return _(
            "About {minutes:# minute|# minutes} left in this step.", minutes=whole(seconds / 60)
        )
    return _(
        "About {seconds:# second|# seconds} left in this step.", seconds=5 * (int(seconds / 5) + 1)
    )


def fit_on_request(job: Job, button: str, explanation: str = "") -> Fit | None:
    """For long fits, which start only when someone asks."""
    if not (has_fit(job.key) or was_damaged(job.key) or queue.status(job.key)):
        place = st.empty()
        with place.container():
            text.paragraph(explanation)
            if not access.editor_button(button, type="primary", key=f"start_{job.key}"):
                return None
        place.empty()
    return fit_or_progress(job)
