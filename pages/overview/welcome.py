"""The first screen, for a newcomer who has no river of their own."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import streamlit as st

from pages.overview.observatory import observatory_button, show_updates
from pages.scenarios.following import follow_levers
from pages.shell.navigation import fragment, page
from pages.widgets import live, results, text
from pages.widgets.levers import choose_scenario
from pages.widgets.rivers import stamp_page
from pages.widgets.waiting import answered
from salmon_core.common.errors import InputError
from salmon_core.common.theme import resized
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.language import _
from salmon_core.lifecycle.answer import Basis, project, scenario_basis
from salmon_core.lifecycle.section import scenario_section
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import river_status
from salmon_core.status.wording import study_line

_CHART_HEIGHT, _LEVERS = 310, ("stocking", "passage", "survival")


def welcome(examples: Sequence[River]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        text.heading(_("Has your salmon river enough fish, and what would help?"))
        with st.container(key="add_river", width="content"):
            st.page_link(page("data"), label=_("Add your river"), icon=":material/add:")
    text.paragraph(
        _(
            "Salar turns a spreadsheet of catches or counts into a verdict, a forecast and a "
            "decision."
        )
    )
    trial = st.container()
    studies = [river for river in examples if not river.settings.is_simulated]
    if studies:
        _studies(studies)
    # Last, since its sliders' frames are worked out after the page is drawn.
    with trial, suppress(InputError):
        if examples:
            latest = max(examples, key=lambda river: river.last_year or 0)
            fragment(_try_the_levers)(scenario_basis(latest, stored_only))


def _try_the_levers(basis: Basis) -> None:
    stamp_page(basis.river)
    top, (main, side) = st.container(), st.columns([3, 1], gap="medium")
    with side:
        found = project(basis, choose_scenario(basis.model.levers(), basis.river.name, _LEVERS))
        st.page_link(
            page("river"),
            label=text.plain(basis.river.name),
            query_params={"river": basis.river.name},
        )
    section = scenario_section(found)
    with top:
        text.answer(section.answer)
    with main:
        live.large_figures(section.figures)
        results.chart(resized(section.chart, _CHART_HEIGHT), "returns", section.answer, False)
    follow_levers(found, "returns", wide=False, threshold=False, only=_LEVERS)


def _studies(rivers: Sequence[River]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        text.subheading(_("The studied rivers"))
        observatory_button()
        st.page_link(page("overview"), label=_("Compare them"), query_params={"view": "list"})
    show_updates()
    for place, river in zip(st.columns(len(rivers)), rivers, strict=True):
        with place.container(border=True, gap=None, height="stretch"):
            name = f"**{text.plain(river.name)}**"
            st.page_link(page("river"), label=name, icon="", query_params={"river": river.name})
            if status := answered(partial(river_status, river)):
                text.caption(study_line(status))
