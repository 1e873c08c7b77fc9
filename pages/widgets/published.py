"""What stands in for a page's answer on a river that is known from its study alone."""

import streamlit as st

from pages.shell.navigation import page
from pages.widgets import results, text
from salmon_core.language import _
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.answer import published_only
from salmon_core.lifecycle.past import wording as past_words
from salmon_core.lifecycle.past.figures import published_curve_figure
from salmon_core.rivers.schema.river import River


def lead_to_published(river: River, opening: str = "") -> bool:
    """Show what the study gives, and lead on. False for any other river."""
    if len(river.table("stock_recruitment")) or (basis := published_only(river)) is None:
        return False
    run = past_words.published_run_sentence(basis)
    curve = past_words.published_curve_sentence(basis)
    first, *others = filter(None, [opening, run, curve])
    text.answer(first)
    text.paragraph(*others)
    results.chart(published_curve_figure(basis), "published", curve)
    text.paragraph(_("Its study is enough for scenarios and decisions. For the rest, add counts."))
    with results.button_row():
        for name in ("scenarios", "decision", "data"):
            st.page_link(page(name))
    text.caption(words.basis_sentence(basis))
    return True
