"""Catch options at sea."""

import pandas as pd
import streamlit as st

from pages.ocean import labelled
from pages.shell import links
from pages.widgets import results, text
from salmon_core.fitting.fit import Fit
from salmon_core.language import _
from salmon_core.language.labels import place_name
from salmon_core.ocean import wording as words
from salmon_core.ocean.figures import chances_figure
from salmon_core.ocean.forecast import Fishery, forecast
from salmon_core.ocean.stock import Stock

_MOST_TONNES = 3000


def show(stock: Stock, fit: Fit) -> None:
    top = st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        tonnes = links.slider(
            "catch", _("Catch at sea (tonnes a year)"), 0, _MOST_TONNES, 500, step=25
        )
        place = links.choice(
            "fishery",
            _("Fishery"),
            {"greenland": _("West Greenland"), "faroes": _("Faroes")},
            "greenland",
        )
        wanted = links.share("wanted", _("Chance asked for"), 0.75, 0.5, 0.99, step=0.01)
        outlooks = {
            "random_walk": _("Drifts from its last value"),
            "fitted": _("Returns to its long-run mean"),
        }
        hint = _("A return to the mean is optimistic after a decline.")
        future = forecast(
            stock,
            fit,
            links.choice("outlook", _("Future survival"), outlooks, "random_walk", help=hint),
        )
    fishery = _choose_conversion(place)
    with top:
        text.answer(sentence := words.catch_sentence(future, fishery, tonnes, wanted))
    table = words.catch_table(future, fishery, [tonnes])
    if table["p_all"].isna().any():
        return
    last = (
        table[table["year"] == future.years[-1]]
        .drop(columns=["tonnes", "year"])
        .rename(columns={"p_all": _("All together")})
        .rename(columns=place_name)
    )
    with main:
        labelled.chart(
            stock,
            chances_figure(
                pd.Series(last.iloc[-1]), pd.Series(last.iloc[0]), wanted, future.years[-1]
            ),
            "catch",
            sentence,
        )
    labelled.table(stock, table, "catch-options")
    text.caption(*words.catch_notes(stock, fishery))


def _choose_conversion(place: str) -> Fishery:
    with results.fold(_("From tonnes to fish"), "tonnes"):
        return Fishery(
            place,
            links.slider(
                "weight", _("Mean weight (kg)"), 1.0, 8.0, Fishery.mean_weight_kg, step=0.1
            ),
            links.share(
                "origin",
                _("European fish at Greenland, or wild fish at the Faroes"),
                Fishery.origin_share,
                step=0.01,
            ),
            links.share(
                "sharing",
                _("This fishery's part of a shared total"),
                Fishery.sharing,
                0.01,
                step=0.001,
            ),
            links.share(
                "young",
                _("Fish in their first winter, at the Faroes"),
                Fishery.young_share,
                step=0.01,
            ),
        )
