"""The rivers and their abundance."""

from typing import TypedDict

from salmon_core.abundance.estimates import STAGES, require_stage, stage_table
from salmon_core.abundance.fitted import SURVEY_OF, survey_job, with_surveys
from salmon_core.abundance.provenance import convergence_warnings, series_provenance
from salmon_core.abundance.survey_wording import hierarchy_sentence, survey_warnings
from salmon_core.abundance.wording import abundance_sentence
from salmon_core.api.result import LimitEntry, Result, limit_entry, records
from salmon_core.common.checks import check_choice
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Summary
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.language import _
from salmon_core.recruitment.answer import limit_in_force
from salmon_core.rivers.store.rivers import all_rivers, load_river
from salmon_core.workflow.readiness import readiness
from salmon_core.workflow.updating import update_river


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


class Abundance(Result):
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
    """The rivers on this installation."""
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
    """Yearly numbers of a stage: fitted to the counts where there are some, else as on file."""
    check_choice("stage", stage, STAGES)
    found, survey, fit, warnings, notes = load_river(river), SURVEY_OF[stage], None, [], []
    try:
        if job := survey_job(found, survey):
            fit = obtain_fit(job, refit)
            warnings, notes = survey_warnings(found, survey, fit), [hierarchy_sentence(survey, fit)]
    except InputError as error:
        if stage_table(found, stage).empty:
            raise
        warnings = [str(error)]
    # Here alone an unconverged fit is given, with its warning, if nothing else is known.
    found = with_surveys(found, unconverged=stage_table(found, stage).empty)
    table = require_stage(found, stage)
    warnings += [found.settings.caution, *(convergence_warnings(fit.convergence) if fit else [])]
    return Abundance(
        river=found.name,
        stage=stage,
        data_version=found.version,
        converged=fit.convergence.converged if fit else None,
        hierarchy_only=fit.notes["hierarchy_only"] if fit else [],
        rows=records(table),
        answer=abundance_sentence(found.name, stage, table),
        warnings=list(filter(None, warnings)),
        notes=list(filter(None, [series_provenance(found, stage), *notes])),
    )


def update(river: str) -> Update:
    """Refit what is stale: the surveys, then the conservation limit, then the life cycle."""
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
