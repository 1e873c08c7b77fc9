"""One chart and its levers, filling a 1280×720 projector."""

from collections.abc import Sequence

import streamlit as st

from pages.scenarios import saved
from pages.scenarios.views import choose_projection
from pages.shell import links
from pages.widgets import levers, results, text
from salmon_core.abundance.provenance import river_warnings
from salmon_core.common.theme import enlarged
from salmon_core.language import _
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.answer import Basis
from salmon_core.lifecycle.diagram.figures import river_figure
from salmon_core.lifecycle.figures import fan_figure
from salmon_core.lifecycle.saved.records import SavedScenario, list_scenarios

STYLE = """<style>
[data-testid=stSidebar], [data-testid=stHeader] {display: none}
[data-testid=stMain] [data-testid=stMainBlockContainer] {padding: 0.5rem 1.5rem 0}
[data-testid=stVerticalBlock] {gap: 0.4rem}
[data-testid=stMain] h2 {font-size: 1.7rem; padding: 0}
.st-key-answer h5 {font-size: 1.5rem}
[data-testid=stWidgetLabel] p {font-size: 1.2rem}
[data-testid=stSliderThumbValue] p {font-size: 1.05rem; line-height: 1.1}
[data-testid=stSlider] {padding: 0.35rem 0.6rem}
.st-key-cautions p {font-size: 0.9rem; line-height: 1.25; margin-bottom: 0.2rem}
</style>"""
_CHART_HEIGHT, _LINE_HEIGHT, _LETTERS_IN_A_LINE = 535, 19, 175


def is_on() -> bool:
    found = links.current("present", "0", links.one_of(("0", "1"))) == "1"
    links.publish("present", 1, found)
    return found


def start_button() -> None:
    st.button(
        _("Present"),
        key="present",
        icon=":material/co_present:",
        on_click=links.remember,
        args=("present", 1),
    )


def present(basis: Basis, opened: SavedScenario | None) -> None:
    river, model = basis.river, basis.model
    bar, top = st.container(horizontal=True, vertical_alignment="center"), st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        found = choose_projection(basis, threshold_shown=False)
    scenario, said = found.scenario, words.tell(found)
    as_saved = opened if opened and opened.recipe.levers == scenario else None
    with bar:
        text.heading(f"{river.name} · {as_saved.name}" if as_saved else river.name)
        view = links.view({"returns": _("Returns"), "river": _("River")}, "slide")
        if _step_buttons(list_scenarios(river.name), opened, river.name):
            st.rerun()
        if st.button(_("Leave"), key="leave", icon=":material/close:"):
            links.remember("present", 0)
            st.rerun()
    warnings = [
        *river_warnings(river, basis.fit),
        *said.warnings,
        *saved.drift_warnings(as_saved, found),
    ]
    small = [levers.also_set(model.levers(), scenario), words.basis_sentence(basis)]
    cautions = " ".join([*(f"⚠ {warning}" for warning in warnings), *filter(None, small)])
    if view == "river":
        figure = river_figure(*found.reaches)
    else:
        figure = fan_figure(found.chosen, found.today, found.below)
    height = _CHART_HEIGHT - _LINE_HEIGHT * min(len(cautions) // _LETTERS_IN_A_LINE, 8)
    with top:
        text.answer(sentence := said.answer)
    with main:
        results.chart(enlarged(figure, height), "slide", sentence, with_data=False)
    with st.container(key="cautions"):
        text.paragraph(cautions)


def _step_buttons(
    all_saved: Sequence[SavedScenario], opened: SavedScenario | None, river: str
) -> bool:
    """Page Up and Page Down are what a presenter's remote sends."""
    if not all_saved:
        return False
    at = next((index for index, x in enumerate(all_saved) if opened and x.id == opened.id), -1)
    back = st.button(_("Previous"), key="previous", shortcut="PageUp", disabled=at <= 0)
    onward = st.button(
        _("Next"), key="next", shortcut="PageDown", disabled=at == len(all_saved) - 1
    )
    if back or onward:
        saved.open_scenario(all_saved[(at + onward - back) % len(all_saved)], river)
    return back or onward
