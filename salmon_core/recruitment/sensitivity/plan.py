"""Which models a sensitivity study fits."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from itertools import product

from salmon_core.common.checks import check_choice
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.recruitment.curves import CURVES
from salmon_core.recruitment.pairs import Pairs
from salmon_core.recruitment.settings import (
    ERRORS,
    PRIORS,
    SERIES_SAMPLER,
    RecruitmentModel,
    job_data,
    known_regime_year,
    river_job,
)

SCOPES = ("screening", "full")
_SAMPLERS = {
    "screening": SamplerSettings(tune=500, draws=3000, thin=3, target_accept=0.93, correlated=True),
    "full": SamplerSettings(chains=2, tune=400, draws=2400, thin=2, correlated=True),
}
_WIDEST_FIRST = ("0.5", "uniform", "0.8", "0.95")
_SCREENED_SERIES = 50
_SCREENED_CURVES = ("beverton-holt", "ricker")


def study_job(pairs: Pairs, base: RecruitmentModel, scope: str) -> Job:
    """Only the plausible ranges and the regime's year are taken from `base`."""
    check_choice("scope", scope, SCOPES)
    filled = replace(base, error="iid", measurement_error=False).filled(pairs)
    settings: dict[str, object] = {
        "scope": scope,
        "alpha_range": filled.alpha_range,
        "kappa_range": filled.kappa_range,
    }
    settings["regime_year"] = known_regime_year(pairs, base.regime_year)
    data = {"medians": job_data(pairs)}
    if scope == "screening" and pairs.has_uncertainty:
        data["series"] = job_data(pairs, _SCREENED_SERIES)
    return river_job(pairs, "recruitment_study", data, settings, _SAMPLERS[scope])


def first_models(job: Job) -> list[RecruitmentModel]:
    """The full grid; or the screening's first two steps: curves and priors, then errors."""
    settings = job.settings
    errors = [error for error in ERRORS if settings["regime_year"] or "regime" not in error]
    if settings["scope"] == "full":
        choices = list(product(CURVES, errors, PRIORS, PRIORS))
    else:
        choices = [(curve, "iid", prior, prior) for curve, prior in product(CURVES, PRIORS)]
        choices += [
            (curve, error, "0.8", "0.8") for curve, error in product(_SCREENED_CURVES, errors[1:])
        ]
    return [
        RecruitmentModel(
            curve, error, alpha, settings["alpha_range"], settings["kappa_range"], kappa,
            regime_year=settings["regime_year"] if "regime" in error else None,
        )
        for curve, error, alpha, kappa in choices
    ]  # fmt: skip


def with_measurement_error(
    job: Job, models: Sequence[RecruitmentModel], fits: Sequence[Fit]
) -> list[RecruitmentModel]:
    """The screening's third step: the plain models, and the one that predicted best."""
    if "series" not in job.data:
        return []
    scored = [
        (f.notes["loo"], m) for m, f in zip(models, fits, strict=True) if f.convergence.converged
    ]
    plain = [
        m for m in models if m.curve in _SCREENED_CURVES and (m.error, m.prior) == ("iid", "0.8")
    ]
    chosen = plain + [model for _loo, model in sorted(scored, key=lambda pair: pair[0])[:1]]
    return [replace(model, measurement_error=True) for model in dict.fromkeys(chosen)]


def member_job(study: Job, model: RecruitmentModel) -> Job:
    data = study.data["series" if model.measurement_error else "medians"]
    sampler = SERIES_SAMPLER if model.measurement_error else study.sampler
    if shares_draws(study):  # longer, since draws lose some of their worth when they are lent
        sampler = replace(sampler, draws=3600, target_accept=0.94)
        if "mixture" in model.error:  # chains move slowly between its few and its many poor years
            sampler = replace(sampler, tune=600, draws=9000, thin=4, target_accept=0.975)
    return Job("recruitment", data, asdict(model), sampler, study.river, study.data_version)


def shares_draws(study: Job) -> bool:
    return bool(study.settings["scope"] == "full")


def always_sampled(study: Job, models: Sequence[RecruitmentModel]) -> list[RecruitmentModel]:
    """The models to which no other can lend its draws."""
    if not shares_draws(study):
        return list(models)
    return [x for x in models if x.prior in ("0.5", "uniform") and x.kappa_prior == "0.5"]


def lenders_first(models: Sequence[RecruitmentModel]) -> list[RecruitmentModel]:
    """Each curve and error together, from the widest priors to the narrowest.

    Mixtures take most of the time, so they wait until the others' results can be shown.
    """
    return sorted(
        models,
        key=lambda x: (
            "mixture" in x.error,
            CURVES.index(x.curve),
            ERRORS.index(x.error),
            _WIDEST_FIRST.index(x.prior),
            _WIDEST_FIRST.index(x.kappa_prior or x.prior),
        ),
    )
