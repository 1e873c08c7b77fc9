"""The one conservation limit that every answer uses, and a stock in each of its units."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from salmon_core.abundance.eggs import (
    egg_deposition,
    eggs_at_the_usual_rate,
    eggs_per_spawner,
    habitat_area,
    in_force,
    official_limit,
    per_m2,
    share_lost_before_spawning,
    spawner_series,
)
from salmon_core.abundance.estimates import column_series, stage_series
from salmon_core.abundance.series import EMPTY, Series
from salmon_core.common.errors import MissingDataError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.recruitment.limit import Criterion, find_limit
from salmon_core.recruitment.pairs import Pairs, river_pairs
from salmon_core.recruitment.posterior import Posterior
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.schema.river import River

LimitBasis = Literal["adopted", "official", "fitted", "published"]
_TODAY = np.array([9999])  # later than any row of the habitat or of the limits


@dataclass(frozen=True)
class Equivalents:
    """One stock in every unit that the river's data can turn it into."""

    eggs: float | None = None
    spawners: float | None = None
    adults: float | None = None  # the returns that leave so many spawners, at the recent losses
    area_m2: float | None = None
    eggs_per_spawner: float | None = None

    @property
    def eggs_per_m2(self) -> float | None:
        return self.eggs / self.area_m2 if self.eggs and self.area_m2 else None


@dataclass(frozen=True)
class LimitInForce:
    basis: LimitBasis
    value: float
    unit: str  # eggs, eggs_per_m2, spawners, adults, or other
    equivalents: Equivalents
    outside_observed: bool = False  # adopted although the data did not locate it

    def in_unit(self, unit: str) -> float | None:
        return self.value if unit == self.unit else getattr(self.equivalents, unit, None)


def limit_in_force(river: River, get_fit: GetFit) -> LimitInForce | None:
    """The first that exists of: adopted, official, fitted inside the observed stocks, published."""
    return _adopted(river) or _official(river) or _fitted(river, get_fit) or _published(river)


def attainment(river: River, limit: LimitInForce) -> Series:
    """Each surveyed year's stock as a share of the limit."""
    stock = stock_series(river, limit.unit)
    # An official limit may have changed with the habitat, or been revised.
    dated = stock.scaled(1 / official_limit(river, stock.years))
    return dated if limit.basis == "official" and len(dated) else stock.scaled(1 / limit.value)


@lru_cache(maxsize=32)
def stock_series(river: River, unit: str) -> Series:
    pairs = river.table("stock_recruitment")
    given = column_series(pairs[pairs["stock_unit"] == unit], "stock")
    if unit not in ("eggs", "eggs_per_m2"):
        known = {"spawners": spawner_series(river), "adults": stage_series(river, "adults")}
        return known.get(unit, EMPTY).completed_by(given)
    known_eggs, usual = egg_deposition(river).eggs, eggs_at_the_usual_rate(river)
    if unit == "eggs_per_m2":
        return per_m2(river, known_eggs).completed_by(given).completed_by(per_m2(river, usual))
    by_area = column_series(pairs[pairs["stock_unit"] == "eggs_per_m2"], "stock")
    by_area = by_area.scaled(habitat_area(river, by_area.years))
    return known_eggs.completed_by(given).completed_by(by_area).completed_by(usual)


def equivalents(river: River | None, stock: float, unit: str) -> Equivalents:
    """On the river's latest area."""
    if river is None or unit == "other":
        return Equivalents(spawners=stock if unit == "spawners" else None)
    area = float(np.nan_to_num(habitat_area(river, _TODAY)[0])) or None
    rate, surviving = eggs_per_spawner(river), 1 - share_lost_before_spawning(river)
    if unit in ("eggs", "eggs_per_m2"):
        eggs = stock if unit == "eggs" else area and stock * area
        spawners = eggs and rate and eggs / rate
    else:
        spawners = stock * (surviving if unit == "adults" else 1)
        eggs = rate and spawners * rate
    adults = stock if unit == "adults" else spawners and spawners / surviving
    return Equivalents(eggs, spawners, adults, area, rate)


def _limit(river: River, basis: LimitBasis, value: float, unit: str) -> LimitInForce:
    return LimitInForce(basis, value, unit, equivalents(river, value, unit))


def _adopted(river: River) -> LimitInForce | None:
    if (rows := river.table("adopted_limit").query("limit > 0")).empty:
        return None
    row = rows.iloc[-1]
    limit = _limit(river, "adopted", float(row["limit"]), row["unit"])
    return replace(limit, outside_observed=row["outside_observed"] == "yes")


def _official(river: River) -> LimitInForce | None:
    if (eggs := official_limit(river, _TODAY)[0]) > 0:
        return _limit(river, "official", float(eggs), "eggs")
    # Without the river's area, it stays the limit in force and gives no verdict.
    density = in_force(river.table("limits"), "limit_eggs_per_m2", _TODAY)[0]
    return _limit(river, "official", float(density), "eggs_per_m2") if density > 0 else None


def _fitted(river: River, get_fit: GetFit) -> LimitInForce | None:
    try:
        pairs = river_pairs(river)
    except MissingDataError:
        return None
    stock = _located(pairs, get_fit(recruitment_job(pairs, RecruitmentModel())))
    return _limit(river, "fitted", stock, pairs.stock_unit) if stock else None


@lru_cache(maxsize=32)
def _located(pairs: Pairs, fit: Fit) -> float | None:
    posterior = Posterior.from_fit(RecruitmentModel().curve, pairs.observed(), fit)
    limit = find_limit(posterior, Criterion(), pairs.stock, rough=True)
    return limit.stock if fit.convergence.converged and not limit.extrapolated else None


def _published(river: River) -> LimitInForce | None:
    adults = river.settings.published_limit_adults
    return _limit(river, "published", adults, "adults") if adults else None
