"""What a projection of the zoned life cycle starts from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.ledger import Fishing, Today
from salmon_core.lifecycle.shared_levers import Decline
from salmon_core.lifecycle.zoned.network import Network

TRAJECTORIES = 10_000
FEWEST_RETURNS, MOST_RETURNS = 3.0, 30_000.0  # the study's bounds on a year's run


@dataclass(frozen=True, eq=False)
class Parameters:
    """Posterior draws, along the last axis."""

    wild_slope: Floats  # juveniles per spawner at low density
    fry_slope: Floats  # juveniles per stocked fry at low density
    egg_survival: Floats  # juveniles per stocked egg
    smolt_return: Floats  # adults per stocked smolt
    carrying_capacity: Floats  # juveniles per m², before the zone effect
    zone_effect: Floats  # added to log density in productive zones, taken off in poor ones
    wild_sd: Floats
    fry_sd: Floats
    egg_sd: Floats
    survival: Floats  # from juvenile to adult
    survival_step_sd: Floats  # of its yearly random walk, on the log scale
    returns_sd: Floats
    habitat_weight: Floats  # of habitat against homing, in where adults go
    passage_offset: Floats  # (barrier, draw), on the logit scale
    passage_sd: Floats  # (barrier, draw)
    downstream_survival: Floats  # (barrier, draw)


@dataclass(frozen=True, eq=False)
class Releases:
    """One year's hatchery work."""

    fry: Floats  # (zone,)
    fry_share: Floats  # (zone,): of its area that the fry influence
    eggs: Floats  # (zone,)
    smolts: float = 0.0
    broodstock: float = 0.0  # adults taken


@dataclass(frozen=True, eq=False)
class StartingPoint:
    network: Network
    parameters: Parameters
    last_year: int
    lags: Mapping[int, float]  # years from juvenile to return -> the share that takes so long
    area: Floats  # (zone,), m²
    recent: Releases
    decline: Decline
    survival_shift: Floats  # today's log survival, relative to `parameters.survival`
    wild: Floats  # (cohort, zone, draw): the juveniles yet to return, up to the last year
    stocked: Floats  # the same, of hatchery origin
    spawners: Floats  # (zone, draw), in the last year
    known_stages: frozenset[str]  # of stocking, whose survival the data or the study give
    smolts_at_sea: Mapping[int, float] = field(default_factory=dict)  # stocked, by year
    most_returns: float = MOST_RETURNS
    homing_counts_losses: bool = False  # natal shares are taken after downstream mortality
    juvenile_stage: str = "parr"
    closed_area: Floats | float = 0.0  # (zone,): what removing a barrier would open
    uncrowded_eggs: float = (
        0.0  # the largest release, where the study's own form was fitted to eggs
    )
    barrier_figures: Mapping[str, Any] = field(default_factory=dict)  # see `barrier_beliefs`
    study_priors: bool = False
    is_borrowed: bool = False  # its productivity and capacity, for want of juveniles
    has_marked_adults: bool = False  # counted by origin, which tells the hatchery's part
    has_area: bool = True
    hot_summer_loss: Floats | None = None  # of the juveniles, where the river's data tell it
    today: Today = field(default_factory=Today)
    forecast: Sequence[Mapping[str, Floats]] = ()  # of the first years' runs, by sea age
    best_survival: Floats | float = np.inf  # the most that `survival_shift` may drift to
    prices: Mapping[str, float] = field(default_factory=dict)

    def surviving(self, fishing: Fishing) -> float:
        """The share of a run that is left for the river and for the hatchery."""
        return min(float(fishing.spawning("fish")) + self.today.broodstock_share, 1)

    @property
    def share_lost(self) -> float:
        """Under today's fishing."""
        return 1 - self.surviving(self.today.fishing)


def smolt_lags(lags: Mapping[int, float]) -> dict[int, float]:
    """Half of stocked smolts return a year sooner than the first juveniles, half as soon."""
    return {max(min(lags) - 1, 1): 0.5, max(min(lags), 2): 0.5}
