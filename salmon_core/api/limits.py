"""Conservation limits."""

from collections.abc import Mapping
from pathlib import Path

from salmon_core.api.result import Result, records
from salmon_core.errors import InputError
from salmon_core.fitting.service import obtain_fit
from salmon_core.recruitment.limit import Criterion, equivalents, find_limit, yearly_status
from salmon_core.recruitment.pairs import Pairs, file_pairs, river_pairs
from salmon_core.recruitment.posterior import Posterior
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.reports import recruitment as words
from salmon_core.reports.provenance import convergence_warnings
from salmon_core.store.rivers import load_river
from salmon_core.summaries import Summary, summarise
from salmon_core.tables.problems import Problem
from salmon_core.tables.reader import ReadOptions, read_options


class YearStatus(Summary):
    year: int
    p_met: float


class ConservationLimit(Result):
    conservation_limit: float | None
    unit: str
    limit_eggs: float | None
    limit_spawners: float | None
    outside_observed: bool
    upper_crossing: float | None
    lowest_risk: float
    lowest_risk_stock: float | None
    n: int
    parameters: dict[str, Summary]
    alpha_range: list[float]
    kappa_range: list[float]
    status: list[YearStatus]
    left_out: list[int]
    converged: bool
    data_version: int | None


def conservation_limit(
    source: str | Path,
    *,
    curve: str = "beverton-holt",
    error: str = "iid",
    prior: str = "0.8",
    alpha_range: tuple[float, float] | None = None,
    kappa_range: tuple[float, float] | None = None,
    risk: float = 0.25,
    threshold: float = 0.5,
    refit: bool = False,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> ConservationLimit:
    """The limit of a river, or of a file of year, stock and recruits."""
    criterion = Criterion(risk, threshold)
    model = RecruitmentModel(curve, error, str(prior), alpha_range, kappa_range)
    pairs, file_notes = find_pairs(source, read_options(columns, decimal))
    fit = obtain_fit(recruitment_job(pairs, model), refit)
    limit = find_limit(Posterior.from_fit(model.curve, fit), criterion, pairs.stock)
    converted = equivalents(pairs, limit.stock) if limit.stock else None
    filled = model.with_ranges(pairs)
    notes = [words.conversion_sentence(pairs, limit.stock) if limit.stock else ""]
    notes += [*words.limit_remarks(pairs, limit), *words.pairs_remarks(pairs)]
    notes += [words.prior_sentence(pairs, model), *map(str, file_notes)]
    caution = pairs.river.settings.caution if pairs.river else ""
    return ConservationLimit(
        conservation_limit=limit.stock,
        unit=pairs.stock_unit,
        limit_eggs=converted.eggs if converted else None,
        limit_spawners=converted.spawners if converted else None,
        outside_observed=limit.extrapolated,
        upper_crossing=limit.upper_crossing,
        lowest_risk=limit.lowest_risk,
        lowest_risk_stock=limit.lowest_risk_stock,
        n=len(pairs.years),
        parameters={name: summarise(fit.draws(name)) for name in fit.posterior},
        alpha_range=list(filled.alpha_range or ()),
        kappa_range=list(filled.kappa_range or ()),
        status=records(yearly_status(pairs, limit.stock).reset_index()) if limit.stock else [],
        left_out=sorted({note.row for note in file_notes if note.row}),
        converged=fit.convergence.converged,
        data_version=pairs.river.version if pairs.river else None,
        answer=words.limit_sentence(pairs, criterion, limit),
        warnings=list(filter(None, [caution, *convergence_warnings(fit.convergence)])),
        notes=list(filter(None, notes)),
    )


def find_pairs(source: str | Path, options: ReadOptions) -> tuple[Pairs, list[Problem]]:
    path = Path(source)
    if isinstance(source, Path) or path.is_file():
        return file_pairs(path, options)
    try:
        river = load_river(source)
    except InputError:
        if path.suffix or len(path.parts) > 1:
            return file_pairs(path, options)  # says that there is no such file
        raise
    return river_pairs(river), []
