"""How far up the river the fish of a projection get."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from salmon_core.language import _
from salmon_core.lifecycle.levers import Scenario
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.lifecycle.trajectories import Trajectories


@dataclass(frozen=True)
class Reach:
    """One zone in a typical year. These are medians, so zones need not add up."""

    name: str
    below: int | None  # the zone that it is entered from
    barrier: str
    reaching: float  # the fish that enter it, to spawn there or further up
    spawning: float
    removed: bool  # its barrier


def reaches(model: ScenarioModel, scenario: Scenario, future: Trajectories) -> list[Reach]:
    entered_from = {above: (below, name) for name, below, above in model.links}
    reaching, spawning = _medians(tuple(model.links), future)
    found = []
    for index, zone in enumerate(model.zones):
        below, barrier = entered_from.get(index, (None, ""))
        found.append(
            Reach(
                zone or _("Whole river"),
                below,
                barrier,
                reaching[index],
                spawning[index],
                barrier in model.removed(scenario),
            )
        )
    return found


@lru_cache(maxsize=4)
def _medians(links: tuple[tuple[str, int, int], ...], future: Trajectories) -> list[list[float]]:
    spawning = np.moveaxis(future.spawners[future.settled], 1, 0)
    reaching = spawning.copy()
    for _name, below, above in reversed(links):
        reaching[below] += reaching[above]
    reaching[0] = future.returns[future.settled]  # before any are caught
    return [[float(np.median(zone)) for zone in fish] for fish in (reaching, spawning)]
