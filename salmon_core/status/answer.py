"""A river at a glance."""

from dataclasses import dataclass

from salmon_core.abundance.eggs import attainment, egg_deposition
from salmon_core.abundance.estimates import STAGES, stage_series
from salmon_core.abundance.rates import Trend, recent_trend
from salmon_core.abundance.series import Series
from salmon_core.common.summaries import Summary, summarise
from salmon_core.rivers.schema.river import River


@dataclass(frozen=True)
class Latest:
    year: int
    summary: Summary


@dataclass(frozen=True)
class RiverStatus:
    river: River
    stage: str  # adults where they are known
    abundance: Latest | None
    trend: Trend | None
    attainment: Latest | None
    p_limit_met: float | None
    eggs_from_returns: bool


def latest(series: Series) -> Latest | None:
    return Latest(int(series.years[-1]), summarise(series.draws[-1])) if len(series) else None


def river_status(river: River) -> RiverStatus:
    stage = next((stage for stage in STAGES if len(stage_series(river, stage))), "adults")
    series, attained = stage_series(river, stage), attainment(river)
    return RiverStatus(
        river,
        stage,
        latest(series),
        recent_trend(series),
        latest(attained),
        float((attained.draws[-1] >= 1).mean()) if len(attained) else None,
        egg_deposition(river).from_returns,
    )
