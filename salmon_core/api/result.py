"""What every result holds."""

from typing import Any, TypedDict

import pandas as pd


class Result(TypedDict):
    answer: str  # the result in one sentence
    warnings: list[str]  # reasons to distrust it
    notes: list[str]


def records(table: pd.DataFrame) -> list[Any]:
    """Rows as dictionaries of plain Python values, with None for what is missing."""
    return table.astype(object).where(table.notna(), None).to_dict("records")
