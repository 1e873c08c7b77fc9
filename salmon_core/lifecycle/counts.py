"""Random counts from given normal scores.

NumPy's generators use a varying amount of randomness, so two scenarios would drift apart.
"""

import numpy as np
from scipy.special import ndtr

from salmon_core.common.summaries import Floats

_SMALL_MEAN, _USUAL_OF_SMALL, _MOST_OF_SMALL = 2.5, 4, 13


def binomial_quantile(trials: Floats, chance: Floats, score: Floats) -> Floats:
    """By a skew-corrected normal approximation."""
    mean = trials * chance
    sd = np.sqrt((mean * (1 - chance)).clip(0, np.inf))
    skew = score * score  # in place from here: counts are most of a projection's time
    skew -= 1
    skew *= (1 - 2 * chance) * (1 / 6)
    skew *= sd.clip(0, 1)
    counts = sd * score
    counts += mean
    counts += skew
    return np.minimum(_between(np.rint(counts, out=counts), 0, np.inf), trials, out=counts)


def poisson_quantile(mean: Floats, score: Floats, level: Floats | None = None) -> Floats:
    """By the same approximation, except for small means, where it is exact.

    `level` is `ndtr(score)`, from a caller that uses the same scores many times.
    """
    counts = np.sqrt(mean)
    counts += score * (1 / 6)
    counts *= score
    counts += mean
    counts -= 1 / 6
    _between(np.rint(counts, out=counts), 0, np.inf)
    if len(small := np.flatnonzero(mean < _SMALL_MEAN)):
        levels = ndtr(score.take(small)) if level is None else level.take(small)
        counts.ravel()[small] = _small_poisson(mean.take(small), levels)
    return counts


def _small_poisson(mean: Floats, level: Floats) -> Floats:
    """Takes each count's probability off the level, until nothing is left."""
    term = np.exp(-mean)
    left = level - term
    found = _counted(mean, term, left, range(1, _USUAL_OF_SMALL))
    more = np.flatnonzero(left > 0)  # few go further, so the others are dropped
    larger = range(_USUAL_OF_SMALL, _MOST_OF_SMALL)
    found[more] += _counted(mean.take(more), term.take(more), left.take(more), larger)
    return found.astype(mean.dtype)


def _counted(mean: Floats, term: Floats, left: Floats, counts: range) -> np.ndarray:
    """How many of these counts are reached. It advances `term` and `left` in place."""
    found = np.zeros(len(mean), np.uint8)
    for count in counts:
        if not np.count_nonzero(above := left > 0):
            break
        found += above.view(np.uint8)
        term *= mean
        term *= 1 / count
        left -= term
    return found


def _between(values: Floats, low: float, high: float) -> Floats:
    """In place. Against one number, `clip` is several times as fast as `maximum`."""
    return values.clip(low, high, out=values)
