"""Egg deposition, habitat, and the official conservation limit."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from salmon_core.abundance.catches import fish_taken, left_after
from salmon_core.abundance.estimates import GROUPS, SEA_AGES, stage_series
from salmon_core.abundance.series import EMPTY, Series, shuffled_scores
from salmon_core.common.summaries import Floats, Integers
from salmon_core.rivers.schema.river import River

_RECENT_YEARS, _LOSS_YEARS = 10, 5


@dataclass(frozen=True)
class Deposition:
    eggs: Series
    from_returns: bool  # in some years, every returning fish that was not taken counts as a spawner


def in_force(rows: pd.DataFrame, column: str, years: Integers, before: float = np.nan) -> Floats:
    """For each year, the value of the last row that starts on or before it."""
    rows = rows.sort_values("year")
    values = np.concatenate([[before], rows[column].to_numpy()])
    return values[np.searchsorted(rows["year"].to_numpy(), years, side="right")]


def habitat_area(river: River, years: Integers) -> Floats:
    """The whole river's area in m²: its own rows, else the sum of its zones. NaN if unknown."""
    if "habitat" not in river.tables:
        return np.full(len(years), np.nan)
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
    if "fecundity" not in river.tables:
        return Deposition(stage_series(river, "eggs"), from_returns=False)
    counted = {group: stage_series(river, "spawners", group) for group in GROUPS}
    known = stage_series(river, "eggs").completed_by(_eggs_of(river, counted))
    eggs = known.completed_by(_eggs_of(river, {x: spawner_series(river, x) for x in GROUPS}))
    return Deposition(eggs, from_returns=len(eggs) > len(known))


def _eggs_of(river: River, spawners: Mapping[str, Series]) -> Series:
    fecundity = river.table("fecundity").set_index("group")
    per_fish = (fecundity["eggs_per_female"] * fecundity["female_share"]).dropna()

    def eggs(group: str) -> Series:
        if group not in per_fish:
            return EMPTY
        return spawners[group].scaled(per_fish[group])

    young, old = map(eggs, SEA_AGES)
    return (young + old).completed_by(eggs("all"))


@lru_cache(maxsize=64)
def spawner_series(river: River, group: str = "all") -> Series:
    """As fitted or on file; else the returns, less the fish known to be taken."""
    known = stage_series(river, "spawners", group)
    if np.isin(stage_series(river, "adults", group).years, known.years).all():
        return known
    run = {x: stage_series(river, "adults", x) for x in GROUPS}
    return known.completed_by(left_after(fish_taken(river), run, group))


def share_lost_before_spawning(river: River) -> float:
    """Over the last five years that have returns."""
    returns, spawners = _in_common(
        stage_series(river, "adults"), spawner_series(river), _LOSS_YEARS
    )
    return float(np.clip(1 - spawners.sum() / returns.sum(), 0, 0.99)) if returns.sum() else 0.0


def eggs_per_spawner(river: River) -> float | None:
    """Eggs for each spawner of either sex, over the last ten years that have both."""
    if not len(known := egg_deposition(river).eggs):
        return None
    eggs, spawners = _in_common(known, spawner_series(river), _RECENT_YEARS)
    return float(eggs.sum() / spawners.sum()) if eggs.sum() and spawners.sum() else None


def eggs_at_the_usual_rate(river: River) -> Series:
    """For the years whose spawners are known but not their sex or age: the recent eggs per
    spawner, varying from year to year as much as they did."""
    known, spawners = egg_deposition(river).eggs, spawner_series(river)
    if (rate := eggs_per_spawner(river)) is None:
        return EMPTY
    eggs, fish = _in_common(known, spawners, _RECENT_YEARS)
    spread = np.log(eggs[eggs * fish > 0] / fish[eggs * fish > 0]).std()
    others = spawners.where(~np.isin(spawners.years, known.years)).by_year()
    return Series.from_years(
        {
            y: x * rate * np.exp(spread * shuffled_scores(f"eggs each {y}"))
            for y, x in others.items()
        }
    )


def official_limit(river: River, years: Integers) -> Floats:
    """The official limit of each year, in eggs. NaN where there is none, or it is not in eggs."""
    limits = sorted(river.records("limits"), key=lambda row: row["year"])
    area, found = habitat_area(river, years), np.full(len(years), np.nan)
    for row in limits:
        is_wetted = row["per_m2_of"] == "wetted_area"
        by_area = row["limit_eggs_per_m2"] * (
            (river.settings.wetted_area_m2 or np.nan) if is_wetted else area
        )
        found = np.where(years >= row["year"], np.fmax(row["limit_eggs"], by_area), found)
    return found


def _in_common(first: Series, second: Series, last: int) -> tuple[Floats, Floats]:
    """The medians of the `last` years that both have."""
    years = np.intersect1d(first.years, second.years)[-last:]
    return first.during(years).medians(), second.during(years).medians()
