"""Adding the chart in view to the river's presentation."""

from typing import Any

import streamlit as st

from pages.shell import access
from pages.widgets import text
from pages.widgets.editing import stored_once
from salmon_core.dossier.slides import Slide, add_slide, list_slides
from salmon_core.language import _
from salmon_core.rivers.store.changes import LONGEST_NOTE


def add_slide_button(river: str, kind: str, /, **settings: Any) -> None:
    """`settings` are those of the kind's writer in `dossier.topics`."""
    if not access.may_edit():
        return
    key, shown = f"slide_note_{kind}", (river, kind, settings)
    # A used note stays until the chart changes, or a second click would add the chart without it.
    if st.session_state.get("last_slide", shown) != shown:
        st.session_state[key] = ""
        del st.session_state["last_slide"]
    title = _("Add to the presentation")
    with (
        st.popover(title, icon=":material/add_to_queue:", type="tertiary"),
        st.form(f"slide_{kind}", border=False),
    ):
        note = st.text_area(_("Note"), max_chars=LONGEST_NOTE, key=key, width=320)
        if access.editor_button(_("Add"), st.form_submit_button, key=f"add_slide_{kind}"):
            with text.refusals():
                number = _add(river, Slide(kind, settings, note, st.query_params.to_dict()))
                st.session_state["last_slide"] = shown
                st.success(_("Added as slide {number}.", number=number))


def _add(river: str, slide: Slide) -> int:
    def store() -> str:
        add_slide(river, slide)
        return slide.id

    def listed() -> list[str]:
        return [x.id for x in list_slides(river)]

    added = stored_once((river, slide.kind, slide.settings, slide.note), store, listed)
    return listed().index(added) + 1
