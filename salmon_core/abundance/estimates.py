"""A river's estimates, fitted or on file, as series and as tables."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from salmon_core.abundance.counted.fish import Counted, counted_fish
from salmon_core.abundance.series import DRAWS, EMPTY, Series, shuffled_scores
from salmon_core.common.checks import check_choice
from salmon_core.common.errors import MissingDataError
from salmon_core.common.summaries import QUANTILES, SCORES, Floats, through_quantiles
from salmon_core.language import _
from salmon_core.language.labels import UNITS, label
from salmon_core.rivers.schema.river import River

STAGES = ("adults", "spawners", "smolts", "parr", "eggs")
SEA_AGES = ("1SW", "MSW")
GROUPS = ("all", *SEA_AGES)
_OF_ADULTS = ("adults", "spawners", "eggs")
Key = tuple[str, str, str]  # stage, group and origin
Row = dict[str, Any]


@lru_cache(maxsize=64)
def stage_series(river: River, stage: str, group: str = "all", origin: str = "all") -> Series:
    """The surveyed years of the whole river; then those known from a catch or a count."""
    series = surveyed_series(river, stage, group, origin)
    if stage in ("adults", "spawners") and origin == "all":
        return series.completed_by(counted(river).series(stage, group))
    return series


@lru_cache(maxsize=8)
def counted(river: River) -> Counted:
    """For the years that no estimate covers, and that no trap's marks are waiting to give."""
    if not {"fishery", "counts", "redds"} & set(river.tables):
        return Counted()
    covered = {
        year for key, years in river.fitted.items() if key[0] in _OF_ADULTS for year in years
    }
    for stage, group in product(_OF_ADULTS, GROUPS):
        key = stage, group, "all"
        covered |= {*_estimates(river).get(key, ()), *_draws(river).get(key, ())}
    covered |= {
        row["year"]
        for row in river.records("trapping")
        if row["stage"] == "adults" and row["marked"] > 0
    }
    known = {group: surveyed_series(river, "adults", group) for group in GROUPS}
    return counted_fish(river, known, covered)


def assumed_error(river: River) -> Floats:
    """Draws of the latest run over its median, if it rests on an assumed rate. If that rate is
    wrong, the runs to come are wrong by as much."""
    adults = stage_series(river, "adults")
    if not len(adults) or adults.years[-1] not in counted(river).methods:
        return np.ones(1)
    return (adults.draws[-1] + 1) / (np.median(adults.draws[-1]) + 1)


