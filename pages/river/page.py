"""The verdict, next season, what helps most and what to add, each leading to its page."""

from functools import partial

import streamlit as st

from pages.river.sums import show_sums
from pages.shell import links
from pages.shell.navigation import page
from pages.widgets import downloads, results, text
from pages.widgets.ladder import add_year_form, next_step, show_ladder
from pages.widgets.rivers import choose_river
from pages.widgets.slides import add_slide_button
from pages.widgets.waiting import answered
from salmon_core.common.errors import InputError
from salmon_core.common.theme import resized
from salmon_core.fitting.jobs.getting import FitNeeded, stored_only
from salmon_core.forecast import wording as forecast_words
from salmon_core.forecast.answer import forecast
from salmon_core.language import _
from salmon_core.lifecycle.answer import has_scenarios, project, published_only, scenario_basis
from salmon_core.lifecycle.figures import fan_figure
from salmon_core.lifecycle.weighing.wording import helping_sentence
from salmon_core.lifecycle.wording import published_run_sentence, tell_helping
from salmon_core.rivers.schema.river import River
from salmon_core.status import wording as status_words
from salmon_core.status.answer import river_status
from salmon_core.status.figures import years_figure
from salmon_core.status.settings import DEFAULT_SCHEME, SCHEMES

_CHART_HEIGHT = 300


def river_page() -> None:
    river = choose_river("")
    scheme = links.current("scheme", DEFAULT_SCHEME, links.one_of(SCHEMES))  # the Overview's
    links.publish("scheme", scheme, scheme != DEFAULT_SCHEME)
    if (status := answered(partial(river_status, river, scheme=scheme))) is None:
        return
    said, published = status_words.tell(status), published_only(river)
    text.answer(said.answer)
    main, side = st.columns([3, 2], gap="medium")
    with main:
        if status.attainment:
            figure = resized(years_figure(status), _CHART_HEIGHT)
            with results.chart(figure, "status", said.answer):
                add_slide_button(river.name, "status", scheme=scheme)
        elif published:
            text.paragraph(sentence := published_run_sentence(published))
            results.chart(
                fan_figure(project(published, {}), height=_CHART_HEIGHT), "runs", sentence
            )
        text.warnings(said.warnings)
        with st.container(border=True, gap="xsmall"):
            st.markdown(f"**{_('What data to add')}**")
            text.paragraph(next_step(status))
            with results.button_row():
                _link("data", river, _("Add data"))
                _link("abundance", river)
                _link("conservation_limit", river)
    with side:
        for title, show in ((_("Next season"), _next_season), (_("What helps most?"), _helping)):
            with st.container(border=True, gap="xsmall"):
                st.markdown(f"**{title}**")
                show(river)
        downloads.report_buttons(river)
    show_sums(status)
    text.caption(*said.notes)
    text.subheading(_("Add this year's figures"))
    add_year_form(river)
    text.subheading(_("What this river's data allow"))
    show_ladder(river)


def _next_season(river: River) -> None:
    try:
        found = forecast(river, stored_only)
    except InputError as error:
        text.paragraph(str(error))
        return
    text.paragraph(forecast_words.run_sentence(found), forecast_words.spare_sentence(found))
    text.caption(*forecast_words.forecast_warnings(found))
    _link("next_season", river, _("The forecast, and the fishing rules"))


def _helping(river: River) -> None:
    if not has_scenarios(river):
        text.paragraph(_("Ranking stocking and dams takes counts of juveniles."))
        return
    try:
        found = project(scenario_basis(river, stored_only), {})
    except FitNeeded:
        _link("scenarios", river, _("Fit the life cycle, and rank the actions"), view="helps")
        return
    doubts = len(tell_helping(found).warnings) + (found.basis.converged is False)
    text.paragraph(helping_sentence(found.actions))
    text.caption(_("Read its warnings before deciding.") if doubts else "")
    with results.button_row():
        _link("scenarios", river, _("Actions"), view="helps")
        _link("scenarios", river, _("Levers"), view="returns")
        _link("decision", river)


def _link(name: str, river: River, label: str | None = None, **more: str) -> None:
    st.page_link(page(name), label=label, query_params={"river": river.name, **more})
