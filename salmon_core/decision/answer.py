"""Which action is worth its cost, and to whom: the answer that pages and commands present."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Floats, summarise
from salmon_core.decision.committee import (
    CONCERNS,
    TIE,
    Committee,
    Stakeholder,
    concerns,
    futures_by_level,
    usual_stakeholders,
    usual_worth,
)
from salmon_core.decision.options import check_options, named_options, saved_options, sweep
from salmon_core.decision.outcomes import Outcome, outcome_of
from salmon_core.decision.search import usual_options
from salmon_core.decision.study.answer import SMALLEST_STEP, Study
from salmon_core.decision.study.ranking import Ranking
from salmon_core.fitting.jobs.progress import Stage, current_report
from salmon_core.language import _, language
from salmon_core.lifecycle.answer import (
    NEGLIGIBLE,
    YEARS,
    Basis,
    Cost,
    frozen,
    horizon,
    project,
    scenario_cost,
)
from salmon_core.lifecycle.hatchery import SUCCESS
from salmon_core.lifecycle.levers import (
    Frozen,
    Option,
    Scenario,
    joined,
    prices,
    resolve,
    unmeasured_sentence,
)
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.lifecycle.trajectories import Threshold
from salmon_core.lifecycle.weighing.costs import WORTH
from salmon_core.recruitment.in_force import Equivalents, LimitInForce
from salmon_core.rivers.schema.settings import DEAREST

__all__ = [
    "CONCERNS", "SMALLEST_STEP", "Decision", "Question", "Ranking", "Stakeholder", "Study", "ask",
    "decide", "usual_stakeholders",
]  # fmt: skip
DEFINITIONS = ("in_force", "fixed", "moving")
_SHORT_LIST, _RIVALS = 3, 3
_SAME_CHANCE, _WORTH_MEASURING = 0.01, 0.2
_HOT_SUMMERS, _POOR_BREEDING = 0.3, 0.55  # the doubts that a choice is tried under


@dataclass(frozen=True)
class Question:
    basis: Basis
    given: tuple[Option, ...] = ()  # without any, the usual ones
    common: Frozen = ()  # levers, assumptions and prices under every option
    limit: float | None = None
    definition: str = "in_force"  # or one of the thesis's two: fixed, moving
    largest_step: float = 1.0
    budget: float | None = None  # over today's management, for the whole projection
    people: tuple[Stakeholder, ...] = ()  # without any, the river's own or the usual ones

    @property
    def is_study(self) -> bool:
        """Whether it is asked as in Brun's thesis, of the fish alone."""
        return self.definition != "in_force"

    @property
    def stakeholders(self) -> Sequence[Stakeholder]:
        stored = self.basis.river.settings.stakeholders.items()
        return self.people or [Stakeholder(*item) for item in stored] or usual_stakeholders()

    @property
    def usual_limit(self) -> int:
        """In returning adults. The thesis's fixed limit also serves a river that has none."""
        in_force = None if self.definition == "fixed" else self.basis.returns_needed
        return in_force or max(round(self.basis.model.fixed_limit()), 1)

    @property
    def threshold(self) -> Threshold:
        """The limit in force, with its range and its years; or a plain number in its place."""
        adults = self.usual_limit if self.limit is None else self.limit
        if self.basis.limit and adults == self.basis.returns_needed:
            return Threshold(adults, self.basis.limit)
        return Threshold(adults, LimitInForce("official", adults, "adults", Equivalents()))

    @property
    def prices(self) -> dict[str, float]:
        return prices(self.basis.model.levers(), dict(self.common))

    @property
    def worth(self) -> float:
        return self.prices.get(WORTH) or usual_worth(self.basis.river.settings.currency)

    @property
    def assumptions(self) -> dict[str, float]:
        """All that is away from its default, other than prices."""
        return {key: value for key, value in self.common if key not in self.prices}

    @property
    def settings(self) -> dict[str, Any]:
        """As plain values, for `from_settings`. Usual options follow the data and the language."""
        return {
            "options": [[x.name, dict(x.scenario), x.level] for x in self.given],
            "levers": dict(self.common),
            "limit": None if self.limit == self.usual_limit else self.limit,
            "definition": self.definition,
            "largest_step": self.largest_step,
            "budget": self.budget,
            "people": [[x.name, list(x.weights)] for x in self.people],
        }

    @classmethod
    def from_settings(
        cls, basis: Basis, options: Sequence[Any] = (), people: Sequence[Any] = (), **more: Any
    ) -> "Question":
        stakeholders = tuple(Stakeholder(name, tuple(weights)) for name, weights in people)
        given = tuple(Option(*x) for x in options)
        return replace(ask(basis, **more), given=given, people=stakeholders)


