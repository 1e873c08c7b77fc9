"""Choosing between actions."""

from collections.abc import Mapping
from itertools import compress
from typing import TypedDict, cast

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
    rank: int  # 1 is the best: for the stakeholders, or under a `definition` of the thesis
    gain: float  # in the adults of a typical year, over today's management
    efficient: bool  # no cheaper option with today's fishing brings as many
    is_choice: bool  # the first in rank, or as good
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


class Preference(TypedDict):
    name: str
    weights: dict[str, float]
    first_choice: str


class Decided(Modelled):
    limit: float  # in returning adults
    limit_in_force: LimitEntry | None
    first_year: int
    last_year: int
    actions: list[Action]  # those within the budget
    stakeholders: list[Preference]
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
    budget: float | None = None,
) -> Decided:
    """The option that the stakeholders lose least by.

    Args:
        river: A stored river's name. Case and accents are ignored.
        limit: A number of adults, in place of the limit in force.
        definition: `fixed` or `moving` asks the question of Brun's thesis instead.
        options: Levers by the option's name, in place of the river's own options.
        sweep: A lever whose values are the options.
        steps: How many options a sweep has.
        levers: Assumptions and prices, which apply under every option.
        smoothness: The largest step in a utility, under a `definition` of the thesis.
        check_assumptions: Changes nothing, since the choice is always checked.
        refit: Ignore stored fits.
        budget: The most to spend over today's management, at the start and in all.

    Example:
        >>> options = {"Dam out": {"passage": 1}, "No stocking": {"stocking": 0}}
        >>> found = api.decide("Allier", options=options)
        >>> [action["name"] for action in found["actions"] if action["is_choice"]]
        ['Dam out']
    """
    basis = scenario_basis(surveyed_river(river), waiting(refit))
    asked = {"limit": limit, "definition": definition, "largest_step": smoothness, "budget": budget}
    decision = answers.decide(answers.ask(basis, options, sweep, steps, levers, **asked))
    study, people = decision.study, decision.question.stakeholders
    return Decided(
        limit=study.threshold.adults,
        limit_in_force=limit_entry(basis.limit),
        first_year=study.years[0],
        last_year=study.years[1],
        actions=_actions(decision),
        stakeholders=[
            Preference(
                name=person.name,
                weights=dict(zip(answers.CONCERNS, person.weights, strict=True)),
                first_choice=row.option.name,
            )
            for person, row in zip(people, decision.favourites, strict=True)
        ],
        fixed_limit=_verdict(study, study.fixed),
        moving_limit=_verdict(study, study.moving),
        limits_agree=study.fixed.agrees_with(study.moving),
        **modelled(decision_section(decision), basis.river, basis.fit),
    )


def _actions(decision: answers.Decision) -> list[Action]:
    study, rows, ranked, tied = decision.study, decision.rows, decision.ranked, decision.tied
    if decision.question.is_study:
        ranked = [rows[at] for at in study.ranking.order]
        tied = list(compress(rows, study.ranking.tied))
    fixed = study.fixed
    adults, wild = (
        cast(list[Summary], x.to_dict("records")) for x in (study.adults, study.wild_share)
    )
    return [
        Action(
            name=row.option.name,
            levers=dict(row.scenario),
            rank=ranked.index(row) + 1,
            gain=row.gain,
            efficient=row in decision.efficient,
            is_choice=row in tied,
            adults=adults[index],
            median_returns=row.outcome.typical,
            median_catch=row.outcome.catch,
            cost=cost_entry(row.cost),
            attainment=float(fixed.attainment[index]),
            wild_share=wild[index],
            p_below_limit=float(fixed.p_below_limit[index]),
            worst_regret=float(fixed.worst_regret[index]),
            worst_regret_moving_limit=float(study.moving.worst_regret[index]),
            satisfaction=fixed.satisfaction_range[index].tolist(),
            tied=bool(fixed.tied[index]),
            best_for_someone=bool(fixed.best_for_someone[index]),
        )
        for index, row in enumerate(rows)
    ]


def _verdict(study: answers.Study, ranking: answers.Ranking) -> Verdict:
    levels, winner = study.best_levels(ranking), study.winner(ranking)
    return Verdict(
        compromise=study.options[ranking.compromise].name,
        winner=winner.name if winner else None,
        all_fall_short=ranking.all_fall_short,
        best_levels=list(levels) if levels else None,
        best_satisfaction=list(ranking.best_satisfaction),
    )
