"""Editing a river's small tables, and going through its versions."""

from functools import partial
from typing import Any

import streamlit as st

from pages.data.preview import show_problems
from pages.shell import access
from pages.widgets import downloads, results, text
from salmon_core.language import _
from salmon_core.rivers.answer import DataError, file_name, river_workbook, river_zip
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.settings import SETTING_NAMES
from salmon_core.rivers.schema.spec import Column, Kind, choice_word, local_name
from salmon_core.rivers.store.changes import restore_version, store_edit
from salmon_core.rivers.store.rivers import find_history, load_version
from salmon_core.rivers.wording import version_change

_EDITABLE_ROWS = 2000


def edit_section(river: River) -> None:
    if not access.offer_editing():
        return
    names = [
        name for name in TABLES if len(river.table(name)) <= _EDITABLE_ROWS and name != "draws"
    ]
    name = _choose_table(names, "edit", default="habitat")
    # The table as this visitor first saw it, so that a colleague's change is noticed, not undone.
    key = f"editor_{name}_{river.name}_{st.session_state.get('edits', 0)}"
    if st.session_state.get("editing", ("", None))[0] != key:
        st.session_state["editing"] = key, river
    seen = st.session_state["editing"][1]
    with st.form(f"form_{key}", border=False):
        settings = {column.name: _editor_column(column) for column in TABLES[name].columns}
        edited = st.data_editor(
            seen.table(name), key=key, num_rows="dynamic", hide_index=True, column_config=settings,
            placeholder="",
        )  # fmt: skip
        with st.container(horizontal=True):
            save = access.editor_button(
                _("Save as a new version"), st.form_submit_button, type="primary"
            )
            reload = st.form_submit_button(_("Reload"))
    if save:
        try:
            _done(river, store_edit(seen, name, edited))
        except DataError as error:
            st.error(_("Nothing was stored. Correct these problems; the header is row 1."))
            show_problems(error.problems)
    if reload:
        _restart()


def versions_section(river: River) -> None:
    history = find_history(river.name)[::-1]
    titles = {
        v.number: f"{v.number} · {v.created:%Y-%m-%d %H:%M} UTC · {version_change(v)}"
        for v in history
    }
    number = st.selectbox(
        _("Version"),
        list(titles),
        format_func=titles.__getitem__,
        key=f"version_{river.name}_{river.version}",
    )
    shown = load_version(history[-number])
    with st.container(horizontal=True):
        for extension, title, write in (
            ("xlsx", _("Export as a workbook"), river_workbook),
            ("zip", _("Export as CSV files"), river_zip),
        ):
            name = file_name(river.name, f"v{number}", extension=extension)
            downloads.lazy_button(title, partial(write, shown), name, f"export_{extension}")
        if number != river.version and access.editor_button(
            _("Restore this version"), key="restore"
        ):
            _done(river, restore_version(river.name, number))
    if shown.tables:
        frame = shown.table(
            _choose_table([name for name in TABLES if name in shown.tables], "view")
        )
        results.raw_table(frame.head(_EDITABLE_ROWS))
        if len(frame) > _EDITABLE_ROWS:
            text.caption(_("Only the first rows are shown; the export holds them all."))


def _choose_table(names: list[str], key: str, default: str = "") -> str:
    titles = {name: local_name(TABLES[name]) for name in names}
    index = names.index(default) if default in names else 0
    name = st.selectbox(_("Table"), names, index, titles.__getitem__, key=f"table_{key}")
    text.caption(_(TABLES[name].description))
    return name


def _editor_column(column: Column) -> Any:
    title = local_name(column)
    if column.kind is Kind.CHOICE:
        words = partial(choice_word, column)
        return st.column_config.SelectboxColumn(
            title, options=list(column.choices), format_func=words
        )
    if column.name == "setting":
        return st.column_config.SelectboxColumn(title, options=SETTING_NAMES)
    if column.numeric:
        # The "plain" format multiplies and divides, which shows 857 as 857.0000000000001.
        return st.column_config.NumberColumn(
            title, format="%d" if column.kind is Kind.YEAR else "%.15g"
        )
    return st.column_config.TextColumn(title)


def _done(river: River, version: int) -> None:
    message = _("{river} is now at version {version}.", river=river.name, version=version)
    st.session_state["done"] = message
    _restart()


def _restart() -> None:
    st.session_state["edits"] = st.session_state.get("edits", 0) + 1
    st.rerun()
