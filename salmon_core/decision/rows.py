"""Each option beside today's management: its fish, its risk and its cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from salmon_core.common.summaries import Floats, summarise
from salmon_core.decision.committee import CONCERNS, concerns
from salmon_core.decision.outcomes import Outcome, outcome_of
from salmon_core.decision.question import Question
from salmon_core.fitting.jobs.progress import Stage, current_report
from salmon_core.language import language
from salmon_core.lifecycle.answer import YEARS, Cost, horizon, scenario_cost
from salmon_core.lifecycle.levers import (
    Frozen,
    Option,
    Scenario,
    resolve,
    stocking_of,
    unmeasured_sentence,
)
from salmon_core.lifecycle.protocol import ScenarioModel

_RELEASES = ("cost_fry", "cost_eggs", "cost_smolts")


@dataclass(frozen=True, eq=False)
class Row:
    """One option, beside today's management."""

    option: Option
    scenario: Scenario
    outcome: Outcome
    gain: float  # in the adults of a typical year
    interval: tuple[float, float]
    wild_interval: tuple[float, float]  # the same of wild adults, a year
    needed: float  # the run that meets the limit under its fishing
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
    def outlay(self) -> float | None:
        """The least budget that affords it. Later savings do not pay for works at the start."""
        return max(self.price, self.cost.once) if self.cost and self.price is not None else None

    @property
    def lacks_a_price(self) -> bool:
        """Beside options that have one."""
        return self.cost is not None and not self.cost.comparable

    @property
    def is_ruinous(self) -> bool:
        """It costs more than the payer would give for a whole run at the limit."""
        return bool(self.expected[CONCERNS.index("cost")] < -1)

    @property
    def few(self) -> float:
        return float(self.outcome.final.few[-1])

    @property
    def changes_fishing(self) -> bool:
        return bool({"catch_rate", "release"} & {*self.option.scenario})

    @cached_property
    def expected(self) -> Floats:
        return self.concerns.mean(axis=1)


def rows_of(question: Question, options: Sequence[Option], doubt: Frozen = ()) -> list[Row]:
    """A `doubt` changes the fish under every option, and none of the costs."""
    plain = replace(question, given=(), budget=None, people=(), largest_step=1.0)
    report, rows = current_report(), []
    for done, option in enumerate(options):
        if done % 10 == 0:  # a browser draws nothing new while messages keep coming
            report(Stage.PROJECTING, f"{done}/{len(options)}")
        rows.append(_row(plain, option, doubt, language()))
    return rows


@lru_cache(maxsize=256)
def _row(question: Question, option: Option, doubt: Frozen, _language: str) -> Row:
    model, common, threshold = question.basis.model, dict(question.common), question.threshold
    scenario = resolve(model.levers(), {**common, **option.scenario})
    found, today = (outcome_of(model, dict(doubt) | x) for x in (scenario, common))
    years, wild = horizon(model, scenario), found.all_wild - today.all_wild
    cost = scenario_cost(model, scenario, years, float(np.median(wild)))
    spent = (cost.extra if cost else 0) / YEARS / question.worth / threshold.adults
    return Row(
        option,
        scenario,
        found,
        gain=found.typical - today.typical,
        interval=_interval(found.adults - today.adults),
        wild_interval=_interval(wild / YEARS),
        needed=threshold.needed(found.final),
        risk=threshold.last_risk(found.final),
        cost=cost,
        concerns=concerns(
            found.adults / threshold.adults, found.wild / threshold.adults, found.escapement,
            found.catch / max(found.typical, 1), found.released, spent,
        ).astype(np.float32),
        assumed=unmeasured_sentence(model.levers(), option.scenario),
        is_unproven=_is_unproven(model, option.scenario),
    )  # fmt: skip


def _interval(draws: Floats) -> tuple[float, float]:
    found = summarise(draws)
    return found["q025"], found["q975"]


def _is_unproven(model: ScenarioModel, scenario: Scenario) -> bool:
    stocking = stocking_of(model.levers(), scenario)
    if not any(lever.unmeasured for lever in model.levers() if lever.key in stocking):
        return False
    own, todays = model.effort(stocking), model.effort({})
    return any(own[key].sum() > todays[key].sum() for key in _RELEASES if key in own)
