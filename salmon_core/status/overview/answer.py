"""One small row for each river, kept so that hundreds of them are listed at once."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import cast
from weakref import WeakKeyDictionary

import numpy as np

from salmon_core.abundance.rates import Trend
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import QUANTILES, Floats, Integers, Summary
from salmon_core.fitting.jobs.getting import GetFit, stored_only
from salmon_core.forecast.answer import forecast
from salmon_core.ledger import ledger
from salmon_core.recruitment.in_force import LimitInForce
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River
from salmon_core.season.answer import current_outlook
from salmon_core.status.answer import river_status
from salmon_core.status.settings import DEFAULT_SCHEME, SCHEMES


@dataclass(frozen=True, eq=False)
class Row:
    name: str
    region: str
    latitude: float | None
    longitude: float | None
    limit: LimitInForce | None
    attainment: Summary | None  # of the last surveyed year
    years: Integers
    medians: Floats  # of each year's attainment
    yearly_chances: Floats  # that the limit was met
    chances: dict[str, float | None]  # each scheme's statistic
    trend: Trend | None
    has_default_rate: bool
    is_simulated: bool
    scheme: str = DEFAULT_SCHEME

    @property
    def year(self) -> int | None:
        return int(self.years[-1]) if len(self.years) else None

    @property
    def p_above(self) -> float | None:
        return self.chances[self.scheme]

    @property
    def verdict(self) -> str:
        return "unknown" if self.p_above is None else SCHEMES[self.scheme].verdict(self.p_above)

    @property
    def yearly_verdicts(self) -> list[str]:
        """Each year on its own, whatever the scheme."""
        return [SCHEMES[DEFAULT_SCHEME].verdict(chance) for chance in self.yearly_chances]


@dataclass(frozen=True)
class NextSeason:
    year: int
    run: Summary
    p_above: float | None
    is_past: bool
    counted_to: date | None = None  # of a season under way


# Neither value refers to its river, so both go when a new version takes its place.
_rows: WeakKeyDictionary[River, Row] = WeakKeyDictionary()
_seasons: WeakKeyDictionary[River, NextSeason | None] = WeakKeyDictionary()


def overview_row(river: River, get_fit: GetFit, scheme: str = DEFAULT_SCHEME) -> Row:
    if river not in _rows:
        status, place = river_status(river, get_fit), river.settings
        used = ledger(river).used.get(status.year or 0, [])
        _rows[river] = Row(
            river.name,
            place.region,
            place.latitude,
            place.longitude,
            status.limit,
            status.attainment.summary if status.attainment else None,
            status.attained.years,
            status.attained.medians(),
            (status.attained.draws >= 1).mean(axis=1),
            {name: status.chance_under(name) for name in SCHEMES},
            status.trend,
            any((x.name, x.source) == ("catch_rate", "default") for x in used),
            place.is_simulated,
        )
    return replace(_rows[river], scheme=scheme)


def next_season(river: River) -> NextSeason | None:
    """For a river that has its row, and so the fit that its limit may need."""
    if river not in _seasons and (now := current_outlook(river, stored_only)):
        _seasons[river] = NextSeason(
            now.year, now.run, now.p_above, False, now.count.season.last_date
        )
    if river not in _seasons:
        try:
            found = forecast(river, stored_only, years=1)
        except InputError:
            _seasons[river] = None
        else:
            first = found.yearly.iloc[0]
            run = cast(Summary, {name: float(first[name]) for name in QUANTILES})
            chance = None if np.isnan(first["p_above"]) else float(first["p_above"])
            _seasons[river] = NextSeason(found.year, run, chance, found.is_past)
    return _seasons[river]


def most_urgent_first(rows: Iterable[Row]) -> list[Row]:
    """By the chance of being under the limit, then by how far under. No verdict comes last."""

    def urgency(row: Row) -> tuple[float, float, str]:
        if row.p_above is None or row.attainment is None:
            return 2, 0, fold(row.name)
        return row.p_above, row.attainment["median"], fold(row.name)

    return sorted(rows, key=urgency)


def matching(rows: Iterable[Row], search: str, region: str) -> list[Row]:
    return [x for x in rows if fold(search) in fold(x.name) and region in ("", x.region)]
