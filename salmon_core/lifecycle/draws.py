"""What a projection of the zoned life cycle starts from."""

from dataclasses import dataclass

from salmon_core.lifecycle.network import Network
from salmon_core.summaries import Floats

TRAJECTORIES = 10_000


@dataclass(frozen=True, eq=False)
class Parameters:
    """Posterior draws, along the last axis."""

    wild_slope: Floats  # juveniles per spawner at low density
    fry_slope: Floats  # juveniles per stocked fry at low density
    carrying_capacity: Floats  # juveniles per m², before the zone effect
    zone_effect: Floats  # added to log density in productive zones, taken off in poor ones
    wild_sd: Floats
    fry_sd: Floats
    survival: Floats  # from juvenile to adult, today
    returns_sd: Floats
    habitat_weight: Floats  # of habitat against homing, in where adults go
    passage_offset: Floats  # (barrier, draw), on the logit scale
    passage_sd: Floats  # (barrier, draw)
    downstream_survival: Floats  # (barrier, draw)


@dataclass(frozen=True, eq=False)
class StartingPoint:
    network: Network
    parameters: Parameters
    last_year: int
    lags: range  # years from juvenile to return
    area: Floats  # (zone,), m²
    recent_fry: Floats  # (zone,), a year
    survival_decline: float  # log of early survival over today's
    wild: Floats  # (cohort, zone, draw): the juveniles yet to return, up to the last year
    stocked: Floats  # the same, of hatchery origin
    spawners: Floats  # (zone, draw), in the last year
