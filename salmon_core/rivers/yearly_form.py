"""The few figures that a river's manager adds each year: those that its recent years hold."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.reading.typed import Typed, TypedRow
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.spec import Kind

Key = tuple[tuple[str, str], ...]  # of a row, without its year

_RECENT_YEARS = 3
_FIGURES = {
    "fishery": (
        "rod_total",
        "kept",
        "released",
        "rod_total_kg",
        "kept_kg",
        "released_kg",
        "rod_days",
    ),
    "counts": ("fish",),
    "redds": ("redds", "share_surveyed"),
    "estimates": ("median", "lower", "upper", "level"),
    "stocking": ("released",),
}
_CATCH_RATE = ("catch_rate_low", "catch_rate", "catch_rate_high")


@dataclass(frozen=True)
class Field:
    table: str
    key: Key
    column: str

    @property
    def kind(self) -> Kind:
        return TABLES[self.table].column(self.column).kind

    def stored(self, river: River, year: int) -> float | None:
        for row in river.as_entered.records(self.table):
            if row["year"] == year and all(row[name] == value for name, value in self.key):
                return row[self.column] if row[self.column] >= 0 else None
        return None


def yearly_fields(river: River, year: int) -> list[Field]:
    """Those of the recent years and of `year`. None if traps or stations need whole tables."""
    if {"trapping", "electrofishing"} & set(river.tables):
        return []
    fields = []
    for table, columns in _FIGURES.items():
        key = [name for name in TABLES[table].key if name != "year"]
        for row in river.as_entered.records(table):
            if row["year"] > (river.last_year or 0) - _RECENT_YEARS or row["year"] == year:
                own = tuple((name, row[name]) for name in key)
                fields += [Field(table, own, name) for name in columns if _is_asked(row, name)]
    if not fields or (is_closed(river, year) and all(x.table != "fishery" for x in fields)):
        fields += [Field("fishery", (("group", "all"),), name) for name in ("kept", "released")]
    return list(dict.fromkeys(fields))


def _is_asked(row: Mapping[str, Any], name: str) -> bool:
    """Anglers who kept every fish so far may release some next year."""
    return row[name] >= 0 or (name == "released" and row.get("kept", -1) >= 0)


def catch_rate_fields(key: Key) -> list[Field]:
    """Low, likely and high."""
    return [Field("fishery", key, name) for name in _CATCH_RATE]


def is_closed(river: River, year: int) -> bool:
    return any(
        x["year"] == year and x["rod_closed"] == "yes" for x in river.as_entered.records("fishery")
    )


def year_rows(
    river: River, year: int, values: Mapping[Field, float | None], closed: bool
) -> tuple[Typed, Typed]:
    """The rows to write, and the stored rows to remove: those whose fields were all emptied."""
    rows: dict[tuple[str, Key], dict[Field, float | None]] = {}
    for field, value in values.items():
        rows.setdefault((field.table, field.key), {})[field] = value
    typed: dict[str, list[TypedRow]] = {}
    removed: dict[str, list[TypedRow]] = {}
    for (table, key), row in rows.items():
        place: TypedRow = {"year": year, **dict(key)}
        if any(value is not None for value in row.values()):
            cells = {field.column: value for field, value in row.items()}
            is_open = {"rod_closed": "no"} if table == "fishery" else {}
            typed.setdefault(table, []).append({**place, **cells, **is_open})
        elif any(field.stored(river, year) is not None for field in row):
            removed.setdefault(table, []).append(place)
    if closed:
        caught = (
            x
            for field, x in values.items()
            if field.column not in _CATCH_RATE and field.table == "fishery"
        )
        if any(caught):
            raise InputError(_("A closed season has no catch. Empty one or the other."))
        typed["fishery"], removed["fishery"] = (
            [{"year": year, "rod_closed": "yes"}],
            [{"year": year}],
        )
    elif is_closed(river, year):
        removed.setdefault("fishery", []).append({"year": year, "rod_closed": "yes"})
    return typed, removed
