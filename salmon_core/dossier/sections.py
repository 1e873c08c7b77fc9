"""What a river's report says."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import pandas as pd
import plotly.graph_objects as go

from salmon_core.abundance import wording as abundance_words
from salmon_core.abundance.answer import abundance, fitted_surveys, known_stages
from salmon_core.abundance.figures import abundance_figure
from salmon_core.abundance.provenance import (
    convergence_details,
    convergence_warnings,
    provenance,
    river_warnings,
    series_provenance,
)
from salmon_core.abundance.surveys.wording import survey_warnings
from salmon_core.common.errors import InputError, SalarError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.getting import FitNeeded, GetFit, stored_only
from salmon_core.forecast import wording as forecast_words
from salmon_core.forecast.answer import forecast
from salmon_core.forecast.figures import run_figure
from salmon_core.language import _, labels
from salmon_core.language.labels import label
from salmon_core.lifecycle import wording as scenarios
from salmon_core.lifecycle.answer import Basis, scenario_basis
from salmon_core.lifecycle.figures import compared_returns_figure, compared_risk_figure
from salmon_core.lifecycle.levers import Scenario
from salmon_core.lifecycle.saved import wording as comparison
from salmon_core.lifecycle.saved.answer import (
    compare_presets,
    compare_saved,
    saved_basis,
)
from salmon_core.lifecycle.saved.records import SavedScenario
from salmon_core.recruitment import wording as recruitment
from salmon_core.recruitment.answer import conservation_limit, limit_in_force, river_pairs
from salmon_core.recruitment.figures import curve_figure, risk_figure
from salmon_core.recruitment.sensitivity import wording as sensitivity_words
from salmon_core.recruitment.sensitivity.answer import sensitivity
from salmon_core.recruitment.wording import adopted_sentence
from salmon_core.rivers.schema.river import River
from salmon_core.status import wording as status_words
from salmon_core.status.answer import indicator_basis, river_status
from salmon_core.status.figures import years_figure
from salmon_core.status.indicators import wording as indicators


@dataclass
class Section:
    title: str
    answer: str = ""
    warnings: list[str] = field(default_factory=list)
    parts: list[str | go.Figure | pd.DataFrame] = field(default_factory=list)  # as shown, in order
    numbers: dict[str, pd.DataFrame] = field(default_factory=dict)  # sheets of the workbook
    fits: dict[str, Fit] = field(default_factory=dict)
    methods: list[str] = field(default_factory=list)


def river_sections(
    river: River, saved: Sequence[SavedScenario], get_fit: GetFit, below: float | None = None
) -> list[Section]:
    """A section that the data do not allow says what it needs."""
    writers: dict[str, Callable[[Section], None]] = {
        _("Status"): partial(_status, river, get_fit),
        _("Forecast"): partial(_forecast, river, get_fit),
        _("Abundance"): partial(_abundance, river),
        _("Conservation limit"): partial(_limit, river, get_fit),
        _("Scenarios"): partial(_scenarios, river, get_fit, saved, below),
    }
    sections = [Section(title) for title in writers]
    for section in sections:
        try:
            writers[section.title](section)
        except InputError as error:
            section.parts.append(str(error))
    return [*sections, _methods(river, sections)]


def _status(river: River, get_fit: GetFit, section: Section) -> None:
    status = river_status(river, get_fit)
    words = status_words.tell(status)
    section.answer, section.warnings = words.answer, [*river_warnings(river, None), *words.warnings]
    section.parts += [" ".join(words.notes)]
    if status.attainment:
        section.parts += [years_figure(status)]
        section.numbers[_("Status")] = status.years.reset_index()
    if (basis := indicator_basis(river, get_fit)) is None:
        return
    section.warnings += convergence_warnings(basis.fit.convergence) if basis.fit else []
    cells = indicators.indicator_cells(basis.indicators)
    table = section.numbers[indicators.title()] = pd.DataFrame(
        cells.items(), columns=[indicators.title(), _("Result")]
    )
    section.parts += [indicators.explanation(), table]


def _abundance(river: River, section: Section) -> None:
    for name, survey in fitted_surveys(river).items():
        section.fits[label(labels.STAGES, name)] = survey.fit
        section.warnings += survey_warnings(survey)
    for stage in known_stages(river) or ["adults"]:
        found = abundance(river, stage)
        table = section.numbers[label(labels.STAGES, stage)] = found.table
        sentence = abundance_words.abundance_sentence(river.name, stage, table)
        section.answer = section.answer or sentence
        if stage in ("adults", "parr", "smolts"):
            trend = abundance_words.trend_sentence(found.trend)
            opening = "" if sentence == section.answer else sentence
            section.parts += [
                f"{opening} {trend}",
                abundance_figure(table, stage),
                series_provenance(river, stage),
            ]
    section.methods.append(
        _(
            "Abundance: medians with 95% intervals. Counts are fitted with the hierarchical "
            "models of Servanty & Prévost (2016); estimates on file are shown as given."
        )
    )


def _forecast(river: River, get_fit: GetFit, section: Section) -> None:
    found = forecast(river, get_fit)
    words = forecast_words.tell(found)
    section.answer, section.warnings = words.answer, list(words.warnings)
    section.parts += [run_figure(found), " ".join(words.notes)]
    section.parts += [forecast_words.rules_table(found)] if found.rules else []
    section.numbers[section.title] = found.yearly.reset_index()
    section.methods.append(
        _(
            "Forecast: each stage of a cohort is predicted from the stage before, around a level "
            "that drifts from year to year."
        )
    )


def _limit(river: River, get_fit: GetFit, section: Section) -> None:
    found = conservation_limit(river_pairs(river), get_fit)
    pairs, words = found.pairs, recruitment.tell(found)
    section.fits[section.title], section.answer = found.fit, words.answer
    section.warnings = [*convergence_warnings(found.fit.convergence), *words.warnings]
    robustness = _(
        "A fitted limit depends strongly on the model, and no other model was tried here."
    )
    with suppress(FitNeeded):
        robustness = sensitivity_words.robustness_sentence(sensitivity(pairs, stored_only))
    section.parts += [
        *words.notes,
        adopted_sentence(river),
        robustness,
        risk_figure(found),
        curve_figure(pairs, found.posterior),
        " ".join(recruitment.pairs_remarks(pairs)),
    ]
    section.numbers[_("Stock-recruitment")] = pd.DataFrame(
        {"year": pairs.years, "stock": pairs.stock, "recruits": pairs.recruits}
    )
    if (stock := found.limit.stock) and not found.limit.extrapolated:
        section.numbers[section.title] = found.yearly.reset_index().assign(conservation_limit=stock)
    method = _(
        "Limit: the risk diagram of Flais (2022). Recruitment is low under half of its maximum. "
        "Model: {model}.",
        model=recruitment.model_name(found.asked),
    )
    section.methods.append(f"{method} {recruitment.prior_sentence(pairs, found.asked)}")


def _scenarios(
    river: River,
    get_fit: GetFit,
    saved: Sequence[SavedScenario],
    below: float | None,
    section: Section,
) -> None:
    if saved:
        found, described = (
            compare_saved(saved, limit_in_force(river, get_fit), below),
            _saved(river, saved, section),
        )
    else:
        basis = scenario_basis(river, get_fit)
        found, described = compare_presets(basis, below), _presets(basis, section)
    futures, below = found.futures, found.below
    section.answer = comparison.comparison_sentence(futures)
    section.parts = [
        scenarios.threshold_sentence(found.limit, found.against_the_limit),
        comparison.comparison_table(futures, below),
        compared_returns_figure(futures),
        compared_risk_figure(futures, below),
        *described,
    ]
    risk = comparison.risk_title(below)
    section.numbers[section.title] = found.yearly.rename(columns={"p_below": risk})


def _saved(river: River, saved: Sequence[SavedScenario], section: Section) -> list[str]:
    section.warnings = comparison.saved_warnings(saved, river.version)
    for scenario in saved:
        with suppress(SalarError):
            _add_method(saved_basis(scenario), scenario.recipe.levers, section)
    return [f"{x.name} – {comparison.saved_description(x)}" for x in saved]


def _presets(basis: Basis, section: Section) -> list[str]:
    model = basis.model
    chosen: dict[str, Scenario] = {_("Today's management"): {}, **model.presets()}
    section.warnings = convergence_warnings(basis.fit.convergence) if basis.fit else []
    section.warnings += scenarios.basis_warnings(basis)
    section.warnings += dict.fromkeys(
        text for x in chosen.values() for text in scenarios.scenario_warnings(model, x)
    )
    _add_method(basis, {}, section)
    return [
        f"{name} – {comparison.levers_text(model.levers(), x)}." for name, x in chosen.items() if x
    ]


def _add_method(basis: Basis, scenario: Scenario, section: Section) -> None:
    method = _(
        "Scenarios: 10,000 futures of the life cycle of Legrand & Prévost (2015) or Brun (2011), "
        "with the same random numbers for each."
    )
    section.methods += [
        method,
        scenarios.basis_sentence(basis),
        *basis.model.remarks(scenario),
    ]
    if basis.fit:
        section.fits[_("Life cycle, data version {version}", version=basis.river.version)] = (
            basis.fit
        )


def _methods(river: River, sections: Sequence[Section]) -> Section:
    fits = pd.DataFrame(
        {
            _("Fit"): f"{name} ({fit.key[:8]})",
            _("Converged"): _("yes") if fit.convergence.converged else _("no"),
            _("Convergence"): convergence_details(fit.convergence),
        }
        for section in sections
        for name, fit in section.fits.items()
    )
    methods = (" ".join(dict.fromkeys(section.methods)) for section in sections)
    found = Section(
        _("Methods, sources and convergence"), parts=[*methods, provenance(river, "", None)]
    )
    if len(fits):
        found.parts.append(fits)
        found.numbers[_("Convergence")] = fits
    return found
