"""What every result holds."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any, TypedDict, cast

import pandas as pd

from salmon_core.common.summaries import Summary
from salmon_core.fitting.fit import Fit
from salmon_core.recruitment.answer import LimitInForce
from salmon_core.rivers.schema.river import River
from salmon_core.section import Section

if TYPE_CHECKING:  # most commands need no life cycle
    from salmon_core.forecast.answer import Today
    from salmon_core.lifecycle.answer import Cost, Difference


class Result(TypedDict):
    answer: str  # the result in one sentence
    warnings: list[str]  # reasons to distrust it, the weightiest first
    notes: list[str]


class Presented(Result):
    """With the rest of what its page shows, as text."""

    labels: list[str]  # such as "Simulated data"
    figures: dict[str, str]
    tables: dict[str, list[dict[str, str]]]


class Modelled(Presented):
    river: str
    data_version: int
    converged: bool | None  # None where nothing was fitted


def records(table: pd.DataFrame) -> list[Any]:
    """Rows as dictionaries of plain Python values, with None for what is missing."""
    return table.astype(object).where(table.notna(), None).to_dict("records")


def said(section: Section, *more_notes: str) -> Presented:
    return Presented(
        answer=section.answer,
        warnings=[*map(str, section.warnings)],
        notes=[*section.notes, *filter(None, more_notes)],
        labels=list(section.labels),
        figures=dict(section.figures),
        tables={title: records(table) for title, table in section.texts.items()},
    )


def modelled(section: Section, river: River, fit: Fit | None, *more_notes: str) -> Modelled:
    return Modelled(
        river=river.name,
        data_version=river.version,
        converged=fit.convergence.converged if fit else None,
        **said(section, *more_notes),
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
    once: float
    yearly: float
    extra_wild_adults: float
    per_extra_wild_adult: float | None
    unpriced: list[str]


def cost_entry(cost: "Cost | None") -> CostEntry | None:
    if cost is None:
        return None
    return CostEntry(
        total=cost.total,
        extra=cost.extra,
        once=cost.once,
        yearly=cost.yearly,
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
