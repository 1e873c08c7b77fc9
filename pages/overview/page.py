"""Which river needs me first?"""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from pages.overview.observatory import observatory_button, show_updates
from pages.overview.rows import show_rows
from pages.overview.welcome import welcome
from pages.shell import links
from pages.shell.navigation import page
from pages.widgets import downloads, results, text
from pages.widgets.waiting import answered
from salmon_core.abundance.answer import with_surveys
from salmon_core.common.theme import stamped
from salmon_core.language import _
from salmon_core.rivers.answer import to_csv
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import all_rivers, example_rivers
from salmon_core.status.overview import wording as words
from salmon_core.status.overview.answer import (
    Row,
    matching,
    most_urgent_first,
    next_season,
    overview_row,
)
from salmon_core.status.overview.figures import grid_figure, map_figure
from salmon_core.status.settings import DEFAULT_SCHEME, SCHEMES
from salmon_core.status.wording import scheme_label, scheme_note

_ROWS_A_PAGE = 12


def overview() -> None:
    rivers = {river.name: with_surveys(river) for river in all_rivers()}
    examples = example_rivers()
    views = {"list": _("List"), "years": _("Year by year"), "map": _("Map")}
    asks_for_the_list = {"view", "search", "region", "scheme", "own"} & set(st.query_params)
    st.session_state["has_listed"] = st.session_state.get("has_listed") or bool(asks_for_the_list)
    if not (set(rivers) - examples or st.session_state["has_listed"]):
        welcome(list(rivers.values()))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        text.heading(_("Rivers"))
        observatory_button()
        st.page_link(page("data"), label=_("Add a river"), query_params={"view": "add"})
    show_updates()
    headline = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        view = links.view(views)
        rows = _chosen_rows(rivers)
    own = [row for row in rows if row.name not in examples]
    with headline:
        text.answer(words.overview_sentence(own or rows) if rows else _("No river matches."))
    if not rows:
        return
    rows = [*own, *(row for row in rows if row.name in examples)]
    listing = st.container(gap=None)
    shown = _paged(rows, rivers)
    with listing:
        if view == "list":
            show_rows(shown, rivers)
        elif view == "years":
            _grid(shown, rows)
        else:
            _map(rows)
    text.caption(
        _("Ranges are 95% intervals. Each limit was set in its own way."),
        scheme_note(rows[0].scheme),
    )


def _map(rows: list[Row]) -> None:
    if placed := [row for row in rows if None not in (row.latitude, row.longitude)]:
        figure = stamped(map_figure(placed), scheme_label(placed[0].scheme))
        results.chart(figure, "map", _("Each river's status, at its mouth."), False)
        text.caption(_("Coastline: GSHHG (Wessel and Smith)."))
    else:
        text.paragraph(_("Give a river its latitude and longitude to see it here."))


def _chosen_rows(rivers: Mapping[str, River]) -> list[Row]:
    examples = example_rivers()
    regions = sorted({river.settings.region for river in rivers.values()} - {""})
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        hidden: dict[str, Any] = {"label_visibility": "collapsed", "width": 200}
        search = links.linked(
            st.text_input,
            "search",
            "",
            str,
            label=_("Search"),
            placeholder=_("Search"),
            icon=":material/search:",
            **hidden,
        )
        region = ""
        if regions:
            options = {"": _("All regions")} | {name: name for name in regions}
            region = links.choice("region", _("Region"), options, "", scope="overview", **hidden)
        titles = {name: _(scheme.title) for name, scheme in SCHEMES.items()}
        scheme = links.choice("scheme", _("Compliance scheme"), titles, DEFAULT_SCHEME, **hidden)
        can_hide = examples and set(rivers) - examples
        left_out = examples if can_hide and links.switch("own", _("Hide the examples")) else ()
    with st.spinner(_("Working out each river's status…")):
        asked = [
            answered(partial(overview_row, river, scheme=scheme))
            for name, river in rivers.items()
            if name not in left_out
        ]
    return most_urgent_first(matching(filter(None, asked), search, region))


def _paged(rows: list[Row], rivers: Mapping[str, River]) -> list[Row]:
    def table() -> bytes:
        seasons = {row.name: next_season(rivers[row.name]) for row in rows}
        return to_csv(words.export_table(rows, seasons), digits=7)

    first = 0
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(rows) > _ROWS_A_PAGE:
            first = st.selectbox(
                _("Rivers shown"),
                range(0, len(rows), _ROWS_A_PAGE),
                format_func=lambda at: _(
                    "Rivers {first} to {last} of {count}",
                    first=at + 1,
                    last=min(at + _ROWS_A_PAGE, len(rows)),
                    count=len(rows),
                ),
                label_visibility="collapsed",
                width=260,
            )
        downloads.lazy_button(
            _("Export the list"), table, "salar-rivers.csv", "rivers", type="tertiary"
        )
    return rows[first : first + _ROWS_A_PAGE]


def _grid(shown: list[Row], rows: list[Row]) -> None:
    if not any(row.year for row in shown):
        return
    whole = len(rows) > len(shown) and st.checkbox(_("All {count} rivers", count=len(rows)))
    about = _("Each river's status in each surveyed year.")
    figure = stamped(grid_figure(rows if whole else shown), _("Each year on its own"))
    results.chart(figure, "years", about, with_data=False)
    downloads.lazy_button(
        _("Export every year"),
        lambda: to_csv(words.years_table(rows), digits=7),
        "salar-years.csv",
        "years",
        type="tertiary",
    )
