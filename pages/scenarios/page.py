"""What happens if we act."""

from collections.abc import Callable

import streamlit as st

from pages.scenarios import forms, presentation, saved, views
from pages.scenarios.past import show_past
from pages.shell import links
from pages.shell.navigation import fragment, page
from pages.widgets import levers, projector, results, text
from pages.widgets.rivers import choose_river, linked_river
from salmon_core.common.errors import MissingDataError
from salmon_core.decision.answer import Question, decide
from salmon_core.language import _
from salmon_core.lifecycle.answer import ACTIONS_FROM, Basis, takes_simple_dams
from salmon_core.lifecycle.levers import baseline
from salmon_core.lifecycle.past import wording as past_words
from salmon_core.lifecycle.past.figures import summers_figure
from salmon_core.lifecycle.saved.records import SavedScenario
from salmon_core.rivers.schema.river import River

# A view may return what makes its chart follow the sliders.
_VIEWS: dict[str, Callable[[views.Scene], Callable[[], None] | None]] = {
    "returns": views.returns,
    "river": views.river,
    "zones": views.zones_and_origins,
    "map": views.two_levers,
    "enough": views.enough,
}


def scenarios() -> None:
    if projector.is_on():
        river = linked_river(_suits)
        opened = saved.opened_scenario(river)
        if basis := saved.chosen_basis(river, opened):
            fragment(presentation.present)(basis, opened)
        return
    if st.query_params.get("view") == "helps":  # which is now the Decision page
        kept = {name: x for name, x in st.query_params.to_dict().items() if name != "view"}
        st.switch_page(page("decision"), query_params=kept)
    river = choose_river(_("Scenarios"), _suits)
    with st.container(horizontal=True, horizontal_alignment="distribute", gap="xxsmall"):
        with st.container(horizontal=True, width="content"):
            view = links.view_or_deeper(
                {"returns": _("Levers"), "saved": _("Saved")},
                {
                    "river": _("Along the river"),
                    "zones": _("By zone and origin"),
                    "map": _("Two levers"),
                    "enough": _("How much?"),
                    "past": _("The past"),
                },
                "scenarios",
            )
        projector.start_button()
    if view == "saved":
        saved.show_saved(river)
    else:
        _show(river, view)


def _suits(river: River) -> tuple[int, ...]:
    return (len(river.table("parameters")),)


def _show(river: River, view: str) -> None:
    if opened := saved.opened_scenario(river):
        saved.basis_notice(opened, river)
    try:
        basis = saved.chosen_basis(river, opened)
    except MissingDataError as error:
        if "habitat" not in error.tables or not takes_simple_dams(river):
            raise
        text.answer(str(error))
        forms.area_form(river.as_stored)
        return
    if not basis:
        return
    if view == "past":
        show_past(basis)
    else:
        fragment(_explore)(basis, opened, view)
        forms.dam_form(river.as_stored)


def _explore(basis: Basis, opened: SavedScenario | None, view: str) -> None:
    model, name = basis.model, basis.river.name
    known, top = model.levers(), st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        projection = views.choose_projection(basis)
    scenario = projection.scenario
    drift = (
        saved.drift_warnings(opened, projection)
        if opened and opened.recipe.levers == scenario
        else []
    )
    below_chart, bottom = st.container(), st.container()
    scene = views.Scene(projection, top, main, bottom, opened.id if opened else None, drift)
    follow = _VIEWS[view](scene)
    with main, levers.preset_buttons(known, model.presets(), name):
        hint = _(
            "As on the Decision page, with no budget and with the river's stored stakeholders."
        )
        st.button(_("Best compromise"), help=hint, on_click=_take_the_compromise, args=(basis,))
        if year := projection.next_season:
            title = _("Start the actions in {year}", year=year)
            st.button(title, on_click=links.remember, args=(ACTIONS_FROM, year, name))
    with below_chart:
        levers.more_levers(known, scenario, name)
        saved.save_form(basis, scenario)
        if effect := basis.summer_effect:
            with (folded := results.fold(_("Hot, dry summers on this river"), "summers")):
                if folded.open:
                    text.paragraph(sentence := past_words.summers_sentence(effect))
                    results.chart(summers_figure(effect), "summers", sentence)
    if follow:
        follow()


def _take_the_compromise(basis: Basis) -> None:
    """At the click, since it takes a second to find."""
    known, name = basis.model.levers(), basis.river.name
    common = baseline(known, levers.current_scenario(known, name))
    choice = decide(Question(basis, common=tuple(common.items()))).choice
    levers.set_scenario(known, choice.scenario, name)
