"""Choosing the river that a page is about."""

from collections.abc import Callable

import streamlit as st

from pages.components import links, text
from salmon_core.locale import _
from salmon_core.store.rivers import all_rivers
from salmon_core.tables.names import fold
from salmon_core.tables.river import River


def best_documented(river: River) -> tuple[int, ...]:
    return len(river.table("stock_recruitment")), len(river.table("estimates"))


def choose_river(title: str, suits: Callable[[River], tuple[int, ...]] = best_documented) -> River:
    """Write the page's heading and river menu. Until one is chosen, take what `suits` best."""
    rivers = {river.name: river for river in all_rivers()}

    def parse(name: str) -> str:
        return list(rivers)[[fold(known) for known in rivers].index(fold(name))]

    left, right = st.columns([3, 1], vertical_alignment="bottom")
    with right:
        default = max(rivers.values(), key=suits).name
        names = {name: name for name in rivers}
        river = rivers[
            links.choice("river", _("River"), names, default, parse=parse, always_shown=True)
        ]
    with left:
        text.heading(title)
    text.warnings([river.settings.caution])
    return river
