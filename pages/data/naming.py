"""Renaming a river, deleting it, and bringing it back."""

import streamlit as st

from pages.shell import access, links
from pages.widgets import text
from salmon_core.language import _
from salmon_core.rivers import wording as words
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store import naming


def naming_section(river: River) -> None:
    if not access.offer_editing():
        return
    with st.form(f"rename_{river.name}", border=False), text.refusals():
        name = st.text_input(_("New name"), river.name, width=380)
        if access.editor_button(_("Rename"), st.form_submit_button, key="rename"):
            old, new = naming.rename_river(river.name, name)
            _done(words.renamed_sentence(old, new), new)
    text.caption(
        _("Versions and saved scenarios follow the river. Links to its old name stop working.")
    )
    st.divider()
    label = text.plain(_("Delete {river}", river=river.name))
    if access.editor_button(label, key=f"delete_{river.name}", icon=":material/delete:"):
        _done(words.deleted_sentence(naming.delete_river(river.name)), None)
    text.caption(_("Nothing is erased: a deleted river is listed here, and can be brought back."))
    deleted_section()


def deleted_section() -> None:
    for river in naming.deleted_rivers():
        with st.container(horizontal=True, vertical_alignment="center"), text.refusals():
            when = f"{river.deleted:%Y-%m-%d %H:%M} UTC"
            text.paragraph(_("{river}, deleted on {date}", river=river.name, date=when))
            if access.editor_button(
                _("Bring it back"), key=f"undelete_{river.key}", icon=":material/undo:"
            ):
                _done(words.undeleted_sentence(naming.undelete_river(river.key)), river.name)


def _done(message: str, river: str | None) -> None:
    st.session_state["done"] = message
    links.publish("river", "", shown=False)
    if river:
        links.remember("river", river)
    st.rerun()
