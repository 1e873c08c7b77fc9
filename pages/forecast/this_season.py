"""Where this season's run will end, and a replay of any earlier one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import Any

import streamlit as st

from pages.forecast.updating import timing_form, update_form
from pages.shell import links
from pages.widgets import live, results, sections, text
from pages.widgets.ladder import correct_fishing_form
from pages.widgets.numbers import number_field
from pages.widgets.slides import add_slide_button
from pages.widgets.waiting import answered
from salmon_core.common.frames import Effort, Frame
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.language import _, language
from salmon_core.rivers.schema.river import River
from salmon_core.season import answer as answers
from salmon_core.season import wording as words
from salmon_core.season.answer import NoOutlook, Outlook, SeasonQuestion, outlook
from salmon_core.season.figures import season_plot
from salmon_core.season.section import season_numbers, season_section

_CHART_HEIGHT = 320
_EPOCH, _DAY = date(1970, 1, 1), 86_400e6  # a browser's date slider counts microseconds
_EFFORT = Effort(0.04, 16)


def this_season(river: River) -> None:
    top = st.container()
    years = answers.dated_seasons(river)
    main, side = st.columns([3, 1], gap="medium") if years else (st.container(), None)
    question, ends = SeasonQuestion(), None
    if side:
        with side:
            question, ends = _choose(river, years)
    try:
        found = answered(partial(outlook, river, question=question))
    except NoOutlook as reason:
        with top:
            text.answer(str(reason))
        with main:
            if reason.needs == "timing" or river.settings.usual_timing:
                timing_form(river, reason.needs == "timing")
            update_form(river, reason.needs == "rows")
        return
    if found is None:
        return
    section = season_section(found)
    with top:
        text.answer(section.answer)
    with main, sections.body(section, "season", _CHART_HEIGHT):
        add_slide_button(river.name, "season", **question.settings)
    text.paragraph(section.gist)
    sections.table(section)
    update_form(river)
    if not found.is_replay:
        correct_fishing_form(river.as_stored, list(found.fishery.rods))
    if not found.timing.years:
        timing_form(river)
    sections.folds(section, river.name, "season")
    if sentence := words.record_sentence(found):
        with (folded := results.fold(_("How good has this outlook been here?"), "record")):
            if folded.open:
                text.paragraph(sentence)
                text.table(words.record_table(found).text)
    # Without a forecast, the early dates have no outlook to draw.
    if ends and ends[0] < ends[1] and found.basis.expected:
        with suppress(NoOutlook):
            live.follow("season", [_slider(found, *ends)], fades=True)


def _choose(river: River, years: list[int]) -> tuple[SeasonQuestion, tuple[date, date]]:
    def on_record(value: str) -> date:
        if (year := answers.season_of(river, _date(value))) not in years:
            raise ValueError(value)
        return _date(value, answers.dates_of(river, year))

    asked = links.current("on", None, on_record, river.name)
    options = {str(x): str(x) for x in years[::-1]}
    first = str(answers.season_of(river, asked) if asked else years[-1])
    shown: dict[str, Any] = {"scope": river.name, "always_shown": first != str(years[-1])}
    year = int(links.choice("season", _("Season"), options, first, **shown))
    ends, is_open = answers.dates_of(river, year), year == answers.open_season(river)
    on = ends[1] if is_open else min(max(answers.mid_season(river, year), ends[0]), ends[1])
    if ends[0] < ends[1]:
        on = links.linked(
            st.slider, "on", on, partial(_date, ends=ends), river.name,
            label=_("As known on"), min_value=ends[0], max_value=ends[1], format=_written(),
        )  # fmt: skip
    is_now = is_open and on == ends[1]
    later = (date.today() if is_now else on), answers.last_day(river, year)
    day = partial(_later_day, river, later)
    with st.popover(_("Rules and quota"), icon=":material/tune:", width="stretch"):
        start = day("start", _("A new rule starts on"))
        trigger_on = day("trigger_on", _("The trigger is checked on"))
        risk = links.share(
            "risk", _("Accepted risk"), SeasonQuestion.risk, 0.01, 0.75, step=0.01, scope="season"
        )
        quota = links.linked(
            number_field, "quota", None, links.between(0, 10**9), river.name,
            label=_("Quota, in fish killed"), min_value=0,
        )  # fmt: skip
        warm = links.slider(
            "warm", _("Warm water, in °C"), 14.0, 28.0, SeasonQuestion.warm, step=0.5, format="%g"
        )
    return SeasonQuestion(None if is_now else on, start, trigger_on, risk, quota, warm), ends


def _later_day(river: River, ends: tuple[date, date], name: str, label: str) -> Any:
    return links.linked(
        st.date_input, name, None, partial(_date, ends=ends), river.name,
        label=label, min_value=ends[0], max_value=ends[1], format="DD/MM/YYYY",
    )  # fmt: skip


def _date(value: str, ends: tuple[date, date] = (date.min, date.max)) -> date:
    if not ends[0] <= (found := date.fromisoformat(value)) <= ends[1]:
        raise ValueError(value)
    return found


def _written() -> str:
    """The browser knows the months in English only."""
    return "D MMM" if language() == "en" else "DD/MM"


def _slider(found: Outlook, first: date, last: date) -> live.Slider:
    now = min(found.known.on, last)
    totals = replace(found.known, on=last).totals_by_date(found.series)

    def counted_to(value: float) -> date:
        day = _EPOCH + timedelta(round(value / _DAY))
        return max((x for x in totals if x <= day), default=min(totals))

    def frame(value: float) -> Frame:
        question = replace(found.question, on=counted_to(value), start=None, trigger_on=None)
        moved = found if value == held else outlook(found.river, stored_only, question)
        if moved.series != found.series:
            raise NoOutlook("")  # its chart is another one
        return Frame(season_plot(moved), season_numbers(moved))

    def said(value: float, numbers: Sequence[float]) -> live.Words:
        day = counted_to(value)  # a count is a fact, and is never interpolated
        return live.Words(words.large_figures(found.series, day, totals[day], *numbers[1:]))

    low, high, held = ((x - _EPOCH).days * _DAY for x in (first, last, now))
    return live.Slider(_("As known on"), low, high, _DAY, held, frame, said, _EFFORT)
