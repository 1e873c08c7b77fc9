"""The river's actions, ranked."""

import streamlit as st

from pages.shell import links
from pages.widgets import levers, results, text
from pages.widgets.slides import add_slide_button
from salmon_core.language import _
from salmon_core.lifecycle.answer import Basis, project, too_few
from salmon_core.lifecycle.figures import helping_figure
from salmon_core.lifecycle.levers import baseline
from salmon_core.lifecycle.weighing.wording import helping_table
from salmon_core.lifecycle.wording import tell_helping


def show_helping(basis: Basis, saved: str | None) -> None:
    known, river, top = basis.model.levers(), basis.river.name, st.container()
    assumed = baseline(known, levers.current_scenario(known, river))
    given = assumed | levers.choose_prices(known, river)
    below = levers.choose_threshold(river, round(too_few(basis).adults), None)
    found = project(basis, given, below=below)
    said = tell_helping(found)
    with top:
        text.answer(said.answer)
        if found.actions:
            figure = helping_figure(found.actions)
            results.chart(figure, "helps", said.answer, with_data=False)
            text.table(table := helping_table(found.actions))
            with results.button_row():
                results.download(table, river, "actions")
                add_slide_button(river, "helping", levers=given, below=below, saved=saved)
        st.caption(_("Try a combination:"))
        levers.preset_buttons(known, basis.model.presets(), river, then=_show_returns)
        text.warnings(said.warnings)
        text.caption(levers.also_set(known, given), *said.notes)


def _show_returns() -> None:
    links.remember("view", "returns", "scenarios")
