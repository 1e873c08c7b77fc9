"""What happens if we act."""

from functools import partial

import streamlit as st

from pages.components import links, results, text
from pages.components.navigation import fragment, page, run_page
from pages.components.rivers import choose_river
from salmon_core import labels
from salmon_core.figures.scenarios import fan_figure, risk_by_year_figure
from salmon_core.labels import label
from salmon_core.lifecycle.levers import MAX_STOCKING, STUDY_SCENARIOS, Levers, both_ways
from salmon_core.lifecycle.projection import ZonedProjection
from salmon_core.lifecycle.scenarios import has_scenarios, river_projection
from salmon_core.locale import _, whole
from salmon_core.reports import scenarios as words
from salmon_core.reports.provenance import provenance
from salmon_core.store.rivers import all_rivers
from salmon_core.tables.river import River


def scenarios() -> None:
    river = choose_river(_("Scenarios"), suits=lambda river: (has_scenarios(river),))
    if not has_scenarios(river):
        for other in filter(has_scenarios, all_rivers()):
            title = text.plain(_("See the scenarios of {river}", river=other.name))
            st.page_link(page("scenarios"), label=title, query_params={"river": other.name})
    fragment(_explore)(river, river_projection(river))


def _explore(river: River, projection: ZonedProjection) -> None:
    top = st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        levers = _choose_levers(projection)
        below = links.slider("below", _("Too few adults is under"), 10, 3000, 500, step=10)
    scenario, today = projection.project(levers), projection.project(Levers())
    sentence = words.scenario_sentence(scenario, today, levers == Levers())
    with top:
        text.answer(sentence)
    with main:
        results.chart(fan_figure(scenario, today, below), "returns", sentence)
    _presets()
    risk = words.risk_sentence(scenario, today, below)
    text.paragraph(risk)
    results.chart(risk_by_year_figure(scenario, today, below), "risk", risk)
    text.caption(provenance(river, _("Rebuilt from published quantiles, not fitted here.")))
    results.folded_table(words.yearly_table(scenario, below), river.name, "scenario")


def _choose_levers(projection: ZonedProjection) -> Levers:
    start = projection.start
    stocking = links.share(
        "stocking", _("Restocking"), 1.0, high=MAX_STOCKING,
        help=_(
            "Share of the recent level, which is {fry} fry a year. 0% stops it.",
            fry=whole(start.recent_fry.sum()),
        ),
    )  # fmt: skip
    passage = links.share(
        "passage", text.plain(_("Dam removal: {dam}", dam=start.network.main_dam)), 0.0,
        help=_("Share of the dam's effect removed, upstream and downstream. 100% removes the dam."),
    )  # fmt: skip
    survival = links.share(
        "survival", _("Survival recovery"), 0.0,
        help=_("Share of the past decline in survival that is recovered, over ten years."),
    )  # fmt: skip
    return Levers(stocking, both_ways(passage), survival)


def _presets() -> None:
    text.caption(_("The five scenarios of Legrand & Prévost (2015) all stop stocking:"))
    with st.container(horizontal=True):
        for name, levers in STUDY_SCENARIOS.items():
            st.button(label(labels.SCENARIOS, name), on_click=partial(_set_levers, levers))
        st.button(_("Back to today"), on_click=partial(_set_levers, Levers()), type="tertiary")


def _set_levers(levers: Levers) -> None:
    links.remember("stocking", levers.stocking)
    links.remember("passage", levers.passage[0].upstream if levers.passage else 0.0)
    links.remember("survival", levers.survival)


run_page(scenarios)
