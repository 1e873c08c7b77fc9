"""The one conservation limit that every answer uses, and a stock in each of its units."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from salmon_core.abundance.counted.assumptions import EGGS_PER_KG, Range, drawn_once
from salmon_core.abundance.counted.females import females
from salmon_core.abundance.eggs import (
    egg_deposition,
    eggs_at_the_usual_rate,
    eggs_per_spawner,
    habitat_area,
    official_limit,
    per_m2,
    share_lost_before_spawning,
    spawner_series,
)
from salmon_core.abundance.estimates import assumed_error, column_series, counted, stage_series
from salmon_core.abundance.series import EMPTY, Series
from salmon_core.common.errors import MissingDataError
from salmon_core.common.summaries import Floats, Integers
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.recruitment import transported
from salmon_core.recruitment.diagnostics.drift import Drift, find_drift
from salmon_core.recruitment.limit import Criterion, find_limit
from salmon_core.recruitment.pairs import Pairs, river_pairs
from salmon_core.recruitment.posterior import Posterior
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.schema.catalogue import LIMIT_UNITS
from salmon_core.rivers.schema.river import River

LimitBasis = Literal["adopted", "official", "fitted", "published", "transported"]
_TODAY = np.array([9999])  # later than any row of the habitat or of the limits


@dataclass(frozen=True)
class Equivalents:
    """One stock in every unit that the river's data can turn it into."""

    eggs: float | None = None
    spawners: float | None = None
    adults: float | None = None  # the returns that leave so many spawners, at the recent losses
    area_m2: float | None = None
    eggs_per_spawner: float | None = None
    rests_on_defaults: bool = False  # eggs and fish are linked by a fecundity not the river's own

    @property
    def female_kg(self) -> float | None:
        return self.eggs and self.eggs / EGGS_PER_KG

    @property
    def eggs_per_m2(self) -> float | None:
        return self.eggs / self.area_m2 if self.eggs and self.area_m2 else None


@dataclass(frozen=True)
class LimitInForce:
    basis: LimitBasis
    value: float
    unit: str  # eggs, eggs_per_m2, female_kg, spawners, adults, or other
    equivalents: Equivalents
    outside_observed: bool = False  # adopted although the data did not locate it
    relative_range: Range | None = None  # of an official limit, as multiples of it
    latitude: float | None = None  # that a transported limit was carried to
    drift: Drift | None = None  # of the recruitment that a fitted limit was read from

    @property
    def is_provisional(self) -> bool:
        return self.basis == "transported"

    @property
    def factors(self) -> Floats:
        """Draws of the true limit, as multiples of `value`. One number if it is taken as exact."""
        if self.latitude is not None:
            density = transported.egg_density(self.latitude)
            return density / np.median(density)
        if self.relative_range:
            return drawn_once("limit", self.relative_range)
        return np.ones(1)

    def in_unit(self, unit: str) -> float | None:
        return self.value if unit == self.unit else getattr(self.equivalents, unit, None)


def limit_in_force(river: River, get_fit: GetFit) -> LimitInForce | None:
    """The first that exists of: adopted, official, fitted inside the observed stocks, published,
    and transported from other rivers."""
    own = _adopted(river) or _official(river) or _fitted(river, get_fit) or _published(river)
    return own or _transported(river)


def has_stated_limit(river: River) -> bool:
    """Adopted or official, so that no fit could change it."""
    return bool(_adopted(river) or _official(river))


def attainment(river: River, limit: LimitInForce) -> Series:
    """Each surveyed year's stock as a share of the limit."""
    stock = stock_series(river, limit.unit)
    limits = limit_by_year(river, limit, stock.years)
    shares = Series(stock.years, stock.draws / (limits[:, None] * limit.factors))
    return shares if np.isfinite(limits).all() else shares.where(np.isfinite(limits))


def limit_by_year(river: River, limit: LimitInForce, years: Integers) -> Floats:
    """An official limit may have changed with the habitat, or been revised. NaN before it began."""
    if limit.basis == "official":
        dated = _official_by_year(river, limit, years)
        if np.isfinite(dated).any():
            return dated
    return np.full(len(years), limit.value)


def limit_in_counted_fish(river: River, limit: LimitInForce) -> Floats:
    """Draws of the limit, as multiples, for a forecast whose runs carry `assumed_error`.

    It holds the limit's own range, and the error of the latest year's way from fish to eggs.
    """
    shares = attainment(river, limit)
    if not len(shares) or not (
        shares.years[-1] in counted(river).methods or uses_defaults(river, limit)
    ):
        return limit.factors
    last = np.maximum(shares.draws[-1], 1e-9)
    return assumed_error(river) * np.median(last * limit.factors) / last


def uses_defaults(river: River, limit: LimitInForce) -> bool:
    """Whether the latest stock goes through `females`, not through the river's own eggs."""
    if limit.unit == "female_kg":
        return True
    years = stock_series(river, limit.unit).years
    own = _own_stock(river, limit.unit).years
    return limit.unit.startswith("eggs") and len(years) > 0 and years[-1] not in own


@lru_cache(maxsize=32)
def stock_series(river: River, unit: str) -> Series:
    if unit == "female_kg":
        return females(river, unit).stock.completed_by(
            _own_stock(river, "eggs").scaled(1 / EGGS_PER_KG)
        )
    own = _own_stock(river, unit)
    if not unit.startswith("eggs") or np.isin(spawner_series(river).years, own.years).all():
        return own
    eggs = females(river, "eggs").stock
    return own.completed_by(eggs if unit == "eggs" else per_m2(river, eggs))


def _given(river: River, unit: str) -> Series:
    if (pairs := river.tables.get("stock_recruitment")) is None:
        return EMPTY
    return column_series(pairs[pairs["stock_unit"] == unit], "stock")


