"""The steps of the life cycle, in NumPy."""

import numpy as np

from salmon_core.lifecycle.draws import Parameters
from salmon_core.lifecycle.network import Barrier, Network
from salmon_core.summaries import Floats


def zone_factors(network: Network, parameters: Parameters) -> Floats:
    """Shaped (zone, draw)."""
    groups = np.array(network.productivity, dtype=parameters.zone_effect.dtype)
    return np.exp(groups[:, None] * parameters.zone_effect)


def median_juveniles(
    parameters: Parameters, area: Floats, spawners: Floats, fry: Floats
) -> tuple[Floats, Floats]:
    """Wild and stocked juveniles by zone, before the zone effect. Fry get the room left over."""
    capacity = np.maximum(area, 1e-9)[:, None] * parameters.carrying_capacity
    unlimited = parameters.wild_slope * spawners
    crowding = 1 + unlimited / capacity
    released = fry[:, None] * parameters.fry_slope
    return unlimited / crowding, released / (1 + released * crowding / capacity)


def habitat_share(barrier: Barrier, area: Floats) -> float:
    return float(
        area[list(barrier.upstream)].sum() / max(area[list(barrier.reachable)].sum(), 1e-9)
    )


def natal_share(barrier: Barrier, juveniles: Floats) -> Floats:
    """Of the fish that arrive at a barrier, the share born above it."""
    above, within_reach = (
        sum(juveniles[zone] for zone in zones) for zones in (barrier.upstream, barrier.reachable)
    )
    return above / np.maximum(within_reach, 1e-9)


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


def binomial_quantile(trials: Floats, chance: Floats, score: Floats) -> Floats:
    """A binomial count at a given normal score, by a skew-corrected normal approximation.

    NumPy's binomial uses a varying amount of randomness, so two scenarios would drift apart.
    """
    mean = trials * chance
    sd = np.sqrt(np.maximum(mean * (1 - chance), 0))
    skew = (1 - 2 * chance) * np.minimum(sd, 1) * (score * score - 1) / 6
    return np.minimum(np.maximum(np.rint(mean + sd * score + skew), 0), trials)
