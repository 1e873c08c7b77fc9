"""How a year's verdict was worked out."""

import streamlit as st

from pages.shell import links
from pages.widgets import results, sections, text
from salmon_core.language import _
from salmon_core.status.answer import RiverStatus
from salmon_core.status.section import sums_section
from salmon_core.status.sums.answer import sums, years_with_fish


def show_sums(status: RiverStatus) -> None:
    if not (years := [str(year) for year in reversed(years_with_fish(status))]):
        return
    if "year" in st.query_params:  # a link to one year's sum
        st.session_state.setdefault("fold_sums", True)
    with (folded := results.fold(_("How this was worked out"), "sums")):
        if folded.open:
            options, river = {year: year for year in years}, status.river.name
            year = links.choice(
                "year", _("Year"), options, years[0], st.selectbox, scope=river, width=150
            )
            section = sums_section(sums(status, int(year)))
            text.paragraph(section.answer)
            sections.table(section)
            text.caption(section.gist)
