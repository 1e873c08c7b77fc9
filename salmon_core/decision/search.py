"""The options worth a committee's time, from all of a river's levers.

Every action is projected alone. A combination is first guessed, as the product of its actions'
effects, and projected only if no cheaper one is guessed to do as well.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from salmon_core.decision.outcomes import outcome_of
from salmon_core.lifecycle.answer import horizon, scenario_cost
from salmon_core.lifecycle.levers import Option, Scenario, joined, single_actions
from salmon_core.lifecycle.protocol import ScenarioModel

_MOST_SETS, _MOST_STOCKED = 8, 3  # of works that are projected; of those also with more stocking
_WORTH_A_ROW = 0.01  # the least gain, as a share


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
    sets = _sets_of(works)
    # Without the hatchery more of the fish are wild, so stopping it is never dominated.
    stop = [x for x in hatchery if not x.actions[0].scenario["stocking"]]
    mixed = [x + y for x in sets for y in (_Guess(), *stop)]
    more = [x + y for x in sets for y in hatchery if y not in stop]
    mixed += _thinned([x for x in _efficient([*mixed, *more]) if x in more], _MOST_STOCKED)
    released = [x for x in fishing if "release" in x.actions[0].scenario] or fishing
    strongest = max(mixed, key=lambda x: x.effect)
    mixed += [x + y for x in mixed for y in released] + [strongest + y for y in fishing]
    order = {option.name: at for at, option in enumerate(alone)}
    combined = (sorted(x.actions, key=lambda part: order[part.name]) for x in mixed)
    found = [joined([]), *alone, *map(joined, combined)]
    return list({option.name: option for option in found}.values())


def _sets_of(works: Sequence[_Guess]) -> list[_Guess]:
    sets = [_Guess()]
    for work in works:
        sets = _efficient([*sets, *(x + work for x in sets)])
    # A dam above one that few fish pass gains little alone, which a product cannot foresee.
    dams = [x for x in works if "habitat" not in x.actions[0].scenario]
    return _thinned(sets, _MOST_SETS) + [sum(dams, _Guess())] * (len(dams) > 1)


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


def _thinned(guesses: Sequence[_Guess], most: int) -> list[_Guess]:
    """Drops those that add least to the one before, but never the cheapest or the strongest."""
    kept = list(guesses)
    while len(kept) > most:
        del kept[min(range(1, len(kept) - 1), key=lambda at: kept[at].effect / kept[at - 1].effect)]
    return kept
