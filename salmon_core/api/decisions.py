"""Choosing between actions."""

from collections.abc import Mapping
from typing import TypedDict, cast

import numpy as np

from salmon_core.abundance.answer import surveyed_river
from salmon_core.api.result import (
    CostEntry,
    LimitEntry,
    Modelled,
    cost_entry,
    limit_entry,
    modelled,
)
from salmon_core.common.summaries import Summary
from salmon_core.decision import answer as answers
from salmon_core.decision.section import decision_section
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis


class Action(TypedDict):
    name: str
    levers: dict[str, float]
    rank: int  # 1 is the best
    adults: Summary  # the mean over the years judged
    median_returns: float  # in a typical year, as `project` gives it
    median_catch: float
    cost: CostEntry | None
    attainment: float  # the median of `adults`, as a share of the limit
    wild_share: Summary  # from 0 to 1
    p_below_limit: float
    worst_regret: float
    worst_regret_moving_limit: float
    satisfaction: list[float]  # for the most demanding stakeholder, and the least
    tied: bool  # with the compromise
    best_for_someone: bool


class Verdict(TypedDict):
    compromise: str  # the first in rank, even among ties
    winner: str | None  # None among ties, and where no option reaches the limit
    all_fall_short: bool
    best_levels: list[float] | None  # the range of favourites among the options on a scale
    best_satisfaction: list[float]


class Decided(Modelled):
    limit: float  # in returning adults
    limit_in_force: LimitEntry | None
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
    definition: str = "in_force",
    options: Mapping[str, Mapping[str, float]] | None = None,
    sweep: str | None = None,
    steps: int = 11,
    levers: Mapping[str, float] | None = None,
    smoothness: float = 1.0,
    check_assumptions: bool = False,
    refit: bool = False,
) -> Decided:
    """The option that nobody loses much by. Keys without `moving` use `limit`, in adults.

    That is the river's limit in force, unless a number or the thesis's `definition` is given.
    The options are named scenarios, a `sweep` of one lever, or else the model's own actions.
    `levers` apply under all of them. `smoothness` caps a utility's step between grid cells.
    `check_assumptions` decides again under the assumptions that the model is unsure of.
    """
    basis = scenario_basis(surveyed_river(river), waiting(refit))
    question = answers.ask(
        basis,
        options,
        sweep,
        steps,
        levers,
        limit=limit,
        definition=definition,
        largest_step=smoothness,
    )
    decision = answers.decide(question)
    doubted = answers.doubted_decisions(question) if check_assumptions else {}
    return Decided(
        limit=decision.limit,
        limit_in_force=limit_entry(basis.limit),
        first_year=decision.outcomes.first_year,
        last_year=decision.outcomes.last_year,
        actions=_actions(decision),
        fixed_limit=_verdict(decision, decision.fixed),
        moving_limit=_verdict(decision, decision.moving),
        limits_agree=decision.fixed.agrees_with(decision.moving),
        **modelled(decision_section(decision, doubted), basis.river, basis.fit),
    )


def _actions(decision: answers.Decision) -> list[Action]:
    fixed, scenarios = decision.fixed, decision.question.scenarios
    adults, wild = (
        cast(list[Summary], decision.summary(name).to_dict("records"))
        for name in ("adults", "wild_share")
    )
    return [
        Action(
            name=option.name,
            levers=scenarios[index],
            rank=int(np.argsort(decision.ranking.order)[index]) + 1,
            adults=adults[index],
            median_returns=decision.outcomes.typical_year[index],
            median_catch=decision.outcomes.typical_catch[index],
            cost=cost_entry(decision.costs[index]),
            attainment=float(fixed.attainment[index]),
            wild_share=wild[index],
            p_below_limit=float(fixed.p_below_limit[index]),
            worst_regret=float(fixed.worst_regret[index]),
            worst_regret_moving_limit=float(decision.moving.worst_regret[index]),
            satisfaction=fixed.satisfaction_range[index].tolist(),
            tied=bool(fixed.tied[index]),
            best_for_someone=bool(fixed.best_for_someone[index]),
        )
        for index, option in enumerate(decision.options)
    ]


def _verdict(decision: answers.Decision, ranking: answers.Ranking) -> Verdict:
    levels, winner = decision.best_levels(ranking), decision.winner(ranking)
    return Verdict(
        compromise=decision.options[ranking.compromise].name,
        winner=winner.name if winner else None,
        all_fall_short=ranking.all_fall_short,
        best_levels=list(levels) if levels else None,
        best_satisfaction=list(ranking.best_satisfaction),
    )
