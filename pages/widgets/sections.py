"""A section on a page: its headline, one warning, its chart, and the folds under it."""

from typing import Any

import streamlit as st

from pages.widgets import live, results, text
from salmon_core.common.theme import resized
from salmon_core.language import _
from salmon_core.section import Section


def body(
    section: Section, name: str, height: int = 0, buttons: Any = None, with_data: bool = True
) -> Any:
    """The warning, the large figures and the chart. Returns the row of buttons under them."""
    text.warning(section.caveat)
    if section.figures:
        live.large_figures(section.figures)
    if section.chart is None:
        return results.button_row()
    chart = resized(section.chart, height) if height else section.chart
    shown = results.chart(chart, name, section.answer, with_data, buttons)
    return results.button_row() if shown is None else shown


def table(section: Section) -> None:
    if section.table:
        text.table(section.table.text)


def folds(section: Section, *name: str) -> None:
    """`name` names its downloads."""
    rests_on(section)
    if not (section.numbers or section.table):
        return
    with (folded := results.fold(_("Table and download"), name[-1])):
        if not folded.open:
            return
        for at, (title, sheet) in enumerate(section.sheets.items()):
            if title in section.numbers:
                st.dataframe(section.texts[title], hide_index=True)
            results.download(sheet, *name, *[str(at + 1)] * bool(at))


def rests_on(section: Section) -> None:
    if section.rests_on.empty:
        return
    count = len(section.warnings)
    doubts = _(" ({count:# doubt|# doubts})", count=count) if count else ""
    with st.expander(_("What this rests on") + doubts, key="rests_on"):
        text.table(section.rests_on)
