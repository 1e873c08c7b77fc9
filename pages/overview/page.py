"""The rivers at a glance."""

from contextlib import suppress
from functools import partial

import pandas as pd
import streamlit as st

from pages.shell.navigation import page
from pages.widgets import downloads, results, text
from pages.widgets.waiting import answered
from salmon_core.abundance import wording as words
from salmon_core.abundance.answer import with_surveys
from salmon_core.abundance.provenance import river_warnings
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.language import _, labels
from salmon_core.language.labels import label
from salmon_core.lifecycle.answer import has_scenarios, scenario_basis
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import all_rivers
from salmon_core.status.answer import RiverStatus, river_status
from salmon_core.status.figures import attainment_figure
from salmon_core.status.indicators.wording import explanation, indicator_cells, title
from salmon_core.status.wording import VERDICTS, overview_sentence, tell

_CARDS_IN_A_ROW = 3


def overview() -> None:
    text.heading(_("Overview"))
    asked = (answered(partial(river_status, with_surveys(river))) for river in all_rivers())
    statuses = [status for status in asked if status]
    sentence = overview_sentence(statuses)
    text.answer(sentence)
    if any(status.attainment for status in statuses):
        results.chart(attainment_figure(statuses), "attainment", sentence)
        text.caption(
            _(
                "Each limit was set in its own way, so rivers cannot be ranked on this "
                "chart. The intervals leave out the uncertainty of fecundity and sex ratio."
            )
        )
    for first in range(0, len(statuses), _CARDS_IN_A_ROW):
        for column, status in zip(st.columns(_CARDS_IN_A_ROW), statuses[first:], strict=False):
            with column, st.container(border=True, height="stretch"):
                _card(status)
    _indicators([status.river for status in statuses if has_scenarios(status.river)])


def _indicators(rivers: list[River]) -> None:
    """From stored fits only: the Overview never makes anyone wait."""
    text.subheading(title())
    rows, waiting = [], []
    for river in rivers:
        with suppress(InputError):
            basis = answered(partial(scenario_basis, river), lambda job: stored_fit(job.key))
            if basis is None or basis.converged is False:
                waiting.append(river.name)
            else:
                rows.append({_("River"): river.name, **indicator_cells(basis.indicators)})
    text.table(pd.DataFrame(rows))
    unfitted = _(
        "No converged fit of the latest data yet for: {rivers}. Open their scenarios.",
        rivers=", ".join(waiting),
    )
    text.caption(explanation(), unfitted if waiting else "")


def _card(status: RiverStatus) -> None:
    river, settings = status.river, status.river.settings
    said = tell(status)
    text.subheading(river.name)
    st.markdown(f"**{_(VERDICTS[status.verdict])}**")
    text.paragraph(said.answer)
    if status.abundance:
        stage, latest = label(labels.STAGES, status.stage), status.abundance
        heading = _("{stage} in {year}", stage=stage, year=latest.year)
        _figure(heading, latest.summary["median"], words.interval(latest.summary))
        text.paragraph(words.trend_sentence(status.trend))
    elif settings.recent_adults:
        years = (settings.recent_first_year, settings.recent_last_year)
        heading = _("Adults a year, {years}", years="–".join(str(year) for year in years if year))
        _figure(heading, settings.recent_adults, _("a published mean, with no yearly series"))
    text.warnings([*river_warnings(river, None), *said.warnings])
    text.caption(*said.notes)
    with st.container(horizontal=True):
        for name, available in (
            ("abundance", status.abundance),
            ("conservation_limit", status.attainment),
            ("scenarios", has_scenarios(river)),
        ):
            if available:
                st.page_link(page(name), query_params={"river": river.name})
    downloads.report_buttons(river)


def _figure(title: str, value: float, detail: str) -> None:
    st.metric(title, words.amount(value), detail, delta_color="off", delta_arrow="off")
