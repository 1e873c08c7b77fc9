"""Which action everyone can accept: the answer that the page and the command present."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Floats, summarise_rows
from salmon_core.decision import programmes
from salmon_core.decision.options import check_options, named_options, sweep
from salmon_core.decision.ranking import Ranking
from salmon_core.decision.utilities import ANGLER, CONSERVATIONIST, cell_chances
from salmon_core.fitting.jobs.progress import Stage, current_report
from salmon_core.language import _
from salmon_core.lifecycle.basis import Basis
from salmon_core.lifecycle.levers import Option, Scenario, resolve
from salmon_core.lifecycle.protocol import ScenarioModel

DEFINITIONS = ("in_force", "fixed", "moving")
JUDGED = slice(10, 15)  # years 11 to 15 of a projection, as in the thesis
SMALLEST_STEP = 0.06  # the demanding conservationist's own steps must fit under the cap

Frozen = tuple[tuple[str, float], ...]


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Means over the judged years, shaped (option, trajectory)."""

    adults: Floats
    wild_share: Floats
    own_limit: Floats
    first_year: int
    last_year: int
    typical_year: list[float]  # by option: the median returns that a projection is summed up by


@dataclass(frozen=True)
class Question:
    basis: Basis
    options: tuple[Option, ...]
    common: Frozen = ()  # levers and assumptions under every option
    limit: float | None = None
    definition: str = "in_force"  # or one of the thesis's two: fixed, moving
    largest_step: float = 1.0

    @property
    def scenarios(self) -> list[dict[str, float]]:
        levers = self.basis.model.levers()
        return [resolve(levers, {**dict(self.common), **x.scenario}) for x in self.options]

    @property
    def moving(self) -> bool:
        return self.definition == "moving"

    @property
    def usual_limit(self) -> int:
        """In returning adults. The thesis's fixed limit also serves a river that has none."""
        in_force = None if self.definition == "fixed" else self.basis.returns_needed
        return in_force or max(round(self.basis.model.fixed_limit()), 1)

    @property
    def compares_hopes(self) -> bool:
        """Whether options differ in something that nobody can choose."""
        hopes = [lever.key for lever in self.basis.model.levers() if lever.hope]
        return len({tuple(x.get(key) for key in hopes) for x in self.scenarios}) > 1

    def doubted(self, assumption: Scenario) -> "Question":
        common = resolve(self.basis.model.levers(), {**dict(self.common), **assumption})
        return replace(self, common=tuple(common.items()))


@dataclass(frozen=True, eq=False)
class Decision:
    question: Question
    outcomes: Outcomes
    limit: float
    fixed: Ranking
    moving: Ranking

    @property
    def options(self) -> Sequence[Option]:
        return self.question.options

    @property
    def ranking(self) -> Ranking:
        """Under the limit that the question asks for."""
        return self.moving if self.question.moving else self.fixed

    def winner(self, ranking: Ranking) -> Option | None:
        """None among ties, among hopes, and where no option reaches the limit."""
        alone = ranking.tied.sum() == 1 and not ranking.all_fall_short
        return (
            self.options[ranking.compromise] if alone and not self.question.compares_hopes else None
        )

    def summary(self, name: str) -> pd.DataFrame:
        names = [option.name for option in self.options]
        return summarise_rows(getattr(self.outcomes, name).astype(float), names, "name")

    def best_levels(self, ranking: Ranking) -> tuple[float, float] | None:
        """Among the options that lie on one scale, the least and greatest that someone prefers."""
        return _best_levels(ranking, tuple(option.level for option in self.options))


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
    return Question(basis, tuple(listed or basis.model.actions()), tuple(common.items()), **more)


@lru_cache(maxsize=12)
def decide(question: Question) -> Decision:
    check_choice("definition", question.definition, DEFINITIONS)
    check_options(list(question.options))
    limit = question.usual_limit if question.limit is None else question.limit
    check_range("limit", limit, 1, 1e9)
    check_range("smoothness", question.largest_step, SMALLEST_STEP, 1)
    found = _outcomes(question.basis.model, question.options, question.common)
    fixed, moving = (_ranking(found, x, question.largest_step) for x in (limit, None))
    return Decision(question, found, limit, fixed, moving)


def doubted_decisions(question: Question) -> dict[str, Decision]:
    """The same decision under each assumption that the model itself is unsure of."""
    others = {
        words: question.doubted(assumption)
        for words, assumption in question.basis.model.doubts().items()
    }
    return {
        words: decide(other)
        for words, other in others.items()
        if dict(other.common) != dict(question.common)
    }


@lru_cache(maxsize=6)
def _outcomes(model: ScenarioModel, options: tuple[Option, ...], common: Frozen) -> Outcomes:
    means, typical, report = [], [], current_report()
    for done, option in enumerate(options):
        report(Stage.PROJECTING, f"{done // 10 * 10}/{len(options)}")
        future = model.project({**dict(common), **option.scenario})
        means.append(
            [x[JUDGED].mean(axis=0) for x in (future.returns, future.wild_share, future.limit)]
        )
        typical.append(future.settled_median)
    adults, wild_share, limits = np.swapaxes(means, 0, 1)
    first, *_between, last = future.years[JUDGED].tolist()
    return Outcomes(adults, wild_share.clip(0, 1), limits, first, last, typical)


@lru_cache(maxsize=24)
def _ranking(found: Outcomes, limit: float | None, largest_step: float) -> Ranking:
    """Without a limit, each future has its own."""
    limits = found.own_limit if limit is None else np.full((len(found.adults), 1), limit)
    chances = np.array([*map(cell_chances, found.adults, found.wild_share, limits)])
    utilities = programmes.UtilityClass(CONSERVATIONIST.utility(), ANGLER.utility(), largest_step)
    return Ranking(chances, utilities, np.median(found.adults / limits, axis=1))


@lru_cache(maxsize=24)
def _best_levels(ranking: Ranking, given: tuple[float | None, ...]) -> tuple[float, float] | None:
    levels = np.array(given, dtype=float)
    if not (scaled := np.isfinite(levels)).any() or ranking.all_fall_short:
        return None
    best = levels[scaled][replace(ranking, chances=ranking.chances[scaled]).best_for_someone]
    return float(best.min()), float(best.max())
