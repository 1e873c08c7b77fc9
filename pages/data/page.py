"""Bringing in a river's data, and keeping every version of them."""

import streamlit as st

from pages.data.backups import backup_section
from pages.data.editing import edit_section, versions_section
from pages.data.importing import import_section
from pages.data.naming import deleted_section, naming_section
from pages.data.new_river import add_river
from pages.data.preview import show_readiness
from pages.shell import links
from pages.widgets import text
from pages.widgets.rivers import choose_river
from salmon_core.language import _
from salmon_core.rivers.store.rivers import histories


def data() -> None:
    heading = st.container()
    if message := st.session_state.pop("done", None):
        st.success(text.plain(message), icon=":material/check:")
    views = {
        "add": _("Add a river"),
        "import": _("Import"),
        "analyses": _("What the data allow"),
        "edit": _("Edit"),
        "versions": _("Versions and export"),
        "name": _("Rename or delete"),
        "backup": _("Backup"),
    }
    # A link that names a river and no view is about that river's data.
    view = links.view(views, default="import" if "river" in st.query_params else "add")
    if view in ("add", "import", "backup"):
        with heading:
            text.heading(_("Data"))
    if view in ("add", "backup"):
        (add_river if view == "add" else backup_section)()
        return
    if view == "import":
        text.paragraph(
            _("Add years or tables to any river. You see what will change before it is stored.")
        )
        import_section()
        return
    if view == "name" and not histories():
        deleted_section()
        return
    with heading:
        river = choose_river(_("Data"), anything_stale=view == "analyses")
    sections = {"analyses": show_readiness, "edit": edit_section, "versions": versions_section}
    sections.get(view, naming_section)(river)
