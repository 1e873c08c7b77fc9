"""Catch options, at sea or at home."""

import pandas as pd
import streamlit as st

from pages.ocean import labelled
from pages.shell import links
from pages.widgets import results, text
from salmon_core.language import _
from salmon_core.language.labels import place_name
from salmon_core.ocean import section as sections
from salmon_core.ocean.answer import CatchOptions, Fishery, HomeFishery, OceanAnswer
from salmon_core.ocean.catch_options import wording as catch_words
from salmon_core.ocean.figures import chances_figure

_MOST_TONNES = 3000


def show(found: OceanAnswer) -> None:
    stock, top = found.stock, st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        places = {"greenland": _("West Greenland"), "faroes": _("Faroes"), "home": _("Home waters")}
        usual = "greenland" if stock.is_fished_at_sea else "home"
        place = links.choice("fishery", _("Fishery"), places, usual, scope=stock.name)
        catch = _choose_catch(found, place)
        wanted = links.share("wanted", _("Chance asked for"), 0.75, 0.5, 0.99, step=0.01)
        outlooks = {
            "random_walk": _("Drifts from its last value"),
            "fitted": _("Returns to its long-run mean"),
        }
        hint = _("A return to the mean is optimistic after a decline.")
        outlook = links.choice("outlook", _("Future survival"), outlooks, "random_walk", help=hint)
    lever = HomeFishery() if place == "home" else _choose_conversion(place)
    options = found.catch_options(lever, [catch], outlook)
    with top:
        text.answer(sentence := catch_words.catch_sentence(options, catch, wanted))
    if options.has_limits and options.has_effect:
        with main:
            _chart(options, wanted, sentence)
        labelled.table(stock, options.table, "catch-options")
    labelled.doubts(sections.stock_section(found, options))


def _choose_catch(found: OceanAnswer, place: str) -> float:
    if place != "home":
        title = _("Catch at sea (tonnes a year)")
        return links.slider("catch", title, 0, _MOST_TONNES, 500, step=25)
    title, stock = _("Share of the run killed at home"), found.stock
    return links.share("home_catch", title, stock.recent_home_catch, step=0.01, scope=stock.name)


def _chart(options: CatchOptions, wanted: float, sentence: str) -> None:
    year = options.future.years[-1]
    last = options.table[options.table["year"] == year].iloc[:, 2:]
    last = last.rename(columns={"p_all": _("All together")}).rename(columns=place_name)
    figure = chances_figure(pd.Series(last.iloc[-1]), pd.Series(last.iloc[0]), wanted, year)
    labelled.chart(options.future.stock, figure, "catch", sentence)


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
