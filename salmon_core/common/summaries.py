"""The five quantiles that describe every uncertain number, and the way back to draws."""

from typing import TypeAlias, TypedDict

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

Floats: TypeAlias = NDArray[np.floating]
Integers: TypeAlias = NDArray[np.integer]

QUANTILES = {"q025": 0.025, "q25": 0.25, "median": 0.5, "q75": 0.75, "q975": 0.975}
SCORES: Floats = ndtri(list(QUANTILES.values()))


class Summary(TypedDict):
    q025: float
    q25: float
    median: float
    q75: float
    q975: float


def summarise(draws: ArrayLike) -> Summary:
    values = np.quantile(np.asarray(draws, dtype=float), list(QUANTILES.values()))
    q025, q25, median, q75, q975 = map(float, values)
    return Summary(q025=q025, q25=q25, median=median, q75=q75, q975=q975)


def summarise_rows(draws: Floats, index: ArrayLike, name: str = "year") -> pd.DataFrame:
    """Summarise an array of (label, draw), one row of quantiles for each label."""
    # One vectorised sort is several times faster than `np.quantile`'s partitions.
    ordered = np.sort(draws, axis=1)
    position = np.array(list(QUANTILES.values())) * (draws.shape[1] - 1)
    below, above = np.floor(position).astype(int), np.ceil(position).astype(int)
    values = ordered[:, below] + (position - below) * (ordered[:, above] - ordered[:, below])
    return pd.DataFrame(values, index=pd.Index(index, name=name), columns=list(QUANTILES))


def through_quantiles(scores: Floats, known_scores: Floats, known_values: Floats) -> Floats:
    """Map normal scores through known quantiles, linearly, extending the two end segments."""
    if len(known_scores) == 1:
        return np.full(np.shape(scores), known_values[0])
    slopes = np.diff(known_values) / np.diff(known_scores)
    segment = np.clip(np.searchsorted(known_scores, scores) - 1, 0, len(slopes) - 1)
    return known_values[segment] + slopes[segment] * (scores - known_scores[segment])