@dataclass(frozen=True, eq=False)
class Row:
    """One option, beside today's management."""

    option: Option
    scenario: Scenario
    outcome: Outcome
    gain: float  # in the adults of a typical year
    interval: tuple[float, float]
    risk: float  # of missing the limit in the last year
    cost: Cost | None
    concerns: Floats  # (concern, future)
    assumed: str  # says so, if its effect was never measured
    is_unproven: bool  # it adds hatchery fish whose survival the river has not shown

    @property
    def price(self) -> float | None:
        """Over today's management. None if some of it has no price."""
        return self.cost.extra if self.cost and self.cost.comparable else None

    @property
    def few(self) -> float:
        return float(self.outcome.final.few[-1])

    @property
    def changes_fishing(self) -> bool:
        return bool({"catch_rate", "release"} & {*self.option.scenario})

    @cached_property
    def expected(self) -> Floats:
        return self.concerns.mean(axis=1)


@dataclass(frozen=True, eq=False)
class Decision:
    question: Question
    today: Row
    every: Sequence[Row]  # whatever the budget

    def within(self, budget: float | None) -> "Decision":
        return replace(self, question=replace(self.question, budget=budget))

    @cached_property
    def rows(self) -> list[Row]:
        """Those within the budget, which one with no price is not known to be."""
        if (budget := self.question.budget) is None:
            return list(self.every)
        return [x for x in self.every if x.price is not None and x.price <= budget] or [self.today]

    @property
    def is_priced(self) -> bool:
        return self.today.cost is not None

    @property
    def compares_hopes(self) -> bool:
        """Whether options differ in something that nobody can choose."""
        hopes = [lever.key for lever in self.question.basis.model.levers() if lever.hope]
        return len({tuple(x.scenario.get(key) for key in hopes) for x in self.rows}) > 1

    @property
    def all_fall_short(self) -> bool:
        return all(x.outcome.typical < self.needed(x) for x in self.rows)

    @property
    def is_about_loss(self) -> bool:
        return self.all_fall_short and self.today.few >= NEGLIGIBLE

    def risk(self, row: Row) -> float:
        """Of losing the stock where that is what is at stake, else of missing the limit."""
        return row.few if self.is_about_loss else row.risk

    def needed(self, row: Row) -> float:
        return self.question.threshold.needed(row.outcome.final)

    @cached_property
    def committee(self) -> Committee:
        return Committee(self.question.stakeholders, np.array([x.expected for x in self.rows]))

    @cached_property
    def ranked(self) -> list[Row]:
        return _ranked(self.rows, self.committee, self.all_fall_short)[0]

    @cached_property
    def tied(self) -> list[Row]:
        """The choice, and those as good."""
        return _ranked(self.rows, self.committee, self.all_fall_short)[1]

    @property
    def choice(self) -> Row:
        return self.ranked[0]

    @property
    def short_list(self) -> list[Row]:
        found = self.ranked[: max(_SHORT_LIST, len(self.tied))]
        return found + [self.today] * all(x.option.scenario for x in found)

    @property
    def favourites(self) -> list[Row]:
        """Each stakeholder's."""
        return [self.rows[at] for at in self.committee.favourites]

    @cached_property
    def efficient(self) -> list[Row]:
        """What money buys under today's fishing: cheapest first, each with more adults."""
        found: list[Row] = []
        priced = (x for x in self.every if x.price is not None and not x.changes_fishing)
        for row in sorted(priced, key=lambda x: (x.price, -x.gain)):
            if not found or row.gain > found[-1].gain:
                found.append(row)
        return found

    @property
    def next_buy(self) -> Row | None:
        """The cheapest option over the budget that brings more adults than any within it."""
        most, budget = max(x.gain for x in self.rows), self.question.budget
        better = (x for x in self.efficient if x.gain > most)
        return next((x for x in better if budget is not None and (x.price or 0) > budget), None)

    @property
    def strongest(self) -> Row:
        return max(self.rows, key=lambda x: x.outcome.typical / self.needed(x))

    @property
    def survival_needed(self) -> float | None:
        """The gain in survival with which the strongest option's typical year meets the limit."""
        row, model = self.strongest, self.question.basis.model
        return _survival_needed(model, frozen(model, row.scenario), self.needed(row))

    @property
    def without_hatchery(self) -> Row | None:
        return next((x for x in self.every if x.option.scenario == {"stocking": 0}), None)

    @cached_property
    def under_doubts(self) -> dict[str, Row]:
        """The choice among the leading options, under each assumption that may be wrong."""
        question, found = self.question, {}
        rivals = [*self.ranked[:_RIVALS], *self.favourites]
        options = tuple({x.option.name: x.option for x in rivals}.values())
        for words, doubt in _doubts(self).items():
            if doubt.keys().isdisjoint(question.assumptions):
                common = (*question.common, *doubt.items())
                tied = _decided(replace(question, common=common, budget=None), options).tied
                found[words] = next((x for x in tied if x.option == self.choice.option), tied[0])
        return found

    @cached_property
    def worth_measuring(self) -> str | None:
        """What would most often change the choice if it were known, unless nothing often would."""
        chances = {}
        for words, draws in self.question.basis.model.measurable().items():
            knowing = (
                replace(
                    self.committee,
                    concerns=np.array([x.concerns[:, futures].mean(axis=1) for x in self.rows]),
                )
                for futures in futures_by_level(draws)
            )
            kept = [self.choice in _ranked(self.rows, x, self.all_fall_short)[1] for x in knowing]
            chances[words] = 1 - np.mean(kept)
        best = max(chances, key=chances.__getitem__, default=None)
        return best if best and chances[best] >= _WORTH_MEASURING - 1e-9 else None

    @cached_property
    def study(self) -> Study:
        """Brun's result, on the number of fish and their wildness alone."""
        question, rows = self.question, self.rows
        return Study(
            [x.option for x in rows], [x.outcome for x in rows], question.threshold,
            question.definition == "moving", question.largest_step, self.compares_hopes,
        )  # fmt: skip


