"""A river's estimates, fitted or on file, as series and as tables."""

from functools import lru_cache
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
    for name in {"estimates", "draws"} & set(river.tables):
        for stage in _OF_ADULTS:
            for group in GROUPS:
                covered |= set(_rows(river.tables[name], stage, group, "all")["year"])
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
    series = _all_years(river, stage, group, origin)
    rows = _rows(river.table("estimates"), stage, group, origin)
    unsurveyed = {*rows.loc[rows["surveyed"] == "no", "year"]} - {
        *river.fitted.get((stage, group, origin), ())
    }
    series = series.where(~np.isin(series.years, list(unsurveyed)))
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
    parts = [_group_table(river, stage, group, origin) for group in GROUPS]
    return pd.concat(parts).sort_values("year", kind="stable").reset_index(drop=True)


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


def _group_table(river: River, stage: str, group: str, origin: str) -> pd.DataFrame:
    summary = stage_series(river, stage, group, origin).summary()
    fitted = river.fitted.get((stage, group, origin), {})
    stored = set(_rows(river.table("draws"), stage, group, origin)["year"])
    rows = {
        year: {**values, "basis": "on_file" if year in stored else "rebuilt", "source": ""}
        for year, values in summary.to_dict("index").items()
    }
    for row in _rows(river.table("estimates"), stage, group, origin).itertuples():
        if row.year in fitted:
            continue
        quantiles = dict(zip(QUANTILES, _at_scores(row, SCORES), strict=True))
        given = {"median": row.median, "q25": row.q25, "q75": row.q75}
        if _level(row) == 0.95:
            given |= {"q025": row.lower, "q975": row.upper}
        quantiles |= {name: value for name, value in given.items() if not np.isnan(value)}
        basis = "on_file" if _level(row) == 0.95 else "rebuilt"
        rows[row.year] = {**quantiles, "basis": basis, "source": row.source}
        rows[row.year]["surveyed"] = row.surveyed == "yes"
    columns = ["year", "group", *QUANTILES, "basis", "surveyed", "source"]
    records = [{"year": y, "group": group, "surveyed": True, **row} for y, row in rows.items()]
    table = pd.DataFrame(records, columns=columns)
    table = table.astype({"year": int, "surveyed": bool, **dict.fromkeys(QUANTILES, float)})
    table.loc[np.isclose(table["q025"], table["q975"], rtol=1e-9), "basis"] = "no_interval"
    table.loc[table["year"].isin(fitted), "basis"] = "fitted"
    if stage in ("adults", "spawners") and origin == "all":
        methods = table["year"].map(counted(river).methods)
        table.loc[methods.notna(), "basis"] = [f"from_{method}" for method in methods.dropna()]
    return table


def _all_years(river: River, stage: str, group: str, origin: str) -> Series:
    draws = {
        row.year: _at_scores(row, shuffled_scores(f"{stage} {group} {row.year}"))
        for row in _rows(river.table("estimates"), stage, group, origin).itertuples()
    }
    if "draws" in river.tables and len(stored := _rows(river.table("draws"), stage, group, origin)):
        for year, values in stored.sort_values(["year", "draw"]).groupby("year")["value"]:
            # The same positions in every year keep the correlation between years.
            draws[year] = values.to_numpy()[np.arange(DRAWS) * len(values) // DRAWS]
    return Series.from_years({**draws, **river.fitted.get((stage, group, origin), {})})


def _rows(frame: pd.DataFrame, stage: str, group: str, origin: str) -> pd.DataFrame:
    wanted = {"stage": stage, "group": group, "origin": origin}
    keep = np.ones(len(frame), bool)
    if "zone" in frame:
        wanted |= {"zone": "", "sex": "all"}
        keep = ~np.isnan(frame["median"].to_numpy())
    for name, value in wanted.items():
        if keep.any():  # most series are empty, and this is most of a first answer's time
            keep &= frame[name].array == value
    return frame.take(np.flatnonzero(keep))


def _level(row: Any) -> float:
    return 0.95 if np.isnan(row.level) else row.level


def _at_scores(row: Any, scores: Floats) -> Floats:
    """A distribution through the given quantiles: log-normal between them, never negative."""
    edge = ndtri(0.5 + _level(row) / 2)
    known_scores = np.array([-edge, SCORES[1], 0.0, SCORES[3], edge])
    values = np.array([row.lower, row.q25, row.median, row.q75, row.upper])
    known = ~np.isnan(values)
    if known.sum() == 1:
        return np.full(len(scores), row.median)
    logs = through_quantiles(scores, known_scores[known], np.log1p(values[known]))
    return np.maximum(np.expm1(logs), 0.0)
