"""The steps of the life cycle, in NumPy."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.lifecycle.zoned.draws import Parameters
from salmon_core.lifecycle.zoned.network import Barrier, Network


class Cohorts:
    """Each year's juveniles, kept until they return."""

    def __init__(self, lags: Mapping[int, float], homing_counts_losses: bool) -> None:
        self._lags, self._homing_counts_losses = lags, homing_counts_losses
        self._cohorts: list[tuple[Floats, Floats, Floats]] = []

    def add(self, wild: Floats, stocked: Floats, smolt_survival: Floats) -> None:
        born = wild + stocked
        leaving = born * smolt_survival
        natal = leaving if self._homing_counts_losses else born
        self._cohorts.append((natal, (wild * smolt_survival).sum(axis=0), leaving.sum(axis=0)))

    def returning(self) -> list[Floats]:
        """Due back this year: juveniles by zone, then wild and all that reached the sea."""
        due = [
            (w, self._cohorts[-1 - lag])
            for lag, w in self._lags.items()
            if lag < len(self._cohorts)
        ]
        due = due or [(0.0, self._cohorts[0])]
        return [reduce(np.add, (weight * parts[i] for weight, parts in due)) for i in range(3)]


def zone_factors(network: Network, parameters: Parameters) -> Floats:
    """Shaped (zone, draw)."""
    groups = np.array(network.productivity, dtype=parameters.zone_effect.dtype)
    return np.exp(groups[:, None] * parameters.zone_effect)


def median_juveniles(
    parameters: Parameters,
    area: Floats,
    spawners: Floats,
    released: Floats | float = 0.0,
    wild_first: bool = False,
) -> tuple[Floats, Floats]:
    """Wild juveniles by zone, before the zone effect, and the share of stocked ones that find room.

    `released` are the juveniles that stocking would give with room for all. In the study, the wild
    fish take their room first.
    """
    capacity = np.maximum(area, 1e-9)[:, None] * parameters.carrying_capacity
    unlimited = parameters.wild_slope * spawners
    if wild_first:
        crowding = 1 + unlimited / capacity
        return unlimited / crowding, 1 / (1 + released * crowding / capacity)
    surviving = capacity / (capacity + unlimited + released)
    return unlimited * surviving, surviving


def habitat_share(barrier: Barrier, area: Floats) -> float:
    return float(
        area[list(barrier.upstream)].sum() / max(area[list(barrier.reachable)].sum(), 1e-9)
    )


def passing_share(barrier: Barrier, area: Floats, natal: Floats, habitat_weight: Floats) -> Floats:
    """Of the fish at a barrier, those that would go on if it did not hinder them."""
    above, within_reach = (
        reduce(np.add, (natal[zone] for zone in zones))
        for zones in (barrier.upstream, barrier.reachable)
    )
    born_above = above / np.maximum(within_reach, 1e-9)
    return habitat_weight * habitat_share(barrier, area) + (1 - habitat_weight) * born_above


def shift_odds(share: Floats | float, odds_ratio: Floats) -> Floats:
    """The probability whose logit is that of `share` plus the log of `odds_ratio`."""
    weighted = share * odds_ratio
    return weighted / (weighted + (1 - share))


def downstream_survival(network: Network, by_barrier: Floats) -> Floats:
    """For each zone, the survival of its smolts past every barrier below. Shaped (zone, draw)."""
    survival = np.ones((len(network.zones), by_barrier.shape[1]), dtype=by_barrier.dtype)
    for barrier, passing in zip(network.barriers, by_barrier, strict=True):
        survival[barrier.above] = survival[barrier.below] * passing
    return survival
