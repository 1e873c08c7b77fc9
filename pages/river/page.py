"""The verdict, next season, what helps most and what to add, each leading to its page."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.river.sums import show_sums
from pages.shell import links
from pages.shell.navigation import page
from pages.widgets import downloads, results, sections, text
from pages.widgets.ladder import add_year_form, next_step, settings_form, show_ladder
from pages.widgets.rivers import choose_river
from pages.widgets.slides import add_slide_button
from pages.widgets.waiting import answered
from salmon_core.common.errors import InputError
from salmon_core.decision.answer import Question, decide
from salmon_core.decision.wording import headline
from salmon_core.fitting.jobs.getting import FitNeeded, stored_only
from salmon_core.forecast import wording as forecast_words
from salmon_core.forecast.answer import forecast
from salmon_core.language import _
from salmon_core.lifecycle.answer import project, published_only, scenario_basis
from salmon_core.lifecycle.figures import fan_figure
from salmon_core.lifecycle.past.wording import published_run_sentence
from salmon_core.rivers.schema.river import River
from salmon_core.season.answer import current_outlook
from salmon_core.season.section import season_section
from salmon_core.status.answer import indicator_basis, river_status
from salmon_core.status.indicators import wording as indicators
from salmon_core.status.rounds.answer import closed_entry
from salmon_core.status.rounds.wording import adopted_sentence
from salmon_core.status.section import status_section

_CHART_HEIGHT = 300


def river_page() -> None:
    river, scheme = choose_river(""), downloads.chosen_scheme()
    links.publish("scheme", scheme, bool(scheme))
    if (status := answered(partial(river_status, river, scheme=scheme))) is None:
        return
    section = status_section(status)
    if not status.attainment and (published := published_only(river)):
        draw = partial(fan_figure, project(published, {}))
        section = replace(section, answer=published_run_sentence(published), draw=draw)
    text.answer(section.answer)
    main, side = st.columns([3, 2], gap="medium")
    with main:
        with sections.body(section, "status", _CHART_HEIGHT):
            if status.attainment:
                add_slide_button(river.name, "status", scheme=scheme)
        text.caption(section.gist)
    with side:
        for name, title, line, more in (
            ("overview", _("Yearly round"), _adopted(river), {}),
            ("next_season", _("Season"), _next_season(river), {}),
            ("decision", _("What helps most"), _helping(river), {}),
            ("data", _("Add data"), next_step(status), {"view": "import"}),
        ):
            if line:
                with st.container(border=True, gap="xxsmall"):
                    _link(name, river, f"**{title}**", **more)
                    text.paragraph(line)
        downloads.report_buttons(river)
    settings_form(status)
    with st.expander(_("Add this year's figures"), key="year_form"):
        add_year_form(river)
    show_sums(status)
    sections.folds(section, river.name, "status")
    with st.expander(_("What this river's data allow")):
        show_ladder(status)
    if river.settings.indicators:
        _indicators(river)


def _adopted(river: River) -> str:
    closed = closed_entry(river.name)
    return adopted_sentence(*closed, with_reason=False) if closed else ""


def _next_season(river: River) -> str:
    """Nothing for a season that is over: the next step is then to add the later years."""
    if now := current_outlook(river, stored_only):
        section = season_section(now)
        return " ".join([section.answer, *[f"({section.stamp})"] * bool(section.stamp)])
    try:
        found = forecast(river, stored_only)
    except InputError:
        return ""
    if found.is_past:
        return ""
    spare = forecast_words.spare_sentence(found) if found.seasons else ""
    return f"{forecast_words.run_sentence(found)} {spare}"


def _helping(river: River) -> str:
    try:
        return headline(decide(Question(scenario_basis(river, stored_only))))
    except FitNeeded:
        return _("Fit the life cycle, and rank the actions")
    except InputError:
        return ""


def _indicators(river: River) -> None:
    with (folded := results.fold(indicators.title(), "indicators")):
        if folded.open and (basis := answered(partial(indicator_basis, river))):
            text.table(indicators.indicator_table(basis))
            text.caption(indicators.explanation())


def _link(name: str, river: River, label: str | None = None, **more: str) -> None:
    st.page_link(page(name), label=label, query_params={"river": river.name, **more})
