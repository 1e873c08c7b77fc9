"""What happens at sea."""

from functools import partial

import streamlit as st

from pages.ocean import calculators, catches, importing, labelled, past, river_signal
from pages.shell import links
from pages.shell.navigation import fragment
from pages.widgets import results, text
from pages.widgets.fits import fit_on_request
from pages.widgets.waiting import answered
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.language import _
from salmon_core.ocean import answer
from salmon_core.ocean import section as sections
from salmon_core.ocean import wording as words
from salmon_core.ocean.answer import SIMULATED, Stock

_OF_A_STOCK = {
    "stock": past.series,
    "synchrony": past.synchrony,
    "readings": past.readings,
    "catch": catches.show,
}
_OTHERS = {"rivers": river_signal.show, "study": calculators.show, "import": importing.show}


def ocean() -> None:
    left, right = st.columns([3, 1], vertical_alignment="bottom")
    with left:
        text.heading(_("Ocean"))
    stocks, needs = _real_stocks()
    view = _choose_view("stock" if stocks else "rivers")
    if view in _OTHERS:
        _OTHERS[view]()
        if view == "rivers":
            text.paragraph(needs)
        return
    with right:
        names = {name: words.stock_name(name) for name in [*stocks, SIMULATED]}
        name = links.choice("stock", _("Stock complex"), names, next(iter(names)))
    if stock := answered(partial(answer.load_stock, name)):
        _show_stock(stock, view)
    if not stocks:
        text.caption(needs)


def _real_stocks() -> tuple[list[str], str]:
    """Their names, and what the rivers need if they make no stock yet."""
    names = answer.imported_stocks()
    try:
        with st.spinner(_("Summing the rivers…")):
            ask = partial(answer.load_stock, answer.OUR_RIVERS)
            answered(ask, lambda job: stored_fit(job.key))
    except InputError as error:
        return names, str(error)
    return [*names, answer.OUR_RIVERS], ""


def _choose_view(default: str) -> str:
    views = {
        "rivers": _("Return rates"),
        "stock": _("Stock"),
        "synchrony": _("Synchrony"),
        "readings": _("Assumptions"),
        "catch": _("Catch options"),
        "study": _("The 2014 study"),
        "import": _("Import"),
    }
    # A link that names a stock and no view is about that stock.
    if not st.session_state.get("ocean_opened") and {"stock", "region"} & set(st.query_params):
        links.remember("view", "stock", "ocean")
    st.session_state["ocean_opened"] = True
    details = {"required": True, "label_visibility": "collapsed", "scope": "ocean"}
    return links.choice("view", _("View"), views, default, st.segmented_control, **details)


def _show_stock(stock: Stock, view: str) -> None:
    top = st.container()
    with results.fold(_("Model"), "model"):
        forms = {
            "shared": _("One shared trend"),
            "correlated": _("Correlated good and bad years"),
            "independent": _("Independent regions"),
        }
        synchrony = links.choice("synchrony", _("How regions are linked"), forms, "shared")
        curves = {"0": _("0.7% of eggs"), "1": _("With density dependence")}
        default = str(int(stock.simulated))
        crowded = links.choice("crowding", _("Smolts"), curves, default, scope=stock.name) == "1"
    with top:
        opening = st.container()
        found = answered(
            partial(answer.ocean, stock, synchrony=synchrony, density_dependent=crowded),
            lambda job: fit_on_request(
                job,
                _("Fit this stock"),
                _("Survival at sea and catch options need a fit, which takes a few minutes."),
            ),
        )
        if found is None:
            with opening:
                text.answer(words.returns_sentence(stock))
            past.returns(stock)
            return
        fragment(_OF_A_STOCK[view])(found)
        if view != "catch":  # whose doubts follow its sliders
            labelled.doubts(sections.stock_section(found))
