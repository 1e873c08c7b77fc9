"""One chart and its levers, filling a 1280×720 projector."""

from collections.abc import Sequence

import streamlit as st

from pages.scenarios import following, saved
from pages.scenarios.views import choose_projection
from pages.shell import links
from pages.widgets import levers, projector, results, text
from salmon_core.abundance.provenance import river_warnings
from salmon_core.common.theme import enlarged
from salmon_core.language import _
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.answer import Basis
from salmon_core.lifecycle.diagram.figures import river_figure
from salmon_core.lifecycle.figures import fan_figure
from salmon_core.lifecycle.saved.records import SavedScenario, list_scenarios

_CHART_HEIGHT, _FIGURES_HEIGHT = 545, 65


def present(basis: Basis, opened: SavedScenario | None) -> None:
    river, model = basis.river, basis.model
    bar, top = projector.bar(), st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        found = choose_projection(basis, threshold_shown=False)
    scenario = found.scenario
    as_saved = opened if opened and opened.recipe.levers == scenario else None
    with bar:
        taken = projector.show_title(f"{river.name} · {as_saved.name}" if as_saved else river.name)
        view = links.view({"returns": _("Returns"), "river": _("River")}, "slide")
        if _step_buttons(list_scenarios(river.name), opened, river.name):
            st.rerun()
        projector.leave_button()
    warnings = [
        *river_warnings(river, basis.fit),
        *words.projection_warnings(found),
        *saved.drift_warnings(as_saved, found),
    ]
    small = [levers.also_set(model.levers(), scenario), words.basis_sentence(basis)]
    cautions = projector.cautions_text(warnings, small)
    figure = river_figure(*found.reaches) if view == "river" else fan_figure(found)
    height = _CHART_HEIGHT - taken - projector.height_of(cautions) - _FIGURES_HEIGHT
    with top:
        text.answer(sentence := words.scenario_sentence(found))
    with main:
        following.show_figures(found)
        results.chart(enlarged(figure, height), "slide", sentence, with_data=False)
    projector.show_cautions(cautions)
    if view == "returns":
        following.follow_levers(found, "slide", wide=False, threshold=False)


def _step_buttons(
    all_saved: Sequence[SavedScenario], opened: SavedScenario | None, river: str
) -> bool:
    if not all_saved:
        return False
    at = next((index for index, x in enumerate(all_saved) if opened and x.id == opened.id), -1)
    if step := projector.step_buttons(at, len(all_saved)):
        saved.open_scenario(all_saved[at + step], river)
    return bool(step)
