"""One river's figures for a round, from its status and its forecast."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from salmon_core.abundance.rates import recent_trend
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import summarise
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.forecast.answer import FishingQuestion, forecast
from salmon_core.ledger import ledger, stage_series, today
from salmon_core.recruitment.in_force import limit_in_force
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import RiverStatus, status_against
from salmon_core.status.rounds.entries import Entry, Grading, Year
from salmon_core.status.rounds.reasons import limit_record, previous_round
from salmon_core.status.settings import Scheme
from salmon_core.status.sums.answer import Sums

_OLDEST_QUOTA = 1  # years between a river's last count and the round


def blank_grading(river: River, version: int, scheme: Scheme) -> Grading:
    place = river.settings
    return Grading(
        river.name, version, scheme, place.region, place.latitude, place.longitude,
        place.is_simulated, place.can_be_pooled,
    )  # fmt: skip


def grade_river(
    river: River, blank: Grading, year: int, get_fit: GetFit, closed: tuple[Entry, River] | None
) -> Grading:
    """From the years up to `year`. `closed` is its last closed round, and its data of then."""
    status = status_against(river, limit_in_force(river, get_fit), blank.scheme).up_to(year)
    found = replace(blank, limit=limit_record(status.limit), **_season(status, year, get_fit))
    if not status.year:
        return replace(found, previous=previous_round(status, year, closed))
    score, later, in_fish = status.score, status.five_years_on, status.in_fish
    book, counted = ledger(river), stage_series(river, status.stage)
    trend = recent_trend(counted.where(counted.years <= year))
    return replace(
        found,
        chance=score.chance if score else None,
        share=score.share if score else None,
        five_years_on=[later.chance, later.share] if later else None,
        window=status.window.years.tolist(),
        years=_years(status),
        stage=in_fish.stage if in_fish else "",
        fish=in_fish.fish if in_fish else None,
        needed=float(in_fish.needed) if in_fish else None,
        steps=_steps(status, status.year) if status.year in book.evidence else [],
        has_default_rate=any(
            (x.name, x.source) == ("catch_rate", "default") for x in book.used.get(status.year, [])
        ),
        yearly_change=float(trend.change) if trend else None,
        surplus=status.surplus if year - status.year <= _OLDEST_QUOTA else None,
        previous=previous_round(status, year, closed),
    )


def _steps(status: RiverStatus, year: int) -> list[list[Any]]:
    """Up to the share of the limit. Eggs that come after it play no part in the grade."""
    steps = Sums(status, year).steps
    last = next((at for at, x in enumerate(steps) if x.name == "attainment"), len(steps))
    return [[*vars(step).values()] for step in steps[: last + 1]]


def _years(status: RiverStatus) -> list[Year]:
    table = status.years[["q025", "median", "q975", "p_above"]].to_numpy(float).round(6)
    return [
        Year(y, *row) for y, row in zip(status.attained.years.tolist(), table.tolist(), strict=True)
    ]


def _season(status: RiverStatus, year: int, get_fit: GetFit) -> dict[str, Any]:
    """The forecast of the season after `year`, if the counts are recent enough to reach it."""
    river = status.river
    latest = max([river.last_year or 0, *(row["year"] for row in river.records("rules"))])
    last_year = year if latest > year else 9999  # which the limit has worked out already
    unit = status.limit.unit if status.limit else "spawners"
    recorded = today(river, unit, last_year)
    is_closed = bool(recorded.years or recorded.rule) and not recorded.fishing.caught
    is_held_back = is_closed or any(row["rule"] != "open" for row in river.records("rules"))
    opened = today(river, unit, last_year, opened=True) if is_held_back else recorded
    found: dict[str, Any] = {"was_closed": is_closed}
    with suppress(InputError):
        coming = forecast(river, get_fit, last_year=last_year)
        for ahead in np.flatnonzero(coming.run.years == year + 1):
            found["run"] = summarise(coming.run.total[ahead])
            if coming.seasons:
                spare = coming.seasons[ahead].spare_catch(FishingQuestion().risk)
                found["spare_catch"] = math.floor(spare)
                found["next_chance"] = coming.seasons[ahead].p_above(opened.fishing)
    return found
