"""Turning an archive's arrays, which have no year column, into tidy rows."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

Part: TypeAlias = tuple[str, pd.DataFrame]  # a table's name, and rows for it
Categories: TypeAlias = Sequence[Mapping[str, str]]

WHOLE: Categories = ({},)
BY_AGE: Categories = ({"group": "1SW"}, {"group": "MSW"})
BY_AGE_AND_SEX: Categories = tuple(
    {**age, "sex": sex} for age in BY_AGE for sex in ("male", "female")
)


def yearly(first_year: int, categories: Categories, **columns: Any) -> pd.DataFrame:
    """Row 1 is `first_year`. The first array sets the length; shorter ones end in missing values.

    A matrix has a column for each category, or for each sea age; a vector serves them all.
    """
    length = len(next(value for value in columns.values() if np.ndim(value)))
    frames = []
    for position, category in enumerate(categories):
        frame = pd.DataFrame({"year": first_year + np.arange(length), **category})
        for name, value in columns.items():
            if np.ndim(value) == 2:
                if len(categories) % value.shape[1]:
                    raise ValueError(f"{name} has {value.shape[1]} columns")
                value = value[:, position * value.shape[1] // len(categories)]
            frame[name] = pd.Series(value[:length]) if np.ndim(value) else value
        frames.append(frame)
    return pd.concat(frames, ignore_index=True)


def counts(first_year: int, categories: Categories, fish: Any, **labels: str) -> Part:
    frame = yearly(first_year, categories, fish=fish, **{"stage": "adults", **labels})
    return "counts", frame.dropna(subset="fish")


def settings(**values: object) -> Part:
    return "settings", pd.DataFrame({"setting": list(values), "value": map(str, values.values())})


def yes_no(condition: Any) -> Any:
    return np.where(condition, "yes", "no")


def changes_only(frame: pd.DataFrame, *columns: str) -> pd.DataFrame:
    """The rows at which a yearly value takes a new level."""
    values = frame[list(columns)]
    return frame[(values != values.shift()).any(axis=1)]


def tidy(values: Any) -> Any:
    """Drop the last digits that arithmetic leaves, which a spreadsheet would not keep."""
    return np.round(values, 9)
