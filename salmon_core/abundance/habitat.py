"""A river's habitat and its official conservation limit, year by year."""

import numpy as np
import pandas as pd

from salmon_core.common.series import Series
from salmon_core.common.summaries import Floats, Integers
from salmon_core.rivers.schema.river import River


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
