"""Chance, kept apart from management so that two futures can share it."""

import math
import zlib
from functools import lru_cache

import numpy as np

_MOST_YEARS = 160
_NEARLY_NORMAL = 25  # the variance from which a binomial count is taken as normal


@lru_cache(maxsize=512)
def _stream(seed: int, event: str) -> list[float]:
    random = np.random.default_rng([seed, zlib.crc32(event.encode())])
    return random.standard_normal(_MOST_YEARS).tolist()


class Luck:
    """One year's luck: a fixed number for each named event, whatever else has happened."""

    def __init__(self, seed: int, year: int) -> None:
        self._seed, self._place = seed, year % _MOST_YEARS

    def normal(self, event: str) -> float:
        return _stream(self._seed, event)[self._place]

    def uniform(self, event: str) -> float:
        return 0.5 * math.erfc(-self.normal(event) / math.sqrt(2))

    def factor(self, event: str, log_sd: float) -> float:
        """A multiplier whose median is 1."""
        return math.exp(log_sd * self.normal(event))

    def some(self, event: str, fish: int, chance: float) -> int:
        """A binomial count, taken as a quantile so that more fish or chance never gives fewer."""
        if fish == 0 or chance <= 0 or chance >= 1:
            return fish if chance >= 1 else 0
        variance = fish * chance * (1 - chance)
        if variance > _NEARLY_NORMAL:
            count = round(fish * chance + self.normal(event) * math.sqrt(variance))
            return min(max(count, 0), fish)
        if chance > 0.5:
            return fish - _binomial_quantile(1 - self.uniform(event), fish, 1 - chance)
        return _binomial_quantile(self.uniform(event), fish, chance)

    def split(self, event: str, fish: int, weights: list[float]) -> list[int]:
        """Share whole fish out in proportion to the weights."""
        parts: list[int] = []
        for place, weight in enumerate(weights):
            chance = weight / sum(weights[place:]) if weight else 0
            parts.append(self.some(f"{event} {place}", fish - sum(parts), chance))
        return parts


def _binomial_quantile(level: float, fish: int, chance: float) -> int:
    count, term = 0, (1 - chance) ** fish
    below = term
    while below < level and count < fish and term > 0:
        term *= (fish - count) / (count + 1) * chance / (1 - chance)
        count, below = count + 1, below + term
    return count
