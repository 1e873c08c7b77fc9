"""Saving scenarios, keeping them in order, and comparing them."""

from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from pages.shell import access, links
from pages.widgets import downloads, levers, results, sections, text
from pages.widgets.editing import as_last_seen, stored_once
from pages.widgets.numbers import number_field
from pages.widgets.slides import add_slide_button
from pages.widgets.waiting import answered, answered_for
from salmon_core.common.errors import SalarError
from salmon_core.dossier.report import usual_slides
from salmon_core.dossier.slides import deletion_warning, list_slides
from salmon_core.language import _
from salmon_core.language.doubts import Doubt
from salmon_core.lifecycle.answer import Basis, Projection, scenario_basis
from salmon_core.lifecycle.levers import Scenario
from salmon_core.lifecycle.saved import records as store
from salmon_core.lifecycle.saved import wording as words
from salmon_core.lifecycle.saved.answer import (
    MOST_COMPARED,
    compare_saved,
    matches,
    save_scenario,
    saved_basis,
    saved_threshold,
)
from salmon_core.lifecycle.saved.records import SavedScenario
from salmon_core.lifecycle.section import comparison_section
from salmon_core.recruitment.answer import LimitInForce, limit_in_force
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.changes import LONGEST_NOTE

_LONGEST_NAME = 80


def opened_scenario(river: River) -> SavedScenario | None:
    """The saved scenario whose data and fit the page is using, if any."""
    identity = links.current("saved", "", str, river.name)
    saved = (
        next((x for x in store.list_scenarios(river.name) if x.id == identity), None)
        if identity
        else None
    )
    if identity and not saved:
        text.notice(_("That saved scenario no longer exists. The levers run on the latest data."))
        links.remember("saved", "", river.name)
    links.publish("saved", identity, saved is not None)
    return saved


def open_scenario(saved: SavedScenario, river: str) -> None:
    links.remember("saved", saved.id, river)
    with suppress(SalarError):  # the page says why
        levers.set_scenario(saved_basis(saved).model.levers(), saved.recipe.levers, river)


def chosen_basis(river: River, opened: SavedScenario | None) -> Basis | None:
    """That of the opened scenario, else the latest. None while a fit is awaited."""
    if opened is None:
        return answered_for(river, scenario_basis)
    return answered(lambda get_fit: saved_basis(opened, limit_in_force(river, get_fit)))


def basis_notice(saved: SavedScenario, river: River) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        text.caption(
            _("The levers run on the data and fit of “{name}”.", name=saved.name),
            words.record_sentence(saved),
            saved.note,
        )
        st.button(
            _("Use the latest data"),
            key="latest",
            on_click=links.remember,
            args=("saved", "", river.name),
        )


def drift_warnings(saved: SavedScenario | None, again: Projection) -> list[str]:
    if saved is None or matches(saved, again.chosen):
        return []
    corrected = _(
        "Salar's model has been corrected since this scenario was saved. These are its new "
        "numbers; “Saved” has the old ones."
    )
    return [Doubt(corrected, "saved")]


def save_form(basis: Basis, scenario: Scenario) -> None:
    folded = results.fold(_("Save this scenario"), "save")
    with folded:
        if not (folded.open and access.offer_editing()):
            return
        with st.form("save", border=False):
            name = st.text_input(_("Name"), max_chars=_LONGEST_NAME, key="scenario_name")
            note = st.text_area(_("Note"), max_chars=LONGEST_NOTE, key="scenario_note")
            if access.editor_button(
                _("Save"), st.form_submit_button, key="save_scenario", type="primary"
            ):
                with text.refusals():
                    saved = stored_once(
                        (basis.river.name, basis.river.version, scenario, name, note),
                        partial(save_scenario, basis, scenario, name, note),
                        partial(store.list_scenarios, basis.river.name),
                    )
                    st.success(text.plain(_("Saved as “{name}”.", name=saved.name)))


def show_saved(river: River) -> None:
    saved = store.list_scenarios(river.name)
    if not saved:
        st.info(
            _(
                "Nothing is saved for this river yet. Set the levers under “Levers”, then choose "
                "“Save this scenario”."
            )
        )
        return
    top, (left, right) = st.container(), st.columns([3, 1], gap="medium")
    with left:
        chosen = links.several(
            "compare",
            _("Compare up to six"),
            {x.id: x.name for x in saved},
            MOST_COMPARED,
            always_shown=True,
            scope=river.name,
        )
    compared = [x for identity in chosen for x in saved if x.id == identity]
    if compared and (limits := answered(lambda get_fit: [limit_in_force(river, get_fit)])):
        with right:
            usual = round(saved_threshold(saved, limits[0]).adults)
            below = levers.choose_threshold(river.name, usual, number_field)
        _compare(river, compared, limits[0], below, top)
    slides = list_slides(river.name)
    for scenario in saved:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            _card(scenario, river.name, deletion_warning(slides, scenario.id))


def _compare(
    river: River,
    compared: list[SavedScenario],
    limit: LimitInForce | None,
    below: float | None,
    top: Any,
) -> None:
    main, prices = st.container(), {}
    with suppress(SalarError):  # its fit is gone, as a warning says
        prices = levers.choose_prices(saved_basis(compared[-1]).model.levers(), river.name)
    section = comparison_section(compare_saved(compared, limit, below, prices), river, compared)
    chosen = [scenario.id for scenario in compared]
    with top:
        text.answer(section.answer)
    with main:
        with sections.body(section, "compared"):
            add_slide_button(river.name, "comparison", ids=chosen, below=below, prices=prices)
            slides = usual_slides(river.name, chosen, below, downloads.chosen_scheme())
            downloads.report_buttons(river, slides)
        sections.table(section)
        sections.folds(section, river.name, "comparison")


def _card(saved: SavedScenario, river: str, before_deleting: str) -> None:
    st.markdown(f"**{text.plain(saved.name)}**", help=text.plain(words.saved_description(saved)))
    text.caption(saved.note)
    with st.container(horizontal=True, width="content"):
        st.button(
            _("Open"), key=f"open_{saved.id}", on_click=partial(_open_in_levers, saved, river)
        )
        if access.editor_button(_("Duplicate"), key=f"duplicate_{saved.id}"):
            listed = partial(store.list_scenarios, river)
            copy = stored_once(saved, partial(store.duplicate_scenario, saved), listed)
            st.toast(text.plain(_("Saved as “{name}”.", name=copy.name)))
            st.rerun()
        if access.may_edit():
            with st.popover(_("Rename or annotate")):
                _edit_form(saved)
            with st.popover(_("Delete")):
                text.paragraph(before_deleting)
                if access.editor_button(
                    _("Delete for good"), key=f"delete_{saved.id}", type="primary"
                ):
                    store.delete_scenario(saved)
                    st.rerun()


def _open_in_levers(saved: SavedScenario, river: str) -> None:
    open_scenario(saved, river)
    links.remember("view", "returns", "scenarios")


def _edit_form(saved: SavedScenario) -> None:
    seen = as_last_seen(saved, saved.id, name=saved.name, note=saved.note)
    with st.form(f"edit_{saved.id}", border=False):
        name = st.text_input(_("Name"), max_chars=_LONGEST_NAME, key=f"name_{saved.id}")
        note = st.text_area(_("Note"), max_chars=LONGEST_NOTE, key=f"note_{saved.id}")
        if access.editor_button(_("Save"), st.form_submit_button, key=f"store_{saved.id}"):
            with text.refusals():
                store.annotate_scenario(seen, name, note)
                st.rerun()
