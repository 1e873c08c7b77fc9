"""One stage of a cohort predicted from the stage before, on the scale log(1 + fish).

    y[t] = level[t] + slope × x[t] + Normal(0, noise)
    level[t] = level[t − 1] + Normal(0, drift)

A Kalman filter runs at every point of a grid of slope, noise and drift, and the points are mixed by
their prior and their likelihood. What it holds after a year depends on no later year.
"""

from dataclasses import dataclass

import numpy as np

from salmon_core.common.summaries import Floats

SLOPES = (0.0, 0.25, 0.5, 0.75, 1.0)
_SPREADS = 0.025 * np.sqrt(2) ** np.arange(13)
_USUAL_NOISE, _USUAL_DRIFT, _PRIOR_LOG_SD = 0.35, 0.25, 0.5
_MEMORY = 0.9  # what a year's evidence on the grid still weighs a year later
_DIFFUSE, _UNKNOWN_VARIANCE = 1e4, 0.5


@dataclass(frozen=True, eq=False)
class FilterState:
    """The Kalman filter at the end of one year. Arrays run over the grid."""

    slope: Floats
    noise: Floats
    drift: Floats
    level: Floats
    level_variance: Floats
    log_weight: Floats
    earlier_mean: float  # of the earlier stage, for a year in which it is not known
    earlier_variance: float

    def draw(
        self, earlier: list[Floats | float], scores: Floats, random: np.random.Generator
    ) -> Floats:
        """The years ahead, shaped like `scores`: (year, draw). An unknown `earlier` is NaN."""
        size, weights = scores.shape[1], np.exp(self.log_weight - self.log_weight.max())
        point = random.choice(len(weights), size, p=weights / weights.sum())
        today = random.normal(self.level[point], np.sqrt(self.level_variance[point]))
        levels = today + self.drift[point] * random.standard_normal(scores.shape).cumsum(axis=0)
        usual = random.normal(self.earlier_mean, np.sqrt(self.earlier_variance), scores.shape)
        known = np.array([np.broadcast_to(x, size) for x in earlier])
        return (
            levels
            + self.slope[point] * np.where(np.isnan(known), usual, known)
            + self.noise[point] * scores
        )


def filter_link(stage: Floats, earlier: Floats) -> list[FilterState]:
    """One state for each year. `earlier` is the same cohort one stage before; gaps are NaN."""
    slopes = SLOPES[:1] if np.isnan(earlier).all() else SLOPES
    slope, noise, drift = map(np.ravel, np.meshgrid(slopes, _SPREADS, _SPREADS))
    log_prior = -(np.log(noise / _USUAL_NOISE) ** 2 + np.log(drift / _USUAL_DRIFT) ** 2) / (
        2 * _PRIOR_LOG_SD**2
    )
    level = np.zeros_like(slope)
    variance = np.full_like(slope, _DIFFUSE)
    log_likelihood = np.zeros_like(slope)
    seen: list[float] = []
    states, started, mean, spread = [], False, 0.0, 0.0
    for y, x in zip(stage, earlier, strict=True):
        if not np.isnan(x):
            level = level if seen else level - slope * x  # until now, x was taken as 0
            seen.append(x)
            mean = float(np.mean(seen))
            spread = float(np.var(seen)) if seen[1:] else _UNKNOWN_VARIANCE
        variance = variance + drift**2
        if not np.isnan(y):
            innovation = y - level - slope * (mean if np.isnan(x) else x)
            total = variance + noise**2 + slope**2 * spread * np.isnan(x)
            if started:
                log_likelihood = (
                    _MEMORY * log_likelihood - (np.log(total) + innovation**2 / total) / 2
                )
            level, variance = (
                level + variance / total * innovation,
                variance * (1 - variance / total),
            )
            started = True
        states.append(
            FilterState(
                slope, noise, drift, level, variance, log_prior + log_likelihood, mean, spread
            )
        )
    return states
