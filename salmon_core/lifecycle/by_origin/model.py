"""The life cycle by origin in PyMC, after Brun (2011, chapter VI). Its halves share no parameter.

    parr     log density ~ Normal(log(x / (1 / τ + x / κ)), parr_sd), for x eggs per m²
             log τ takes a random walk from year to year, and stays under 0
    adults   log λ ~ Normal(log((ψ Y₁)^δ + ((1 − ψ) Y₂)^δ) + year + class + origin, returns_sd)
             count ~ Poisson(λ wild + λ stocked)

Y₁ and Y₂ are the parr of one origin that left as one-year and as two-year smolts. The zones' κ are
equation VI.7 and the year effect VI.16. The sum of the two powers is our reading of VI.14-15, whose
brackets do not balance: it gives the published δ.
"""

from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling import unknowns
from salmon_core.fitting.sampling.densities import add_jacobian, follows_normal
from salmon_core.fitting.sampling.nuts import sample
from salmon_core.lifecycle.by_origin.inputs import EARLY_YEARS, PARR_SD_OF_ZONE, SEA_LAGS, Inputs

_VAGUE_SD = 31.62  # a variance of 1,000
_FIRST_LOG_SLOPE = -0.7  # the mean of the thesis's prior on log τ
_STOCKED_SD = 0.5  # ours: the adults' origin was never observed, so a vague prior would run off
# Where the unknowns start, near the thesis's posterior, and the spread of δ there.
_START_OF_SLOPE_LOGIT, _START_OF_EXPONENT, _EXPONENT_SD = -3.0, 0.45, 0.02
_LOG_USUAL_PARR = 8.5  # about 5,000 parr
KEPT = (
    "carrying_capacity", "zone_factor", "log_egg_survival", "egg_survival_sd", "parr_sd",
    "parr_exponent", "class_effect", "young_smolt_share", "stocked_effect", "year_effect",
    "year_sd", "returns_sd", "wild_returns",
)  # fmt: skip


def fit(job: Job, report: Report) -> Fit:
    return sample(graph_of(Inputs.from_data(job.data)), job.sampler, report, jitter=0.3)


def graph_of(inputs: Inputs) -> Graph:
    with pm.Model() as model:
        _eggs_to_parr(inputs)
        _parr_to_adults(inputs)
    return Graph(model, KEPT)


def _eggs_to_parr(inputs: Inputs) -> None:
    """Beverton-Holt, whose slope drifts from year to year and stays under 1."""
    capacity = pm.Gamma("carrying_capacity", 0.01, 0.01, initval=0.14)
    others = pm.Gamma("zone_factor", 0.01, 0.01, shape=2, initval=[1.2, 1.2])
    capacity *= pt.concatenate([[1.0], others])
    log_slope = _random_walk_below_zero(len(inputs.years))
    sd = pm.Uniform("parr_sd", 0.01, 10, shape=2, initval=[0.3, 0.3])[PARR_SD_OF_ZONE]
    year, zone = np.nonzero(np.isfinite(inputs.eggs + inputs.parr))
    eggs, parr = (fish[year, zone] / inputs.area[zone] for fish in (inputs.eggs, inputs.parr))
    log_median = -pt.log(pt.exp(-log_slope[year]) / eggs + 1 / capacity[zone])
    pm.Normal("log_parr_density", log_median, sd[zone], observed=np.log(parr))


def _random_walk_below_zero(years: int) -> Any:
    """log τ, whose unknown is logit τ. As in the thesis, the bound does not rescale the steps."""
    logit = unknowns.flat("egg_survival_logit", years, start=_START_OF_SLOPE_LOGIT)
    walk = pm.Deterministic("log_egg_survival", -pt.softplus(-logit))
    add_jacobian(-pt.softplus(logit))
    follows_normal(walk[0], _FIRST_LOG_SLOPE, _VAGUE_SD)
    follows_normal(walk[1:], walk[:-1], pm.Uniform("egg_survival_sd", 0.01, 10, initval=1))
    return walk


def _parr_to_adults(inputs: Inputs) -> None:
    years = len(inputs.years)
    exponent = unknowns.normal(
        "exponent_position", 0, _VAGUE_SD, start=_START_OF_EXPONENT, scale=_EXPONENT_SD
    )
    pm.Deterministic("parr_exponent", exponent)
    young_share = pm.Uniform("young_smolt_share", 0, 1)
    year_sd = pm.Uniform("year_sd", 0, 10, initval=0.6)
    sd = pm.Uniform("returns_sd", 0.001, 10, initval=0.5)
    others = pm.Normal("class_effect", 0, _VAGUE_SD, shape=3, initval=[0.1, -2.3, -1])
    class_effect = pt.concatenate([[0.0], others])
    stocked_effect = pm.Normal("stocked_effect", 0, _STOCKED_SD)
    # With no intercept, δ also sets the level of the returns, so the years start by undoing that.
    undoing = -_LOG_USUAL_PARR * (exponent - _START_OF_EXPONENT)
    year_effect = unknowns.normal("year_level", 0, year_sd, years + 1, start=undoing)
    pm.Deterministic("year_effect", year_effect)

    wild = pt.concatenate([_early_parr(inputs), inputs.wild])
    stocked = np.concatenate([np.zeros(EARLY_YEARS), inputs.stocked])
    # Sea years count from the one before the first return. These are the parr that leave in each.
    younger, older = slice(1, years + 2), slice(0, years + 1)
    sea_year = np.arange(years)[:, None] + 1 - SEA_LAGS  # (year, class)

    def log_median(parr: Any, present: np.ndarray) -> Any:
        log_parr = pt.log(pt.where(present, parr, 1.0))
        smolts = sum(
            present[age] * pt.exp(exponent * (log_share + log_parr[age]))
            for log_share, age in ((pt.log(young_share), younger), (pt.log1p(-young_share), older))
        )
        return (pt.log(smolts + 1e-12) + year_effect)[sea_year] + class_effect

    _observe_sum_of_log_normals(
        inputs.returns,
        wild_mean=log_median(wild, np.ones(len(stocked), bool)),
        stocked_mean=log_median(stocked, stocked > 0) + stocked_effect,
        sd=sd,
        mixed=(stocked[younger] + stocked[older] > 0)[sea_year],
    )


def _early_parr(inputs: Inputs) -> Any:
    """Those of the years before the first survey, when only the lowest zone was open."""
    shape, density = inputs.constants["early_parr_shape"], inputs.constants["early_parr_per_m2"]
    return density * inputs.area[0] * pm.Gamma("early_parr", shape, shape, shape=EARLY_YEARS)


def _observe_sum_of_log_normals(
    returns: Floats, wild_mean: Any, stocked_mean: Any, sd: Any, mixed: np.ndarray
) -> None:
    """Only the sum of the two origins is counted, so that sum and their ratio are the unknowns."""
    log_total = unknowns.log_poisson_mean("returns", returns)
    ratio_sd = np.sqrt(2) * sd  # of the difference of two normals
    log_ratio = stocked_mean - wild_mean + ratio_sd * unknowns.flat_where("origin_ratio", mixed)
    add_jacobian(pt.log(sd) * mixed)
    log_wild = log_total - pt.softplus(log_ratio) * mixed
    follows_normal(log_wild, wild_mean, sd)
    follows_normal(log_wild + log_ratio, stocked_mean, sd, where=mixed)
    pm.Deterministic("wild_returns", (returns * pt.exp(log_wild - log_total)).sum(axis=1))
