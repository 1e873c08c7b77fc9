"""Editing a river's small tables, and going through its versions."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from pages.data.preview import show_problems
from pages.shell import access
from pages.widgets import downloads, results, text
from pages.widgets.numbers import as_numbers, as_text, number_column
from pages.widgets.updating import start_first_fits
from salmon_core.language import _
from salmon_core.rivers.answer import DataError, file_name, river_workbook, river_zip
from salmon_core.rivers.history import version_changes
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.settings import SETTING_NAMES
from salmon_core.rivers.schema.spec import Column, Kind, Table, local_name
from salmon_core.rivers.schema.words import cell_word, local_rows
from salmon_core.rivers.store.changes import restore_version, store_edit
from salmon_core.rivers.store.rivers import find_history, load_version

_EDITABLE_ROWS = 2000


def edit_section(river: River) -> None:
    if not access.offer_editing():
        return
    names = [
        name
        for name in TABLES
        if len(river.stored_table(name)) <= _EDITABLE_ROWS and name != "draws"
    ]
    name = _choose_table(river, names, "edit")
    text.subheading(
        _("{river}: the table “{table}”", river=river.name, table=local_name(TABLES[name]))
    )
    text.caption(_(TABLES[name].description))
    # The table as this visitor first saw it, so that a colleague's change is noticed, not undone.
    key = f"editor_{name}_{river.name}_{st.session_state.get('edits', 0)}"
    if st.session_state.get("editing", ("", None))[0] != key:
        st.session_state["editing"] = key, river
    seen = st.session_state["editing"][1]
    with st.form(f"form_{key}", border=False):
        table, stored = TABLES[name], seen.stored_table(name)
        settings = {column.name: _editor_column(column) for column in table.columns}
        kinds = {column.name: column.kind for column in table.columns if column.numeric}
        edited = st.data_editor(
            as_text(stored, list(kinds)), key=key, num_rows="dynamic", hide_index=True,
            column_config=settings, column_order=_filled_first(table, stored), placeholder="",
        )  # fmt: skip
        with st.container(horizontal=True):
            save = access.editor_button(
                _("Save as a new version"), st.form_submit_button, type="primary"
            )
            reload = st.form_submit_button(_("Reload"))
    if save:
        with text.refusals():
            edited = as_numbers(edited, kinds, lambda column: local_name(table.column(column)))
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
        v.number: f"{v.number} · {v.created:%Y-%m-%d %H:%M} UTC · {change}"
        for v, change in zip(history, version_changes(history[::-1])[::-1], strict=True)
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
        table = TABLES[
            _choose_table(shown, [name for name in TABLES if name in shown.tables], "view")
        ]
        frame = shown.stored_table(table.name)
        text.caption(_(table.description))
        results.raw_table(local_rows(table, frame.head(_EDITABLE_ROWS)))
        if len(frame) > _EDITABLE_ROWS:
            text.caption(_("Only the first rows are shown; the export holds them all."))


def _choose_table(river: River, names: list[str], key: str) -> str:
    """Those that have data come first, and it opens on the longest."""
    rows = {name: len(river.stored_table(name)) for name in names}
    titles = {
        name: local_name(TABLES[name]) + ("" if rows[name] else f" ({_('empty')})")
        for name in sorted(names, key=lambda name: -rows[name])
    }
    return st.selectbox(
        _("Table"), list(titles), 0, titles.__getitem__, f"table_{key}_{river.name}"
    )


def _filled_first(table: Table, rows: pd.DataFrame) -> list[str]:
    def is_filled(column: Column) -> bool:
        cells = rows[column.name]
        return column.name in table.needed or (cells.notna() & (cells != column.default)).any()

    return [column.name for column in sorted(table.columns, key=lambda x: not is_filled(x))]


def _editor_column(column: Column) -> Any:
    title = local_name(column)
    if column.kind is Kind.CHOICE or column.name == "setting":
        return st.column_config.SelectboxColumn(
            title,
            options=list(column.choices or SETTING_NAMES),
            format_func=partial(_option_word, column),
        )
    return number_column(title) if column.numeric else st.column_config.TextColumn(title)


def _option_word(column: Column, code: str) -> str:
    """The manual and the messages call a setting by its code."""
    word = cell_word(column, code)
    return f"{word} [{code}]" if column.name == "setting" and word != code else word


def _done(river: River, version: int) -> None:
    message = _("{river} is now at version {version}.", river=river.name, version=version)
    st.session_state["done"] = message
    start_first_fits(river.name, only_counts=True)
    _restart()


def _restart() -> None:
    st.session_state["edits"] = st.session_state.get("edits", 0) + 1
    st.rerun()
