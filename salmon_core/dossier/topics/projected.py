"""The sections on what happens if we act."""

from collections.abc import Sequence
from typing import Any

from salmon_core.common.errors import InputError
from salmon_core.decision import wording as decision_words
from salmon_core.decision.answer import Question, decide
from salmon_core.decision.figures import trade_off_figure
from salmon_core.dossier.section import Section
from salmon_core.dossier.topics.observed import life_cycle_name
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.language import _
from salmon_core.lifecycle import figures
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.answer import Basis, Projection, project, scenario_basis
from salmon_core.lifecycle.diagram.figures import river_figure
from salmon_core.lifecycle.levers import Scenario
from salmon_core.lifecycle.saved import wording as compared
from salmon_core.lifecycle.saved.answer import compare_presets, compare_saved, saved_basis
from salmon_core.lifecycle.saved.records import find_scenario, list_scenarios
from salmon_core.lifecycle.weighing import wording as weighing
from salmon_core.recruitment.answer import limit_in_force
from salmon_core.rivers.schema.river import River


def scenario(
    section: Section, river: River, get_fit: GetFit, wide: bool = False, **asked: Any
) -> None:
    section.figure = figures.fan_figure(_projection(section, river, get_fit, **asked), wide)


def diagram(section: Section, river: River, get_fit: GetFit, **asked: Any) -> None:
    section.figure = river_figure(*_projection(section, river, get_fit, **asked).reaches)


def helping(
    section: Section,
    river: River,
    get_fit: GetFit,
    levers: Scenario | None = None,
    below: float | None = None,
    saved: str | None = None,
) -> None:
    found = project(_basis(river, get_fit, saved), levers or {}, below=below)
    _rests_on(section, found.basis, found.usual)
    section.say(words.tell_helping(found))
    if found.actions:
        section.figure = figures.helping_figure(found.actions)
        section.parts.insert(0, weighing.helping_table(found.actions))


def comparison(
    section: Section,
    river: River,
    get_fit: GetFit,
    ids: Sequence[str] = (),
    below: float | None = None,
    prices: Scenario | None = None,
) -> None:
    """Of saved scenarios; without any, of the river's presets."""
    if ids:
        known = {x.id: x for x in list_scenarios(river.name)}
        if not (saved := [known[x] for x in ids if x in known]):
            raise InputError(_("The scenarios of this comparison have been deleted."))
        found = compare_saved(saved, limit_in_force(river, get_fit), below, prices)
        section.warnings += compared.saved_warnings(saved, river.version)
        described = [f"{x.name} – {compared.saved_description(x)}" for x in saved]
    else:
        found, described = compare_presets(scenario_basis(river, get_fit), below), []
        for projection in found.projections.values():
            section.warnings += words.projection_warnings(projection)
    for projection in found.projections.values():
        _rests_on(section, projection.basis, projection.usual if ids else {})
    section.say(compared.tell(found))
    section.figure = figures.compared_returns_figure(found.futures, found.threshold)
    section.table = compared.comparison_table(found)
    section.parts += [figures.compared_risk_figure(found.futures, found.threshold), *described]
    risk = words.risk_title(found.threshold)
    section.numbers[_("Scenarios")] = found.yearly.rename(columns={"p_below": risk})


def decision(section: Section, river: River, get_fit: GetFit, **asked: Any) -> None:
    found = decide(question := Question.from_settings(scenario_basis(river, get_fit), **asked))
    _rests_on(section, question.basis, dict(question.common))
    section.gist = " ".join(
        [decision_words.stocking_sentence(found), decision_words.short_list_sentence(found)]
    ).strip()
    section.say(decision_words.tell(found))
    section.table = decision_words.option_table(found)
    section.parts.append(trade_off_figure(found))
    section.numbers[_("Decision")] = decision_words.option_numbers(found)
    section.methods.append(
        _(
            "Decision: after Brun (2011), the option whose largest regret is smallest, over every "
            "view from an angler's to a conservationist's."
        )
    )


def _projection(
    section: Section,
    river: River,
    get_fit: GetFit,
    levers: Scenario,
    below: float | None = None,
    saved: str | None = None,
) -> Projection:
    basis = _basis(river, get_fit, saved)
    found = project(basis, levers, below=below)
    _rests_on(section, basis, found.scenario)
    section.title = compared.levers_text(basis.model.levers(), found.scenario)
    section.gist = words.risk_sentence(found)
    section.say(words.tell(found))
    section.numbers[_("Scenario")] = found.yearly
    return found


def _basis(river: River, get_fit: GetFit, saved: str | None) -> Basis:
    if saved:
        return saved_basis(find_scenario(river.name, saved), limit_in_force(river, get_fit))
    return scenario_basis(river, get_fit)


def _rests_on(section: Section, basis: Basis, scenario: Scenario) -> None:
    section.rests_on(life_cycle_name(basis.river), basis.fit)
    method = _(
        "Scenarios: 10,000 futures of the life cycle of Legrand & Prévost (2015) or Brun (2011), "
        "with the same random numbers for each."
    )
    section.methods += [method, words.basis_sentence(basis), *words.remarks(basis, scenario)]
