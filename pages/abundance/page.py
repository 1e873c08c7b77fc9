"""How many fish there are."""

import streamlit as st

from pages.abundance import derived, surveys
from pages.shell import links
from pages.widgets import results, text
from pages.widgets.rivers import choose_river
from salmon_core.abundance import wording as words
from salmon_core.abundance.estimates import STAGES, require_stage, stage_series, stage_table
from salmon_core.abundance.figures import abundance_figure
from salmon_core.abundance.fitted import SURVEY_OF, SURVEYS, survey_fits, survey_job
from salmon_core.abundance.provenance import convergence_warnings, series_provenance
from salmon_core.abundance.rates import recent_trend
from salmon_core.abundance.survey_wording import survey_warnings
from salmon_core.common.errors import InputError
from salmon_core.language import _, labels
from salmon_core.language.labels import label
from salmon_core.rivers.schema.river import River


def abundance() -> None:
    river = choose_river(_("Abundance"))
    for survey in SURVEYS:
        try:
            survey_job(river, survey)
        except InputError as error:
            text.warnings([f"{label(labels.STAGES, survey)} – {error}"])
    view = links.view(
        {"numbers": _("Numbers"), "spawning": _("Eggs and fishing"), "sea": _("Life at sea")}
    )
    {"numbers": _numbers, "spawning": derived.show_spawning, "sea": derived.show_sea_life}[view](
        river
    )


def _numbers(river: River) -> None:
    fits = survey_fits(river)
    stages = {s: label(labels.STAGES, s) for s in STAGES if s in fits or len(stage_table(river, s))}
    stage = next(iter(stages), "adults")
    if stages:
        stage = links.choice(
            "stage",
            _("Life stage"),
            stages,
            stage,
            st.pills,
            required=True,
            label_visibility="collapsed",
        )
    survey = SURVEY_OF[stage]
    if fit := fits.get(survey):
        text.warnings(
            [*convergence_warnings(fit.convergence), *survey_warnings(river, survey, fit)]
        )
    if len(stage_table(river, stage)) or survey not in fits:
        _series(river, stage)
    if fit:
        surveys.show_comparison(river, stage, fit)
        surveys.show_capture(river, survey, fit)
        surveys.show_check(fit)


def _series(river: River, stage: str) -> None:
    table = require_stage(river, stage)
    sentence = words.abundance_sentence(river.name, stage, table)
    text.answer(sentence)
    text.paragraph(words.trend_sentence(recent_trend(stage_series(river, stage))))
    results.chart(abundance_figure(table, stage), "abundance", sentence)
    rebuilt = _(
        "Totals of the two sea ages, and intervals published at another level, are rebuilt from "
        "the published quantiles."
    )
    text.caption(
        _("Medians with their 95% intervals."),
        series_provenance(river, stage),
        rebuilt if (table["basis"] == "rebuilt").any() else "",
    )
    results.folded_table(table, river.name, stage)
