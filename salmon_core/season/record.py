"""How the outlook would have done on the river's last ten seasons, each from earlier ones only."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from salmon_core.common.summaries import QUANTILES, Floats
from salmon_core.forecast.chain import FEWEST_YEARS
from salmon_core.forecast.record import pinball_loss
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.seasons import DAYS
from salmon_core.season.basis import chain_of, run_ratios, updated
from salmon_core.season.timing import FEWEST_SEASONS, Timing
from salmon_core.season.update import Prior

_SEASONS, _RECENT = 10, 3
_EVERY = 8  # one draw in so many is enough for a score
_LEVELS = list(QUANTILES.values())


@dataclass(frozen=True)
class Skill:
    """Of the season's total on record, as it was foreseen on one day of past seasons."""

    day: int
    seasons: int
    ratio: float  # of its loss to that of the forecast before the season: under 1 is better
    covered: int  # seasons inside their 95% interval
    error: float  # of the median, as a share of the total: its median over the seasons
    error_before: float


@dataclass(frozen=True, eq=False)
class _Replay:
    fish: Floats  # by day
    timing: Timing
    prior: Prior


def skill_on(river: River, timing: Mapping[str, Timing], day: int) -> Skill | None:
    """`timing` has the groups that the outlook works in, with all their past seasons."""
    if not (replays := _replays(river, tuple(timing.items()))):
        return None
    watched, scores = (np.arange(DAYS) <= day).astype(float), []
    for parts in replays:
        total = max(sum(x.fish.sum() for x in parts), 0)
        now = sum(updated(max(x.fish @ watched, 0), watched, x.timing, x.prior) for x in parts)
        both = np.quantile([now, sum(x.prior.draws for x in parts)], _LEVELS, axis=1).T
        losses = [pinball_loss(np.log1p(x), np.log1p(total)) for x in both]
        is_inside = both[0, 0] - 0.5 <= total <= both[0, -1] + 0.5
        scores.append([*losses, is_inside, *np.abs(both[:, 2] - total) / max(total, 1)])
    loss, before, covered = np.sum(scores, axis=0)[:3].tolist()
    errors = np.median(scores, axis=0)[3:].tolist()
    return Skill(day, len(scores), loss / max(before, 1e-9), int(covered), *errors)


@lru_cache(maxsize=16)
def _replays(river: River, timing: tuple[tuple[str, Timing], ...]) -> list[list[_Replay]]:
    found, chain = [], chain_of(river)
    for year in timing[0][1].years[FEWEST_SEASONS:][-_SEASONS:]:
        if chain is None or len(chain.runs.loc[: year - 1]) < FEWEST_YEARS:
            continue
        run, parts = chain.forecast(year - 1, 1), []
        for group, own in timing:
            draws = run.total if group == "all" else run.by_age.get(group)
            earlier = own.before(year)
            if draws is not None and len(ratios := run_ratios(river, group, earlier)):
                prior = Prior(draws[0, ::_EVERY] / np.exp(ratios[-_RECENT:].mean()))
                parts.append(_Replay(own.fish[own.years.index(year)], earlier, prior))
        found += [parts] * (len(parts) == len(timing))
    return found
