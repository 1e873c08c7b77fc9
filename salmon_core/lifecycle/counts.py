"""Random counts from given normal scores.

NumPy's generators use a varying amount of randomness, so two scenarios would drift apart.
"""

import numpy as np
from scipy.special import ndtr

from salmon_core.common.summaries import Floats

_SMALL_MEAN, _MOST_OF_SMALL = 2.5, 13


def binomial_quantile(trials: Floats, chance: Floats, score: Floats) -> Floats:
    """By a skew-corrected normal approximation."""
    mean = trials * chance
    sd = np.sqrt(np.maximum(mean * (1 - chance), 0))
    skew = (1 - 2 * chance) * np.minimum(sd, 1) * (score * score - 1) / 6
    return np.minimum(np.maximum(np.rint(mean + sd * score + skew), 0), trials)


def poisson_quantile(mean: Floats, score: Floats) -> Floats:
    """By the same approximation, except for small means, where it is exact."""
    counts = np.sqrt(mean)  # in place from here: this is most of a projection's time
    counts += score * (1 / 6)
    counts *= score
    counts += mean
    counts -= 1 / 6
    np.maximum(np.rint(counts, out=counts), 0, out=counts)
    small = np.flatnonzero(mean < _SMALL_MEAN)
    few = mean.ravel()[small]
    term, found = np.exp(-few), np.zeros_like(few)
    left = ndtr(score.ravel()[small]) - term
    for count in range(1, _MOST_OF_SMALL):
        if not (above := left > 0).any():
            break
        found += above
        term *= few / count
        left -= term
    counts.ravel()[small] = found
    return counts
