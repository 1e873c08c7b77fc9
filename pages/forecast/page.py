"""How many fish will come, and how many the river can spare."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial

import streamlit as st

from pages.forecast.this_season import this_season
from pages.shell import links
from pages.shell.navigation import fragment
from pages.widgets import live, results, sections, text
from pages.widgets.ladder import correct_fishing_form
from pages.widgets.numbers import number_field
from pages.widgets.published import lead_to_published
from pages.widgets.rivers import choose_river
from pages.widgets.slides import add_slide_button
from pages.widgets.waiting import answered
from salmon_core.common.frames import Frame
from salmon_core.forecast import wording as words
from salmon_core.forecast.answer import FishingQuestion, Forecast, forecast
from salmon_core.forecast.figures import record_figure, run_plot
from salmon_core.forecast.section import fishing_numbers, forecast_section
from salmon_core.language import _
from salmon_core.season.answer import open_season

_CHART_HEIGHT = 340
_RISKS, _RATES, _STEP = (0.01, 0.75), (0.0, 0.95), 0.01
_VIEW_OF = {"on": "now", "season": "now", "catch_rate": "next"}  # for a link that names no view


def next_season() -> None:
    river = choose_river(_("Season"))
    if lead_to_published(river):
        return
    views = {"now": _("This season"), "next": _("Before the season")}
    linked = [view for name, view in _VIEW_OF.items() if name in st.query_params]
    if linked and not links.current("view", "", links.one_of(views), river.name):
        links.remember("view", linked[0], river.name)
    first = "now" if open_season(river) else "next"
    if links.view(views, scope=river.name, default=first) == "now":
        fragment(this_season)(river)
    elif found := answered(partial(forecast, river)):
        fragment(_show)(found)


def _show(found: Forecast) -> None:
    top = st.container()
    main, side = st.columns([3, 1], gap="medium") if found.seasons else (st.container(), None)
    if side:
        with side:
            found = replace(found, question=_choose_fishing(found))
    section = forecast_section(found)
    with top:
        text.answer(section.answer)
    with main, sections.body(section, "run", _CHART_HEIGHT):
        add_slide_button(found.river.name, "forecast", **asdict(found.question))
    text.paragraph(section.gist)
    sections.table(section)
    if found.seasons:
        correct_fishing_form(found.river.as_stored, list(found.today.fishing.by_age))
    sections.folds(section, found.river.name, "forecast")
    if sentence := words.record_sentence(found):
        with (folded := results.fold(_("How good has this forecast been here?"), "record")):
            if folded.open:
                text.paragraph(sentence)
                results.chart(record_figure(found), "record", sentence)
    live.follow("run", _sliders(found) if found.seasons else [])


def _sliders(found: Forecast) -> list[live.Slider]:
    def frame(name: str, value: float) -> Frame:
        moved = replace(found, question=replace(found.question, **{name: value}))
        return Frame(
            run_plot(moved), fishing_numbers(moved), [moved.run_to_plan_on, moved.run_needed or 0]
        )

    def said(_value: float, numbers: Sequence[float]) -> live.Words:
        return live.Words(words.large_figures(found, *numbers))

    return [
        live.Slider(label, *ends, _STEP, now, partial(frame, name), said)
        for name, label, ends, now in (
            ("risk", _("Accepted risk"), _RISKS, found.question.risk),
            ("catch_rate", _("Share of the run caught"), _RATES, found.fishing.catch_rate),
        )
    ]


def _choose_fishing(found: Forecast) -> FishingQuestion:
    river, today = found.river.name, min(found.today.fishing.catch_rate, _RATES[1])
    hint = _("The chance of missing the limit that you accept.")
    risk = links.share(
        "risk", _("Accepted risk"), FishingQuestion.risk, *_RISKS, step=_STEP, help=hint,
        scope="season",
    )  # fmt: skip
    rate = links.share(
        "catch_rate", _("Share of the run caught"), today, *_RATES, step=_STEP, scope=river
    )
    quota = links.linked(
        number_field, "quota", None, links.between(0, 10**9), river,
        label=_("Quota, in fish killed"), min_value=0, placeholder=_("the spare catch"),
    )  # fmt: skip
    return FishingQuestion(risk, None if rate == today else rate, quota)
