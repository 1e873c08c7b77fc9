"""Satisfaction on a grid of outcomes: adults in multiples of the limit, by wild share."""

from dataclasses import dataclass

import numpy as np

from salmon_core.common.summaries import Floats

LEVELS = 20
EASILY_CONTENT, HARD_TO_CONTENT = 3, 19  # multiples of the limit


@dataclass(frozen=True)
class View:
    """What a stakeholder wants. Every view lies between the two extremes."""

    content_at: float  # the multiple of the limit from which more fish add nothing
    wild_weight: float  # the share of satisfaction lost if every fish were stocked

    def utility(self) -> Floats:
        """Shaped (adults, wild share)."""
        numbers = np.clip((np.arange(LEVELS) - 1) / (self.content_at - 1), 0, 1)
        return np.outer(numbers, 1 - self.wild_weight * np.linspace(1, 0, LEVELS))


ANGLER, CONSERVATIONIST = View(EASILY_CONTENT, 0), View(HARD_TO_CONTENT, 1)


def cell_chances(adults: Floats, wild_share: Floats, limit: Floats | float) -> Floats:
    """The share of trajectories in each cell. The first row holds all that are below the limit."""
    rows = np.minimum(adults / limit, LEVELS - 1).astype(int)
    columns = np.rint(wild_share * (LEVELS - 1)).astype(int)
    counts = np.bincount(rows * LEVELS + columns, minlength=LEVELS**2)
    return counts.reshape(LEVELS, LEVELS) / len(adults)
