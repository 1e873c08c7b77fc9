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
    """The share of trajectories in each cell. The first row holds all that are below the limit.

    Row k is exactly k times the limit. A trajectory between two rows is shared between them, so
    that satisfaction starts to rise at the limit and not at twice the limit.
    """
    multiple = np.minimum(adults / limit, LEVELS - 1)
    row = np.minimum(multiple.astype(int), LEVELS - 2)
    upper_share = np.where(row > 0, multiple - row, 0)
    cell = row * LEVELS + np.rint(wild_share * (LEVELS - 1)).astype(int)
    lower = np.bincount(cell, 1 - upper_share, LEVELS**2)
    upper = np.bincount(cell + LEVELS, upper_share, LEVELS**2)
    return (lower + upper).reshape(LEVELS, LEVELS) / len(adults)
