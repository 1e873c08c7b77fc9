"""Choosing the river that a page is about."""

from collections.abc import Callable

import streamlit as st

from pages.shell import links
from pages.widgets import text
from pages.widgets.updating import offer_update
from salmon_core.abundance.answer import with_surveys
from salmon_core.abundance.provenance import river_labels
from salmon_core.language import _
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import all_rivers

Suits = Callable[[River], tuple[int, ...]]


def best_documented(river: River) -> tuple[int, ...]:
    return len(river.table("stock_recruitment")), len(river.table("estimates"))


def choose_river(
    title: str,
    suits: Suits = best_documented,
    anything_stale: bool = False,
) -> River:
    """Write the page's heading and river menu. Until one is chosen, take what `suits` best."""
    rivers, default, parse = _known(suits)
    left, right = st.columns([3, 1], vertical_alignment="bottom")
    with right:
        names = {name: name for name in rivers}
        river = rivers[
            links.choice(
                "river",
                _("River"),
                names,
                default,
                parse=parse,
                always_shown=True,
                label_visibility="collapsed",
            )
        ]
    links.remember("river", river.name)  # even a default follows the visitor to the next page
    with left:
        text.heading(f"{river.name} · {title}" if title else river.name)
    stamp_page(river)
    offer_update(river, anything_stale)
    return with_surveys(river)


def linked_river(suits: Suits) -> River:
    """The same river, with no heading or menu."""
    rivers, default, parse = _known(suits)
    links.publish("river", name := links.current("river", default, parse))
    stamp_page(rivers[name])
    return with_surveys(rivers[name])


def stamp_page(river: River) -> None:
    """From here on, every chart and download of a simulated river says so."""
    links.publish("stamp", " · ".join(river_labels(river)), shown=False)


def _known(suits: Suits) -> tuple[dict[str, River], str, Callable[[str], str]]:
    rivers = {river.name: river for river in all_rivers()}
    if not rivers:
        st.info(_("There is no river. Import one on the Data page."))
        st.stop()

    def parse(name: str) -> str:
        return list(rivers)[[fold(known) for known in rivers].index(fold(name))]

    return rivers, max(rivers.values(), key=suits).name, parse
