"""Letting the user say what a file leaves ambiguous.

The choices are read before their controls are drawn, so that the file's problems can open them.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from pages.widgets import text
from salmon_core.language import N_, _, labels
from salmon_core.rivers.answer import Outline, Problem, ReadOptions
from salmon_core.rivers.schema.catalogue import LAYOUTS
from salmon_core.rivers.schema.spec import local_name

# The control that answers each of the reader's questions.
REMEDIES = {
    "stage": N_("Choose under “The numbers are”."),
    "table": N_("Choose one under “Table”."),
    "columns": N_("Choose a “Table”, then each of its columns, or leave a column out."),
    "decimal": N_("Choose the “Decimal mark”."),
    "where": N_("Choose the rows to keep, under “How to read the file”."),
    "year_of": N_("Choose under “Adults are listed by”."),
    "river": N_("Choose it under “Add it to the river”."),
    "rivers": N_("Empty “Add it to the river” to import each of them, or choose the rows to keep."),
    "backup": N_("Restore it under “Backup”."),
}
_SUBJECTS = {
    **labels.STAGES,
    "rod_catch": N_("A rod catch"),
    "trap_catch": N_("A trap's catch"),
    "counter": N_("A counter's count"),
    "spawners_seen": N_("Spawners seen, by diving or from the bank"),
    "redds": N_("Redds"),
}
_YEARS = {"return": N_("The year of their return"), "smolts": N_("The year they left as smolts")}
_MARKS = {".": N_("Point (1.5)"), ",": N_("Comma (1,5)")}
_KEYS = {"river": N_("River"), "date": N_("Date")}  # columns of no table


def chosen_options(outline: Outline, key: str) -> ReadOptions:
    def chosen(what: str) -> Any:
        return st.session_state.get(f"{what}_{key}")

    table = chosen("table")
    names = [*LAYOUTS[table].names, *_KEYS] if table else []
    columns = {name: header for name in names if (header := chosen(f"column_{name}"))}
    where = {
        header: values
        for header in outline.values
        if (values := chosen(f"where_{header}")) and values != outline.proposed.get(header)
    }
    return ReadOptions(
        columns,
        chosen("decimal"),
        table,
        chosen("stage"),
        where,
        chosen("year_of"),
        chosen("ignore") or (),
    )


def show_controls(
    outline: Outline, key: str, options: ReadOptions, problems: Sequence[Problem]
) -> None:
    asked = [problem for problem in problems if problem.asks not in ("", "river", "backup")]
    tables = {table.name: local_name(table) for table in LAYOUTS.values()}
    with st.expander(_("How to read the file"), expanded=bool(asked or options)):
        for place, (what, title, words) in zip(
            st.columns(4),
            (
                ("stage", _("The numbers are"), labels.translated(_SUBJECTS)),
                ("year_of", _("Adults are listed by"), labels.translated(_YEARS)),
                ("table", _("Table"), tables),
                ("decimal", _("Decimal mark"), labels.translated(_MARKS)),
            ),
            strict=True,
        ):
            _menu(place, title, words, f"{what}_{key}")
        if options.table:
            titles = {column.name: local_name(column) for column in LAYOUTS[options.table].columns}
            places, headers = st.columns(4), {header: header for header in outline.headers}
            for position, (name, title) in enumerate((titles | labels.translated(_KEYS)).items()):
                _menu(places[position % 4], title, headers, f"column_{name}_{key}")
        _row_menus(outline, key, [*options.where, *(problem.column for problem in asked)])


def _menu(place: Any, title: str, words: Mapping[str, str], key: str) -> None:
    place.selectbox(title, list(words), None, words.__getitem__, key, placeholder=_("Automatic"))


def _row_menus(outline: Outline, key: str, needed: Sequence[str]) -> None:
    left, right = st.columns(2)
    more = left.multiselect(
        _("Choose rows by"), list(outline.values), key=f"by_{key}", placeholder=_("No column")
    )
    right.multiselect(
        _("Columns to leave out"), outline.headers, key=f"ignore_{key}", placeholder=_("No column")
    )
    shown = [header for header in outline.values if header in {*outline.proposed, *needed, *more}]
    for header in shown:
        st.multiselect(
            text.plain(_("Keep the rows where “{header}” is", header=header)),
            outline.values[header],
            outline.proposed.get(header),
            key=f"where_{header}_{key}",
            placeholder=_("Automatic"),
        )
