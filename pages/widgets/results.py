"""Showing charts and tables."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.shell import links
from pages.widgets.downloads import full_name, lazy_button
from salmon_core.common.chart_data import figure_table
from salmon_core.common.theme import stamped
from salmon_core.language import _, language
from salmon_core.language.tables import worded, written
from salmon_core.rivers.writing.writer import file_name, to_csv
from salmon_core.section import labelled


def chart(
    figure: go.Figure, name: str, description: str, with_data: bool = True, buttons: Any = None
) -> Any:
    """`name` identifies the chart on its page; `description` is read out by screen readers.

    Returns the row of `buttons` under it.
    """
    if not figure.to_plotly_json()["layout"].get("meta"):
        figure = stamped(figure, links.in_view("stamp"))
    words = {"Download plot as a PNG": _("Download the chart as an image")}
    config = {
        "displaylogo": False,
        "displayModeBar": True,  # a finger or a keyboard cannot hover
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"filename": full_name(f"salar-{name}"), "scale": 2},
        "locale": language(),
        "locales": {language(): {"dictionary": words}},
    }
    st.plotly_chart(figure, key=f"chart_{name}", config=config, alt=description)
    if not with_data:
        return None
    with (buttons := buttons or button_row()):
        lazy_button(
            _("The chart's data"),
            lambda: to_csv(figure_table(figure), digits=7),
            file_name("salar", name, extension="csv"),
            f"data_{name}",
            type="tertiary",
        )
    return buttons


def button_row() -> Any:
    return st.container(horizontal=True, vertical_alignment="center")


def fold(title: str, name: str) -> Any:
    """An expander whose `open` says whether its content is worth computing and sending."""
    return st.expander(title, key=f"fold_{name}", on_change="rerun")


def folded_table(frame: pd.DataFrame, *name: str) -> None:
    with (folded := fold(_("Table and download"), name[-1])):
        if folded.open:
            table(frame, *name)


def table(frame: pd.DataFrame, *name: str) -> None:
    """A table of results, and the same as a CSV file named after `name`."""
    st.dataframe(written(frame), hide_index=True)
    download(frame, *name)


def download(frame: pd.DataFrame | Callable[[], pd.DataFrame], *name: str) -> None:
    """A function is called only at the click."""
    stamp = links.in_view("stamp")

    def build() -> bytes:
        table = worded(frame() if callable(frame) else frame)
        return to_csv(labelled(table, stamp), digits=7)

    lazy_button(
        _("Download as CSV"),
        build,
        file_name(*name, extension="csv"),
        f"download_{name[-1]}",
        mime="text/csv",
    )


def raw_table(frame: pd.DataFrame) -> None:
    """Stored rows as they are, without the columns that nobody filled in."""
    filled = (frame.notna() & (frame != "")).any()
    years = {"year": st.column_config.NumberColumn(format="%d")}
    st.dataframe(frame.loc[:, filled], hide_index=True, column_config=years, placeholder="")
