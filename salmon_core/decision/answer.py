"""Which action everyone can accept: the answer that the page and the command present."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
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
from salmon_core.lifecycle.answer import Cost, project
from salmon_core.lifecycle.basis import Basis
from salmon_core.lifecycle.hatchery import SUCCESS, first_success_that
from salmon_core.lifecycle.levers import Frozen, Option, Scenario, prices, resolve, stocking_of
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.lifecycle.trajectories import Returns, Threshold
from salmon_core.recruitment.in_force import Equivalents, LimitInForce

DEFINITIONS = ("in_force", "fixed", "moving")
JUDGED = slice(10, 15)  # years 11 to 15 of a projection, as in the thesis
_SHORT_LIST = 8
SMALLEST_STEP = 0.06  # the demanding conservationist's own steps must fit under the cap


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Means over the judged years, shaped (option, trajectory)."""

    adults: Floats
    wild_share: Floats
    own_limit: Floats
    first_year: int
    last_year: int
    typical_year: list[float]  # by option: the median returns that a projection is summed up by
    typical_catch: list[float]
    typical_kill: list[float]
    escapement: Floats  # (option, 1): a heavier kill takes a larger run to meet a limit
    final_year: int
    final: list[Returns]  # by option, of that year alone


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
    def threshold(self) -> Threshold:
        """The limit in force, with its range and its years; or a plain number in its place."""
        adults = self.usual_limit if self.limit is None else self.limit
        if self.basis.limit and adults == self.basis.returns_needed:
            return Threshold(adults, self.basis.limit)
        return Threshold(adults, LimitInForce("official", adults, "adults", Equivalents()))

    @property
    def compares_hopes(self) -> bool:
        """Whether options differ in something that nobody can choose."""
        hopes = [lever.key for lever in self.basis.model.levers() if lever.hope]
        return len({tuple(x.get(key) for key in hopes) for x in self.scenarios}) > 1

    @property
    def settings(self) -> dict[str, Any]:
        """As plain values, for `from_settings`. Usual options follow the data and the language."""
        usual = [(x.scenario, x.level) for x in self.basis.model.actions()]
        is_usual = [(x.scenario, x.level) for x in self.options] == usual
        return {
            "options": []
            if is_usual
            else [[x.name, dict(x.scenario), x.level] for x in self.options],
            "levers": dict(self.common),
            "limit": None if self.limit == self.usual_limit else self.limit,
            "definition": self.definition,
            "largest_step": self.largest_step,
        }

    @classmethod
    def from_settings(cls, basis: Basis, options: Sequence[Any] = (), **more: Any) -> "Question":
        usual = ask(basis, **more)
        return replace(usual, options=tuple(Option(*x) for x in options) or usual.options)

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

    @property
    def final_risk(self) -> Floats:
        """Of missing the limit in a projection's last year, as a scenario gives it."""
        return np.array([self.question.threshold.last_risk(x) for x in self.outcomes.final])

    @property
    def short_list(self) -> list[int]:
        """Best first. Of many options: the first, those on no scale, and some along the scale."""
        order, count = self.ranking.order.tolist(), len(self.options)
        if count <= _SHORT_LIST + 4:
            return order
        single = [index for index in order if self.options[index].level is None]
        scaled = [index for index in range(count) if index not in single]
        spaced = [scaled[round(x * (len(scaled) - 1))] for x in np.linspace(0, 1, 5) if scaled]
        kept = {order[0], *single[:_SHORT_LIST], *spaced}
        return [index for index in order if index in kept]

    @cached_property
    def costs(self) -> list[Cost | None]:
        basis, scenarios = self.question.basis, self.question.scenarios
        return [
            project(basis, x).cost if prices(basis.model.levers(), x) else None for x in scenarios
        ]

    @property
    def stocking_leads(self) -> bool:
        """Whether a first choice has more hatchery fish than an option that stocks otherwise."""
        levers, scenarios = self.question.basis.model.levers(), self.question.scenarios
        stocking, wild = (
            [stocking_of(levers, x) for x in scenarios],
            self.outcomes.wild_share.mean(1),
        )
        first = self.ranking.compromise
        return any(
            x != stocking[first] and share > wild[first]
            for x, share in zip(stocking, wild, strict=True)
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
    model = question.basis.model
    priced = prices(model.levers(), dict(question.common))
    found = _outcomes(
        model, question.options, tuple(x for x in question.common if x[0] not in priced)
    )
    in_force, judged = question.threshold.limit, np.arange(found.first_year, found.last_year + 1)
    then = limit * float(in_force.multiples(judged).mean() if in_force else 1)
    fixed, moving = (_ranking(found, x, question.largest_step) for x in (then, None))
    return Decision(question, found, limit, fixed, moving)


def under_weaker_stock(decision: Decision) -> tuple[float, Decision] | None:
    """Where stocking leads: the decision at the highest published breeding success that changes
    it, else at the lowest."""
    question = decision.question
    if not decision.stocking_leads or SUCCESS in dict(question.common) or question.compares_hopes:
        return None

    def again(success: float) -> Decision:
        return decide(question.doubted({SUCCESS: success}))

    success = first_success_that(lambda x: not decision.ranking.agrees_with(again(x).ranking))
    return success, again(success)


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
    means, typical, final, report = [], [], [], current_report()
    for done, option in enumerate(options):
        if done % 10 == 0:  # a browser draws nothing new while messages keep coming
            report(Stage.PROJECTING, f"{done}/{len(options)}")
        future = model.project({**dict(common), **option.scenario})
        means.append(
            [x[JUDGED].mean(axis=0) for x in (future.returns, future.wild_share, future.limit)]
        )
        judged = None if future.judged is None else future.judged[-1:].copy()
        final.append(
            Returns(
                future.years[-1:],
                future.returns[-1:].copy(),
                escapement=future.escapement,
                judged=judged,
            )
        )
        rods = future.typical_catch or 0, future.typical_kill or 0, future.escapement
        typical.append((future.settled_median, *rods))
    adults, wild_share, limits = np.swapaxes(means, 0, 1)
    first, *_between, last = future.years[JUDGED].tolist()
    returns, catch, kill, escapement = np.transpose(typical)
    return Outcomes(
        adults, wild_share.clip(0, 1), limits, first, last, returns.tolist(), catch.tolist(),
        kill.tolist(), escapement[:, None], int(future.years[-1]), final,
    )  # fmt: skip


@lru_cache(maxsize=24)
def _ranking(found: Outcomes, limit: float | None, largest_step: float) -> Ranking:
    """Without a limit, each future has its own."""
    limits = found.own_limit if limit is None else np.full((len(found.adults), 1), limit)
    limits = limits / found.escapement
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
