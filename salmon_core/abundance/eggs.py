"""Egg deposition, habitat, and the official conservation limit."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from salmon_core.abundance.estimates import SEA_AGES, column_series, stage_series
from salmon_core.abundance.series import EMPTY, Series
from salmon_core.common.summaries import Floats, Integers
from salmon_core.rivers.schema.river import River

_RECENT_YEARS = 10


@dataclass(frozen=True)
class Deposition:
    eggs: Series
    from_returns: bool  # some years count every returning fish as a spawner


def in_force(rows: pd.DataFrame, column: str, years: Integers, before: float = np.nan) -> Floats:
    """For each year, the value of the last row that starts on or before it."""
    rows = rows.sort_values("year")
    values = np.concatenate([[before], rows[column].to_numpy()])
    return values[np.searchsorted(rows["year"].to_numpy(), years, side="right")]


def habitat_area(river: River, years: Integers) -> Floats:
    """The whole river's area in m²: its own rows, else the sum of its zones. NaN if unknown."""
    habitat = river.table("habitat")
    if (habitat["zone"] == "").any():
        habitat = habitat[habitat["zone"] == ""]
    area = np.zeros(len(years))
    for _zone, rows in habitat.groupby("zone"):
        area += open_area(rows, years)
    return np.where(area > 0, area, np.nan)


def open_area(rows: pd.DataFrame, years: Integers) -> Floats:
    """One zone's area that spawners can reach."""
    rows = rows.assign(area_m2=rows["area_m2"].where(rows["accessible"] == "yes", 0.0))
    return in_force(rows, "area_m2", years, before=0.0)


def per_m2(river: River, series: Series) -> Series:
    return series.scaled(1 / habitat_area(river, series.years))


@lru_cache(maxsize=16)
def egg_deposition(river: River) -> Deposition:
    """Eggs fitted or on file, else from spawners, else from returns."""
    known = stage_series(river, "eggs").completed_by(_eggs_of(river, "spawners"))
    eggs = known.completed_by(_eggs_of(river, "adults"))
    return Deposition(eggs, from_returns=len(eggs) > len(known))


def _eggs_of(river: River, stage: str) -> Series:
    fecundity = river.table("fecundity").set_index("group")
    per_fish = (fecundity["eggs_per_female"] * fecundity["female_share"]).dropna()

    def eggs(group: str) -> Series:
        if group not in per_fish:
            return EMPTY
        return stage_series(river, stage, group).scaled(per_fish[group])

    young, old = map(eggs, SEA_AGES)
    return (young + old).completed_by(eggs("all"))


def spawner_series(river: River, group: str = "all") -> Series:
    return stage_series(river, "spawners", group).completed_by(stage_series(river, "adults", group))


def eggs_per_spawner(river: River) -> float | None:
    """Eggs for each spawner of either sex, over the last ten years that have both."""
    eggs, spawners = egg_deposition(river).eggs, spawner_series(river)
    years = np.intersect1d(eggs.years, spawners.years)[-_RECENT_YEARS:]
    total_eggs, total_fish = (
        series.where(np.isin(series.years, years)).medians().sum() for series in (eggs, spawners)
    )
    return float(total_eggs / total_fish) if total_eggs and total_fish else None


def official_limit(river: River, years: Integers) -> Floats:
    """The limit in force each year, in eggs. NaN where there is none."""
    limits = river.table("limits")
    by_area = in_force(limits, "limit_eggs_per_m2", years) * habitat_area(river, years)
    return np.where(np.isnan(by_area), in_force(limits, "limit_eggs", years), by_area)


def attainment(river: River) -> Series:
    """The stock as a share of the adopted limit if there is one, else of the official limit."""
    eggs, adopted = egg_deposition(river).eggs, river.table("adopted_limit")
    if adopted.empty:
        return eggs.scaled(1 / official_limit(river, eggs.years))
    limit, unit = adopted.iloc[-1][["limit", "unit"]]
    estimated = {
        "eggs": eggs,
        "eggs_per_m2": per_m2(river, eggs),
        "spawners": spawner_series(river),
    }
    pairs = river.table("stock_recruitment")
    given = column_series(pairs[pairs["stock_unit"] == unit], "stock")
    return estimated.get(unit, EMPTY).completed_by(given).scaled(1 / limit)