def ask(
    basis: Basis,
    options: Mapping[str, Scenario] | None = None,
    swept: str | None = None,
    steps: int = 11,
    levers: Scenario | None = None,
    **more: Any,
) -> Question:
    """The options are named scenarios, a sweep of one lever, or else the usual ones."""
    if options and swept:
        raise InputError(_("Give options or a sweep, not both."))
    common = resolve(basis.model.levers(), levers or {})
    listed = sweep(basis.model, common, swept, steps) if swept else named_options(options or {})
    return Question(basis, tuple(listed), tuple(common.items()), **more)


def decide(question: Question) -> Decision:
    check_choice("definition", question.definition, DEFINITIONS)
    check_range("limit", question.threshold.adults, 1, 1e9)
    check_range("smoothness", question.largest_step, SMALLEST_STEP, 1)
    check_range("budget", question.budget or 0, 0, DEAREST["cost_barrier"])
    project(question.basis, dict(question.common))  # which refuses what no river could bear out
    if question.given:
        check_options(list(question.given))
    found = _decided(question, question.given or _usual(question))
    if question.budget is not None and not found.is_priced:
        raise InputError(_("A budget needs prices. Give some, as in --set cost_barrier=500000."))
    return found


def _usual(question: Question) -> tuple[Option, ...]:
    model = question.basis.model
    if question.is_study and (options := model.study_options()):
        return tuple(options)
    found = _searched(model, question.common, language())
    saved = saved_options(model.levers(), question.basis.river.name).values()
    names, known = {x.name for x in found}, [x.scenario for x in found]
    own = (x for x in saved if x.scenario not in known)
    return (*found, *(replace(x, name=f"{x.name} ★") if x.name in names else x for x in own))


