"""The past without any stocking: each draw relives its own good and bad years."""

from dataclasses import dataclass

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.lifecycle.zoned import dynamics
from salmon_core.lifecycle.zoned.history import (
    ZonedFit,
    fitted_parameters,
    homing_counts_losses,
    released_juveniles,
    survival_past_barriers,
    wild_share_of_returns,
)
from salmon_core.lifecycle.zoned.inputs import HALF_A_FISH

SHARE_YEARS = 15


@dataclass(frozen=True, eq=False)
class Replay:
    returns: Floats  # (year, draw)
    stocking_share: Floats  # (draw,): of recent returns, descendants of stocked fish included


def was_stocked(history: ZonedFit) -> bool:
    inputs = history.inputs
    return bool(inputs.fry.any() or inputs.eggs.any() or inputs.smolts.any())


def never_stocked(history: ZonedFit) -> Replay:
    inputs, parameters = history.inputs, fitted_parameters(history)
    actual, spawned, wild = history["returns"], history["spawners"], history["wild"]
    residuals, first = history["returns_residual"], inputs.first_modelled
    arriving = history["share_arriving"] if inputs.catch_below.any() else 0.0
    odds = (
        np.exp(
            parameters.passage_offset
            + history.get("passage_residual", np.zeros((len(actual), 1, 1)))
        )
        if inputs.network.barriers
        else None
    )
    past_barriers, wild_share = survival_past_barriers(history), wild_share_of_returns(history)
    cohorts = dynamics.Cohorts(inputs.lags, homing_counts_losses(history))
    returns, spawners = actual.copy(), spawned[0]
    for row, area in enumerate(inputs.area[:-1]):
        released = released_juveniles(inputs, parameters, row)
        now, then = (
            dynamics.median_juveniles(
                parameters, inputs.area[row - 1], parents, young, inputs.is_study
            )[0]
            for parents, young in ((spawners, 0.0), (spawned[row - 1], released))
        )
        cohorts.add(wild[row] * now / np.maximum(then, 1e-12), 0 * now, past_barriers)
        natal, _wild, leaving = cohorts.returning()
        caught = inputs.catch[row] + arriving * inputs.catch_below[row]
        if row >= first:
            expected = parameters.survival * leaving + (0 if inputs.is_study else HALF_A_FISH)
            returns[row] = expected * np.exp(residuals[row - first])
            caught = caught * wild_share[row - first]
        fish = np.zeros_like(spawners)
        fish[0] = np.maximum(returns[row] - caught, 0)
        if row <= min(inputs.lags):  # no cohort is back yet, so adults spread as they did
            fish = fish[0] * spawned[row] / spawned[row].sum(axis=0)
        elif odds is not None:
            for barrier, ratio in zip(inputs.network.barriers, odds[row], strict=True):
                share = dynamics.passing_share(barrier, area, natal, parameters.habitat_weight)
                fish[barrier.above] = fish[barrier.below] * dynamics.shift_odds(share, ratio)
                fish[barrier.below] -= fish[barrier.above]
        spawners = np.maximum(fish, 1) * (area[:, None] > 0)
    return Replay(returns, np.maximum(1 - returns / actual, 0)[-SHARE_YEARS:].mean(axis=0))
