"""The two small forms that give a river its scenarios and its dams."""

import streamlit as st

from pages.shell import access
from pages.widgets import text
from pages.widgets.assumptions import Form, plain_refusals, say_what_was_stored, store_typed
from salmon_core.common.checks import check_range
from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.lifecycle.answer import simple_dams, takes_simple_dams, with_dam, without_dam
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.spec import Kind


def area_form(river: River) -> None:
    if not access.offer_editing():
        return
    form = Form(f"area_{river.name}_{river.version}")
    with st.form(form.key, border=False), plain_refusals():
        area = form.number(_("Wetted area (m²)"), "area", width=240)
        if access.editor_button(_("Save"), st.form_submit_button, type="primary"):
            form.rows()
            row = {"setting": "wetted_area_m2", "value": f"{area or 0:.10g}"}
            store_typed(river, {"settings": [row]} if area else {}, {}, "dam")


def dam_form(river: River) -> None:
    say_what_was_stored("dam")
    if not (takes_simple_dams(river) and access.may_edit()):
        return
    form, dams = Form(f"dam_{river.name}_{river.version}"), simple_dams(river)
    stored = {"barriers": [{"barrier": row["barrier"]} for row in dams]} if dams else {}
    with st.expander(_("Add a dam")), plain_refusals():
        with st.form(form.key, border=False):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                name = st.text_input(_("Name"), key=f"{form.key}_name", max_chars=60, width=200)
                above, passage, loss = (
                    form.number(title, key, kind=Kind.AMOUNT, width=220)
                    for key, title in (
                        ("above", _("Habitat above it (%)")),
                        ("passage", _("Adults that get past (%)")),
                        ("loss", _("Smolts that it kills, if known (%)")),
                    )
                )
            text.caption(
                _(
                    "The habitat is a share of the river's area. Dams are taken to stand one "
                    "above another."
                )
            )
            if access.editor_button(_("Add"), st.form_submit_button, type="primary"):
                form.rows()
                if above is None or passage is None:
                    raise InputError(
                        _("Give the habitat above the dam, and the adults that get past.")
                    )
                for share in (passage, loss or 0):
                    check_range(_("A share (%)"), share, 0, 100)
                rows = with_dam(river, name, above / 100, passage / 100, loss and loss / 100)
                store_typed(river, {"barriers": rows}, stored, "dam")
        for at, dam in enumerate(row["barrier"] for row in dams):
            title = text.plain(_("Forget {dam}", dam=dam))
            if access.editor_button(title, key=f"{form.key}_forget_{at}", type="tertiary"):
                store_typed(river, {"barriers": without_dam(river, dam)}, stored, "dam")
