"""Bringing in a stock complex."""

from functools import partial

import streamlit as st

from pages.shell import access, links
from pages.widgets import text
from pages.widgets.downloads import lazy_button
from salmon_core.language import _
from salmon_core.ocean.answer import read_stock, save_stock, template
from salmon_core.ocean.wording import input_warnings


def show() -> None:
    text.paragraph(
        _(
            "Real trends and catch options need your series: by region, year and sea age, the "
            "returns with the home catch or the spawners, or the declared catch with its rates; "
            "the catches at sea; and the egg limits. ICES publishes returns and spawners with its "
            "WGNAS report."
        )
    )
    with st.container(horizontal=True):
        lazy_button(
            _("Workbook template"),
            template,
            "salar-ocean.xlsx",
            "ocean",
        )
        lazy_button(
            _("Template in the ICES layout"),
            partial(template, ices=True),
            "salar-ices.xlsx",
            "ices",
        )
    if not access.offer_editing():
        return
    files = st.file_uploader(_("A workbook, CSV files or a zip"), accept_multiple_files=True)
    if not files:
        return
    stock, tables, notes = read_stock((file.name, file.getvalue()) for file in files)
    found = _(
        "{regions}, from {first} to {last}.",
        regions=", ".join(stock.regions.names),
        first=stock.years[0],
        last=stock.years[-1],
    )
    text.paragraph(found)
    text.warnings(input_warnings(stock))
    text.caption(*map(str, notes[:20]))
    name = st.text_input(
        _("Name of the stock complex"),
        help=_("An existing name gets a new version. Earlier ones are kept."),
    )
    if access.editor_button(_("Store"), type="primary", disabled=not name):
        links.remember("stock", save_stock(name, tables).name)
        st.success(_("Stored. Open “Stock” to fit it."))
