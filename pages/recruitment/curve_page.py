"""How recruitment follows from the stock."""

import pandas as pd
import streamlit as st

from pages.recruitment.choices import choose_model, fit_of
from pages.recruitment.details import model_details
from pages.widgets import results, text
from pages.widgets.rivers import choose_river
from salmon_core.abundance.provenance import provenance
from salmon_core.language import _
from salmon_core.recruitment import wording as words
from salmon_core.recruitment.figures import curve_figure
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.sensitivity.wording import data_warnings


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
