"""What every result holds."""

from typing import Any, TypedDict

import pandas as pd

from salmon_core.abundance.provenance import river_warnings
from salmon_core.fitting.fit import Fit
from salmon_core.language.told import Told
from salmon_core.recruitment.answer import LimitInForce
from salmon_core.rivers.schema.river import River


class Result(TypedDict):
    answer: str  # the result in one sentence
    warnings: list[str]  # reasons to distrust it
    notes: list[str]


class Modelled(Result):
    river: str
    data_version: int
    converged: bool | None  # None where nothing was fitted


def records(table: pd.DataFrame) -> list[Any]:
    """Rows as dictionaries of plain Python values, with None for what is missing."""
    return table.astype(object).where(table.notna(), None).to_dict("records")


def said(
    words: Told, *more_notes: str, river: River | None = None, fit: Fit | None = None
) -> Result:
    """With the warnings of the river and the fit, which a page shows at its top."""
    return Result(
        answer=words.answer,
        warnings=[*river_warnings(river, fit), *words.warnings],
        notes=[*words.notes, *filter(None, more_notes)],
    )


def modelled(words: Told, river: River, fit: Fit | None, *more_notes: str) -> Modelled:
    return Modelled(
        river=river.name,
        data_version=river.version,
        converged=fit.convergence.converged if fit else None,
        **said(words, *more_notes, river=river, fit=fit),
    )


class LimitEntry(TypedDict):
    basis: str
    eggs: float | None
    spawners: float | None
    adults: float | None  # the returns that leave so many spawners


def limit_entry(limit: LimitInForce | None) -> LimitEntry | None:
    if limit is None:
        return None
    found = limit.equivalents
    return LimitEntry(
        basis=limit.basis, eggs=found.eggs, spawners=found.spawners, adults=found.adults
    )
