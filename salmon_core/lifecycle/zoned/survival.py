"""How survival changes over the years. It is summed out of the model and drawn back here."""

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.lifecycle.zoned.draws import smolt_lags
from salmon_core.lifecycle.zoned.inputs import Inputs


def returning_smolts(inputs: Inputs) -> Floats:
    """For each year, the stocked smolts whose return falls in it."""
    stocked, lags = inputs.stocked_smolts(), smolt_lags(inputs.lags).items()
    return np.array(
        [sum(w * stocked.get(year - lag, 0) for lag, w in lags) for year in inputs.years]
    )


def lag_matrix(inputs: Inputs) -> Floats:
    """Shaped (year of return, year of the cohort)."""
    size = len(inputs.years)
    return np.sum([weight * np.eye(size, k=-lag) for lag, weight in inputs.lags.items()], axis=0)


def walk_basis(inputs: Inputs) -> tuple[Floats, Floats]:
    """Eigenvalues and eigenvectors of the covariance of a random walk with unit steps.

    The walk averages zero over the years of stocked smolts, to which their fixed survival refers.
    """
    smolts = returning_smolts(inputs)[inputs.first_modelled :]
    steps = np.arange(len(smolts))
    weights = smolts / smolts.sum() if smolts.any() else np.full(len(steps), 1 / len(steps))
    centring = np.eye(len(steps)) - weights
    values, vectors = np.linalg.eigh(centring @ np.minimum.outer(steps, steps) @ centring.T)
    return np.maximum(values, 0), vectors


def draw_walk(
    inputs: Inputs,
    residuals: Floats,
    noise_sd: Floats,
    step_sd: Floats,
    random: np.random.Generator,
) -> Floats:
    """The walk given residuals shaped (..., year): a normal posterior, diagonal in this basis."""
    values, vectors = walk_basis(inputs)
    walk, noise = step_sd[..., None] ** 2 * values, noise_sd[..., None] ** 2
    gain = walk / (walk + noise)
    scores = random.standard_normal(residuals.shape)
    return (gain * (residuals @ vectors) + np.sqrt(gain * noise) * scores) @ vectors.T


def change_point_prior(years: int, early: bool) -> Floats:
    """The log probability that each year is the last of high survival."""
    if not early:
        return np.full(years, -np.log(years))
    return np.log(0.5) * np.minimum(np.arange(1, years + 1), years - 1)


def draw_change_point(log_weights: Floats, decline: Floats, random: np.random.Generator) -> Floats:
    last_high = (log_weights + random.gumbel(size=log_weights.shape)).argmax(axis=-1)
    return decline[..., None] * (np.arange(log_weights.shape[-1]) <= last_high[..., None])
