"""Taking everything away in one file, and going back to such a file."""

from datetime import date
from pathlib import Path

import streamlit as st

from pages.shell import access
from pages.shell.access.policy import Role
from pages.widgets import text
from pages.widgets.downloads import lazy_button
from salmon_core.language import _
from salmon_core.rivers.store.backup import backup_content, restore_backup, restore_content
from salmon_core.rivers.store.safety import stored_backups


def backup_section() -> None:
    if not access.offer_editing():
        return
    text.paragraph(
        _(
            "A backup holds every river with its versions, and the stock complexes, saved "
            "scenarios and slides. Keep it away from the server."
        )
    )
    with st.container(horizontal=True), text.refusals():
        if access.editor_button(_("Make a backup"), type="primary", key="back_up"):
            content, name = backup_content(), f"salar-{date.today()}.zip"  # now, to show any error
            lazy_button(_("Download the backup"), lambda: content, name, "backup", Role.EDITOR)
    text.subheading(_("Go back to a backup"))
    with st.container(width=700), text.refusals():
        _restoring(st.session_state.get("restores", 0))


def _restoring(done: int) -> None:
    """`done` is in the keys, so that a restore empties the controls."""
    file = st.file_uploader(_("A backup of yours"), key=f"backup_file_{done}")
    made = stored_backups()
    chosen = st.selectbox(
        _("Or one that Salar made"),
        list(made),
        None,
        made.__getitem__,
        f"backup_made_{done}",
        placeholder=_("Choose one"),
        disabled=file is not None,
    )
    if not (file or chosen):
        return
    is_sure = st.checkbox(
        _("Replace all the rivers, for every visitor. What is here now is set aside first."),
        key=f"backup_sure_{done}_{file.file_id if file else chosen}",
    )
    if access.editor_button(_("Restore this backup"), disabled=not is_sure, key="restore_backup"):
        if file:
            restore_content(file.name, file.getvalue())
        else:
            restore_backup(Path(str(chosen)))
        st.session_state["done"] = _(
            "The backup is restored. What was here before is now the first that Salar made, below."
        )
        st.session_state["restores"] = done + 1
        st.rerun()
