"""The options worth a committee's time, from all of a river's levers.

Every action is projected alone. A combination is first guessed, as the product of its actions'
effects, and projected only if no cheaper one is guessed to do as well.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmon_core.decision.outcomes import outcome_of
from salmon_core.lifecycle.answer import horizon, scenario_cost
from salmon_core.lifecycle.levers import Option, Scenario, joined, single_actions
from salmon_core.lifecycle.protocol import ScenarioModel

_MOST_WORKS, _WORTH_A_ROW = 5, 0.01  # sets of works that are projected; the least gain, as a share


@dataclass(frozen=True)
class _Guess:
    actions: tuple[Option, ...] = ()
    cost: float = 0
    effect: float = 1  # on the adults of a typical year

    def __add__(self, other: "_Guess") -> "_Guess":
        return _Guess(
            self.actions + other.actions, self.cost + other.cost, self.effect * other.effect
        )


def usual_options(model: ScenarioModel, common: Scenario) -> list[Option]:
    """Today's management, each action alone, then the combinations."""
    alone = [Option(*item) for item in single_actions(model.levers(), common).items()]
    guesses = _guesses(model, common, alone)
    hatchery, fishing, works = (
        [x for x in guesses if next(iter(x.actions[0].scenario)).startswith(keys)]
        for keys in (("stocking",), ("catch_rate", "release"), ("passage", "habitat"))
    )
    sets = [_Guess()]
    for work in works:
        sets = _efficient([*sets, *(x + work for x in sets)])
    sets = _spread_out(sets)
    # A dam above one that few fish pass gains little alone, which a product cannot foresee.
    dams = [x for x in works if "habitat" not in x.actions[0].scenario]
    sets += [sum(dams, _Guess())] * (len(dams) > 1)
    stop = [x for x in hatchery if not x.actions[0].scenario["stocking"]]
    mixed = _efficient([x + y for x in sets for y in (_Guess(), *hatchery)])
    # Without the hatchery, more of the fish are wild, whatever their number and their cost.
    mixed = [*_spread_out(mixed, 2 * _MOST_WORKS), *sets, *(x + y for x in sets[-2:] for y in stop)]
    released = [x for x in fishing if "release" in x.actions[0].scenario] or fishing
    strongest = max(mixed, key=lambda x: x.effect)
    mixed += [x + y for x in mixed for y in released] + [strongest + y for y in fishing]
    order = {option.name: at for at, option in enumerate(alone)}
    combined = (sorted(x.actions, key=lambda part: order[part.name]) for x in mixed)
    found = [joined([]), *alone, *map(joined, combined)]
    return list({option.name: option for option in found}.values())


def _guesses(model: ScenarioModel, common: Scenario, alone: Sequence[Option]) -> list[_Guess]:
    """An action with no price counts as the dearest that has one, so fewer actions come first."""
    years, today = horizon(model, common), outcome_of(model, common).typical
    costs = [scenario_cost(model, {**common, **x.scenario}, years) for x in alone]
    known = [x.extra if x and x.comparable else None for x in costs]
    dearest = max([1.0, *filter(None, known)])
    return [
        _Guess(
            (option,),
            dearest * (-1 if option.scenario == {"stocking": 0} else 1) if cost is None else cost,
            (outcome_of(model, {**common, **option.scenario}).typical + 1) / (today + 1),
        )
        for option, cost in zip(alone, known, strict=True)
    ]


def _efficient(guesses: Sequence[_Guess]) -> list[_Guess]:
    """Cheapest first, each doing clearly better than the last."""
    found: list[_Guess] = []
    for guess in sorted(guesses, key=lambda x: (x.cost, -x.effect)):
        if not found or guess.effect > found[-1].effect * (1 + _WORTH_A_ROW):
            found.append(guess)
    return found


def _spread_out(guesses: Sequence[_Guess], most: int = _MOST_WORKS + 1) -> list[_Guess]:
    places = np.linspace(0, len(guesses) - 1, min(most, len(guesses))).round().astype(int)
    return [guesses[at] for at in places]
