"""Which river needs me first?"""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from pages.overview.observatory import observatory_button, show_updates
from pages.overview.rows import show_rows
from pages.shell import links
from pages.shell.navigation import page
from pages.widgets import downloads, results, text
from pages.widgets.waiting import answered
from salmon_core.abundance.answer import with_surveys
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.language import _
from salmon_core.lifecycle.answer import has_scenarios, scenario_basis
from salmon_core.rivers.answer import to_csv
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import all_rivers, example_rivers
from salmon_core.status.indicators.wording import explanation, indicator_cells, title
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
from salmon_core.status.wording import scheme_note

_ROWS_A_PAGE = 12


def overview() -> None:
    rivers = {river.name: with_surveys(river) for river in all_rivers()}
    with st.container(horizontal=True, vertical_alignment="center"):
        text.heading(_("Overview"))
        observatory_button()
        st.page_link(page("add_river"))
    show_updates()
    headline = st.container()
    rows = _chosen_rows(rivers)
    with headline:
        text.answer(words.overview_sentence(rows) if rows else _("No river matches."))
    if not rows:
        return
    listing = st.container(gap=None)
    shown = _paged(rows, rivers)
    with listing:
        show_rows(shown, rivers)
    text.caption(
        _(
            "The risk is the chance of being under the limit, and ranges are 95% intervals. Each "
            "limit was set in its own way, so compare rivers with care."
        ),
        _("A provisional limit is carried over from other rivers.")
        * any(x.limit.is_provisional for x in shown if x.limit),
        scheme_note(rows[0].scheme),
    )
    for river in (rivers[row.name] for row in shown):
        if river.settings.caution:
            text.caption(f"{river.name} – {river.settings.caution}")
    _grid(shown, rows)
    if placed := [row for row in rows if None not in (row.latitude, row.longitude)]:
        text.subheading(_("Map"))
        results.chart(map_figure(placed), "map", _("Each river's status, at its mouth."), False)
        text.caption(_("Coastline: GSHHG (Wessel and Smith)."))
    _indicators([rivers[row.name] for row in shown])


def _chosen_rows(rivers: Mapping[str, River]) -> list[Row]:
    examples = example_rivers()
    regions = sorted({river.settings.region for river in rivers.values()} - {""})
    with st.container(horizontal=True, vertical_alignment="center"):
        hidden: dict[str, Any] = {"label_visibility": "collapsed", "width": 230}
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
    text.subheading(_("Year by year"))
    whole = len(rows) > len(shown) and st.checkbox(_("All {count} rivers", count=len(rows)))
    about = _("Each river's status in each surveyed year.")
    results.chart(grid_figure(rows if whole else shown), "years", about, with_data=False)
    downloads.lazy_button(
        _("Export every year"),
        lambda: to_csv(words.years_table(rows), digits=7),
        "salar-years.csv",
        "years",
        type="tertiary",
    )


def _indicators(rivers: list[River]) -> None:
    """From stored fits only: the Overview never makes anyone wait."""
    if not (folded := results.fold(title(), "indicators")).open:
        return
    rows, waiting = [], []
    for river in filter(has_scenarios, rivers):
        with suppress(InputError):
            basis = answered(partial(scenario_basis, river), lambda job: stored_fit(job.key))
            if basis is None or basis.converged is False:
                waiting.append(river.name)
            else:
                rows.append({_("River"): river.name, **indicator_cells(basis.indicators)})
    unfitted = _(
        "No converged fit of the latest data yet for: {rivers}. Open their scenarios.",
        rivers=", ".join(waiting),
    )
    with folded:
        if rows:
            text.table(pd.DataFrame(rows))
        elif not waiting:
            text.paragraph(_("None of the rivers shown has the life cycle that these need."))
        text.caption(explanation(), unfitted if waiting else "")
