"""Letting the user say what a file leaves ambiguous."""

from typing import Any

import streamlit as st

from salmon_core.language import _, labels
from salmon_core.rivers.reading.grids import read_grids
from salmon_core.rivers.reading.layout import sheet_headers
from salmon_core.rivers.reading.reader import ReadOptions
from salmon_core.rivers.schema.catalogue import LAYOUTS
from salmon_core.rivers.writing.export import local_name


def choose_options(name: str, content: bytes, key: str) -> ReadOptions:
    automatic: dict[str, Any] = {"index": None, "placeholder": _("Automatic")}
    tables = {table.name: local_name(table) for table in LAYOUTS.values()}
    marks = {".": _("Point (1.5)"), ",": _("Comma (1,5)")}
    with st.expander(_("Choose the table, the columns or the decimal mark")):
        table, stage, decimal = (
            place.selectbox(
                title, list(words), format_func=words.__getitem__, key=f"{what}_{key}", **automatic
            )
            for place, (what, title, words) in zip(
                st.columns(3),
                (
                    ("table", _("Table"), tables),
                    ("stage", _("Life stage"), labels.translated(labels.STAGES)),
                    ("decimal", _("Decimal mark"), marks),
                ),
                strict=True,
            )
        )
        columns: dict[str, str] = {}
        if table:
            headers = sheet_headers(read_grids(name, content))
            places = st.columns(4)
            for position, column in enumerate(LAYOUTS[table].columns):
                chosen = places[position % 4].selectbox(
                    local_name(column), headers, key=f"column_{column.name}_{key}", **automatic
                )
                columns |= {column.name: chosen} if chosen else {}
    return ReadOptions(columns, decimal, table, stage)
