"""A river: a name and its tables."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.settings import RiverSettings, parse_settings

_OBSERVED = (
    "estimates", "draws", "stock_recruitment", "trapping", "fishery", "counts", "redds",
    "electrofishing",
)  # fmt: skip
_FEW_ROWS = 20
_ADULTS, _SMOLTS = {"stage": ["adults"]}, {"stage": ["smolts"]}
# The rows that an unfinished season of each series keeps out of the analyses.
_ROWS_OF: dict[str, dict[str, dict[str, list[str]]]] = {
    "counter": {"counts": _ADULTS | {"event": ["passed"]}, "trapping": _ADULTS},
    "catch": {"fishery": {}},
    "redds": {"redds": {}},
    "smolts": dict.fromkeys(("counts", "trapping", "estimates"), _SMOLTS),
    "adults": {
        "counts": _ADULTS, "trapping": _ADULTS, "fishery": {}, "redds": {},
        "estimates": {"stage": ["adults", "spawners", "eggs"]},
    },
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class River:
    """Shared between visitors, so its frames are never changed in place."""

    name: str
    tables: Mapping[str, pd.DataFrame]
    version: int = 0  # 0 until it is stored
    # Draws from fits to its counts: (stage, group, origin) -> year -> draws.
    fitted: Mapping[tuple[str, str, str], Mapping[int, Floats]] = field(default_factory=dict)
    survey_fits: Mapping[str, str] = field(default_factory=dict)  # their keys, by survey
    stored: "River | None" = None  # the same river without them

    @property
    def as_stored(self) -> "River":
        return self.stored or self

    @cached_property
    def as_entered(self) -> "River":
        """With its unfinished seasons taken for years: for forms, and for figures "so far"."""
        if not self.unfinished:
            return self
        return River(self.name, {name: x for name, x in self.tables.items() if name != "seasons"})

    def table(self, name: str) -> pd.DataFrame:
        """The table without its unfinished seasons, empty if the river does not have it."""
        return self._finished[name] if name in self._finished else self.stored_table(name)

    def stored_table(self, name: str) -> pd.DataFrame:
        """With the figures of unfinished seasons, which no analysis may take for years."""
        return self.tables[name] if name in self.tables else _empty(name).copy(deep=False)

    def records(self, name: str) -> list[dict[str, Any]]:
        """The rows as plain values: for a small table, far quicker to go through than a frame."""
        if name not in self.tables:
            return []
        if (found := self._small_records.get(name)) is None:
            frame = self.table(name)
            names = frame.columns.tolist()
            found = [dict(zip(names, row, strict=True)) for row in frame.to_numpy(object).tolist()]
            if len(found) <= _FEW_ROWS:
                self._small_records[name] = found
        return found

    @cached_property
    def unfinished(self) -> dict[str, list[int]]:
        """By series, the years."""
        found: dict[str, list[int]] = {}
        for row in self.tables["seasons"].itertuples() if "seasons" in self.tables else ():
            if row.finished == "no":
                found.setdefault(row.series, []).append(int(row.year))
        return found

    @cached_property
    def _finished(self) -> dict[str, pd.DataFrame]:
        found: dict[str, pd.DataFrame] = {}
        for series, years in self.unfinished.items():
            for name in _ROWS_OF[series].keys() & self.tables.keys():
                frame = found.get(name, self.tables[name])
                hidden = frame["year"].isin(years)
                for column, values in _ROWS_OF[series][name].items():
                    hidden &= frame[column].isin(values)
                found[name] = frame[~hidden].reset_index(drop=True)
        return found

    @cached_property
    def _small_records(self) -> dict[str, list[dict[str, Any]]]:
        return {}

    @cached_property
    def settings(self) -> RiverSettings:
        return parse_settings(self.table("settings"))

    @cached_property
    def last_year(self) -> int | None:
        """The last year with an observation."""
        years = [self.settings.recent_last_year]
        for frame in (self.table(name) for name in _OBSERVED if name in self.tables):
            years.append(int(frame["year"].max()) if len(frame) else None)
        return max(filter(None, years), default=None)


@cache
def _empty(name: str) -> pd.DataFrame:
    return TABLES[name].conform()


def table_digest(frame: pd.DataFrame) -> str:
    """Names a table by its content, so that versions can share it."""
    digest = hashlib.sha256()
    for name, values in frame.items():
        text = "\0".join(values.tolist()) if values.dtype == "str" else repr(values.tolist())
        digest.update(f"{name}\1{text}\2".encode())
    return digest.hexdigest()


def so_far(river: River) -> dict[int, dict[str, float]]:
    """By unfinished year and series, the figure that is on record."""
    found: dict[int, dict[str, float]] = {
        year: {} for own in river.unfinished.values() for year in own
    }
    for name in ("counts", "trapping", "fishery", "estimates", "redds") if found else ():
        rows = pd.concat([river.stored_table(name), river.table(name)]).drop_duplicates(keep=False)
        sums: dict[tuple[int, str, bool], float] = {}
        for row in rows.to_dict("records"):
            if row.get("event", "passed") == "passed" and row.get("stage", "adults") in (
                "adults",
                "smolts",
            ):
                series = "smolts" if row.get("stage") == "smolts" else _SERIES_OF[name]
                is_total = all(row.get(x, "all") == "all" for x in ("group", "sex", "origin"))
                parts = [
                    row.get(x, 0)
                    for x in ("fish", "captured", "median", "redds", "kept", "released")
                ]
                fish = np.fmax(np.nansum(parts), row.get("rod_total", 0))
                sums[row["year"], series, is_total] = (
                    sums.get((row["year"], series, is_total), 0) + fish
                )
        for (year, series, _is_total), fish in sums.items():
            found[year][series] = max(float(fish), found[year].get(series, 0))
    return dict(sorted(found.items()))


_SERIES_OF = {
    "counts": "counter",
    "trapping": "counter",
    "fishery": "catch",
    "estimates": "adults",
    "redds": "redds",
}
