"""Choosing between actions."""

from collections.abc import Mapping
from typing import TypedDict, cast

from salmon_core.abundance.fitted import surveyed_river
from salmon_core.abundance.provenance import river_warnings
from salmon_core.api.projections import Modelled
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Summary
from salmon_core.decision import analysis
from salmon_core.decision import options as choices
from salmon_core.decision import wording as words
from salmon_core.decision.utilities import ANGLER, CONSERVATIONIST
from salmon_core.language import _
from salmon_core.lifecycle import wording as scenario_words
from salmon_core.lifecycle.basis import obtain_model
from salmon_core.lifecycle.levers import resolve


class Action(TypedDict):
    name: str
    levers: dict[str, float]
    adults: Summary
    wild_share: Summary  # from 0 to 1
    p_below_limit: float
    worst_regret: float
    worst_regret_moving_limit: float
    satisfaction: list[float]  # for the most demanding stakeholder, and the least
    tied: bool  # with the compromise
    best_for_someone: bool


class Verdict(TypedDict):
    compromise: str
    best_levels: list[float] | None  # the range of favourites among the options on a scale
    best_satisfaction: list[float]


class Decided(Modelled):
    limit: float
    first_year: int
    last_year: int
    actions: list[Action]
    fixed_limit: Verdict
    moving_limit: Verdict
    limits_agree: bool


def decide(
    river: str,
    *,
    limit: float | None = None,
    options: Mapping[str, Mapping[str, float]] | None = None,
    sweep: str | None = None,
    steps: int = 11,
    levers: Mapping[str, float] | None = None,
    smoothness: float = 1.0,
    check_assumptions: bool = False,
    refit: bool = False,
) -> Decided:
    """The option that nobody loses much by. Keys without `moving` use the fixed limit, in adults.

    The options are named scenarios, a `sweep` of one lever, or else the model's own actions.
    `levers` apply under all of them. `smoothness` caps a utility's step between grid cells.
    `check_assumptions` decides again under the assumptions that the model is unsure of.
    """
    if options and sweep:
        raise InputError(_("Give options or a sweep, not both."))
    found = surveyed_river(river)
    model, fit = obtain_model(found, refit)
    known = model.levers()
    common = resolve(known, levers or {})
    listed = (
        choices.sweep(model, common, sweep, steps)
        if sweep
        else choices.named_options(options or {}) or model.actions()
    )
    question = analysis.Question(model, tuple(listed), tuple(common.items()), limit, smoothness)
    decision = analysis.decide(question)
    doubted = analysis.doubted_decisions(question) if check_assumptions else {}
    scenarios = [resolve(known, {**common, **option.scenario}) for option in listed]
    assumed = dict.fromkeys(
        text
        for scenario in scenarios
        for text in scenario_words.assumption_warnings(known, scenario)
    )
    notes = [
        words.robustness_sentence(decision, doubted, False), words.range_sentence(decision, False),
        words.basis_sentence(decision, False), *model.remarks(common),
        scenario_words.basis_sentence(found, fit),
    ]  # fmt: skip
    return Decided(
        river=found.name,
        data_version=found.version,
        converged=fit.convergence.converged if fit else None,
        limit=decision.limit,
        first_year=decision.outcomes.first_year,
        last_year=decision.outcomes.last_year,
        actions=_actions(decision, scenarios),
        fixed_limit=_verdict(decision, False),
        moving_limit=_verdict(decision, True),
        limits_agree=decision.fixed.agrees_with(decision.moving),
        answer=words.compromise_sentence(decision, False),
        warnings=[
            *river_warnings(found, fit),
            *words.decision_warnings(question, decision, False),
            *assumed,
        ],
        notes=list(filter(None, notes)),
    )


def _actions(decision: analysis.Decision, scenarios: list[dict[str, float]]) -> list[Action]:
    fixed = decision.fixed
    adults, wild = (
        cast(list[Summary], decision.summary(name).to_dict("records"))
        for name in ("adults", "wild_share")
    )
    return [
        Action(
            name=option.name,
            levers=scenarios[index],
            adults=adults[index],
            wild_share=wild[index],
            p_below_limit=float(fixed.p_below_limit[index]),
            worst_regret=float(fixed.worst_regret[index]),
            worst_regret_moving_limit=float(decision.moving.worst_regret[index]),
            satisfaction=[
                float(fixed.satisfaction(view)[index]) for view in (CONSERVATIONIST, ANGLER)
            ],
            tied=bool(fixed.tied[index]),
            best_for_someone=bool(fixed.best_for_someone[index]),
        )
        for index, option in enumerate(decision.options)
    ]


def _verdict(decision: analysis.Decision, moving: bool) -> Verdict:
    ranking, levels = decision.ranking(moving), decision.best_levels(moving)
    return Verdict(
        compromise=decision.options[ranking.compromise].name,
        best_levels=list(levels) if levels else None,
        best_satisfaction=list(ranking.best_satisfaction),
    )
