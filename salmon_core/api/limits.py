"""Conservation limits, and their sensitivity to the model."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypedDict

from salmon_core.abundance.fitted import surveyed_river
from salmon_core.abundance.provenance import river_warnings
from salmon_core.api.result import Result, records
from salmon_core.common.errors import FitError, InputError
from salmon_core.common.summaries import Summary, summarise
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.language import _
from salmon_core.recruitment import wording as words
from salmon_core.recruitment.adoption import adopt_limit
from salmon_core.recruitment.checks import check_fit
from salmon_core.recruitment.limit import Criterion, equivalents, find_limit, yearly_status
from salmon_core.recruitment.pairs import Pairs, file_pairs, river_pairs
from salmon_core.recruitment.posterior import Posterior
from salmon_core.recruitment.reference_points import BASES, reference_points
from salmon_core.recruitment.sensitivity import wording as study_words
from salmon_core.recruitment.sensitivity.comparison import compare
from salmon_core.recruitment.sensitivity.plan import study_job
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.reading.problems import Problem
from salmon_core.rivers.reading.reader import ReadOptions, read_options
from salmon_core.workflow.batch import fit_all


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
    checks: dict[str, float | None]
    reference_points: dict[str, dict[str, Summary]] | None  # by basis: median, mean
    left_out: list[int]
    converged: bool
    data_version: int | None


class ComparedModel(TypedDict):
    model: str
    conservation_limit: float | None
    outside_observed: bool
    lowest_risk: float
    loo: float | None
    waic: float | None
    unreliable_years: float | None
    weight: float
    plausible: bool
    converged: bool


class Sensitivity(Result):
    conservation_limit: float | None  # of the averaged risk curve
    unit: str
    models: list[ComparedModel]
    influence: dict[str, float]
    converged: bool


def conservation_limit(
    source: str | Path,
    *,
    curve: str = "beverton-holt",
    error: str = "iid",
    prior: str = "0.8",
    kappa_prior: str | None = None,
    alpha_range: tuple[float, float] | None = None,
    kappa_range: tuple[float, float] | None = None,
    measurement_error: bool = False,
    regime_year: int | None = None,
    risk: float = 0.25,
    threshold: float = 0.5,
    same_unit: bool = False,
    adopt: bool = False,
    refit: bool = False,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> ConservationLimit:
    """The limit of a river, or of a file of year, stock and recruits."""
    criterion = Criterion(risk, threshold)
    model = RecruitmentModel(
        curve,
        error,
        str(prior),
        alpha_range,
        kappa_range,
        kappa_prior,
        measurement_error,
        regime_year,
    )
    pairs, file_notes = _find_pairs(source, read_options(columns, decimal))
    if (
        same_unit
        and "other" not in (pairs.stock_unit, pairs.recruits_unit)
        and not pairs.share_a_unit
    ):
        raise InputError(_("This stock and these recruits are known to be in different units."))
    fit, filled = obtain_fit(recruitment_job(pairs, model), refit), model.filled(pairs)
    posterior = Posterior.from_fit(model.curve, pairs.observed(filled.regime_year), fit)
    limit, checks = find_limit(posterior, criterion, pairs.stock), check_fit(posterior)
    converted = equivalents(pairs, limit.stock) if limit.stock else None
    points = (
        {b: reference_points(posterior, b).points for b in BASES}
        if same_unit or pairs.share_a_unit
        else None
    )
    notes = [words.conversion_sentence(pairs, limit.stock) if limit.stock else ""]
    notes += [
        *words.limit_remarks(pairs, limit),
        *words.pairs_remarks(pairs),
        words.prior_sentence(pairs, model),
    ]
    notes += [*study_words.check_sentences(checks, fit), *map(str, file_notes)]
    if points is None and pairs.stock_unit == "other":
        notes.append(
            _("If stock and recruits share a unit, --same-unit adds S_MSY, U_MSY, S_max and S_gen.")
        )
    if adopt:
        version = adopt_limit(pairs, words.model_record(filled), fit, criterion, limit)
        notes.append(_("The limit is adopted, in data version {version}.", version=version))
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
        parameters={name: summarise(draws) for name, draws in posterior.values.items()},
        alpha_range=list(filled.alpha_range or ()),
        kappa_range=list(filled.kappa_range or ()),
        status=records(yearly_status(pairs, limit.stock).reset_index()) if limit.stock else [],
        checks={
            "p_chi_square": checks.p_chi_square,
            "p_low_years": checks.p_low_years,
            "autocorrelation": checks.autocorrelation["median"] if checks.autocorrelation else None,
            **{name: fit.notes.get(name) for name in ("waic", "loo")},
        },
        reference_points=points,
        left_out=sorted({note.row for note in file_notes if note.row}),
        converged=fit.convergence.converged,
        data_version=pairs.river.version if pairs.river else None,
        answer=words.limit_sentence(pairs, criterion, limit),
        warnings=river_warnings(pairs.river, fit)
        + study_words.data_warnings(pairs, model, posterior),
        notes=list(filter(None, notes)),
    )


def sensitivity(
    source: str | Path,
    *,
    full: bool = False,
    scheduler: str | None = None,
    alpha_range: tuple[float, float] | None = None,
    kappa_range: tuple[float, float] | None = None,
    regime_year: int | None = None,
    risk: float = 0.25,
    threshold: float = 0.5,
    refit: bool = False,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> Sensitivity:
    """The limit under many models: a screening, or with `full` every combination.

    `scheduler` is the address of a Dask cluster to fit them on.
    """
    criterion = Criterion(risk, threshold)
    base = RecruitmentModel(
        alpha_range=alpha_range, kappa_range=kappa_range, regime_year=regime_year
    )
    pairs, file_notes = _find_pairs(source, read_options(columns, decimal))
    job = study_job(pairs, base, "full" if full else "screening")
    if reason := fit_all([job], scheduler, refit).get(job.key):
        raise FitError(reason)
    study = obtain_fit(job)
    found = compare(pairs, study, criterion)
    return Sensitivity(
        conservation_limit=found.averaged_limit.stock if found.averaged_limit else None,
        unit=pairs.stock_unit,
        models=records(study_words.study_table(found)),
        influence=found.influence,
        converged=study.convergence.converged,
        answer=study_words.robustness_sentence(pairs, found),
        warnings=river_warnings(pairs.river, study),
        notes=[
            *study_words.study_remarks(pairs, found, criterion),
            *words.pairs_remarks(pairs),
            *map(str, file_notes),
        ],
    )


def _find_pairs(source: str | Path, options: ReadOptions) -> tuple[Pairs, list[Problem]]:
    path = Path(source)
    if isinstance(source, Path) or path.is_file():
        return file_pairs(path, options)
    try:
        river = surveyed_river(source)
    except InputError:
        if path.suffix or len(path.parts) > 1:
            return file_pairs(path, options)  # says that there is no such file
        raise
    return river_pairs(river), []
