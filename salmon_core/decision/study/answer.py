"""The compromise between every view from an angler's to a conservationist's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats, summarise_rows
from salmon_core.decision.outcomes import Outcome
from salmon_core.decision.study import programmes
from salmon_core.decision.study.ranking import Ranking
from salmon_core.decision.study.utilities import ANGLER, CONSERVATIONIST, cell_chances
from salmon_core.lifecycle.levers import Option
from salmon_core.lifecycle.trajectories import Threshold

SMALLEST_STEP = 0.06  # the demanding conservationist's own steps must fit under the cap


@dataclass(frozen=True, eq=False)
class Study:
    options: Sequence[Option]
    outcomes: Sequence[Outcome]
    threshold: Threshold
    is_moving: bool  # each future has its own limit
    largest_step: float
    compares_hopes: bool

    @property
    def years(self) -> tuple[int, int]:
        return self.outcomes[0].study_years

    @property
    def fixed(self) -> Ranking:
        in_force, judged = self.threshold.limit, np.arange(self.years[0], self.years[1] + 1)
        then = self.threshold.adults * float(in_force.multiples(judged).mean() if in_force else 1)
        return _ranking(tuple(self.outcomes), then, self.largest_step)

    @property
    def moving(self) -> Ranking:
        return _ranking(tuple(self.outcomes), None, self.largest_step)

    @property
    def ranking(self) -> Ranking:
        return self.moving if self.is_moving else self.fixed

    def winner(self, ranking: Ranking) -> Option | None:
        """None among ties, among hopes, and where no option reaches the limit."""
        is_alone = ranking.tied.sum() == 1 and not (ranking.all_fall_short or self.compares_hopes)
        return self.options[ranking.compromise] if is_alone else None

    @property
    def adults(self) -> pd.DataFrame:
        return self._summary([x.study[0] for x in self.outcomes])

    @property
    def wild_share(self) -> pd.DataFrame:
        return self._summary([x.study[1].clip(0, 1) for x in self.outcomes])

    def best_levels(self, ranking: Ranking) -> tuple[float, float] | None:
        """Among the options that lie on one scale, the least and greatest that someone prefers."""
        return _best_levels(ranking, tuple(option.level for option in self.options))

    def _summary(self, draws: Sequence[Floats]) -> pd.DataFrame:
        return summarise_rows(np.array(draws, float), [x.name for x in self.options], "name")


@lru_cache(maxsize=24)
def _ranking(outcomes: tuple[Outcome, ...], limit: float | None, largest_step: float) -> Ranking:
    """Without a limit, each future has its own."""
    adults, wild_share, own = np.swapaxes([x.study for x in outcomes], 0, 1)
    limits = own if limit is None else np.full((len(adults), 1), limit)
    limits = limits / np.array([[x.escapement] for x in outcomes])
    chances = np.array([*map(cell_chances, adults, wild_share.clip(0, 1), limits)])
    utilities = programmes.UtilityClass(CONSERVATIONIST.utility(), ANGLER.utility(), largest_step)
    return Ranking(chances, utilities, np.median(adults / limits, axis=1))


@lru_cache(maxsize=24)
def _best_levels(ranking: Ranking, given: tuple[float | None, ...]) -> tuple[float, float] | None:
    levels = np.array(given, dtype=float)
    if not (scaled := np.isfinite(levels)).any() or ranking.all_fall_short:
        return None
    best = levels[scaled][replace(ranking, chances=ranking.chances[scaled]).best_for_someone]
    return float(best.min()), float(best.max())