@lru_cache(maxsize=16)
def _searched(model: ScenarioModel, common: Frozen, _language: str) -> tuple[Option, ...]:
    return tuple(usual_options(model, dict(common)))


def _decided(question: Question, options: Sequence[Option]) -> Decision:
    plain = replace(question, given=(), budget=None, people=(), largest_step=1.0)
    report, rows = current_report(), []
    for done, option in enumerate([joined([]), *options]):
        if done % 10 == 0:  # a browser draws nothing new while messages keep coming
            report(Stage.PROJECTING, f"{done}/{len(options)}")
        rows.append(_row(plain, option, language()))
    return Decision(question, rows[0], rows[1:])


@lru_cache(maxsize=256)
def _row(question: Question, option: Option, _language: str) -> Row:
    model, common, threshold = question.basis.model, dict(question.common), question.threshold
    scenario = resolve(model.levers(), {**common, **option.scenario})
    found, today = outcome_of(model, scenario), outcome_of(model, common)
    wild = float(np.median(found.all_wild - today.all_wild))
    cost = scenario_cost(model, scenario, horizon(model, scenario), wild)
    spent = (cost.extra if cost else 0) / YEARS / question.worth / threshold.adults
    gained = summarise(found.adults - today.adults)
    return Row(
        option,
        scenario,
        found,
        found.typical - today.typical,
        (gained["q025"], gained["q975"]),
        threshold.last_risk(found.final),
        cost,
        concerns(
            found.adults / threshold.adults, found.wild / threshold.adults, found.escapement,
            found.catch / max(found.typical, 1), found.released, spent,
        ).astype(np.float32),
        unmeasured_sentence(model.levers(), option.scenario),
        any(x.unmeasured and x.key == "stocking" and option.scenario.get(x.key, 0) > (x.default or
        0) for x in model.levers()),
    )  # fmt: skip


def _ranked(
    rows: Sequence[Row], committee: Committee, is_short: bool
) -> tuple[list[Row], list[Row]]:
    """All, best first, and the tied. Where nothing is enough, keeping the stock comes first.

    Beside options that have a price, one that has none cannot win by seeming free. Nor can unproven
    stocking, while something else is enough.
    """
    few = np.array([x.few * is_short for x in rows])
    at_risk = np.where(few <= few.min() + _SAME_CHANCE, 0, few)
    set_aside = np.array(
        [(x.cost is not None and x.price is None) or (x.is_unproven and not is_short) for x in rows]
    )
    regret = committee.worst_regret
    leading = (set_aside == set_aside.min()) & (
        at_risk == at_risk[set_aside == set_aside.min()].min()
    )
    is_tied = leading & (regret <= regret[leading].min() + TIE)
    actions = np.array([len(x.option.scenario) for x in rows])
    order = np.lexsort([regret, actions * is_tied, at_risk, set_aside, ~is_tied])
    return [rows[at] for at in order], [rows[at] for at in order if is_tied[at]]


def _doubts(decision: Decision) -> dict[str, Scenario]:
    found: dict[str, Scenario] = {_("hot summers"): {"hot_summers": _HOT_SUMMERS}}
    if any((x.outcome.wild < 0.99 * x.outcome.adults).mean() > 0.5 for x in decision.rows):
        found[_("hatchery fish that breed poorly")] = {SUCCESS: _POOR_BREEDING}
    return found | decision.question.basis.model.doubts()


@lru_cache(maxsize=32)
def _survival_needed(model: ScenarioModel, scenario: Frozen, adults: float) -> float | None:
    """To the nearest tenth. None if not even a threefold survival is enough."""
    now, gains = dict(scenario).get("survival_change", 0), np.arange(1, 21) / 10
    tried = gains[(1 + now) * (1 + gains) <= 3]

    def is_enough(gain: float) -> bool:
        change = min((1 + now) * (1 + gain) - 1, 2)
        return outcome_of(model, {**dict(scenario), "survival_change": change}).typical >= adults

    at = bisect_left(tried.tolist(), True, key=is_enough)
    return float(tried[at]) if at < len(tried) else None
