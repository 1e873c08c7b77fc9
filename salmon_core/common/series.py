"""Yearly numbers as draws, so that sums and ratios keep their uncertainty."""

import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from salmon_core.common.summaries import Floats, Integers, summarise_rows

DRAWS = 4000


@dataclass(frozen=True, eq=False)
class Series:
    """Arithmetic between two series keeps the years that both have."""

    years: Integers
    draws: Floats  # (year, draw)

    @classmethod
    def from_years(cls, draws: Mapping[int, Floats]) -> "Series":
        years = sorted(draws)
        values = np.array([draws[year] for year in years], dtype=float)
        return cls(np.array(years, dtype=int), values.reshape(len(years), DRAWS))

    def __len__(self) -> int:
        return len(self.years)

    def __add__(self, other: "Series") -> "Series":
        return self._combine(other, np.add)

    def __mul__(self, other: "Series") -> "Series":
        return self._combine(other, np.multiply)

    def __truediv__(self, other: "Series") -> "Series":
        return self._combine(other, _divide)

    def scaled(self, factor: float | Floats) -> "Series":
        """Multiplied by a number, or by one number a year. A missing factor drops its year."""
        factors = np.broadcast_to(factor, len(self))
        return Series(self.years, self.draws * factors[:, None]).where(np.isfinite(factors))

    def shifted(self, years: int) -> "Series":
        return Series(self.years + years, self.draws)

    def where(self, keep: Any) -> "Series":
        years = self.years[keep]
        return self if np.array_equal(years, self.years) else Series(years, self.draws[keep])

    def during(self, years: ArrayLike) -> "Series":
        return self.where(np.isin(self.years, years))

    def completed_by(self, other: "Series") -> "Series":
        """This series, with `other` in the years that it lacks."""
        if not (len(self) and len(other)):
            return self if len(self) else other
        return Series.from_years({**other.by_year(), **self.by_year()})

    def by_year(self) -> dict[int, Floats]:
        return dict(zip(self.years.tolist(), self.draws, strict=True))

    def medians(self) -> Floats:
        return self._medians.copy()

    @cached_property
    def _medians(self) -> Floats:
        ordered, size = np.sort(self.draws, axis=1), self.draws.shape[1]  # quicker than `np.median`
        return (ordered[:, (size - 1) // 2] + ordered[:, size // 2]) / 2

    def summary(self) -> pd.DataFrame:
        return summarise_rows(self.draws, self.years)

    def _combine(self, other: "Series", operation: Callable[[Floats, Floats], Floats]) -> "Series":
        years, mine, theirs = np.intersect1d(self.years, other.years, return_indices=True)
        result = Series(years, operation(self.draws[mine], other.draws[theirs]))
        return result.where(np.isfinite(result.draws).all(axis=1))


EMPTY = Series.from_years({})


def _divide(numerator: Floats, denominator: Floats) -> Floats:
    """A year with no fish at all has no ratio; a few empty draws take the year's median."""
    ratio = numerator / np.where(denominator > 0, denominator, np.nan)
    for year in ratio:
        undefined = np.isnan(year)
        if 0 < undefined.mean() < 0.5:
            year[undefined] = np.median(year[~undefined])
    return ratio


@lru_cache(maxsize=256)  # rivers share their labels
def shuffled_scores(label: str) -> Floats:
    """Evenly spread normal scores, in an order that is independent between labels.

    NumPy guarantees the legacy generator's stream, and the keys of fits depend on it.
    """
    scores = np.random.RandomState(zlib.crc32(label.encode())).permutation(_even_scores())
    scores.flags.writeable = False
    return scores


@cache
def _even_scores() -> Floats:
    return ndtri((np.arange(DRAWS) + 0.5) / DRAWS)
