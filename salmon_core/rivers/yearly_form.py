"""The few figures that a river's manager adds each year: those that its recent years hold."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from salmon_core.rivers.reading.typed import Typed
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River

_RECENT_YEARS = 3
_FIGURES = {
    "fishery": ("rod_total", "kept", "released", "rod_total_kg", "kept_kg", "released_kg"),
    "counts": ("fish",),
    "redds": ("redds", "share_surveyed"),
    "estimates": ("median", "lower", "upper", "level"),
    "stocking": ("released",),
}


@dataclass(frozen=True)
class Field:
    table: str
    key: tuple[tuple[str, str], ...]  # of its row, without the year
    column: str

    def stored(self, river: River, year: int) -> float | None:
        for row in river.records(self.table):
            if row["year"] == year and all(row[name] == value for name, value in self.key):
                return row[self.column] if row[self.column] >= 0 else None
        return None


def yearly_fields(river: River) -> list[Field]:
    """None for a river whose traps or stations need their whole tables."""
    if {"trapping", "electrofishing"} & set(river.tables):
        return []
    fields = []
    for table, columns in _FIGURES.items():
        key = [name for name in TABLES[table].key if name != "year"]
        for row in river.records(table):
            if row["year"] > (river.last_year or 0) - _RECENT_YEARS:
                own = tuple((name, row[name]) for name in key)
                fields += [Field(table, own, name) for name in columns if _is_asked(row, name)]
    return list(dict.fromkeys(fields)) or [
        Field("fishery", (("group", "all"),), name) for name in ("kept", "released")
    ]


def _is_asked(row: Mapping[str, Any], name: str) -> bool:
    """Anglers who kept every fish so far may release some next year."""
    return row[name] >= 0 or (name == "released" and row.get("kept", -1) >= 0)


def year_rows(year: int, values: Mapping[Field, float | None]) -> Typed:
    """A row whose fields are all empty is not written."""
    rows: dict[tuple[str, tuple[tuple[str, str], ...]], dict[str, float | None]] = {}
    for field, value in values.items():
        rows.setdefault((field.table, field.key), {})[field.column] = value
    typed: dict[str, list[dict[str, str | float | None]]] = {}
    for (table, key), row in rows.items():
        if any(value is not None for value in row.values()):
            typed.setdefault(table, []).append({"year": year, **dict(key), **row})
    return typed
