"""A river against its limit."""

from dataclasses import asdict
from typing import TypedDict, cast

from salmon_core.abundance.answer import surveyed_river
from salmon_core.api.result import LimitEntry, Modelled, limit_entry, modelled, records
from salmon_core.common.summaries import Summary
from salmon_core.fitting.jobs.getting import FitNeeded, stored_only, waiting
from salmon_core.status.answer import has_stated_limit, indicator_basis, river_status
from salmon_core.status.indicators.wording import indicator_lines, unfitted_note
from salmon_core.status.section import status_section


class IndicatorEntry(TypedDict):
    value: float | None
    threshold: float
    verdict: str
    first_year: int | None
    last_year: int | None
    p_met: float | None
    by_tolerated_risk: dict[str, float]


class StatusYear(TypedDict):
    year: int
    p_above: float
    attainment: Summary  # 1 is the limit


class AssumptionEntry(TypedDict):
    name: str
    group: str
    low: float
    likely: float
    high: float
    source: str


class Status(Modelled):
    verdict: str  # above, uncertain, below or unknown
    grade: str | None  # its name in the scheme, the same in every language
    p_above: float | None  # the scheme's statistic
    p_above_in_five_years: float | None  # under a scheme with a trend
    surplus: int | None  # fish, under a scheme with a surplus
    year: int | None
    scheme: str
    assumptions: list[AssumptionEntry]  # behind the latest year
    uncertainty: dict[str, float]  # each source's share of it
    limit_in_force: LimitEntry | None
    years: list[StatusYear]
    indicators: dict[str, IndicatorEntry]  # empty without a fitted life cycle


def status(
    river: str, *, scheme: str | None = None, refit: bool = False, indicators: bool = False
) -> Status:
    """The river against its limit; then the Loire plan's indicators, if its life cycle is fitted.

    It waits only for the fits that the verdict needs.

    Args:
        river: A stored river's name. Case and accents are ignored.
        scheme: A compliance scheme, in place of the one in force for the river.
        refit: Ignore stored fits.
        indicators: Wait for the life cycle's fit too, which the indicators need.

    Example:
        >>> api.status("Nivelle", scheme="scotland")["grade"]
        'grade 3'
    """
    surveyed = surveyed_river(river, ("adults",))
    if indicators or not has_stated_limit(surveyed):  # a fitted limit rests on the juveniles
        surveyed = surveyed_river(river)
    found = river_status(surveyed, waiting(refit), scheme)
    try:
        basis = indicator_basis(surveyed, waiting(refit) if indicators else stored_only)
        notes = indicator_lines(basis)
    except FitNeeded:
        basis, notes = None, [unfitted_note()]
    notes = notes if indicators or surveyed.settings.indicators else []
    return Status(
        verdict=found.verdict,
        grade=found.grade.name if found.grade else None,
        p_above=found.p_above,
        p_above_in_five_years=later.chance if (later := found.five_years_on) else None,
        surplus=found.surplus,
        year=found.year,
        scheme=found.scheme.name,
        assumptions=[
            AssumptionEntry(
                name=x.name,
                group=x.group,
                low=x.range.low,
                likely=x.range.likely,
                high=x.range.high,
                source=x.source,
            )
            for x in found.assumptions
        ],
        uncertainty=found.uncertainty,
        limit_in_force=limit_entry(found.limit),
        years=[
            StatusYear(year=row.pop("year"), p_above=row.pop("p_above"), attainment=row)
            for row in records(found.years.reset_index())
        ],
        indicators={
            name: cast(IndicatorEntry, asdict(value))
            for name, value in (basis.indicators if basis else {}).items()
        },
        **modelled(status_section(found), found.river, basis.fit if basis else None, *notes),
    )
