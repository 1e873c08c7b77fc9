"""What happens at sea."""

import streamlit as st

from pages.ocean import calculators, catches, importing, past, river_signal
from pages.shell import links
from pages.shell.navigation import fragment
from pages.widgets import results, text
from pages.widgets.fits import fit_on_request
from salmon_core.abundance.provenance import convergence_details
from salmon_core.language import _
from salmon_core.ocean import wording as words
from salmon_core.ocean.stock import SIMULATED, Stock, stock_job
from salmon_core.ocean.stored import load_stock, stock_names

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
    view = links.view(
        {
            "stock": _("Stock"),
            "synchrony": _("Synchrony"),
            "readings": _("Assumptions"),
            "catch": _("Catch options"),
            "rivers": _("Our rivers"),
            "study": _("The 2014 study"),
            "import": _("Import"),
        }
    )
    if view in _OTHERS:
        _OTHERS[view]()
        return
    with right:
        names = {name: _("Simulated") if name == SIMULATED else name for name in stock_names()}
        stock = load_stock(links.choice("stock", _("Stock complex"), names, next(iter(names))))
    _show_stock(stock, view)
    if view == "stock" and stock.simulated:
        river_signal.show(beside=True)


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
        crowded = (
            links.choice(
                "crowding", _("Smolts"), curves, str(int(stock.simulated)), scope=stock.name
            )
            == "1"
        )
    with top:
        fit = fit_on_request(
            stock_job(stock, synchrony, crowded),
            _("Fit this stock"),
            _("This takes a minute or two."),
        )
        if fit is None:
            return
        text.warnings(
            words.stock_warnings(stock, fit)[stock.simulated :]
        )  # the answer and every chart say so
        fragment(_OF_A_STOCK[view])(stock, fit)
        text.caption(
            words.stock_label(stock),
            *words.stock_notes(stock, fit),
            convergence_details(fit.convergence),
        )
