"""Scenarios."""

from collections.abc import Mapping

from salmon_core.api.result import Result, records
from salmon_core.checks import check_range
from salmon_core.lifecycle.levers import Levers, both_ways
from salmon_core.lifecycle.scenarios import river_projection
from salmon_core.locale import _
from salmon_core.reports import scenarios as words
from salmon_core.reports.provenance import provenance
from salmon_core.store.rivers import load_river
from salmon_core.summaries import Summary


class ProjectedYear(Summary):
    year: int
    p_below: float


class Projection(Result):
    river: str
    basis: str
    data_version: int
    years: list[ProjectedYear]
    median_returns: float


def project(
    river: str,
    *,
    stocking: float = 1.0,
    passage: float | Mapping[str, float] = 0.0,
    survival: float = 0.0,
    years: int = 20,
    below: float = 500,
    refit: bool = False,
) -> Projection:
    """Adult returns under the three levers. `passage` may map barriers' names to their values."""
    levers = Levers(stocking, both_ways(passage), survival)
    check_range("below", below, 0, 1e9)
    found = load_river(river)
    projection = river_projection(found)
    scenario, today = projection.project(levers, years), projection.project(Levers(), years)
    return Projection(
        river=found.name,
        data_version=found.version,
        basis="rebuilt",
        years=records(words.yearly_table(scenario, below)),
        median_returns=scenario.settled_median,
        answer=words.scenario_sentence(scenario, today, levers == Levers()),
        warnings=list(filter(None, [found.settings.caution])),
        notes=[
            words.risk_sentence(scenario, today, below),
            provenance(found, _("Rebuilt from published quantiles, not fitted here.")),
        ],
    )
