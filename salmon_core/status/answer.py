"""Is the river above its limit: the verdict that pages, commands and reports present."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from salmon_core.abundance.eggs import eggs_at_the_usual_rate
from salmon_core.abundance.estimates import STAGES, stage_series
from salmon_core.abundance.rates import Trend, recent_trend
from salmon_core.abundance.series import EMPTY, Series
from salmon_core.common.summaries import Summary, summarise
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.lifecycle.answer import Basis, has_scenarios, scenario_basis
from salmon_core.recruitment.in_force import LimitInForce, attainment, limit_in_force
from salmon_core.rivers.schema.river import River

ABOVE_FROM, BELOW_UP_TO = 0.75, 0.25  # chances of having reached the limit


@dataclass(frozen=True)
class Latest:
    year: int
    summary: Summary


@dataclass(frozen=True, eq=False)
class RiverStatus:
    """It rests on surveyed years alone, and needs no life cycle."""

    river: River
    limit: LimitInForce | None
    attained: Series  # the stock as a share of the limit

    @cached_property
    def years(self) -> pd.DataFrame:
        """A summary of each year's attainment, and `p_above`."""
        return self.attained.summary().assign(p_above=(self.attained.draws >= 1).mean(axis=1))

    @cached_property
    def attainment(self) -> Latest | None:
        return _latest(self.attained)

    @property
    def year(self) -> int | None:
        return self.attainment.year if self.attainment else None

    @property
    def p_above(self) -> float | None:
        return float(self.years["p_above"].iloc[-1]) if self.attainment else None

    @property
    def verdict(self) -> str:
        if (chance := self.p_above) is None:
            return "unknown"
        return (
            "above" if chance >= ABOVE_FROM else "below" if chance <= BELOW_UP_TO else "uncertain"
        )

    @cached_property
    def stage(self) -> str:
        """Adults where they are known."""
        return next((stage for stage in STAGES if len(stage_series(self.river, stage))), "adults")

    @property
    def abundance(self) -> Latest | None:
        return _latest(stage_series(self.river, self.stage))

    @property
    def trend(self) -> Trend | None:
        return recent_trend(stage_series(self.river, self.stage))

    @property
    def from_returns(self) -> bool:
        """Whether the verdict's spawners are returns less the known catch."""
        if self.limit is None or self.limit.unit in ("adults", "other"):
            return False
        direct = (stage_series(self.river, stage).years for stage in ("spawners", "eggs"))
        returned = self.year in stage_series(self.river, "adults").years
        return returned and not any(self.year in years for years in direct)

    @property
    def years_at_the_usual_rate(self) -> list[int]:
        """Those whose eggs are their spawners times the recent eggs per spawner."""
        if self.limit is None or not self.limit.unit.startswith("eggs"):
            return []
        return np.intersect1d(
            eggs_at_the_usual_rate(self.river).years, self.attained.years
        ).tolist()


def river_status(river: River, get_fit: GetFit) -> RiverStatus:
    return _status(river, limit_in_force(river, get_fit))


def indicator_basis(river: River, get_fit: GetFit) -> Basis | None:
    """What holds the Loire plan's indicators, where the river has a life cycle."""
    return scenario_basis(river, get_fit) if has_scenarios(river) else None


@lru_cache(maxsize=32)
def _status(river: River, limit: LimitInForce | None) -> RiverStatus:
    return RiverStatus(river, limit, attainment(river, limit) if limit else EMPTY)


def _latest(series: Series) -> Latest | None:
    return Latest(int(series.years[-1]), summarise(series.draws[-1])) if len(series) else None
