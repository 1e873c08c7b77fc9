"""The sections on what a river has had, and what it will have next season."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import pandas as pd

from salmon_core.abundance import wording as abundance_words
from salmon_core.abundance.answer import abundance, fitted_surveys, known_stages
from salmon_core.abundance.figures import abundance_figure
from salmon_core.abundance.provenance import river_warnings, series_provenance
from salmon_core.abundance.surveys.wording import survey_warnings
from salmon_core.dossier.section import Section
from salmon_core.fitting.jobs.getting import FitNeeded, GetFit, stored_only
from salmon_core.forecast import wording as forecast_words
from salmon_core.forecast.answer import FishingQuestion, forecast
from salmon_core.forecast.figures import run_figure
from salmon_core.language import _, labels, percent
from salmon_core.language.labels import label
from salmon_core.ledger.wording import evidence_sentence
from salmon_core.recruitment import wording as recruitment
from salmon_core.recruitment.answer import Criterion, conservation_limit, river_pairs
from salmon_core.recruitment.diagnostics.wording import data_warnings
from salmon_core.recruitment.figures import curve_figure, risk_figure
from salmon_core.recruitment.sensitivity.answer import sensitivity
from salmon_core.recruitment.sensitivity.wording import robustness_sentence
from salmon_core.recruitment.settings import RecruitmentModel
from salmon_core.rivers.schema.river import River
from salmon_core.status import wording as status_words
from salmon_core.status.answer import indicator_basis, river_status
from salmon_core.status.figures import years_figure
from salmon_core.status.indicators import wording as indicators
from salmon_core.status.settings import DEFAULT_SCHEME


def status(section: Section, river: River, get_fit: GetFit, scheme: str = DEFAULT_SCHEME) -> None:
    found = river_status(river, get_fit, scheme)
    section.warnings += river_warnings(river, None)
    gist = (
        recruitment.in_force_sentence(found.limit) if found.limit else "",
        evidence_sentence(river),
        status_words.uncertainty_sentence(found),
    )
    section.gist = " ".join(filter(None, gist))
    section.say(status_words.tell(found))
    if found.attainment:
        section.figure = years_figure(found)
        section.numbers[_("Status")] = found.years.reset_index()
    with suppress(FitNeeded):  # the verdict needs no life cycle
        if basis := indicator_basis(river, stored_only):
            section.rests_on(life_cycle_name(river), basis.fit)
            cells, title = indicators.indicator_cells(basis.indicators), indicators.title()
            section.numbers[title] = pd.DataFrame(cells.items(), columns=[title, _("Result")])
            section.parts += [indicators.explanation(), section.numbers[title]]


def life_cycle_name(river: River) -> str:
    return _("Life cycle, data version {version}", version=river.version)


def next_season(section: Section, river: River, get_fit: GetFit, **asked: Any) -> None:
    found = forecast(river, get_fit, question=FishingQuestion(**asked))
    section.gist = "" if found.closure_falls_short else forecast_words.catch_sentence(found)
    if not found.fishing.catch_rate:  # or the table's zeros would pass for a finding
        section.gist = f"{section.gist} {forecast_words.fishing_sentence(found)}".strip()
    section.say(forecast_words.tell(found))
    section.figure = run_figure(found)
    section.table = (
        forecast_words.rules_table(found) if found.rules and found.fishing.catch_rate else None
    )
    section.numbers[_("Forecast")] = found.yearly.reset_index()
    section.methods.append(
        _(
            "Forecast: each stage of a cohort is predicted from the stage before, around a level "
            "that drifts from year to year."
        )
    )


def numbers(section: Section, river: River, _get_fit: GetFit, stage: str = "") -> None:
    """Of one stage, or of all that are known."""
    for name, survey in fitted_surveys(river).items():
        section.rests_on(label(labels.STAGES, name), survey.fit)
        section.warnings += survey_warnings(survey)
    for name in [stage] if stage else known_stages(river) or ["adults"]:
        found = abundance(river, name)
        table = section.numbers[label(labels.STAGES, name)] = found.table
        sentence = abundance_words.abundance_sentence(river.name, name, table)
        trend, figure = abundance_words.trend_sentence(found.trend), abundance_figure(table, name)
        if not section.answer:
            section.answer, section.gist, section.figure = sentence, trend, figure
            section.parts.append(series_provenance(river, name))
        elif name in ("parr", "smolts"):
            section.parts += [f"{sentence} {trend} {series_provenance(river, name)}", figure]
    if worked_out := evidence_sentence(river):
        method = _(
            "A catch or a count is divided by the share of the fish that it holds, which is drawn "
            "from its range. The intervals also allow for the chance in which fish are seen."
        )
        section.methods.append(f"{worked_out} {method}")
    if section.fits or not worked_out:
        section.methods.append(
            _(
                "Abundance: medians with 95% intervals. Counts are fitted with the hierarchical "
                "models of Servanty & Prévost (2016); estimates on file are shown as given."
            )
        )


def curve(section: Section, river: River, get_fit: GetFit, model: Mapping[str, Any]) -> None:
    found = conservation_limit(river_pairs(river), get_fit, RecruitmentModel(**model))
    section.rests_on(_("Stock-recruitment"), found.fit)
    section.answer = recruitment.capacity_sentence(found)
    section.figure = curve_figure(found.pairs, found.posterior)
    section.warnings += data_warnings(found)
    section.parts.append(recruitment.pairs_provenance(river, found.pairs))
    section.methods.append(recruitment.prior_sentence(found.pairs, found.asked))


def limit(
    section: Section,
    river: River,
    get_fit: GetFit,
    model: Mapping[str, Any] | None = None,
    **criterion: float,
) -> None:
    pairs, asked = river_pairs(river), RecruitmentModel(**model or {})
    found = conservation_limit(pairs, get_fit, asked, Criterion(**criterion))
    section.rests_on(_("Stock-recruitment"), found.fit)
    section.say(recruitment.tell(found))
    section.figure = risk_figure(found)
    section.numbers[_("Stock-recruitment")] = pd.DataFrame(
        {"year": pairs.years, "stock": pairs.stock, "recruits": pairs.recruits}
    )
    if (stock := found.limit.stock) and not found.limit.extrapolated:
        section.numbers[section.title] = found.yearly.reset_index().assign(conservation_limit=stock)
        try:
            robustness = robustness_sentence(sensitivity(pairs, stored_only))
        except FitNeeded:
            robustness = _(
                "A fitted limit depends strongly on the model, and no other model was tried here."
            )
        section.parts += [] if model or criterion else [robustness]
    section.parts += [
        recruitment.adopted_sentence(river),
        " ".join([recruitment.capacity_sentence(found), *recruitment.pairs_remarks(pairs)]),
        curve_figure(pairs, found.posterior),
    ]
    method = _(
        "Limit: the risk diagram of Flais (2022). Recruitment is low under {share} of its maximum. "
        "Model: {model}.",
        share=percent(found.criterion.threshold),
        model=recruitment.model_name(asked),
    )
    section.methods.append(f"{method} {recruitment.prior_sentence(pairs, asked)}")
