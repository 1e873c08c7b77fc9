"""The one conservation limit that every answer uses, and a stock in each of its units."""

from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from salmon_core.abundance.estimates import column_series
from salmon_core.abundance.habitat import habitat_area, official_limit, per_m2
from salmon_core.common.errors import MissingDataError
from salmon_core.common.series import EMPTY, Series
from salmon_core.common.summaries import Floats, Integers
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.ledger import (
    EGGS_PER_KG,
    Range,
    drawn_once,
    eggs_laid,
    eggs_per_spawner,
    own_eggs,
    stage_series,
    today,
)
from salmon_core.recruitment import transported
from salmon_core.recruitment.diagnostics.drift import Drift, find_drift
from salmon_core.recruitment.limit import Criterion, find_limit
from salmon_core.recruitment.pairs import Pairs, river_pairs
from salmon_core.recruitment.posterior import Posterior
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.schema.catalogue import LIMIT_UNITS
from salmon_core.rivers.schema.river import River

LimitBasis = Literal["adopted", "official", "fitted", "published", "transported"]


@dataclass(frozen=True)
class Equivalents:
    """One stock in every unit that the river's data can turn it into."""

    eggs: float | None = None
    spawners: float | None = None
    adults: float | None = None  # the returns that leave so many spawners, under today's fishing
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
    # Where an official limit differs between years: from each year on, as a multiple of `value`.
    revisions: tuple[tuple[int, float], ...] = ()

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

    def multiples(self, years: Integers) -> Floats:
        """Each year's own limit over this one. The first also serves the years before it."""
        if not self.revisions:
            return np.ones(len(years))
        starts, multiples = np.transpose(self.revisions)
        return multiples[np.maximum(np.searchsorted(starts, years, side="right") - 1, 0)]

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
    needed = np.multiply.outer(limits, limit.factors, dtype=stock.draws.dtype)
    shares = Series(stock.years, stock.draws / needed)
    if limit.is_provisional:  # its range is so wide that the median would stray from the plain sum
        shares = shares.scaled(stock.medians() / limits / np.maximum(shares.medians(), 1e-12))
    return shares if np.isfinite(limits).all() else shares.where(np.isfinite(limits))


def limit_by_year(river: River, limit: LimitInForce, years: Integers) -> Floats:
    """An official limit may have changed with the habitat, or been revised. NaN before it began."""
    if limit.basis == "official":
        dated = _official_by_year(river, limit, years)
        if np.isfinite(dated).any():
            return dated
    return np.full(len(years), limit.value)


def stock_series(river: River, unit: str) -> Series:
    """From the ledger, and from a table of stocks and recruits where that knows better."""
    given = _given(river, unit)
    if unit in ("spawners", "adults", "other"):
        return stage_series(river, unit).completed_by(given)
    if unit == "female_kg":
        by_eggs = stock_series(river, "eggs") if "stock_recruitment" in river.tables else EMPTY
        return eggs_laid(river, unit).series().completed_by(by_eggs.scaled(1 / EGGS_PER_KG))
    own, laid = own_eggs(river), eggs_laid(river).series()
    if unit == "eggs_per_m2":
        return per_m2(river, own).completed_by(given).completed_by(per_m2(river, laid))
    by_area = _given(river, "eggs_per_m2")
    by_area = by_area.scaled(habitat_area(river, by_area.years))
    return own.completed_by(given).completed_by(by_area).completed_by(laid)


def _given(river: River, unit: str) -> Series:
    if (pairs := river.tables.get("stock_recruitment")) is None:
        return EMPTY
    return column_series(pairs[pairs["stock_unit"] == unit], "stock")


def equivalents(river: River | None, stock: float, unit: str) -> Equivalents:
    """On the river's area of today, and under today's fishing."""
    if river is None or unit == "other":
        return Equivalents(spawners=stock if unit == "spawners" else None)
    area = float(np.nan_to_num(habitat_area(river, _now(river))[0])) or None
    rate, spawning = eggs_per_spawner(river), round(today(river, unit).fishing.spawning(), 9)
    by_default = False
    eggs: float | None
    if unit == "female_kg":
        laid = eggs_laid(river, unit)
        spawners, by_default = laid.per_spawner and stock / laid.per_spawner, laid.rests_on_defaults
        eggs = spawners * rate if spawners and rate else stock * EGGS_PER_KG
    elif unit in ("eggs", "eggs_per_m2"):
        eggs = stock if unit == "eggs" else area and stock * area
        rate, by_default = eggs_laid(river).per_spawner, eggs_laid(river).rests_on_defaults
        spawners = eggs and rate and eggs / rate
    else:
        spawners = stock * (spawning if unit == "adults" else 1)
        eggs = rate and spawners * rate
    adults = stock if unit == "adults" else spawners and spawners / max(spawning, 0.001)
    return Equivalents(eggs, spawners, adults, area, rate, by_default)


def _now(river: River) -> Integers:
    """This year, or the next if the river already has this year's figures."""
    return np.array([max(date.today().year, (river.last_year or 0) + 1)])


def _limit(river: River, basis: LimitBasis, value: float, unit: str) -> LimitInForce:
    return LimitInForce(basis, value, unit, equivalents(river, value, unit))


def _adopted(river: River) -> LimitInForce | None:
    if not (rows := [row for row in river.records("adopted_limit") if row["limit"] > 0]):
        return None
    limit = _limit(river, "adopted", rows[-1]["limit"], rows[-1]["unit"])
    return replace(limit, outside_observed=rows[-1]["outside_observed"] == "yes")


def _official(river: River) -> LimitInForce | None:
    if not (rows := [row for row in _official_rows(river) if row["year"] <= _now(river)[0]]):
        return None
    row = max(rows, key=lambda row: row["year"])
    unit, value = _unit_and_value(row)
    ends = Range.of(row["limit_low"] / value, 1, row["limit_high"] / value)
    # Without the river's area, a density stays the limit in force and gives no verdict.
    if unit == "eggs_per_m2" and (eggs := official_limit(river, _now(river))[0]) > 0:
        unit, value = "eggs", float(eggs)
    limit = _limit(river, "official", value, unit)
    return replace(
        limit,
        relative_range=ends if ends.low < ends.high else None,
        revisions=_revisions(river, limit),
    )


def _revisions(river: River, limit: LimitInForce) -> tuple[tuple[int, float], ...]:
    years = np.unique([row["year"] for x in ("limits", "habitat") for row in river.records(x)])
    if len(years) < 2:
        return ()
    multiples = (_official_by_year(river, limit, years) / limit.value).round(9)
    known = [(y, x) for y, x in zip(years.tolist(), multiples.tolist(), strict=True) if x > 0]
    return tuple(known) if any(x != 1 for _year, x in known) else ()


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
