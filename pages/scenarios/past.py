"""What a river's life cycle says of its past."""

from functools import partial

import streamlit as st

from pages.widgets import results, sections, text
from pages.widgets.fits import fit_on_request
from pages.widgets.waiting import answered
from salmon_core.language import _
from salmon_core.lifecycle.answer import Basis, hindcast
from salmon_core.lifecycle.past import wording as past_words
from salmon_core.lifecycle.past.figures import past_figure
from salmon_core.lifecycle.section import hindcast_section


def show_past(basis: Basis) -> None:
    if basis.fit is None:
        st.info(
            _("A look at the past needs the river's own data. This one has only published results.")
        )
        return
    past = basis.cycle.past(basis.fit)
    text.answer(sentence := past_words.past_sentence(past))
    results.chart(past_figure(past, basis.cycle.observed_returns()), "past", sentence)
    text.subheading(_("Would it have foreseen the last five years?"))
    on_request = partial(fit_on_request, button=_("Refit without them, and compare"))
    if found := answered(partial(hindcast, basis.river), on_request):
        section = hindcast_section(found)
        text.paragraph(section.answer)
        sections.body(section, "hindcast")
        sections.folds(section, basis.river.name, "hindcast")
