"""How a year's verdict was worked out."""

import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from salmon_core.language import _
from salmon_core.status.answer import RiverStatus
from salmon_core.status.sums import wording as words
from salmon_core.status.sums.answer import sums, years_with_fish


def show_sums(status: RiverStatus) -> None:
    if not (years := [str(year) for year in reversed(years_with_fish(status))]):
        return
    with (folded := results.fold(_("How this was worked out"), "sums")):
        if folded.open:
            options, river = {year: year for year in years}, status.river.name
            year = links.choice(
                "year", _("Year"), options, years[0], st.selectbox, scope=river, width=150
            )
            found = sums(status, int(year))
            text.paragraph(words.sum_sentence(found))
            text.table(words.steps_table(found))
            text.caption(words.medians_note())
