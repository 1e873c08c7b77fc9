"""Conservation limits, and their sensitivity to the model."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypedDict

from salmon_core.api.result import LimitEntry, Presented, limit_entry, records, said
from salmon_core.common.summaries import Summary
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.language import _
from salmon_core.recruitment import answer as answers
from salmon_core.recruitment.answer import Criterion
from salmon_core.recruitment.diagnostics.wording import check_sentences
from salmon_core.recruitment.section import limit_section, sensitivity_section
from salmon_core.recruitment.sensitivity import answer as study
from salmon_core.recruitment.sensitivity import wording as study_words
from salmon_core.recruitment.settings import RecruitmentModel
from salmon_core.rivers.reading.options import read_options


class YearStatus(Summary):
    year: int
    p_met: float


class ConservationLimit(Presented):
    conservation_limit: float | None  # the candidate that this model gives
    limit_in_force: LimitEntry | None
    risk_at_limit_in_force: float | None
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


class Sensitivity(Presented):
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
    columns: Mapping[str, str | Sequence[str]] | None = None,
    decimal: str | None = None,
) -> ConservationLimit:
    """The smallest stock that keeps the risk of low recruitment acceptable.

    Args:
        source: A stored river's name, or a file of year, stock and recruits.
        curve: `beverton-holt`, `ricker` or `deriso-schnute`.
        error: The process error: `iid`, or any of `mixture` or `regime`, `stock-variance` and
            `ar1`, joined by `+`.
        prior: The prior probability of the plausible ranges: `0.5`, `0.8`, `0.95` or `uniform`.
        kappa_prior: Another such probability, for κ alone.
        alpha_range: The plausible range of α, the slope at the origin.
        kappa_range: The plausible range of κ, the greatest median recruitment.
        measurement_error: Allow for the uncertainty of the stock and the recruits.
        regime_year: The first spawning year of the present regime.
        risk: The accepted chance of low recruitment.
        threshold: Recruitment is low under this share of κ.
        same_unit: Stock and recruits share a unit, so add the `reference_points`.
        adopt: Record the limit as the river's, in a new data version.
        refit: Fit again, ignoring stored fits.
        columns: Salar's name for a column, mapped to the file's header, or to several that add up.
        decimal: The file's decimal mark, `point` or `comma`, where it is ambiguous.

    Example:
        >>> found = api.conservation_limit("Nivelle", curve="ricker")
        >>> round(found["conservation_limit"]), found["unit"]
        (8, 'eggs_per_m2')
    """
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
    pairs, file_notes = answers.find_pairs(source, read_options(columns, decimal))
    answers.check_units(pairs, same_unit)
    found = answers.conservation_limit(pairs, waiting(refit), model, criterion)
    limit, points = found.limit, found.reference_points(same_unit)
    notes = [*check_sentences(found), *map(str, file_notes)]
    if not points and pairs.stock_unit == "other":
        notes.append(
            _("If stock and recruits share a unit, --same-unit adds S_MSY, U_MSY, S_max and S_gen.")
        )
    if adopt:
        version, found = answers.adopt(found)
        notes.append(_("The limit is adopted, in data version {version}.", version=version))
    return ConservationLimit(
        conservation_limit=limit.stock,
        limit_in_force=limit_entry(found.in_force),
        risk_at_limit_in_force=found.risk_in_force,
        unit=pairs.stock_unit,
        limit_eggs=found.equivalents.eggs,
        limit_spawners=found.equivalents.spawners,
        outside_observed=limit.extrapolated,
        upper_crossing=limit.upper_crossing,
        lowest_risk=limit.lowest_risk,
        lowest_risk_stock=limit.lowest_risk_stock,
        n=len(pairs.years),
        parameters=found.parameters,
        alpha_range=list(found.model.alpha_range or ()),
        kappa_range=list(found.model.kappa_range or ()),
        status=records(found.yearly.reset_index()),
        checks={
            **found.checks.numbers,
            **{name: found.fit.notes.get(name) for name in ("waic", "loo")},
        },
        reference_points={basis: x.points for basis, x in points.items()} or None,
        left_out=sorted({note.row for note in file_notes if note.row}),
        converged=found.fit.convergence.converged,
        data_version=pairs.river.version if pairs.river else None,
        **said(limit_section(found), *notes),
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
    columns: Mapping[str, str | Sequence[str]] | None = None,
    decimal: str | None = None,
) -> Sensitivity:
    """The limit under many stock-recruitment models, and under their weighted average.

    Args:
        source: A stored river's name, or a file of year, stock and recruits.
        full: Fit every combination of curve, error and priors, in place of the screening.
        scheduler: The address of a Dask cluster to fit on, in place of this machine.
        alpha_range: The plausible range of α, the slope at the origin.
        kappa_range: The plausible range of κ, the greatest median recruitment.
        regime_year: The first spawning year of the present regime.
        risk: The accepted chance of low recruitment.
        threshold: Recruitment is low under this share of κ.
        refit: Fit again, ignoring stored fits.
        columns: Salar's name for a column, mapped to the file's header, or to several that add up.
        decimal: The file's decimal mark, `point` or `comma`, where it is ambiguous.

    Example:
        >>> sorted(api.sensitivity("Nivelle")["influence"])
        ['curve', 'error', 'measurement_error', 'prior']
    """
    from salmon_core.workflow.batch import through  # it loads every subject

    criterion = Criterion(risk, threshold)
    base = RecruitmentModel(
        alpha_range=alpha_range, kappa_range=kappa_range, regime_year=regime_year
    )
    pairs, file_notes = answers.find_pairs(source, read_options(columns, decimal))
    scope = "full" if full else "screening"
    found = study.sensitivity(pairs, through(scheduler, refit), base, criterion, scope)
    return Sensitivity(
        conservation_limit=found.averaged_limit.stock if found.averaged_limit else None,
        unit=pairs.stock_unit,
        models=records(study_words.study_table(found)),
        influence=found.influence,
        converged=found.fit.convergence.converged,
        **said(sensitivity_section(pairs, found, criterion), *map(str, file_notes)),
    )
