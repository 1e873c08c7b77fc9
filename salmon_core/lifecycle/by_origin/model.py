"""The life cycle by origin in PyMC, after Brun (2011, chapter VI). Its halves share no parameter.

    parr     log density ~ Normal(log(x / (1 / τ + x / κ)), parr_sd), for x eggs per m²
             log τ takes a random walk from year to year, and stays under 0
    adults   log λ ~ Normal(log((ψ Y₁)^δ + ((1 − ψ) Y₂)^δ) + year + class + origin, returns_sd)
             count ~ Poisson(λ wild + λ stocked)

Y₁ and Y₂ are the parr of one origin that left as one-year and as two-year smolts.
"""

from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.fitting.fit import Fit
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling import densities
from salmon_core.fitting.sampling.nuts import sample
from salmon_core.lifecycle.by_origin.inputs import EARLY_YEARS, SEA_LAGS, Inputs

_VAGUE_SD = 31.62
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
    factors = pt.concatenate(
        [[1.0], pm.Gamma("zone_factor", 0.01, 0.01, shape=2, initval=[1.2, 1.2])]
    )
    logit = densities.flat("egg_survival_logit", len(inputs.years)) - 3
    log_slope = pm.Deterministic("log_egg_survival", -pt.softplus(-logit))
    step_sd = pm.Uniform("egg_survival_sd", 0.01, 10, initval=1)
    sd = pm.Uniform("parr_sd", 0.01, 10, shape=2, initval=[0.3, 0.3])
    years, zones = np.nonzero(np.isfinite(inputs.eggs + inputs.parr))
    eggs, parr = (
        numbers[years, zones] / inputs.area[zones] for numbers in (inputs.eggs, inputs.parr)
    )
    median = -pt.log(pt.exp(-log_slope[years]) / eggs + 1 / (capacity * factors[zones]))
    pm.Normal("log_parr_density", median, sd[zones // 2], observed=np.log(parr))
    densities.add(
        densities.normal(log_slope[0], -0.7, _VAGUE_SD),
        # As in the thesis, the steps are not renormalised for the bound.
        densities.normal(log_slope[1:], log_slope[:-1], step_sd),
        -pt.softplus(logit),
    )


def _parr_to_adults(inputs: Inputs) -> None:
    """Only the sum of the two origins is counted, so that sum and their ratio are the unknowns."""
    size, returns = len(inputs.years), inputs.returns
    exponent = pm.Deterministic("parr_exponent", 0.45 + 0.02 * densities.flat("exponent_position"))
    young = pm.Uniform("young_smolt_share", 0, 1)
    year_sd, sd = (
        pm.Uniform("year_sd", 0, 10, initval=0.6),
        pm.Uniform("returns_sd", 0.001, 10, initval=0.5),
    )
    classes = pt.concatenate(
        [[0.0], pm.Normal("class_effect", 0, _VAGUE_SD, shape=3, initval=[0.1, -2.3, -1])]
    )
    # The thesis's vague prior lets this run off, because the adults' origin was never observed.
    stocked_effect = pm.Normal("stocked_effect", 0, 0.5)
    by_year = pm.Deterministic(
        "year_effect", densities.flat("year_level", size + 1) - 8.5 * (exponent - 0.45)
    )
    densities.add(densities.normal(exponent, 0, _VAGUE_SD), densities.normal(by_year, 0, year_sd))
    shape = inputs.constants["early_parr_shape"]
    early = (
        inputs.constants["early_parr_per_m2"]
        * inputs.area[0]
        * pm.Gamma("early_parr", shape, shape, shape=EARLY_YEARS)
    )
    wild, stocked = (
        pt.concatenate([early, inputs.wild]),
        np.concatenate([np.zeros(EARLY_YEARS), inputs.stocked]),
    )
    sea_year = np.arange(size)[:, None] + 1 - SEA_LAGS  # counted from the year before the first
    common = by_year[sea_year] + classes

    def log_cohorts(parr: Any, present: np.ndarray) -> Any:
        """`parr[k + 1]` left as one-year smolts for sea year k, and `parr[k]` as two-year ones."""
        logs, present = pt.log(pt.where(present, parr, 1.0)), present * 1.0
        ages = ((pt.log(young), slice(1, size + 2)), (pt.log1p(-young), slice(0, size + 1)))
        return pt.log(
            sum(present[at] * pt.exp(exponent * (share + logs[at])) for share, at in ages) + 1e-12
        )[sea_year]

    mixed = (stocked[1 : size + 2] + stocked[: size + 1] > 0)[sea_year]
    wild_mean = common + log_cohorts(wild, np.ones(len(stocked), bool))
    stocked_mean = common + stocked_effect + log_cohorts(stocked, stocked > 0)
    log_total = np.log(returns + 0.5) + densities.flat("returns", returns.shape) / np.sqrt(
        returns + 1
    )
    log_ratio = (
        stocked_mean - wild_mean + np.sqrt(2) * sd * densities.flat_where("origin_ratio", mixed)
    )
    log_wild = log_total - pt.softplus(log_ratio) * mixed
    densities.add(
        densities.poisson(returns, log_total),  # the counts are estimates, and need not be whole
        densities.normal(log_wild, wild_mean, sd),
        (densities.normal(log_wild + log_ratio, stocked_mean, sd) + pt.log(sd)) * mixed,
    )
    pm.Deterministic("wild_returns", (returns * pt.exp(log_wild - log_total)).sum(axis=1))
