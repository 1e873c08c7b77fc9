"""Which action is worth its cost, and to whom: the answer that pages and commands present."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.errors import InputError
from salmon_core.decision import robustness
from salmon_core.decision.choosing import Choosing
from salmon_core.decision.committee import CONCERNS, Stakeholder
from salmon_core.decision.options import check_options, saved_options
from salmon_core.decision.question import DEFINITIONS, Question, ask
from salmon_core.decision.rows import Row, rows_of
from salmon_core.decision.search import usual_options
from salmon_core.decision.study.answer import SMALLEST_STEP, Study
from salmon_core.decision.study.ranking import Ranking
from salmon_core.language import _, language
from salmon_core.lifecycle.answer import NEGLIGIBLE, frozen, project
from salmon_core.lifecycle.levers import Frozen, Option, joined
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.rivers.schema.settings import DEAREST

__all__ = [
    "CONCERNS", "DEFINITIONS", "SMALLEST_STEP", "Decision", "Question", "Ranking", "Row",
    "Stakeholder", "Study", "ask", "decide",
]  # fmt: skip
_SHORT_LIST = 3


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
        return [x for x in self.every if x.outlay is not None and x.outlay <= budget] or [
            self.today
        ]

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
        return self.choosing.all_fall_short

    @property
    def is_about_loss(self) -> bool:
        return self.all_fall_short and self.today.few >= NEGLIGIBLE

    def risk(self, row: Row) -> float:
        """Of losing the stock where that is what is at stake, else of missing the limit."""
        return row.few if self.is_about_loss else row.risk

    @cached_property
    def choosing(self) -> Choosing:
        return Choosing(self.rows, self.question.stakeholders)

    @property
    def ranked(self) -> list[Row]:
        return self.choosing.ranked

    @property
    def tied(self) -> list[Row]:
        return self.choosing.tied

    @property
    def choice(self) -> Row:
        return self.ranked[0]

    @property
    def short_list(self) -> list[Row]:
        found = self.ranked[: max(_SHORT_LIST, len(self.tied))]
        if self.question.budget is not None:  # what the money buys most of is always in sight
            most = max(self.ranked, key=lambda x: (not self.choosing.is_set_aside(x), x.gain))
            found += [most] * (most not in found)
        return found + [self.today] * all(x.option.scenario for x in found)

    @property
    def favourites(self) -> list[Row]:
        return self.choosing.favourites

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
        budget, is_set_aside = self.question.budget, self.choosing.is_set_aside
        most = max((x.gain for x in self.rows if not is_set_aside(x)), default=0)
        better = (
            x for x in self.every if x.gain > most and not (is_set_aside(x) or x.changes_fishing)
        )
        beyond = (x for x in better if budget is not None and (x.outlay or 0) > budget)
        return min(beyond, key=lambda x: (x.outlay, -x.gain), default=None)

    @property
    def strongest(self) -> Row:
        return max(self.rows, key=lambda x: x.outcome.typical / x.needed)

    @property
    def survival_needed(self) -> float | None:
        """The gain in survival with which the strongest option's typical year meets the limit."""
        row, model = self.strongest, self.question.basis.model
        return robustness.survival_needed(model, frozen(model, row.scenario), row.needed)

    @property
    def without_hatchery(self) -> Row | None:
        return next((x for x in self.every if x.option.scenario == {"stocking": 0}), None)

    @cached_property
    def under_doubts(self) -> dict[str, Row]:
        return robustness.choices_under_doubts(self.question, self.choosing)

    @cached_property
    def worth_measuring(self) -> str | None:
        return robustness.worth_measuring(self.question.basis.model, self.choosing)

    @cached_property
    def study(self) -> Study:
        """Brun's result, on the number of fish and their wildness alone."""
        question, rows = self.question, self.rows
        return Study(
            [x.option for x in rows], [x.outcome for x in rows], question.threshold,
            question.definition == "moving", question.largest_step, self.compares_hopes,
        )  # fmt: skip


def decide(question: Question) -> Decision:
    check_choice("definition", question.definition, DEFINITIONS)
    check_range("limit", question.threshold.adults, 1, 1e9)
    check_range("smoothness", question.largest_step, SMALLEST_STEP, 1)
    check_range("budget", question.budget or 0, 0, DEAREST["cost_barrier"])
    project(question.basis, dict(question.common))  # which refuses what no river could bear out
    if question.given:
        check_options(list(question.given))
    today, *every = rows_of(question, [joined([]), *(question.given or _usual(question))])
    found = Decision(question, today, every)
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
