"""Redds of the two-trap design, with the unseen females of each zone summed out."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pytensor.tensor as pt
from scipy.special import gammaln

from salmon_core.abundance.surveys.sums import HiddenCount

_FEWEST_FEMALES = 1e-6


@dataclass(frozen=True)
class UnseenFemales:
    """A zone holds `known` females, less any losses, plus a Poisson number that were never seen."""

    redds: float
    known: float
    most: int

    @property
    def hidden(self) -> HiddenCount:
        j = np.arange(max(int(np.ceil(-self.known)), 0), self.most + 1)
        return HiddenCount(
            j, self.redds * np.log(np.maximum(j + self.known, _FEWEST_FEMALES)) - gammaln(j + 1)
        )

    def log_likelihood(self, mean: Any, per_female: Any) -> Any:
        summed = self.hidden.log_sum(pt.log(mean) - per_female)
        return summed - mean + self.redds * pt.log(per_female) - per_female * self.known


def split_likelihood(
    females: float, first: float, second: float, share: Any, per_female: Any
) -> Any:
    """Redds of two zones between which a known number of females split binomially."""
    j = np.arange(int(females) + 1)
    sizes = np.maximum([j, females - j], _FEWEST_FEMALES)
    constants = (
        np.array([first, second]) @ np.log(sizes) - gammaln(j + 1) - gammaln(females - j + 1)
    )
    summed = HiddenCount(j, constants).log_sum(pt.log(share / (1 - share)))
    return (
        summed + females * (pt.log1p(-share) - per_female) + (first + second) * pt.log(per_female)
    )
