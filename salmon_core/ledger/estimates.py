"""The yearly numbers that a river was given, or that were fitted to its surveys, as draws."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import ndtri

from salmon_core.common.series import DRAWS, EMPTY, Series, shuffled_scores
from salmon_core.common.summaries import SCORES, Floats, through_quantiles
from salmon_core.rivers.schema.river import River

SEA_AGES = ("1SW", "MSW")
GROUPS = ("all", *SEA_AGES)
Key = tuple[str, str, str]  # stage, group and origin
Row = dict[str, Any]


@lru_cache(maxsize=64)
def surveyed_series(river: River, stage: str, group: str = "all", origin: str = "all") -> Series:
    """Fitted, stored or rebuilt from quantiles."""
    if not (river.fitted or {"estimates", "draws"} & set(river.tables)):
        return EMPTY
    key = stage, group, origin
    rows, fitted = estimate_rows(river).get(key, {}), river.fitted.get(key, {})
    # A year's spawners are the same fish as its run, so both are high or low together.
    label = "adults" if stage == "spawners" else stage
    draws = {
        year: at_scores(row, shuffled_scores(f"{label} {group} {year}"))
        for year, row in rows.items()
        if year not in fitted
    }
    for year, values in stored_draws(river).get(key, {}).items():
        # The same positions in every year keep the correlation between years.
        draws[year] = values[np.arange(DRAWS) * len(values) // DRAWS]
    unsurveyed = {year for year, row in rows.items() if row["surveyed"] == "no"}
    series = Series.from_years({y: x for y, x in draws.items() if y not in unsurveyed} | {**fitted})
    if group == "all" and stage in ("adults", "spawners"):
        young, old = (surveyed_series(river, stage, age, origin) for age in SEA_AGES)
        series = series.completed_by(young + old)
    return series


@lru_cache(maxsize=16)
def estimate_rows(river: River) -> dict[Key, dict[int, Row]]:
    """The estimates for the whole river and both sexes, by year."""
    found: dict[Key, dict[int, Row]] = {}
    for row in river.records("estimates"):
        if (row["zone"], row["sex"]) == ("", "all") and not math.isnan(row["median"]):
            found.setdefault((row["stage"], row["group"], row["origin"]), {})[row["year"]] = row
    return found


@lru_cache(maxsize=16)
def stored_draws(river: River) -> dict[Key, dict[int, Floats]]:
    found: dict[Key, dict[int, Floats]] = {}
    if "draws" in river.tables:
        rows = river.tables["draws"].sort_values("draw")
        for labels, values in rows.groupby(["stage", "group", "origin", "year"])["value"]:
            found.setdefault(labels[:3], {})[int(labels[3])] = values.to_numpy()
    return found


def interval_level(row: Row) -> float:
    return 0.95 if math.isnan(row["level"]) else row["level"]


def at_scores(row: Row, scores: Floats) -> Floats:
    """A distribution through the given quantiles: log-normal between them, never negative."""
    edge = ndtri(0.5 + interval_level(row) / 2)
    known_scores = np.array([-edge, SCORES[1], 0.0, SCORES[3], edge])
    values = np.array([row[name] for name in ("lower", "q25", "median", "q75", "upper")])
    known = ~np.isnan(values)
    if known.sum() == 1:
        return np.full(len(scores), row["median"])
    logs = through_quantiles(scores, known_scores[known], np.log1p(values[known]))
    return np.maximum(np.expm1(logs), 0.0)
