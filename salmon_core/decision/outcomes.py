"""What a decision keeps of each option's futures."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.lifecycle.answer import frozen, horizon
from salmon_core.lifecycle.levers import Frozen, Scenario
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.lifecycle.trajectories import Returns
from salmon_core.lifecycle.weighing.costs import wild_adults

JUDGED = slice(10, 15)  # years 11 to 15 of the actions, as in the thesis


@dataclass(frozen=True, eq=False)
class Outcome:
    """Arrays hold one figure for each future."""

    adults: Floats  # the mean from the seventh year on, as a scenario's gain has it
    wild: Floats
    all_wild: Floats  # over every year
    study: Floats  # the thesis's means over its own years: adults, wild share and limit
    study_years: tuple[int, int]
    typical: float
    typical_wild: float
    catch: float
    released: float  # as a share of the catch
    final: Returns  # of the last year alone

    @property
    def kept(self) -> float:
        return self.catch * (1 - self.released)

    @property
    def escapement(self) -> float:
        """A heavier kill takes a larger run to meet a limit."""
        return self.final.escapement


def outcome_of(model: ScenarioModel, scenario: Scenario) -> Outcome:
    return _outcome(model, frozen(model, scenario))


@lru_cache(maxsize=256)
def _outcome(model: ScenarioModel, scenario: Frozen) -> Outcome:
    future = model.project(dict(scenario), horizon(model, dict(scenario)))
    judged = slice(JUDGED.start + future.waiting, JUDGED.stop + future.waiting)
    years, returns = future.years[judged].tolist(), future.returns[future.settled]
    worth = None if future.judged is None else future.judged[-1:].copy()
    return Outcome(
        returns.mean(axis=0),
        (returns * future.wild_share[future.settled]).mean(axis=0),
        wild_adults(future),
        np.array(
            [x[judged].mean(axis=0) for x in (future.returns, future.wild_share, future.limit)]
        ),
        (years[0], years[-1]),
        future.settled_median,
        future.typical_wild,
        future.typical_catch or 0,
        future.fishing.released if future.fishing else 0,
        Returns(
            future.years[-1:],
            future.returns[-1:].copy(),
            escapement=future.escapement,
            judged=worth,
        ),
    )
