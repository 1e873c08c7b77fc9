"""The marine signal in the rivers' own return rates."""

import pandas as pd

from pages.ocean import labelled
from pages.widgets import results, text
from pages.widgets.waiting import answered
from salmon_core.abundance.figures import series_figure
from salmon_core.language import _
from salmon_core.ocean import section as sections
from salmon_core.ocean import wording as words
from salmon_core.ocean.answer import river_signal


def show() -> None:
    signal = river_signal()
    said, rates = sections.signal_section(signal), signal.sound
    text.answer(said.answer)
    if shared := answered(signal.shared):
        text.paragraph(words.synchrony_sentence(shared[1]))
        rates = {**rates, _("Shared trend"): shared[0]}
    if rates:
        title, years = _("Adults returning (% of smolts)"), _("Year of the smolts")
        results.chart(series_figure(rates, title, years, shares=True), "river-signal", said.answer)
    labelled.doubts(said)
    if rates:
        results.folded_table(pd.concat(rates, names=["name"]).reset_index(), "rivers-at-sea")
