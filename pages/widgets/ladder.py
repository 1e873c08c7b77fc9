"""What a river has and needs, and the two small forms that add to it."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

import streamlit as st

from pages.shell import access
from pages.shell.navigation import page
from pages.widgets import results, text
from pages.widgets.assumptions import Form
from pages.widgets.waiting import answered
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.language import _
from salmon_core.recruitment.wording import in_force_sentence
from salmon_core.rivers import wording as words
from salmon_core.rivers.answer import DataError, Typed, Upload, import_answer, with_typed
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.yearly_form import Field, year_rows, yearly_fields
from salmon_core.status import wording as status_words
from salmon_core.status.answer import RiverStatus, river_status
from salmon_core.status.figures import uncertainty_figure
from salmon_core.workflow.ladder import ladder
from salmon_core.workflow.readiness import lost_analyses


def show_ladder(river: River) -> None:
    """The rungs reached, all that the others need, and what the verdict assumes."""
    status = answered(lambda get_fit: river_status(river, get_fit), lambda job: stored_fit(job.key))
    if status is None:
        return
    _say_what_was_stored("assumptions")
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
        st.page_link(page("data"), label=_("Add data"))
    if status.assumptions or status.uncertainty:
        with (folded := results.fold(_("What the verdict assumes"), "assumed")):
            if folded.open:
                show_assumptions(status)
    if access.may_edit():
        is_needed = status.limit is None
        with st.expander(_("Set its limit, rates and place"), expanded=is_needed):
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


def show_assumptions(status: RiverStatus) -> None:
    if sentence := status_words.uncertainty_sentence(status):
        text.paragraph(sentence)
        results.chart(uncertainty_figure(status), "uncertainty", sentence, with_data=False)
    if status.assumptions:
        text.table(status_words.assumptions_table(status))


def add_year_form(river: River) -> None:
    """The figures that the river's recent years hold, for one more year."""
    _say_what_was_stored("year")
    if not (fields := yearly_fields(river)):
        text.paragraph(_("This river's traps and surveys come in as a file."))
        st.page_link(page("data"), label=_("Add data"))
        return
    if not access.offer_editing():
        return
    key, today = f"year_{river.name}_{river.version}", date.today().year
    usual = min((river.last_year or today) + 1, today)
    year = st.number_input(_("Year"), 1800, today, usual, key=key, width=150)
    with st.form(f"{key}_{year}", border=False), plain_refusals():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            values = {
                field: st.number_input(
                    text.plain(words.field_name(field.table, field.column, dict(field.key))),
                    value=field.stored(river, year),
                    step=1.0,
                    format="%.10g",
                    placeholder="",
                    key=f"{key}_{year}_{at}",
                    width=210,
                )
                for at, field in enumerate(fields)
            }
        form = Form(f"{key}_{year}")
        is_closed = _rod_fields(form, fields, values)
        if access.editor_button(_("Add this year"), st.form_submit_button, type="primary"):
            form.rows()
            typed = dict(year_rows(year, values))
            if is_closed:
                if any(value for field, value in values.items() if field.table == "fishery"):
                    raise InputError(_("A closed season has no catch. Empty one or the other."))
                typed["fishery"] = [{"year": year, "rod_closed": "yes"}]
            elif "fishery" in typed:
                typed["fishery"] = [{**row, "rod_closed": "no"} for row in typed["fishery"]]
            _store(river, typed, "year")


@contextmanager
def plain_refusals() -> Iterator[None]:
    """A form has no rows or columns for its errors to name."""
    with text.refusals():
        try:
            yield
        except DataError as error:
            raise InputError("\n".join(dict.fromkeys(x.text for x in error.problems))) from error


def _rod_fields(form: Form, fields: list[Field], values: dict[Field, float | None]) -> bool:
    """Adds the year's own catch rate to `values`. True if the season was closed."""
    if not (keys := {field.key for field in fields if field.table == "fishery"}):
        return False
    with st.expander(_("This year's catch rate, if it differs")):
        ends = form.range(_("Share of the run that anglers catch"), "rate", is_share=True)
    if ends[1] is not None:
        names = ("catch_rate_low", "catch_rate", "catch_rate_high")
        for key in keys:
            values |= {Field("fishery", key, name): x for name, x in zip(names, ends, strict=True)}
    return st.checkbox(_("The rod season was closed"), key=f"{form.key}_closed")


def _assumptions_form(status: RiverStatus) -> None:
    river = status.river
    form = Form(f"assume_{river.name}_{river.version}")
    form.rates(status.assumptions)
    st.markdown(f"**{text.plain(_('Conservation limit'))}**")
    text.caption(in_force_sentence(status.limit))
    form.limit(river, status.limit_dates_from)
    with plain_refusals():
        if access.editor_button(_("Save"), type="primary", key=f"{form.key}_save"):
            _store(river, form.rows(), "assumptions")


def _store(river: River, typed: Typed, form: str) -> None:
    if not typed:
        raise InputError(_("Nothing was typed."))
    upload = with_typed(Upload(_("a form"), ()), typed)
    answer = import_answer(upload, river.name, lost_analyses, store=True)
    st.session_state[f"stored_{form}"] = (
        words.change_sentence(answer),
        [x.text for x in answer.warnings],
    )
    st.rerun()


def _say_what_was_stored(form: str) -> None:
    if done := st.session_state.pop(f"stored_{form}", None):
        st.success(text.plain(done[0]), icon=":material/check:")
        text.warnings(done[1])
