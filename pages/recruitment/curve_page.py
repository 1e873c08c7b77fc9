"""How recruitment follows from the stock."""

from dataclasses import asdict

import pandas as pd
import streamlit as st

from pages.recruitment.choices import answer_or_progress, choose_model
from pages.recruitment.details import model_details
from pages.widgets import results, text
from pages.widgets.published import lead_to_published
from pages.widgets.rivers import choose_river
from pages.widgets.slides import add_slide_button
from salmon_core.language import _
from salmon_core.recruitment import wording as words
from salmon_core.recruitment.answer import river_pairs
from salmon_core.recruitment.diagnostics.wording import data_warnings
from salmon_core.recruitment.figures import curve_figure


def stock_recruitment() -> None:
    river = choose_river(_("Stock-recruitment"))
    if lead_to_published(river, curve_first=True):
        return
    pairs = river_pairs(river)
    top = st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        model = choose_model(river, pairs)
    with top:
        if found := answer_or_progress(river, model):
            text.answer(words.capacity_sentence(found))
    with main:
        figure = curve_figure(pairs, found.posterior if found else None)
        with results.chart(figure, "stock-recruitment", _("Recruits against stock, year by year.")):
            add_slide_button(river.name, "curve", model=asdict(model))
    if found:
        text.warnings([" ".join(data_warnings(found))])
        text.caption(words.pairs_provenance(river, pairs))
        model_details(river.name, found)
    table = pd.DataFrame({"year": pairs.years, "stock": pairs.stock, "recruits": pairs.recruits})
    results.folded_table(table, river.name, "stock-recruitment")