@lru_cache(maxsize=64)
def surveyed_series(river: River, stage: str, group: str = "all", origin: str = "all") -> Series:
    """Fitted, stored or rebuilt from quantiles."""
    if not (river.fitted or {"estimates", "draws"} & set(river.tables)):
        return EMPTY
    key = stage, group, origin
    rows, fitted = _estimates(river).get(key, {}), river.fitted.get(key, {})
    draws = {
        year: _at_scores(row, shuffled_scores(f"{stage} {group} {year}"))
        for year, row in rows.items()
        if year not in fitted
    }
    for year, values in _draws(river).get(key, {}).items():
        # The same positions in every year keep the correlation between years.
        draws[year] = values[np.arange(DRAWS) * len(values) // DRAWS]
    unsurveyed = {year for year, row in rows.items() if row["surveyed"] == "no"}
    series = Series.from_years({y: x for y, x in draws.items() if y not in unsurveyed} | {**fitted})
    if group == "all" and stage in ("adults", "spawners"):
        young, old = (surveyed_series(river, stage, age, origin) for age in SEA_AGES)
        series = series.completed_by(young + old)
    return series


@lru_cache(maxsize=64)
def stage_table(river: River, stage: str, origin: str = "all") -> pd.DataFrame:
    """One row for each year and group, with a summary and where it comes from.

    `basis` is `fitted` for our fit to the counts, `on_file` where the median and the 95% interval
    are as given, `no_interval` where only a value was given, and `rebuilt` for sums of sea ages
    and intervals given at another level. `from_catch`, `from_counter`, `from_spawners` and
    `from_redds` name the evidence of a year without an estimate.
    """
    rows = [row for group in GROUPS for row in _described(river, (stage, group, origin))]
    kinds = {"year": int, "group": "str", **dict.fromkeys(QUANTILES, float)}
    kinds |= {"basis": "str", "surveyed": bool, "source": "str"}
    rows.sort(key=lambda row: row["year"])
    return pd.DataFrame({x: pd.Series([row[x] for row in rows], dtype=kinds[x]) for x in kinds})


def require_stage(river: River, stage: str) -> pd.DataFrame:
    check_choice("stage", stage, STAGES)
    table = stage_table(river, stage)
    if table.empty:
        raise MissingDataError(
            _(
                "{river} has no yearly numbers of {stage}. Import them on the Data page.",
                river=river.name,
                stage=label(UNITS, stage),
            ),
            "estimates",
        )
    return table


def column_series(table: pd.DataFrame, name: str) -> Series:
    """The stock or the recruits of a table of pairs, log-normal if their error is given."""
    rows = table.dropna(subset=name)
    from_error = np.sqrt(np.log1p((rows[f"{name}_se"] / rows[name].where(rows[name] > 0)) ** 2))
    cells = zip(
        rows["year"], rows[name], rows[f"{name}_log_sd"].fillna(from_error).fillna(0), strict=True
    )
    return Series.from_years(
        {y: x * np.exp(sd * shuffled_scores(f"{name} {y}")) for y, x, sd in cells}
    )


def _described(river: River, key: Key) -> Iterator[Row]:
    stage, group, origin = key
    fitted, stored = river.fitted.get(key, {}), _draws(river).get(key, {})
    methods = counted(river).methods if stage in ("adults", "spawners") and origin == "all" else {}
    series = stage_series(river, *key)
    rows = {
        year: {**summary, "basis": "on_file" if year in stored else "rebuilt"}
        for year, summary in (series.summary().to_dict("index") if len(series) else {}).items()
    }
    rows |= {y: _as_given(x) for y, x in _estimates(river).get(key, {}).items() if y not in fitted}
    for year, row in rows.items():
        if year in methods:
            row["basis"] = f"from_{methods[year]}"
        elif year in fitted:
            row["basis"] = "fitted"
        elif math.isclose(row["q025"], row["q975"], abs_tol=1e-8):
            row["basis"] = "no_interval"
        yield {"year": year, "group": group, "surveyed": True, "source": "", **row}


def _as_given(row: Row) -> Row:
    given, basis = {name: row[name] for name in ("median", "q25", "q75")}, "rebuilt"
    if _level(row) == 0.95:
        given, basis = given | {"q025": row["lower"], "q975": row["upper"]}, "on_file"
    quantiles = dict(zip(QUANTILES, _at_scores(row, SCORES), strict=True))
    quantiles |= {name: value for name, value in given.items() if not math.isnan(value)}
    return quantiles | {
        "basis": basis,
        "source": row["source"],
        "surveyed": row["surveyed"] == "yes",
    }


@lru_cache(maxsize=16)
def _estimates(river: River) -> dict[Key, dict[int, Row]]:
    """Those of the whole river and both sexes, by year."""
    found: dict[Key, dict[int, Row]] = {}
    for row in river.records("estimates"):
        if (row["zone"], row["sex"]) == ("", "all") and not math.isnan(row["median"]):
            found.setdefault((row["stage"], row["group"], row["origin"]), {})[row["year"]] = row
    return found


@lru_cache(maxsize=16)
def _draws(river: River) -> dict[Key, dict[int, Floats]]:
    found: dict[Key, dict[int, Floats]] = {}
    if "draws" in river.tables:
        rows = river.tables["draws"].sort_values("draw")
        for labels, values in rows.groupby(["stage", "group", "origin", "year"])["value"]:
            found.setdefault(labels[:3], {})[int(labels[3])] = values.to_numpy()
    return found


def _level(row: Row) -> float:
    return 0.95 if math.isnan(row["level"]) else row["level"]


def _at_scores(row: Row, scores: Floats) -> Floats:
    """A distribution through the given quantiles: log-normal between them, never negative."""
    edge = ndtri(0.5 + _level(row) / 2)
    known_scores = np.array([-edge, SCORES[1], 0.0, SCORES[3], edge])
    values = np.array([row[name] for name in ("lower", "q25", "median", "q75", "upper")])
    known = ~np.isnan(values)
    if known.sum() == 1:
        return np.full(len(scores), row["median"])
    logs = through_quantiles(scores, known_scores[known], np.log1p(values[known]))
    return np.maximum(np.expm1(logs), 0.0)
