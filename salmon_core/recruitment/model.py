"""The stock-recruitment model in PyMC, after Flais (2022), hal-04115800.

For a year t with stock S and recruits R:

    log R[t] = log μ(S[t]) + shift[t] + σ[t] ε[t],    ε[t] ~ Normal(0, 1)

    Beverton-Holt    μ(S) = S / (1/α + S/κ)
    Ricker           μ(S) = α S exp(−α S / (κ e))
    Deriso-Schnute   μ(S) = α S (1 − βγS)^(1/γ),   γ ~ Uniform(−1, 0), β set by κ

α is the slope at the origin and κ the greatest median recruitment; `priors.py` gives their priors.
By default there is no shift, σ[t] = σ ~ Uniform(0, 10), and years are independent. The options are:

    stock-variance   σ[t] = σ (S[t] / typical S)^b
    regime           shift[t] = log λ in the years of a former regime, less log(1 + p (λ − 1)),
                     which keeps the mean; p is the share of those years
    mixture          the same, but any year is poor with probability p
    ar1              ε[t] has a correlation ρ^k with the residual k years before

Series and priors are data, so few graphs are built.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.fitting.fit import Convergence, Fit
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.fitting.jobs.progress import Report, counting
from salmon_core.fitting.sampling import densities, unknowns
from salmon_core.fitting.sampling.inference_data import predictive_scores
from salmon_core.fitting.sampling.nuts import sample
from salmon_core.recruitment import errors
from salmon_core.recruitment.curves import log_median
from salmon_core.recruitment.limit import Criterion, find_limit
from salmon_core.recruitment.posterior import Observed, Posterior
from salmon_core.recruitment.priors import make_prior
from salmon_core.recruitment.settings import (
    FLAT_RISK_SAMPLER,
    QUICK_FLAT_RISK_SAMPLER,
    SAMPLER,
    RecruitmentModel,
)

PARAMETERS = ("alpha", "kappa", "gamma", "sigma", "b", "lambda", "p", "rho")
_POOLED_DRAWS = 8000
_SCORED_DRAWS = 2000
_WIDEST = 10  # the bound of the report's uniform priors on σ, log σ, b and log λ
# σ starts at about 0.5: the logit of its place in its range, and its logarithm.
_START_OF_SIGMA, _START_OF_LOG_SIGMA = -3.0, -0.7
_LOGIT_PER_LOG_SIGMA = 2 / _WIDEST  # in the middle of the range of log σ


def fit(job: Job, report: Report) -> Fit:
    model = RecruitmentModel(**job.settings)
    if model.measurement_error:
        return _fit_each_series(job, model, report)
    observed = observed_in(job)
    # Only where it is cheap: other errors sample slowly, and a study has many models.
    is_cheap = model.error == "iid" and job.sampler == SAMPLER
    found = sample(
        graph_of(model, observed),
        job.sampler,
        report,
        model_data(model, observed),
        lengthen=partial(_longer_if_imprecise, model, observed) if is_cheap else None,
    )
    return scored(found, model, observed)


def scored(found: Fit, model: RecruitmentModel, observed: Observed) -> Fit:
    posterior = Posterior.from_fit(model.curve, observed, found).thinned(_SCORED_DRAWS)
    return replace(found, notes=predictive_scores(posterior.pointwise()))


def observed_in(job: Job) -> Observed:
    years, stock, recruits = (np.array(job.data[name]) for name in ("years", "stock", "recruits"))
    return Observed(years, stock, recruits, job.settings.get("regime_year"))


def _longer_if_imprecise(
    model: RecruitmentModel, observed: Observed, found: Fit
) -> SamplerSettings | None:
    limit = find_limit(
        Posterior.from_fit(model.curve, observed, found), Criterion(), observed.stock
    )
    if not limit.imprecise:
        return None
    is_uniform = "uniform" in (model.prior, model.kappa_prior)
    return FLAT_RISK_SAMPLER if is_uniform else QUICK_FLAT_RISK_SAMPLER


def _fit_each_series(job: Job, model: RecruitmentModel, report: Report) -> Fit:
    """Each series is a chain of the result, but convergence is judged within each series."""
    series, fits = list(zip(job.data["stock"], job.data["recruits"], strict=True)), []
    typical = float(np.log(np.median(job.data["stock"], axis=0)).mean())
    for index, (stock, recruits) in enumerate(series):
        observed = Observed(
            np.array(job.data["years"]), np.array(stock), np.array(recruits), model.regime_year
        )
        data = model_data(model, observed) | {"typical_log_stock": typical}
        progress = counting(report, f"{index // 10 * 10}/{len(series)}")
        settings = replace(job.sampler, seed=job.sampler.seed + index)
        fits.append(sample(graph_of(model, observed), settings, progress, data))
    kept = max(_POOLED_DRAWS // len(fits), 1)
    pooled = {
        name: np.array([(d := one.draws(name))[np.arange(kept) * len(d) // kept] for one in fits])
        for name in fits[0].posterior
    }
    notes = {"series": len(fits), "unconverged": sum(not one.convergence.converged for one in fits)}
    return Fit(pooled, Convergence.worst(one.convergence for one in fits), notes=notes)


def model_data(model: RecruitmentModel, observed: Observed) -> dict[str, Any]:
    data: dict[str, Any] = {
        "log_stock": np.log(observed.stock),
        "log_recruits": np.log(observed.recruits),
        "typical_log_stock": observed.typical_log_stock,
        "gaps": observed.gaps,
        "earlier": observed.earlier,
    }
    starts = {
        "alpha": 2 * np.median(observed.recruits / observed.stock),
        "kappa": 2 * np.median(observed.recruits),
    }
    for name, start in starts.items():
        prior = make_prior(name, model)
        bounded, uniform = prior.link != "log", prior.link == "uniform"
        share = min(start / prior.ceiling, 0.5)
        linked = np.log(share / (1 - share)) if bounded else np.log(start)
        data[f"{name}_prior"] = [prior.mean, prior.sd, prior.ceiling, bounded, uniform, linked]
    return data


def graph_of(model: RecruitmentModel, observed: Observed) -> Graph:
    """Only autocorrelation ties the graph to the length of the series."""
    return _graph(model.curve, model.error, len(observed.years) if "ar1" in model.error else 0)


@lru_cache(maxsize=80)
def _graph(curve: str, error: str, years: int) -> Graph:
    with pm.Model() as model:
        stock, recruits, gaps, earlier = (
            pm.Data(name, np.ones(2)) for name in ("log_stock", "log_recruits", "gaps", "earlier")
        )
        values = _parameters(curve, error)
        median = log_median(curve, stock, values, pt)
        log_sd = errors.log_spread(values, stock - pm.Data("typical_log_stock", 0.0), pt)
        regimes = errors.regimes(values, earlier, earlier.mean(), pt)
        if len(regimes) == 1 and "rho" not in values:
            pm.Normal("recruits", median + regimes[0].shift, pt.exp(log_sd), observed=recruits)
        else:  # no standard distribution: regimes are summed out, or years depend on each other
            memory = errors.memory_of(values["rho"], gaps) if "rho" in values else None
            terms = errors.one_step_ahead(recruits - median, log_sd, regimes, memory, years, pt)
            densities.add(*(term for term, _steps in terms))
    return Graph(model, [name for name in PARAMETERS if name in values])


def _parameters(curve: str, error: str) -> Mapping[str, Any]:
    values = _regimes(error)
    typical = _typical_shift(values) if "p" in values else 0.0
    values |= {name: _linked_normal_or_uniform(name, typical) for name in ("alpha", "kappa")}
    if curve == "deriso-schnute":
        values["gamma"] = pm.Uniform("gamma", -1, 0)
    if "ar1" in error:
        values["rho"] = pm.Uniform("rho", -1, 1, initval=0.3)
    if "stock-variance" in error:
        values["b"] = pm.Uniform("b", -_WIDEST, _WIDEST)
    values["sigma"] = pm.Deterministic(
        "sigma", _uniform_sigma(values.get("rho", 0.0), "b" in values)
    )
    return values


def _regimes(error: str) -> dict[str, Any]:
    values = {}
    if "mixture" in error:
        values["p"] = pm.Uniform("p", 0, 1)
    if "mixture" in error or "regime" in error:
        highest = 0 if "mixture" in error else _WIDEST  # a mixture's other regime is the poor one
        log_factor = pm.Uniform("log_lambda", -_WIDEST, highest, initval=-0.8)
        values["lambda"] = pm.Deterministic("lambda", pt.exp(log_factor))
    return values


def _typical_shift(values: Mapping[str, Any]) -> Any:
    """The mean shift of log recruitment. The data fix α and κ only once shifted by it, so those
    are the unknowns: chains would crawl along the ridge where nearly every year is poor."""
    usual, poor = errors.regimes(values, None, None, pt)
    return usual.shift + values["p"] * (poor.shift - usual.shift)


def _uniform_sigma(rho: Any, on_log_scale: bool) -> Any:
    """σ ~ Uniform(0, 10), or log σ ~ Uniform(−10, 10).

    The unknown is close to the log spread of the innovations, which the data fix whatever ρ is.
    """
    log_sigma = unknowns.flat("innovation_spread") - pt.log1p(-(rho**2)) / 2  # up to a constant
    if on_log_scale:
        logit = (_START_OF_LOG_SIGMA + log_sigma) * _LOGIT_PER_LOG_SIGMA
        return pt.exp(unknowns.uniform(logit, -_WIDEST, _WIDEST))
    return unknowns.uniform(_START_OF_SIGMA + log_sigma, 0, _WIDEST)


def _linked_normal_or_uniform(name: str, shift: Any) -> Any:
    """α or κ under its `Prior`: normal on its log or its logit, or uniform up to a ceiling."""
    prior = pm.Data(f"{name}_prior", np.ones(6))  # as `model_data` lists it
    mean, sd, ceiling, is_bounded, is_uniform, start = (prior[index] for index in range(6))
    linked = unknowns.flat(f"{name}_linked", start=start) - shift
    densities.add(
        pt.switch(is_uniform > 0, densities.logistic(linked), densities.normal(linked, mean, sd))
    )
    value = pt.switch(is_bounded > 0, ceiling * pt.sigmoid(linked), pt.exp(linked))
    return pm.Deterministic(name, value)
