"""Adding the chart in view to the river's presentation."""

from typing import Any

import streamlit as st

from pages.shell import access
from pages.widgets import text
from salmon_core.dossier.slides import Slide, add_slide
from salmon_core.language import _
from salmon_core.lifecycle.saved.records import LONGEST_NOTE


def add_slide_button(river: str, kind: str, /, **settings: Any) -> None:
    """`settings` are those of the kind's writer in `dossier.topics`."""
    if not access.may_edit():
        return
    title = _("Add to the presentation")
    with (
        st.popover(title, icon=":material/add_to_queue:", type="tertiary"),
        st.form(f"slide_{kind}", border=False, clear_on_submit=True),
    ):
        note = st.text_area(_("Note"), max_chars=LONGEST_NOTE, key=f"slide_note_{kind}", width=320)
        if access.editor_button(_("Add"), st.form_submit_button, key=f"add_slide_{kind}"):
            with text.refusals():
                number = add_slide(river, Slide(kind, settings, note, st.query_params.to_dict()))
                st.success(_("Added as slide {number}.", number=number))
