"""How a tidy table and its columns are described."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from salmon_core.language import language

Cell: TypeAlias = str | float


class Kind(Enum):
    YEAR = "year"
    COUNT = "count"  # whole, zero or more
    AMOUNT = "amount"  # zero or more
    SHARE = "share"  # from 0 to 1
    NUMBER = "number"
    TEXT = "text"
    DATE = "date"  # as ISO text
    CHOICE = "choice"


@dataclass(frozen=True)
class Column:
    name: str
    french: str
    kind: Kind
    required: bool = False  # every row needs a value
    aliases: tuple[str, ...] = ()
    # Headers that stand for this column only when no better one does.
    weak_aliases: tuple[str, ...] = ()
    # Stored value -> other spellings, the French one first.
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    default: str = ""

    @property
    def numeric(self) -> bool:
        return self.kind not in (Kind.TEXT, Kind.DATE, Kind.CHOICE)

    @property
    def dtype(self) -> str:
        return "int64" if self.kind is Kind.YEAR else "float64" if self.numeric else "str"

    def conform(self, values: pd.Series | None, rows: int) -> Any:
        """An array of this column's type. Most values already have it, and are left alone."""
        if values is None:
            values = pd.Series(np.full(rows, np.nan))
        if values.dtype != self.dtype:
            values = values.astype(self.dtype)
        if self.numeric:
            return values.array
        texts = values.array.fillna(self.default) if values.hasnans else values.array
        if self.default and (empty := texts == "").any():
            texts = texts.copy()
            texts[empty] = self.default
        return texts


@dataclass(frozen=True)
class Table:
    name: str
    french: str
    description: str
    columns: tuple[Column, ...]
    key: tuple[str, ...]  # what identifies a row
    # Columns that a sheet must have besides the required ones, though cells may be empty.
    headers: tuple[str, ...] = ()

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def needed(self) -> list[str]:
        return [c.name for c in self.columns if c.required or c.name in self.headers]

    def column(self, name: str) -> Column:
        return self.columns[self.names.index(name)]

    def conform(self, frame: pd.DataFrame | None = None) -> pd.DataFrame:
        """The frame with exactly this table's columns and types; empty text takes its default."""
        frame = pd.DataFrame() if frame is None else frame
        given = dict(frame.items())
        columns = {x.name: x.conform(given.get(x.name), len(frame)) for x in self.columns}
        return pd.DataFrame(columns, frame.index)


def local_name(item: Table | Column) -> str:
    return item.french if language() == "fr" else item.name


def choice_word(column: Column, code: str) -> str:
    return column.choices[code][0] if language() == "fr" and code in column.choices else code
