"""Brun's least worst regret, for people who also care about the catch and the money.

Every concern is measured in conservation limits of fish a year, so that they can be added up.
Fish count for less as they become plenty: a run of x limits gives 4x / (1 + x), whose slope at the
limit is 1. Money is turned into fish at what the payer would give for one more adult.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.language import _

CONCERNS = ("fish", "wild", "catch", "cost")
TIE = 0.005  # in limits of fish: about the Monte Carlo error of a difference
_RELEASED_WORTH = 0.5  # of a kept fish, to an angler
USUAL_WORTH = 2000.0  # of an adult, in euros or pounds: an order of magnitude
_UNITS_TO_A_EURO = {"kr": 10, "nok": 10, "sek": 10, "dkk": 10, "isk": 150}


@dataclass(frozen=True)
class Stakeholder:
    name: str
    weights: tuple[float, ...]  # of the `CONCERNS`, on any one scale


def usual_stakeholders() -> tuple[Stakeholder, ...]:
    return (
        Stakeholder(_("Anglers"), (3, 0, 7, 0)),
        Stakeholder(_("Conservationists"), (3, 7, 0, 0)),
        Stakeholder(_("The payer"), (5, 0, 0, 5)),
    )


def usual_worth(currency: str) -> float:
    return USUAL_WORTH * _UNITS_TO_A_EURO.get(currency.lower().strip(". "), 1)


def concerns(
    adults: Floats, wild: Floats, escapement: float, catch: float, released: float, spent: float
) -> Floats:
    """Shaped (concern, future). Fish and `spent` are in limits a year; `catch` is a share."""
    enjoyed = adults * catch * (1 - released * (1 - _RELEASED_WORTH))
    fish = np.array([adults * escapement, wild * escapement, enjoyed])
    return np.vstack([4 * fish / (1 + fish), np.full(len(adults), -spent)])


@dataclass(frozen=True, eq=False)
class Committee:
    stakeholders: Sequence[Stakeholder]
    concerns: Floats  # expected, shaped (option, concern)
    is_open: np.ndarray  # by option: nobody regrets one that cannot be taken

    @cached_property
    def regrets(self) -> Floats:
        """Shaped (stakeholder, option): what each gives up against their own first choice."""
        weights = np.array([x.weights for x in self.stakeholders], float)
        utility = (weights / weights.sum(axis=1, keepdims=True).clip(1e-9)) @ self.concerns.T
        return utility[:, self.is_open].max(axis=1, keepdims=True) - utility

    @property
    def worst_regret(self) -> Floats:
        return self.regrets.max(axis=0)

    @property
    def favourites(self) -> list[int]:
        """Of options that someone finds equally good, that which the others mind least."""
        is_best = self.is_open & (self.regrets <= TIE / 5)
        return np.where(is_best, self.worst_regret, np.inf).argmin(axis=1).tolist()
