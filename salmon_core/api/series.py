"""The rivers and their abundance."""

from typing import TypedDict

from salmon_core.abundance.answer import fitted_abundance, with_surveys
from salmon_core.abundance.provenance import convergence_warnings
from salmon_core.abundance.section import abundance_section
from salmon_core.api.result import LimitEntry, Presented, Result, limit_entry, records, said
from salmon_core.common.summaries import Summary
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.language import _
from salmon_core.recruitment.answer import limit_in_force
from salmon_core.rivers.store.rivers import all_rivers, load_river
from salmon_core.workflow.freshness import update_river
from salmon_core.workflow.readiness import readiness


class RiverEntry(TypedDict):
    name: str
    source: str
    last_year: int | None
    data_version: int
    limit_in_force: LimitEntry | None


class Rivers(TypedDict):
    rivers: list[RiverEntry]


class AbundanceRow(Summary):
    year: int
    group: str
    basis: str
    surveyed: bool
    source: str


class Abundance(Presented):
    river: str
    stage: str
    data_version: int
    converged: bool | None  # None without a fit
    hierarchy_only: list[int]  # years whose catchability comes from the other years
    rows: list[AbundanceRow]


class Step(TypedDict):
    step: str
    converged: bool


class Update(Result):
    river: str
    data_version: int
    fitted: list[Step]


def rivers() -> Rivers:
    """The rivers on this installation, each with its limit in force.

    Example:
        >>> [river["name"] for river in api.rivers()["rivers"]][:3]
        ['Allier', 'Bresle', 'Nivelle']
    """
    return Rivers(
        rivers=[
            RiverEntry(
                name=river.name,
                source=river.settings.source,
                last_year=river.last_year,
                data_version=river.version,
                limit_in_force=limit_entry(limit_in_force(with_surveys(river), waiting())),
            )
            for river in all_rivers()
        ]
    )


def abundance(river: str, stage: str = "adults", *, refit: bool = False) -> Abundance:
    """Yearly numbers of a stage: fitted to the counts where there are some, else as on file.

    Args:
        river: A stored river's name. Case and accents are ignored.
        stage: `adults`, `spawners`, `eggs`, `parr` or `smolts`.
        refit: Fit again, ignoring stored fits.

    Example:
        >>> first = api.abundance("Oir", "smolts")["rows"][0]
        >>> first["year"], first["basis"]
        (1986, 'fitted')
    """
    found = fitted_abundance(load_river(river), stage, waiting(refit))
    surveyed, survey = found.river, found.survey
    return Abundance(
        river=surveyed.name,
        stage=stage,
        data_version=surveyed.version,
        converged=survey.fit.convergence.converged if survey else None,
        hierarchy_only=survey.unmeasured_years if survey else [],
        rows=records(found.table),
        **said(abundance_section(found)),
    )


def update(river: str) -> Update:
    """Refit what is stale: the surveys, then the conservation limit, then the life cycle.

    Args:
        river: A stored river's name. Case and accents are ignored.

    Example:
        >>> api.update("Oir")["fitted"]  # its data have not changed
        []
    """
    found = load_river(river)
    fits = update_river(found)
    return Update(
        river=found.name,
        data_version=found.version,
        fitted=[Step(step=step, converged=fit.convergence.converged) for step, fit in fits.items()],
        answer=_("{river} is up to date. Fits made: {count}.", river=found.name, count=len(fits)),
        warnings=[text for fit in fits.values() for text in convergence_warnings(fit.convergence)],
        notes=[
            f"{state.analysis} – {state.state}" for state in readiness(found) if not state.available
        ],
    )