@lru_cache(maxsize=32)
def _own_stock(river: River, unit: str) -> Series:
    given = _given(river, unit)
    if unit not in ("eggs", "eggs_per_m2"):
        known = {"spawners": spawner_series(river), "adults": stage_series(river, "adults")}
        return known.get(unit, EMPTY).completed_by(given)
    known_eggs, usual = egg_deposition(river).eggs, eggs_at_the_usual_rate(river)
    if unit == "eggs_per_m2":
        return per_m2(river, known_eggs).completed_by(given).completed_by(per_m2(river, usual))
    by_area = _given(river, "eggs_per_m2")
    by_area = by_area.scaled(habitat_area(river, by_area.years))
    return known_eggs.completed_by(given).completed_by(by_area).completed_by(usual)


def equivalents(river: River | None, stock: float, unit: str) -> Equivalents:
    """On the river's latest area."""
    if river is None or unit == "other":
        return Equivalents(spawners=stock if unit == "spawners" else None)
    area = float(np.nan_to_num(habitat_area(river, _TODAY)[0])) or None
    rate, surviving = eggs_per_spawner(river), 1 - share_lost_before_spawning(river)
    by_default = False
    eggs: float | None
    if unit == "female_kg":
        each = females(river, unit).per_spawner
        spawners = each and stock / each
        eggs = spawners * rate if spawners and rate else stock * EGGS_PER_KG
        by_default = _has_a_default(river, unit)
    elif unit in ("eggs", "eggs_per_m2"):
        eggs = stock if unit == "eggs" else area and stock * area
        if rate is None:
            rate, by_default = females(river, "eggs").per_spawner, _has_a_default(river, "eggs")
        spawners = eggs and rate and eggs / rate
    else:
        spawners = stock * (surviving if unit == "adults" else 1)
        eggs = rate and spawners * rate
    adults = stock if unit == "adults" else spawners and spawners / surviving
    return Equivalents(eggs, spawners, adults, area, rate, by_default)


def _has_a_default(river: River, unit: str) -> bool:
    return any(found.source == "default" for found in females(river, unit).used)


def _limit(river: River, basis: LimitBasis, value: float, unit: str) -> LimitInForce:
    return LimitInForce(basis, value, unit, equivalents(river, value, unit))


def _adopted(river: River) -> LimitInForce | None:
    if not (rows := [row for row in river.records("adopted_limit") if row["limit"] > 0]):
        return None
    limit = _limit(river, "adopted", rows[-1]["limit"], rows[-1]["unit"])
    return replace(limit, outside_observed=rows[-1]["outside_observed"] == "yes")


def _official(river: River) -> LimitInForce | None:
    if not (rows := _official_rows(river)):
        return None
    row = max(rows, key=lambda row: row["year"])
    unit, value = _unit_and_value(row)
    ends = Range.of(row["limit_low"] / value, 1, row["limit_high"] / value)
    # Without the river's area, a density stays the limit in force and gives no verdict.
    if unit == "eggs_per_m2" and (eggs := official_limit(river, _TODAY)[0]) > 0:
        unit, value = "eggs", float(eggs)
    limit = _limit(river, "official", value, unit)
    return replace(limit, relative_range=ends if ends.low < ends.high else None)


def _official_rows(river: River) -> list[dict[str, Any]]:
    """A row that is empty, or zero, sets no limit."""
    return [
        row for row in river.records("limits") if any(row[f"limit_{x}"] > 0 for x in LIMIT_UNITS)
    ]


def _unit_and_value(row: dict[str, Any]) -> tuple[str, float]:
    return next((x, row[f"limit_{x}"]) for x in LIMIT_UNITS if row[f"limit_{x}"] > 0)


def _official_by_year(river: River, limit: LimitInForce, years: Integers) -> Floats:
    """In the unit of today's limit. Earlier ones in another unit go through the equivalents."""
    eggs, found = official_limit(river, years), np.full(len(years), np.nan)
    for row in sorted(_official_rows(river), key=lambda row: row["year"]):
        unit, value = _unit_and_value(row)
        unit, values = ("eggs", eggs) if unit.startswith("eggs") else (unit, value)
        dated = values * limit.value / (limit.in_unit(unit) or np.nan)
        found = np.where(years >= row["year"], values if unit == limit.unit else dated, found)
    return found


def _transported(river: River) -> LimitInForce | None:
    place = river.settings
    if transported.refusal(place) or place.latitude is None or not place.wetted_area_m2:
        return None
    eggs = float(np.median(transported.egg_density(place.latitude))) * place.wetted_area_m2
    return replace(_limit(river, "transported", eggs, "eggs"), latitude=place.latitude)


def _fitted(river: River, get_fit: GetFit) -> LimitInForce | None:
    try:
        pairs = river_pairs(river)
    except MissingDataError:
        return None
    stock, drift = _located(pairs, get_fit(recruitment_job(pairs, RecruitmentModel())))
    return replace(_limit(river, "fitted", stock, pairs.stock_unit), drift=drift) if stock else None


@lru_cache(maxsize=32)
def _located(pairs: Pairs, fit: Fit) -> tuple[float | None, Drift]:
    posterior = Posterior.from_fit(RecruitmentModel().curve, pairs.observed(), fit)
    limit = find_limit(posterior, Criterion(), pairs.stock, rough=True)
    located = fit.convergence.converged and not limit.extrapolated
    return limit.stock if located else None, find_drift(posterior)


def _published(river: River) -> LimitInForce | None:
    adults = river.settings.published_limit_adults
    return _limit(river, "published", adults, "adults") if adults else None
