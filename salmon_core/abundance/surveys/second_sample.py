"""A second sample of marked and unmarked fish, with the run summed out."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pytensor.tensor as pt

from salmon_core.abundance.surveys import sums
from salmon_core.common.summaries import Floats, Integers
from salmon_core.fitting.sampling import densities

_TINY = 1e-12


@dataclass(frozen=True, eq=False)
class SecondSample:
    marked: Floats
    released_unmarked: Floats
    recaptured_marked: Floats
    recaptured_unmarked: Floats

    @classmethod
    def of(
        cls, rows: pd.DataFrame, has_marked: np.ndarray, has_unmarked: np.ndarray
    ) -> "SecondSample":
        """A count that was not made has no term: its fish and its catch are both left out."""
        counts = rows[list(cls.__annotations__)].fillna(0).to_numpy()
        return cls(*(counts * np.column_stack([has_marked, has_unmarked] * 2)).T)

    def observe(self, chance: Any, unmarked_mean: Any) -> None:
        densities.add(self.log_likelihood(chance, unmarked_mean))

    def log_likelihood(self, chance: Any, unmarked_mean: Any) -> Any:
        """`unmarked_mean` is the expected catch of fish that the first trap missed."""
        marked, released = self.recaptured_marked, self.released_unmarked
        log_chance, log_miss = pt.log(chance + _TINY), pt.log1p(-chance)
        log_mean = pt.log(unmarked_mean + _TINY)
        terms = marked * log_chance + (self.marked - marked + released) * log_miss
        terms += self.recaptured_unmarked * log_mean - unmarked_mean
        shared = sums.shared_catch_terms(
            released, self.recaptured_unmarked, log_chance - log_miss, log_mean
        )
        return terms.sum() + shared

    def draw_new_fish(
        self, chance: Floats, unmarked_mean: Floats, random: np.random.Generator
    ) -> Integers:
        """The unmarked recaptures that had not been through the first trap."""
        slope = np.log((chance + _TINY) / (1 - chance) / (unmarked_mean + _TINY))
        seen_before = sums.draw_shared_catch(
            self.released_unmarked, self.recaptured_unmarked, slope, random
        )
        return self.recaptured_unmarked.astype(int) - seen_before

    def expected(self, chance: Floats, unmarked_mean: Floats) -> Floats:
        return np.concatenate(
            [self.marked * chance, unmarked_mean + self.released_unmarked * chance], -1
        )

    def observed(self) -> Floats:
        return np.concatenate([self.recaptured_marked, self.recaptured_unmarked])


def was_sampled(rows: pd.DataFrame) -> np.ndarray:
    running = (rows["recapture_status"] != "closed") & (rows["recapture_effort"] != 0)
    return (running & rows["recaptured_marked"].notna() & rows["marked"].notna()).to_numpy()
