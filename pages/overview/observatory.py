"""Bringing the observatory's four rivers up to date in one step."""

from pathlib import Path

import streamlit as st

from pages.shell import access
from pages.shell.navigation import fragment
from pages.widgets import text
from pages.widgets.updating import (
    download_observatory,
    failed_updates,
    running_updates,
    start_update,
)
from salmon_core.language import _
from salmon_core.rivers.answer import CREDIT, archive_url
from salmon_core.rivers.store.rivers import load_river
from salmon_core.rivers.wording import change_sentence
from salmon_core.workflow.observatory import import_observatory, observatory_rivers


def observatory_button() -> None:
    if not (names := observatory_rivers()):
        return
    with st.popover(
        _("Bring the studied rivers up to date"), icon=":material/refresh:", type="tertiary"
    ):
        text.paragraph(
            _(
                "Bring in the latest counts and estimates of {rivers}, and refit them. Earlier "
                "versions are kept.",
                rivers=", ".join(names),
            )
        )
        with text.refusals():
            if access.editor_button(
                _("Download and update"), type="primary", icon=":material/cloud_download:"
            ):
                _update(download_observatory())
            file = st.file_uploader(
                _("Or, without internet access, choose the archive's zip"),
                key=f"observatory_{st.session_state.get('imports', 0)}",
                disabled=not access.may_edit(),
            )
            if file and access.may_edit():
                _update((file.name, file.getvalue()))
        text.caption(
            _("Source: {source}.", source=CREDIT), _("Downloaded from {url}", url=archive_url())
        )


def show_updates() -> None:
    for sentence, warnings in st.session_state.pop("observatory_done", ()):
        st.success(text.plain(sentence), icon=":material/check:")
        if warnings:
            with st.expander(_("Warnings ({count})", count=len(warnings))):
                text.paragraph("\n".join(warnings))
    text.warnings(f"{name} – {error}" for name, error in failed_updates().items())
    if running := running_updates():
        fragment(_progress, every=2)(running)


def _progress(running: list[str]) -> None:
    if running_updates() != running:
        st.rerun()
    message = _(
        "Refitting {rivers}. Their rows will change when it ends; you can leave this page.",
        rivers=", ".join(running),
    )
    st.info(text.plain(message), icon=":material/hourglass_top:")


def _update(source: Path | tuple[str, bytes]) -> None:
    with st.spinner(_("Reading…")):
        answers = import_observatory(source)
        for answer in answers:
            start_update(load_river(answer.rivers[0].river.name))
    st.session_state["imports"] = st.session_state.get("imports", 0) + 1  # empties the uploader
    st.session_state["observatory_done"] = [
        (change_sentence(answer), [*map(str, answer.warnings)]) for answer in answers
    ]
    st.rerun()
