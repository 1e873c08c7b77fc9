"""One scenario against another, future by future: both have had the same process error."""

from dataclasses import dataclass

import numpy as np

from salmon_core.common.summaries import Summary, summarise
from salmon_core.lifecycle.trajectories import Returns, Threshold

_LEVEL = 0.01  # medians that differ by less than this share are level


@dataclass(frozen=True)
class Difference:
    adults: float  # between their typical years
    paired: Summary  # of each future's mean difference over those years
    p_positive: float
    risk_removed: float  # averaged over those years
    paired_risk: Summary  # of the share of those years that each future is spared
    falls_behind: int | None  # the first year in which its median is the lower
    overtakes: int | None  # the year from which, after that, it no longer is


def difference(future: Returns, other: Returns, threshold: Threshold) -> Difference:
    """Both must cover the same years."""
    years = future.settled
    gained = (future.returns[years] - other.returns[years]).mean(axis=0)
    shortfalls = (threshold.shortfalls(x, years) for x in (future, other))
    bad, other_bad = (missed.mean(axis=0) / among for missed, among in shortfalls)
    ours, theirs = (x.summary["median"].to_numpy() for x in (future, other))
    behind = future.years[ours < theirs - np.maximum(_LEVEL * theirs, 1)]
    level = future.years[(ours >= theirs) & (future.years > behind.max(initial=0))]
    return Difference(
        future.settled_median - other.settled_median,
        summarise(gained),
        float((gained > 0).mean()),
        float((other_bad - bad).mean()),
        summarise(other_bad - bad),
        int(behind[0]) if len(behind) else None,
        int(level[0]) if len(behind) and len(level) else None,
    )
