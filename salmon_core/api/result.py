"""What every result holds."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any, TypedDict, cast

import pandas as pd

from salmon_core.abundance.provenance import river_warnings
from salmon_core.common.summaries import Summary
from salmon_core.fitting.fit import Fit
from salmon_core.language.told import Told
from salmon_core.recruitment.answer import LimitInForce
from salmon_core.rivers.schema.river import River

if TYPE_CHECKING:  # most commands need no life cycle
    from salmon_core.forecast.answer import Today
    from salmon_core.lifecycle.answer import Cost, Difference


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


class CostEntry(TypedDict):
    total: float
    extra: float  # over today's management
    extra_wild_adults: float
    per_extra_wild_adult: float | None
    unpriced: list[str]


def cost_entry(cost: "Cost | None") -> CostEntry | None:
    if cost is None:
        return None
    return CostEntry(
        total=cost.total,
        extra=cost.extra,
        extra_wild_adults=cost.extra_wild_adults,
        per_extra_wild_adult=cost.per_extra_wild_adult,
        unpriced=list(cost.unpriced),
    )


class DifferenceEntry(TypedDict):
    adults: float  # in a typical year
    paired: Summary
    p_positive: float
    risk_removed: float
    paired_risk: Summary
    falls_behind: int | None
    overtakes: int | None


def difference_entry(found: "Difference | None") -> DifferenceEntry | None:
    return cast(DifferenceEntry, asdict(found)) if found else None


class FishingShares(TypedDict):
    catch_rate: float
    release: float


class FishingEntry(FishingShares):
    by_age: dict[str, FishingShares]
    years: list[int]  # that it is read from
    corrected: bool  # by the user


def fishing_entry(found: "Today") -> FishingEntry:
    fishing = found.fishing
    return FishingEntry(
        catch_rate=fishing.catch_rate,
        release=fishing.release,
        by_age={
            x.age: FishingShares(catch_rate=x.catch_rate, release=x.release)
            for x in fishing.ages
            if x.age != "all"
        },
        years=list(found.years),
        corrected=found.is_corrected,
    )
