"""The kinds of slide, and the section that each gives on a river's latest data."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from salmon_core.abundance.answer import abundance, known_stages
from salmon_core.abundance.section import abundance_section
from salmon_core.common.errors import InputError
from salmon_core.decision.answer import Question, decide
from salmon_core.decision.section import decision_section
from salmon_core.dossier.slides import Slide, lost_scenarios
from salmon_core.fitting.jobs.getting import FitNeeded, GetFit, stored_only
from salmon_core.forecast.answer import FishingQuestion, forecast
from salmon_core.forecast.section import forecast_section
from salmon_core.language import N_, _
from salmon_core.language.doubts import Doubt
from salmon_core.lifecycle.answer import Projection, project, scenario_basis
from salmon_core.lifecycle.levers import Scenario
from salmon_core.lifecycle.saved.answer import compare_presets, compare_saved, saved_basis
from salmon_core.lifecycle.saved.records import find_scenario, list_scenarios
from salmon_core.lifecycle.section import (
    comparison_section,
    diagram_section,
    scenario_section,
)
from salmon_core.recruitment.answer import (
    Criterion,
    conservation_limit,
    limit_in_force,
    river_pairs,
)
from salmon_core.recruitment.section import curve_section, limit_section
from salmon_core.recruitment.sensitivity.answer import sensitivity
from salmon_core.recruitment.sensitivity.wording import robustness_sentence
from salmon_core.recruitment.settings import RecruitmentModel
from salmon_core.rivers.schema.river import River
from salmon_core.season.answer import SeasonQuestion, outlook
from salmon_core.season.section import season_section
from salmon_core.section import Section
from salmon_core.status.answer import indicator_basis, river_status
from salmon_core.status.indicators import wording as indicators
from salmon_core.status.section import status_section


@dataclass(frozen=True)
class Topic:
    title: str
    page: str
    ask: Callable[..., Section]  # of a river, its fits and a slide's settings


def _status(river: River, get_fit: GetFit, scheme: str | None = None) -> Section:
    section = status_section(river_status(river, get_fit, scheme))
    with suppress(FitNeeded):  # the verdict needs no life cycle
        if river.settings.indicators and (basis := indicator_basis(river, stored_only)):
            table = indicators.indicator_table(basis)
            numbers = {**section.numbers, indicators.title(): table}
            return replace(
                section, numbers=numbers, details=lambda: [indicators.explanation(), table]
            )
    return section


def _forecast(river: River, get_fit: GetFit, **asked: Any) -> Section:
    return forecast_section(forecast(river, get_fit, question=FishingQuestion(**asked)))


def _season(river: River, get_fit: GetFit, **asked: Any) -> Section:
    for name in ("start", "trigger_on") if "on" not in asked else ():
        if asked.get(name, "9999") < str(date.today()):  # the slide has outlived that day
            del asked[name]
    return season_section(outlook(river, get_fit, SeasonQuestion.of(**asked)))


def _abundance(river: River, _get_fit: GetFit, stage: str = "") -> Section:
    """Of one stage, or of all that are known."""
    stages = [stage] if stage else known_stages(river) or ["adults"]
    first, *others = every = [abundance_section(abundance(river, name)) for name in stages]
    young = [x for name, x in zip(stages[1:], others, strict=True) if name in ("parr", "smolts")]
    return replace(
        first,
        title=first.title if stage else _("Abundance"),
        numbers={title: table for x in every for title, table in x.numbers.items()},
        doubts=[doubt for x in every for doubt in x.doubts],
        details=lambda: [part for x in young for part in (f"{x.answer} {x.gist}", x.chart or "")],
        fits={name: fit for x in every for name, fit in x.fits.items()},
        methods=[text for x in every for text in x.methods],
    )


def _curve(river: River, get_fit: GetFit, model: Mapping[str, Any]) -> Section:
    return curve_section(conservation_limit(river_pairs(river), get_fit, RecruitmentModel(**model)))


def _limit(
    river: River, get_fit: GetFit, model: Mapping[str, Any] | None = None, **criterion: float
) -> Section:
    pairs, asked = river_pairs(river), RecruitmentModel(**model or {})
    section = limit_section(conservation_limit(pairs, get_fit, asked, Criterion(**criterion)))
    with suppress(FitNeeded):
        if not (model or criterion):
            return replace(section, gist=robustness_sentence(sensitivity(pairs, stored_only)))
    return section


def _scenario(river: River, get_fit: GetFit, wide: bool = False, **asked: Any) -> Section:
    return scenario_section(_projection(river, get_fit, **asked), wide)


def _diagram(river: River, get_fit: GetFit, **asked: Any) -> Section:
    return diagram_section(_projection(river, get_fit, **asked))


def _helping(
    river: River,
    get_fit: GetFit,
    levers: Scenario | None = None,
    below: float | None = None,
    saved: str | None = None,
) -> Section:
    """A slide of what helps most, which is now the decision's first question."""
    basis = _projection(river, get_fit, saved=saved).basis
    return decision_section(
        decide(Question.from_settings(basis, levers=levers, limit=below or None))
    )


