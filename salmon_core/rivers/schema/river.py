"""A river: a name and its tables."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

import pandas as pd

from salmon_core.common.summaries import Floats
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.settings import RiverSettings, parse_settings

_OBSERVED = (
    "estimates", "draws", "stock_recruitment", "trapping", "fishery", "counts", "redds",
    "electrofishing",
)  # fmt: skip
_FEW_ROWS = 20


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

    def table(self, name: str) -> pd.DataFrame:
        """The table, empty if the river does not have it."""
        return self.tables[name] if name in self.tables else _empty(name).copy(deep=False)

    def records(self, name: str) -> list[dict[str, Any]]:
        """The rows as plain values: for a small table, far quicker to go through than a frame."""
        if name not in self.tables:
            return []
        if (found := self._small_records.get(name)) is None:
            frame = self.tables[name]
            names = frame.columns.tolist()
            found = [dict(zip(names, row, strict=True)) for row in frame.to_numpy(object).tolist()]
            if len(found) <= _FEW_ROWS:
                self._small_records[name] = found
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
        for frame in (self.tables[name] for name in _OBSERVED if name in self.tables):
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
