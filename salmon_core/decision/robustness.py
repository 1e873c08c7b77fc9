"""Whether a choice survives its doubts, and what it would take where nothing is enough."""

from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache

import numpy as np

from salmon_core.decision.choosing import Choosing
from salmon_core.decision.outcomes import outcome_of
from salmon_core.decision.question import Question
from salmon_core.decision.rows import Row, rows_of
from salmon_core.language import _
from salmon_core.lifecycle.levers import Frozen, Scenario
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.lifecycle.shared_levers import SUCCESS

_HOT_SUMMERS, _POOR_BREEDING = 0.3, 0.55  # the doubts that a choice is tried under
_RIVALS, _GROUPS, _WORTH_MEASURING = 3, 5, 0.2


def choices_under_doubts(question: Question, choosing: Choosing) -> dict[str, Row]:
    """The choice among the leading options, under each assumption that may be wrong."""
    choice, found = choosing.ranked[0].option, {}
    rivals = [*choosing.ranked[:_RIVALS], *choosing.contenders]
    for words, doubt in _doubts(question.basis.model, choosing).items():
        # An option that went part of the way would undo the doubt, where it should add to it.
        is_undone = any(x.option.scenario.get(key, 1) != 1 for x in choosing.rows for key in doubt)
        if doubt.keys().isdisjoint(question.assumptions) and not is_undone:
            # A doubt about an action's effect is also tried on the best option that does without.
            without = [x for x in choosing.ranked if doubt.keys().isdisjoint(x.option.scenario)]
            options = {x.option.name: x.option for x in (*rivals, *without[:1])}
            rows = rows_of(question, [*options.values()], tuple(doubt.items()))
            tied = replace(choosing, rows=rows).tied
            found[words] = next((x for x in tied if x.option == choice), tied[0])
    return found


def worth_measuring(model: ScenarioModel, choosing: Choosing) -> str | None:
    """What would most often change the choice if it were known, unless nothing often would."""
    choice, chances = choosing.ranked[0], {}
    for words, draws in model.measurable().items():
        levels = np.array_split(np.argsort(draws), _GROUPS)  # of futures, from lowest to highest
        chances[words] = np.mean([choice not in replace(choosing, futures=x).tied for x in levels])
    best = max(chances, key=chances.__getitem__, default=None)
    return best if best and chances[best] >= _WORTH_MEASURING else None


def _doubts(model: ScenarioModel, choosing: Choosing) -> dict[str, Scenario]:
    found: dict[str, Scenario] = {_("hot summers"): {"hot_summers": _HOT_SUMMERS}}
    if any((x.outcome.wild < 0.99 * x.outcome.adults).mean() > 0.5 for x in choosing.rows):
        found[_("poor hatchery breeders")] = {SUCCESS: _POOR_BREEDING}
    return found | model.doubts()


@lru_cache(maxsize=32)
def survival_needed(model: ScenarioModel, scenario: Frozen, adults: float) -> float | None:
    """To the nearest tenth. None if not even a threefold survival is enough."""
    now, gains = dict(scenario).get("survival_change", 0), np.arange(1, 21) / 10
    tried = gains[(1 + now) * (1 + gains) <= 3]

    def is_enough(gain: float) -> bool:
        change = min((1 + now) * (1 + gain) - 1, 2)
        return outcome_of(model, {**dict(scenario), "survival_change": change}).typical >= adults

    at = bisect_left(tried.tolist(), True, key=is_enough)
    return float(tried[at]) if at < len(tried) else None