def _comparison(
    river: River,
    get_fit: GetFit,
    ids: Sequence[str] = (),
    below: float | None = None,
    prices: Scenario | None = None,
) -> Section:
    if not ids:
        choice = decide(Question(basis := scenario_basis(river, get_fit))).choice.option
        return comparison_section(compare_presets(basis, below, choice), river)
    known = {x.id: x for x in list_scenarios(river.name)}
    if not (saved := [known[x] for x in ids if x in known]):
        raise InputError(_("The scenarios of this comparison have been deleted."))
    found = compare_saved(saved, limit_in_force(river, get_fit), below, prices)
    return comparison_section(found, river, saved)


def _decision(river: River, get_fit: GetFit, **asked: Any) -> Section:
    return decision_section(decide(Question.from_settings(scenario_basis(river, get_fit), **asked)))


def _projection(
    river: River,
    get_fit: GetFit,
    levers: Scenario | None = None,
    below: float | None = None,
    saved: str | None = None,
) -> Projection:
    if saved:
        basis = saved_basis(find_scenario(river.name, saved), limit_in_force(river, get_fit))
    else:
        basis = scenario_basis(river, get_fit)
    return project(basis, levers or {}, below=below)


TOPICS = {
    "status": Topic(N_("Status"), "river", _status),
    "season": Topic(N_("This season"), "next_season", _season),
    "forecast": Topic(N_("Forecast"), "next_season", _forecast),
    "abundance": Topic(N_("Abundance"), "abundance", _abundance),
    "curve": Topic(N_("Stock-recruitment"), "conservation_limit", _curve),
    "limit": Topic(N_("Conservation limit"), "conservation_limit", _limit),
    "scenario": Topic(N_("Scenario"), "scenarios", _scenario),
    "diagram": Topic(N_("Scenario"), "scenarios", _diagram),
    "helping": Topic(N_("What helps most?"), "decision", _helping),
    "comparison": Topic(N_("Scenarios"), "scenarios", _comparison),
    "decision": Topic(N_("Decision"), "decision", _decision),
}
_VIEWS = {"scenario": "returns", "diagram": "river", "comparison": "saved"}


def address_of(slide: Slide) -> dict[str, Any]:
    """What its page must be told to show it. Most pages use the names of the settings."""
    settings = dict(slide.settings)
    if slide.kind in ("curve", "limit", "decision"):
        return {name: value for name, value in slide.address.items() if name != "river"}
    if slide.kind in ("season", "forecast"):
        settings["view"] = "now" if slide.kind == "season" else "next"
    if slide.kind == "helping":
        return {**(settings.get("levers") or {}), "limit": settings.get("below")}
    if slide.kind in _VIEWS:
        settings |= settings.pop("levers", None) or {}
        settings |= settings.pop("prices", None) or {}
        settings["compare"] = settings.pop("ids", None) or None
        if slide.kind != "comparison" or settings["compare"]:  # the presets are under "returns"
            settings["view"] = _VIEWS[slide.kind]
    return settings


def section_of(slide: Slide, river: River, get_fit: GetFit) -> Section:
    """One that the data do not allow has no answer, and says why."""
    topic = TOPICS[slide.kind]
    settings, deleted = dict(slide.settings), ""
    if lost := lost_scenarios(slide, river.name):
        deleted = (
            _("Its saved scenario was deleted, so the same levers run on the latest data.")
            if settings.pop("saved", None)
            else _(
                "{count:# scenario|# scenarios} of this comparison {count:was|were} deleted.",
                count=len(lost),
            )
        )
    try:
        section = topic.ask(river, get_fit, **settings)
    except InputError as error:
        return Section(_(topic.title), gist=str(error), note=slide.note)
    return replace(section, note=slide.note, doubts=[Doubt(deleted, "saved"), *section.doubts])
