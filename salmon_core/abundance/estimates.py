"""A river's yearly numbers as tables, each row with where it comes from."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import pandas as pd

from salmon_core.common.checks import check_choice
from salmon_core.common.errors import MissingDataError
from salmon_core.common.series import Series, shuffled_scores
from salmon_core.common.summaries import QUANTILES, SCORES
from salmon_core.language import _
from salmon_core.language.labels import UNITS, label
from salmon_core.ledger import GROUPS, eggs_laid, ledger, stage_series
from salmon_core.ledger.estimates import (
    Key,
    Row,
    at_scores,
    estimate_rows,
    interval_level,
    stored_draws,
    surveyed_series,
)
from salmon_core.rivers.schema.field_tables import FISHERY_MARKS
from salmon_core.rivers.schema.river import River

STAGES = ("adults", "spawners", "smolts", "parr", "eggs")


@lru_cache(maxsize=64)
def stage_table(river: River, stage: str, origin: str = "all") -> pd.DataFrame:
    """One row for each year and group, with a summary and where it comes from.

    `basis` is `fitted` for our fit to the counts, `on_file` where the median and the 95% interval
    are as given, `no_interval` where only a value was given, and `rebuilt` for sums of sea ages
    and intervals given at another level. `from_catch`, `from_counter`, `from_spawners`,
    `from_redds` and `from_estimate` name the evidence that the ledger worked a figure out from.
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
                "{river} has no yearly numbers of {stage}.",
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
    fitted, stored = set(river.fitted.get(key, {})), stored_draws(river).get(key, {})
    given, worked_out = estimate_rows(river).get(key, {}), {}
    series, surveyed = stage_series(river, *key), surveyed_series(river, *key).by_year()
    if stage in ("adults", "spawners", "eggs") and origin == "all":
        worked_out = {year: x for year, x in ledger(river).bases.items() if year not in surveyed}
    if stage in ("spawners", "eggs") and origin == "all":
        fitted = set(river.fitted.get(("escapement", group, origin), {}))
        fitted -= set(eggs_laid(river).on_file) if stage == "eggs" else set()
    rows = {
        year: {**summary, "basis": "on_file" if year in stored else "rebuilt"}
        for year, summary in (series.summary().to_dict("index") if len(series) else {}).items()
    }
    rows |= {year: _as_given(row) for year, row in given.items() if year not in fitted}
    for year, row in rows.items():
        if year in fitted:
            row["basis"] = "fitted"
        elif year in worked_out and year not in given:
            row["basis"] = f"from_{worked_out[year]}"
        elif math.isclose(row["q025"], row["q975"], abs_tol=1e-8):
            row["basis"] = "no_interval"
        yield {"year": year, "group": group, "surveyed": True, "source": "", **row}


def _as_given(row: Row) -> Row:
    given, basis = {name: row[name] for name in ("median", "q25", "q75")}, "rebuilt"
    if interval_level(row) == 0.95:
        given, basis = given | {"q025": row["lower"], "q975": row["upper"]}, "on_file"
    quantiles = dict(zip(QUANTILES, at_scores(row, SCORES), strict=True))
    quantiles |= {name: value for name, value in given.items() if not math.isnan(value)}
    return quantiles | {
        "basis": basis,
        "source": row["source"],
        "surveyed": row["surveyed"] == "yes",
    }


def raw_catch(river: River, survey: str, group: str = "all") -> pd.Series:
    """By year: the first trap's catch, or all the parr netted."""
    if survey == "parr":
        rows = river.table("electrofishing").set_index("year")
        return (
            rows.filter(regex=r"^pass\d|^index")
            .sum(axis=1, min_count=1)
            .dropna()
            .groupby("year")
            .sum()
        )
    return (
        _trapped(river, survey, group).dropna(subset="captured").groupby("year")["captured"].sum()
    )


def adults_handled(river: River, group: str) -> pd.Series:
    """As ICES counts them: with the unmarked fish of a second trap, but not those of a fishery."""
    rows = _trapped(river, "adults", group).dropna(subset="captured")
    no_fishery = river.table("fishery")[FISHERY_MARKS].isna().all(axis=None)
    later = rows["recaptured_unmarked"].fillna(0) * no_fishery
    return (rows["captured"] + later).groupby(rows["year"]).sum()


def _trapped(river: River, stage: str, group: str) -> pd.DataFrame:
    rows = river.table("trapping")
    return rows[(rows["stage"] == stage) & ((rows["group"] == group) | (group == "all"))]
