"""What a river has and needs, and the two small forms that add to it."""

from collections.abc import Sequence
from datetime import date

import streamlit as st

from pages.shell import access
from pages.shell.navigation import page
from pages.widgets import text
from pages.widgets.assumptions import Form, plain_refusals, say_what_was_stored, store_typed
from salmon_core.language import _, labels
from salmon_core.recruitment.wording import in_force_sentence
from salmon_core.rivers import wording as words
from salmon_core.rivers.schema.cells import FIRST_YEAR
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.yearly_form import (
    Field,
    Key,
    catch_rate_fields,
    is_closed,
    year_rows,
    yearly_fields,
)
from salmon_core.status.answer import RiverStatus
from salmon_core.workflow.ladder import ladder

_SEASONS_END = 10  # the month before which this year's figures are taken to be unfinished


def show_ladder(status: RiverStatus) -> None:
    """The rungs reached, and all that the others need."""
    rungs, lines = ladder(status), []
    following = next((rung for rung in rungs if not rung.is_reached), None)
    for rung in rungs:
        icon = ":green[:material/check_circle:]" if rung.is_reached else ":material/lock:"
        gives = text.plain(rung.gives)
        lines.append(f"{icon} **{gives}**" if rung is following else f"{icon} {gives}")
        for need in () if rung.is_reached else rung.needs:
            if rung is following or not need.is_met:
                box = "check_box" if need.is_met else "check_box_outline_blank"
                lines.append(f"&emsp;&ensp;:small[:material/{box}: {text.plain(need.text)}]")
    st.markdown("  \n".join(lines))
    if following:
        st.page_link(page("data"), label=_("Add data"), query_params={"view": "import"})


def settings_form(status: RiverStatus) -> None:
    say_what_was_stored("assumptions")
    if access.may_edit():
        with st.expander(_("Set its limit, rates and place"), expanded=status.limit is None):
            _assumptions_form(status)


def next_step(status: RiverStatus) -> str:
    rung = next((rung for rung in ladder(status) if not rung.is_reached), None)
    if rung is None:
        return _(
            "Every question has its data. Next, add the years after {year}.",
            year=status.river.last_year,
        )
    step = rung.gives.rstrip(".")
    needs = " ".join(need.text for need in rung.needs if not need.is_met)
    return _("{needs} That would give: {step}.", step=step[0].lower() + step[1:], needs=needs)


def add_year_form(river: River) -> None:
    """The figures that the river's recent years hold, for one more year or to correct one."""
    say_what_was_stored("year")
    key, today = f"year_{river.name}_{river.version}", date.today().year
    if not yearly_fields(river, today):
        text.paragraph(_("This river's traps and surveys come in as a file."))
        st.page_link(page("data"), label=_("Add data"), query_params={"view": "import"})
        return
    if not access.offer_editing():
        return
    usual = min((river.last_year or today) + 1, today)
    # A number field would go on showing a year that it had refused.
    year = st.selectbox(
        _("Year"), range(today, FIRST_YEAR - 1, -1), today - usual, key=key, width=150
    )
    form = Form(f"{key}_{year}")
    stored = {field: field.stored(river, year) for field in yearly_fields(river, year)}
    is_new = set(stored.values()) == {None} and not is_closed(river, year)
    with st.form(form.key, border=False), plain_refusals():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            values = {
                field: form.number(
                    text.plain(words.field_name(field.table, field.column, dict(field.key))),
                    str(at),
                    value,
                    field.kind,
                    width=210,
                )
                for at, (field, value) in enumerate(stored.items())
            }
        closed = False
        if rods := [*dict.fromkeys(field.key for field in stored if field.table == "fishery")]:
            values |= _catch_rates(form, river, year, rods)
            closed = st.checkbox(
                _("The rod season was closed"), is_closed(river, year), f"{form.key}_closed"
            )
        was_open = year in river.unfinished.get("adults", ()) or (
            is_new and year == today and date.today().month < _SEASONS_END
        )
        was_open |= any(year in river.unfinished.get(x, ()) for x in ("counter", "catch", "redds"))
        is_open = st.checkbox(
            _("The season is not over: these are the figures so far"), was_open, f"{form.key}_open"
        )
        action = _("Add this year") if is_new else _("Correct this year")
        if access.editor_button(action, st.form_submit_button, type="primary"):
            form.rows()
            typed, removed = year_rows(river, year, values, closed)
            if is_open != was_open or (is_open and is_new):
                typed = {
                    **typed,
                    "seasons": [{"year": year, "finished": "no" if is_open else "yes"}],
                }
            store_typed(river, typed, removed, "year")


def _catch_rates(form: Form, river: River, year: int, rods: list[Key]) -> dict[Field, float | None]:
    """One range for all the fish, unless the year already has one for each class."""
    stored = {key: tuple(x.stored(river, year) for x in catch_rate_fields(key)) for key in rods}
    shared = len(set(stored.values())) == 1
    has_rate = any(likely for _low, likely, _high in stored.values())
    values: dict[Field, float | None] = {}
    with st.expander(_("This year's catch rate, if it differs"), expanded=has_rate):
        for at, keys in enumerate([rods] if shared else [[key] for key in rods]):
            text.caption("" if shared else labels.label(labels.CLASSES, dict(keys[0])["group"]))
            title = _("Share of the run that anglers catch")
            ends = form.range(title, f"rate{at}", is_share=True, stored=stored[keys[0]])
            for key in keys:
                values |= zip(catch_rate_fields(key), ends, strict=True)
    return values


def _assumptions_form(status: RiverStatus) -> None:
    river = status.river
    form = Form(f"assume_{river.name}_{river.version}")
    form.rates(status.assumptions)
    st.markdown(f"**{text.plain(_('Conservation limit'))}**")
    text.caption(in_force_sentence(status.limit))
    form.limit(river, status.limit_dates_from, status.limit)
    with plain_refusals():
        if access.editor_button(_("Save"), type="primary", key=f"{form.key}_save"):
            store_typed(river, form.rows(), form.removed, "assumptions")


def correct_fishing_form(river: River, ages: Sequence[str]) -> None:
    say_what_was_stored("fishing")
    if not access.may_edit():
        return
    with st.expander(_("Correct today's fishing")):
        form = Form(f"fishing_{river.name}_{river.version}")
        with st.form(form.key, border=False), plain_refusals():
            text.caption(
                _(
                    "Fill these in if the rules have changed since the last catch on record. The "
                    "forecast and the scenarios both use them, until you empty them."
                )
            )
            form.todays_fishing(river, ages)
            if access.editor_button(_("Save"), st.form_submit_button, type="primary"):
                store_typed(river, form.rows(), form.removed, "fishing")
