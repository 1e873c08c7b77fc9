"""Keeping a season current: this week's export, one typed number, or the run's usual timing."""

from datetime import date, timedelta

import streamlit as st

from pages.data.importing import import_into
from pages.shell import access
from pages.widgets import text
from pages.widgets.assumptions import plain_refusals, say_what_was_stored, store_typed
from salmon_core.common.errors import InputError
from salmon_core.language import _, day_name, percent
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.settings import TIMING_SHARES
from salmon_core.rivers.schema.spec import Kind
from salmon_core.rivers.schema.typed_numbers import read_typed
from salmon_core.season.answer import so_far_rows, usual_series


def update_form(river: River, is_needed: bool = False) -> None:
    say_what_was_stored("season")
    if done := st.session_state.pop("done", None):
        st.success(text.plain(done), icon=":material/check:")
    if not access.may_edit():
        return
    key = f"so_far_{river.name}_{river.version}"
    with st.expander(_("Bring this season up to date"), expanded=is_needed):
        with st.form(key, border=False), plain_refusals():
            with st.container(horizontal=True, vertical_alignment="bottom"):
                kinds = {"counter": _("Fish counted"), "catch": _("Fish caught")}
                first = list(kinds).index(usual_series(river))
                series = st.selectbox(_("What"), kinds, first, kinds.__getitem__, width=180)
                typed = st.text_input(_("Since the season began"), key=f"{key}_fish", width=180)
                day = st.date_input(_("Up to"), max_value="today", format="DD/MM/YYYY", width=140)
                is_sent = access.editor_button(_("Save"), st.form_submit_button, type="primary")
            if is_sent:
                if (total := read_typed(typed, Kind.COUNT)) is None:
                    raise InputError(_("Nothing was typed."))
                store_typed(river, so_far_rows(river, series, day, total), {}, "season")
        import_into(river.name, _("Or drop this week's export"))


def timing_form(river: River, is_needed: bool = False) -> None:
    say_what_was_stored("timing")
    if not access.may_edit():
        return
    start, given = date(2001, river.settings.season_first_month, 1), river.settings.timing_days
    days = {x: start + timedelta(x) for x in range(365)}
    with (
        st.expander(_("The run's usual timing"), expanded=is_needed),
        st.form(f"timing_{river.name}_{river.version}", border=False),
        plain_refusals(),
    ):
        with st.container(horizontal=True):
            chosen = [
                st.selectbox(
                    _("{share} have come by", share=percent(share)),
                    days,
                    given[at] if given else None,
                    lambda x: day_name(days[x]),
                    placeholder="",
                    width=170,
                )
                for at, share in enumerate(TIMING_SHARES)
            ]
        if access.editor_button(_("Save"), st.form_submit_button, type="primary", key="timing"):
            if len(picked := sorted({x for x in chosen if x is not None})) < 3 or picked != chosen:
                raise InputError(_("Choose three dates, each later than the one before."))
            value = " ".join(f"{days[x]:%m-%d}" for x in picked)
            store_typed(
                river, {"settings": [{"setting": "usual_timing", "value": value}]}, {}, "timing"
            )
