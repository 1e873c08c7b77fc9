"""The river's actions, ranked."""

import streamlit as st

from pages.widgets import levers, sections, text
from pages.widgets.slides import add_slide_button
from salmon_core.lifecycle.answer import Basis, project, too_few
from salmon_core.lifecycle.levers import baseline
from salmon_core.lifecycle.section import helping_section


def show_helping(basis: Basis, saved: str | None) -> None:
    known, river, top = basis.model.levers(), basis.river.name, st.container()
    assumed = baseline(known, levers.current_scenario(known, river))
    given = assumed | levers.choose_prices(known, river)
    below = levers.choose_threshold(river, round(too_few(basis).adults), None)
    found = project(basis, given, below=below)
    section = helping_section(found)
    with top:
        text.answer(section.answer)
        with sections.body(section, "helps", with_data=False):
            add_slide_button(river, "helping", levers=given, below=below, saved=saved)
        sections.table(section)
        text.caption(levers.also_set(known, given))
        sections.folds(section, river, "actions")
