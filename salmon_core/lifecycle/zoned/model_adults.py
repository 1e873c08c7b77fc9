"""Adults at the entry, and their redds. Uncounted ones are continuous and bounded."""

from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt
from scipy.special import logit

from salmon_core.common.summaries import Floats
from salmon_core.fitting.sampling import densities, unknowns
from salmon_core.fitting.sampling.densities import add_jacobian
from salmon_core.lifecycle.zoned.inputs import HALF_A_FISH, Inputs
from salmon_core.lifecycle.zoned.model_priors import Priors

_MOST_ADULTS = 15_000  # the study's bound, raised for a larger river
LEAST_ROOM = 0.01  # fish between two bounds, which keeps logarithms finite
ENTRY, BARRIERS = 0, slice(1, None)  # the places of the counts; the entry is also the first zone


def passage_floors(inputs: Inputs) -> tuple[Floats, Floats]:
    """The fewest fish past each barrier, and the fewest that must leave each zone upstream."""
    network, exact, minimum = inputs.network, inputs.exact[:, BARRIERS], inputs.minimum[:, BARRIERS]
    floors = np.zeros((len(inputs.years), len(network.barriers)))
    needed = np.zeros((len(inputs.years), len(network.zones)))
    for index, barrier in reversed(list(enumerate(network.barriers))):
        least = np.maximum(minimum[:, index], needed[:, barrier.above] + 1)
        floors[:, index] = np.where(np.isnan(exact[:, index]), least, exact[:, index])
        needed[:, barrier.below] += floors[:, index]
    return floors, needed


def entry(inputs: Inputs) -> tuple[Any, Any]:
    """Returns and escapement. At least the fish that were seen upstream must have escaped."""
    needed, count = passage_floors(inputs)[1][:, ENTRY], inputs.exact[:, ENTRY]
    taken = inputs.catch + inputs.broodstock
    if inputs.catch_below.any():  # only some of the fish caught below would have arrived
        taken = taken + pm.Beta("share_arriving", 2, 1) * inputs.catch_below
    observed = inputs.observed_returns()
    most: Any = max(
        _MOST_ADULTS,
        10 * np.nanmax(observed),
        5 * np.max(inputs.catch + inputs.catch_below + needed),
    )
    least, counted = pt.maximum(needed + 1, inputs.minimum[:, ENTRY] - taken), ~np.isnan(count)
    guess = np.where(np.isnan(observed), np.nanmedian(observed), observed) / most
    escaping = _flat_between("escapement", least, most - taken, ~counted, guess.clip(1e-5))
    returns = pt.where(counted, np.maximum(np.nan_to_num(count), HALF_A_FISH), escaping + taken)
    estimated = np.flatnonzero(~np.isnan(inputs.entry_estimate[:, 0]))
    log_mean, log_sd = inputs.entry_estimate[estimated].T
    if len(estimated):
        pm.Normal("log_returns_estimated", pt.log(returns[estimated]), log_sd, observed=log_mean)
    if "share_killed" in inputs.constants:
        taken = taken + returns * np.array(inputs.constants["share_killed"])
    return returns, pt.maximum(returns - taken, needed + LEAST_ROOM)


def _flat_between(name: str, low: Any, high: Any, free: np.ndarray, start: Floats) -> Any:
    """Fish with a flat prior between two bounds, where `free`. `start` is a share of that room."""
    position = logit(start) + unknowns.flat_where(name, free)
    add_jacobian((pt.log(high - low) + densities.logistic(position)) * free)
    return low + (high - low) * pt.sigmoid(position)


def observe_redds(inputs: Inputs, priors: Priors, spawners: Any) -> None:
    """redds ~ Poisson(spawners × share surveyed × a gamma), with the gamma summed out."""
    rows: Any = inputs.redds
    per_spawner = pt.where(inputs.counted_zones[rows["zone"]] > 0, 1.0, priors.redds_per_spawner())
    mean = spawners[rows["row"], rows["zone"]] * rows["share_surveyed"] * per_spawner
    if 0 < rows["aerial"].mean() < 1:
        mean = mean * pt.where(rows["aerial"], pm.Gamma("aerial_effect", 1, 1), 1.0)
    shape = per_spawner * priors.redd_rate()
    pm.NegativeBinomial("redds_counted", mean, shape, observed=rows["redds"])
