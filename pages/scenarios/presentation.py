"""One chart and its levers, filling a 1280×720 projector."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from pages.scenarios import following, saved
from pages.scenarios.views import choose_projection
from pages.shell import links
from pages.widgets import levers, live, projector, results, text
from salmon_core.common.theme import enlarged, stamp_height
from salmon_core.language import _
from salmon_core.lifecycle.answer import Basis
from salmon_core.lifecycle.saved.records import SavedScenario, list_scenarios
from salmon_core.lifecycle.section import diagram_section, scenario_section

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
    section = diagram_section(found) if view == "river" else scenario_section(found)
    section = replace(section, doubts=[*saved.drift_warnings(as_saved, found), *section.doubts])
    caveat = projector.caveat_text(section, levers.also_set(model.levers(), scenario))
    height = _CHART_HEIGHT - taken - projector.height_of(caveat) - _FIGURES_HEIGHT
    with top:
        text.answer(section.answer)
    with main:
        live.large_figures(section.figures)
        figure = enlarged(section.chart, height - stamp_height(section.stamp))
        results.chart(figure, "slide", section.answer, with_data=False)
    projector.show_caveat(caveat)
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
