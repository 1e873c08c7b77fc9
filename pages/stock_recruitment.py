"""How recruitment follows from the stock."""

import pandas as pd
import streamlit as st

from pages.components import results, text
from pages.components.navigation import run_page
from pages.components.recruitment import choose_model, fit_of
from pages.components.recruitment_details import model_details
from pages.components.rivers import choose_river
from salmon_core.figures.recruitment import curve_figure
from salmon_core.locale import _
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.reports import recruitment as words
from salmon_core.reports.provenance import provenance
from salmon_core.reports.sensitivity import data_warnings


def stock_recruitment() -> None:
    river = choose_river(_("Stock-recruitment"))
    pairs = river_pairs(river)
    top = st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        model = choose_model(river, pairs)
    with top:
        fitted = fit_of(river, pairs, model)
        if fitted:
            text.answer(words.capacity_sentence(pairs, fitted[0]))
    with main:
        figure = curve_figure(pairs, fitted[1] if fitted else None)
        results.chart(figure, "stock-recruitment", _("Recruits against stock, year by year."))
    if fitted:
        text.warnings([" ".join(data_warnings(pairs, model, fitted[1]))])
        text.caption(provenance(river, " ".join(words.pairs_remarks(pairs))))
        model_details(river.name, pairs, model, *fitted)
    table = pd.DataFrame({"year": pairs.years, "stock": pairs.stock, "recruits": pairs.recruits})
    results.folded_table(table, river.name, "stock-recruitment")


run_page(stock_recruitment)
