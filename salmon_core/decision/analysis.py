"""What each option brings, and what each kind of stakeholder gives up by accepting it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from salmon_core.common.checks import check_range
from salmon_core.common.summaries import Floats, summarise_rows
from salmon_core.decision import programmes
from salmon_core.decision.options import check_options
from salmon_core.decision.utilities import ANGLER, CONSERVATIONIST, View, cell_chances
from salmon_core.fitting.jobs.progress import Stage, current_report
from salmon_core.lifecycle.levers import Option, Scenario, ScenarioModel, resolve

HORIZON, JUDGED_YEARS = 15, 5
TIE = 0.01  # about the Monte Carlo error of a difference in satisfaction
SMALLEST_STEP = 0.06  # the demanding conservationist's own steps must fit under the cap
_ROUNDING = 1e-7

Frozen = tuple[tuple[str, float], ...]


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Means over the judged years, shaped (option, trajectory)."""

    adults: Floats
    wild_share: Floats
    own_limit: Floats
    first_year: int
    last_year: int


@dataclass(frozen=True, eq=False)
class Ranking:
    """The options under one definition of the conservation limit."""

    chances: Floats  # (option, adults, wild share)
    utilities: programmes.UtilityClass

    @cached_property
    def regrets(self) -> Floats:
        report = current_report()
        return programmes.regrets(
            self.chances,
            self.utilities,
            lambda done: report(Stage.COMPARING, f"{done // 10 * 10}/{len(self.chances)}"),
        )

    @cached_property
    def worst_regret(self) -> Floats:
        return self.regrets.max(axis=1)

    @property
    def compromise(self) -> int:
        return int(self.worst_regret.argmin())

    @property
    def tied(self) -> np.ndarray:
        return self.worst_regret <= self.worst_regret.min() + TIE

    @cached_property
    def best_for_someone(self) -> np.ndarray:
        return programmes.winning_margins(self.chances, self.utilities) >= -_ROUNDING

    @cached_property
    def best_satisfaction(self) -> tuple[float, float]:
        highest = programmes.highest_satisfaction(self.chances, self.utilities)
        return float(self.satisfaction(CONSERVATIONIST).max()), float(highest.max())

    @property
    def p_below_limit(self) -> Floats:
        return self.chances[:, 0].sum(axis=1)

    def satisfaction(self, view: View) -> Floats:
        return np.tensordot(self.chances, view.utility())

    def agrees_with(self, other: "Ranking") -> bool:
        """Whether some option is a best compromise in both."""
        return bool((self.tied & other.tied).any())


@dataclass(frozen=True, eq=False)
class Decision:
    options: Sequence[Option]
    outcomes: Outcomes
    limit: float
    fixed: Ranking
    moving: Ranking
    _ranges: dict[bool, tuple[float, float] | None] = field(default_factory=dict)

    def ranking(self, moving: bool) -> Ranking:
        return self.moving if moving else self.fixed

    def summary(self, name: str) -> pd.DataFrame:
        return summarise_rows(
            getattr(self.outcomes, name).astype(float), [o.name for o in self.options], "name"
        )

    def best_levels(self, moving: bool) -> tuple[float, float] | None:
        """Among the options that lie on one scale, the least and greatest that someone prefers."""
        if moving not in self._ranges:
            levels, ranking = (
                np.array([option.level for option in self.options], dtype=float),
                self.ranking(moving),
            )
            scaled = np.isfinite(levels)
            best = (
                levels[scaled][Ranking(ranking.chances[scaled], ranking.utilities).best_for_someone]
                if scaled.any()
                else []
            )
            self._ranges[moving] = (float(min(best)), float(max(best))) if len(best) else None
        return self._ranges[moving]


@dataclass(frozen=True)
class Question:
    model: ScenarioModel
    options: tuple[Option, ...]
    common: Frozen = ()  # levers and assumptions under every option
    limit: float | None = None
    largest_step: float = 1.0

    def doubted(self, assumption: Scenario) -> "Question":
        common = resolve(self.model.levers(), {**dict(self.common), **assumption})
        return Question(
            self.model, self.options, tuple(common.items()), self.limit, self.largest_step
        )


@lru_cache(maxsize=12)
def decide(question: Question) -> Decision:
    check_options(list(question.options))
    limit = (
        max(round(question.model.fixed_limit()), 1) if question.limit is None else question.limit
    )
    check_range("limit", limit, 1, 1e9)
    check_range("smoothness", question.largest_step, SMALLEST_STEP, 1)
    found = _outcomes(question.model, question.options, question.common)
    utilities = programmes.UtilityClass(
        CONSERVATIONIST.utility(), ANGLER.utility(), question.largest_step
    )
    fixed, moving = (
        Ranking(np.array([*map(cell_chances, found.adults, found.wild_share, limits)]), utilities)
        for limits in ([limit] * len(found.adults), found.own_limit)
    )
    return Decision(question.options, found, limit, fixed, moving)


def doubted_decisions(question: Question) -> dict[str, Decision]:
    """The same decision under each assumption that the model itself is unsure of."""
    others = {
        words: question.doubted(assumption) for words, assumption in question.model.doubts().items()
    }
    return {
        words: decide(other)
        for words, other in others.items()
        if dict(other.common) != dict(question.common)
    }


@lru_cache(maxsize=6)
def _outcomes(model: ScenarioModel, options: tuple[Option, ...], common: Frozen) -> Outcomes:
    means, report = [], current_report()
    for done, option in enumerate(options):
        report(Stage.PROJECTING, f"{done // 10 * 10}/{len(options)}")
        future = model.project({**dict(common), **option.scenario}, HORIZON)
        means.append(
            [
                values[-JUDGED_YEARS:].mean(axis=0)
                for values in (future.returns, future.wild_share, future.limit)
            ]
        )
    adults, wild_share, limits = np.swapaxes(means, 0, 1)
    return Outcomes(
        adults,
        wild_share.clip(0, 1),
        limits,
        int(future.years[-JUDGED_YEARS]),
        int(future.years[-1]),
    )
