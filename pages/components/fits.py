"""Waiting for a fit without blocking the page."""

from collections.abc import Callable

import streamlit as st

from pages.components import text
from pages.components.navigation import fragment
from salmon_core.fitting import queue
from salmon_core.fitting.cache import has_fit
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.job import Job
from salmon_core.fitting.progress import Stage
from salmon_core.fitting.service import request_fit
from salmon_core.locale import _, whole
from salmon_core.reports.provenance import convergence_warnings


def fit_or_progress(job: Job, stale_from: Callable[[], int | None] = lambda: None) -> Fit | None:
    """The fit, under a warning if it did not converge; or None, with the job's state shown."""
    found = request_fit(job)
    if isinstance(found, Fit):
        text.warnings(convergence_warnings(found.convergence))
        return found
    if version := stale_from():
        message = _(
            "The data have changed since the last fit, made on version {version}. Its results are "
            "stale and are not shown.",
            version=version,
        )
        text.warnings([message])
    if found.stage.active:
        fragment(_progress, every=1)(job)
    else:
        (st.info if found.stage is Stage.CANCELLED else st.error)(text.plain(found.reason))
        if st.button(_("Start the fit again"), key=f"again_{job.key}"):
            queue.submit(job)
            st.rerun()
    return None


def _progress(job: Job) -> None:
    found = request_fit(job)
    if isinstance(found, Fit) or not found.stage.active:
        st.rerun()
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        stage = f"{found.stage.label} {found.detail}".strip()
        text.paragraph(
            _(
                "Fitting the model: {stage}… ({seconds} s). You can leave this page; the fit "
                "goes on.",
                stage=stage[0].lower() + stage[1:],
                seconds=whole(found.elapsed),
            )
        )
        st.button(_("Cancel"), key=f"cancel_{job.key}", on_click=queue.cancel, args=[job.key])


def fit_on_request(job: Job, button: str, explanation: str = "") -> Fit | None:
    """For long fits, which start only when someone asks."""
    if not (has_fit(job.key) or queue.status(job.key)):
        place = st.empty()
        with place.container():
            text.paragraph(explanation)
            if not st.button(button, type="primary", key=f"start_{job.key}"):
                return None
        place.empty()
    return fit_or_progress(job)
