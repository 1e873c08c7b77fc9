"""Adults at the entry, and their redds. Uncounted ones are continuous and bounded."""

from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt
from scipy.special import logit

from salmon_core.common.summaries import Floats
from salmon_core.fitting.sampling import densities
from salmon_core.lifecycle.zoned.inputs import Inputs
from salmon_core.lifecycle.zoned.model_priors import Priors

_MOST_ADULTS = 15_000
LEAST_ROOM = 0.01


def passage_floors(inputs: Inputs) -> tuple[Floats, Floats]:
    """The fewest fish past each barrier, and the fewest that must leave each zone upstream."""
    network = inputs.network
    floors = np.zeros((len(inputs.years), len(network.barriers)))
    needed = np.zeros((len(inputs.years), len(network.zones)))
    for index, barrier in reversed(list(enumerate(network.barriers))):
        least = np.maximum(inputs.minimum[:, index + 1], needed[:, barrier.above] + 1)
        floors[:, index] = np.where(
            np.isnan(inputs.exact[:, index + 1]), least, inputs.exact[:, index + 1]
        )
        needed[:, barrier.below] += floors[:, index]
    return floors, needed


def entry(inputs: Inputs, needed: Floats) -> tuple[Any, Any]:
    """Returns and escapement. `needed` fish must get past the entry zone."""
    taken = inputs.catch + inputs.broodstock
    if inputs.catch_below.any():  # only some of the fish caught below would have arrived
        taken = taken + pm.Beta("share_arriving", 2, 1) * inputs.catch_below
    observed = inputs.observed_returns()
    most: Any = max(
        _MOST_ADULTS,
        10 * np.nanmax(observed),
        5 * np.max(inputs.catch + inputs.catch_below + needed),
    )
    least = pt.maximum(needed + 1, inputs.minimum[:, 0] - taken)
    guess = np.where(np.isnan(observed), np.nanmedian(observed), observed) / most
    counted = ~np.isnan(inputs.exact[:, 0])
    position = logit(guess.clip(1e-5)) + densities.flat_where("escapement", ~counted)
    room = most - taken - least
    densities.add((pt.log(room) - 2 * pt.softplus(position) + position) * ~counted)
    free = least + room * pt.sigmoid(position)
    returns = pt.where(counted, np.maximum(np.nan_to_num(inputs.exact[:, 0]), 0.5), free + taken)
    estimated = np.flatnonzero(~np.isnan(inputs.entry_estimate[:, 0]))
    log_mean, log_sd = inputs.entry_estimate[estimated].T
    if len(estimated):
        pm.Normal("log_returns_estimated", pt.log(returns[estimated]), log_sd, observed=log_mean)
    if "share_killed" in inputs.constants:
        taken = taken + returns * np.array(inputs.constants["share_killed"])
    return returns, pt.maximum(returns - taken, needed + LEAST_ROOM)


def redds(inputs: Inputs, priors: Priors, spawners: Any) -> None:
    rows: Any = inputs.redds
    per_spawner = pt.where(inputs.counted_zones[rows["zone"]] > 0, 1.0, priors.redds_per_spawner())
    mean = spawners[rows["row"], rows["zone"]] * rows["share_surveyed"] * per_spawner
    if 0 < rows["aerial"].mean() < 1:
        mean = mean * pt.where(rows["aerial"], pm.Gamma("aerial_effect", 1, 1), 1.0)
    shape = per_spawner * priors.redd_rate()
    pm.NegativeBinomial("redds_counted", mean, shape, observed=rows["redds"])
