"""Name it, say what you have, give the figures, confirm the assumptions, and see the verdict."""

from functools import partial
from hashlib import sha256

import streamlit as st

from pages.data.column_mapping import chosen_options, show_controls
from pages.data.figures_given import EVIDENCE, given_file
from pages.data.importing import offer_many_rivers, read_once, remembered
from pages.data.preview import show_charts, show_doubts
from pages.shell import access, links
from pages.shell.navigation import page
from pages.widgets import text
from pages.widgets.assumptions import Form, plain_refusals
from pages.widgets.updating import start_first_fits
from salmon_core.fitting.jobs.getting import FitNeeded, stored_only
from salmon_core.language import _, labels
from salmon_core.language.doubts import weightiest_first
from salmon_core.ledger.wording import ledger_warnings
from salmon_core.rivers import wording as words
from salmon_core.rivers.answer import (
    Upload,
    file_outline,
    import_answer,
    read_new_river,
    with_typed,
)
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import histories
from salmon_core.status import wording as status_words
from salmon_core.status.answer import RiverStatus, assumptions_to_confirm, river_status
from salmon_core.workflow.readiness import lost_analyses


def add_river() -> None:
    if not access.offer_editing():
        return
    with st.container(width=900):
        name = st.text_input(_("Name of the river"), width=380).strip()
        if is_taken := fold(name) in histories():
            text.warnings(
                [
                    _(
                        "There is already a river called {river}. Choose another name, or add to "
                        "that one.",
                        river=name,
                    )
                ]
            )
            st.page_link(page("river"), label=text.plain(name), query_params={"river": name})
        kinds = labels.translated(EVIDENCE)
        evidence = st.radio(
            _("What do you have, year by year?"),
            list(kinds),
            format_func=kinds.__getitem__,
            horizontal=True,
        )
        if (file := given_file(evidence)) is None or is_taken:
            return
        if not name:
            if not offer_many_rivers(file, sha256(file[1]).hexdigest()):
                st.info(_("Now give the river its name."))
        elif upload := _read(name, evidence, file):
            _confirm(name, upload)


def _read(name: str, evidence: str, file: tuple[str, bytes]) -> Upload | None:
    key = sha256(file[1]).hexdigest()
    outline = remembered("outline", key, partial(file_outline, *file))
    options = chosen_options(outline, key)
    read = partial(read_new_river, file, name, options, evidence)
    upload, problems = read_once((key, name, evidence, repr(options)), read)
    if upload:
        ask = partial(import_answer, upload, name, lost_analyses)
        answer = remembered("answer", (key, name, evidence, repr(options)), ask)
        text.caption(" · ".join(words.reading_lines(upload, tables=False)))
        show_charts(answer, next(iter(upload.rivers), ""))
        show_doubts(answer)
    if outline.first_rows:
        show_controls(outline, key, options, problems, upload)
    return upload


def _confirm(name: str, upload: Upload) -> None:
    river = st.session_state["remembered_answer"][1].rivers[0].river
    form = Form("new_river")
    if used := assumptions_to_confirm(river):
        text.subheading(_("What to assume"))
        form.rates(used)
    if (status := _status(river)) and status.limit is None:
        text.subheading(_("Conservation limit"))
        form.limit(river, status.limit_dates_from)
    verdict = st.container()
    is_confirmed = access.editor_button(_("Add this river"), type="primary")
    with verdict, plain_refusals():
        upload = with_typed(upload, form.rows())
        if is_confirmed:
            _store(name, upload)
        river = import_answer(upload, name, lost_analyses).rivers[0].river
        if status := _status(river):
            text.answer(status_words.verdict_sentence(status))
        text.caption(*weightiest_first(ledger_warnings(river)))


def _store(name: str, upload: Upload) -> None:
    stored = import_answer(upload, name, lost_analyses, store=True).rivers[0].river
    links.remember("river", stored.name)
    start_first_fits(stored.name)
    st.switch_page(page("river"), query_params={"river": stored.name})


def _status(river: River) -> RiverStatus | None:
    """None if its own limit has to be fitted first."""
    try:
        return river_status(river, stored_only)
    except FitNeeded:
        return None
