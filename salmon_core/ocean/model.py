"""A stock complex (Massiot-Granier 2014), run backwards from the returns and spawners:

    maturing fish = 1SW returns × exp(mortality × months) + their catches at sea, likewise raised
    other fish = next year's 2SW returns and their catches at sea, raised in the same way
    smolts = Σ over ages of share × f(eggs laid age + 1 years before) × log-normal noise
    survival = (maturing + others) / smolts          maturation = maturing / (maturing + others)

The logits of both rates follow `processes.py`. They are calculated from unknowns, not observed, so
their densities are added by hand, with the Jacobian 1 / (1 − survival).
"""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling import densities, unknowns
from salmon_core.fitting.sampling.densities import add_jacobian
from salmon_core.fitting.sampling.nuts import sample
from salmon_core.ocean import cycle, processes
from salmon_core.ocean.stock import Stock

HIGHEST_SURVIVAL = 0.95
_CAP_STIFFNESS = 10  # a survival 10% over that cap costs about one unit of log density
_MORTALITY_LOG_SD = 0.01  # the thesis all but fixes the mortality
_GAP_LOG_SD = 1.0  # of a missing run, around the years on either side
_SMALLEST_ESCAPEMENT = 0.3  # as a share of the run; it only limits the scale of an unknown
_ONE_WINTER, _TWO_WINTERS = 0, 1  # the sea ages, along the second axis
_KEPT_DRAWS = 100  # a chain: there are thousands of quantities
_RECENT_YEARS = 5
_STORED = ("returns", "spawners", "smolt_noise", "last_others")


def fit(job: Job, report: Report) -> Fit:
    graph = graph_of(Stock.from_data(job.data), **job.settings)
    found = sample(graph, job.sampler, report, unjudged=_STORED, jitter=0.7)
    capped = float((found.draws("survival") > HIGHEST_SURVIVAL - 0.02).mean(axis=0).max())
    kept = {
        name: _rounded(values[:, :: max(values.shape[1] // _KEPT_DRAWS, 1)])
        for name, values in found.posterior.items()
        if name not in ("survival", "maturation", "abundance")
    }
    return replace(found, posterior=kept, dims={}, notes={"capped": capped, **job.settings})


def graph_of(stock: Stock, synchrony: str, density_dependent: bool) -> Graph:
    regions, first = stock.regions, stock.regions.first_modelled
    span = len(stock.years) - first

    def by_group(numbers: Any) -> Any:
        return (numbers[:, :, None] * regions.membership).sum(axis=1)

    with pm.Model() as model:
        log_change = _MORTALITY_LOG_SD * pm.Normal("mortality_score")
        mortality = pm.Deterministic("mortality", cycle.MORTALITY * pt.exp(log_change))
        returns, spawners = _home_waters(stock)
        maturing, others = _at_sea(stock, returns, mortality)
        eggs = (spawners * regions.eggs_per_fish).sum(axis=1)
        broods = cycle.smolts_of(regions, eggs, density_dependent)
        scores = pm.Normal("smolt_noise", shape=(span, len(regions.names)))
        noise = pt.exp(cycle.smolt_log_sd(regions) * scores)
        smolts = cycle.smolts_leaving(regions, broods, span, first - 1) * noise
        pm.Deterministic("abundance", maturing + others)
        maturing, others = by_group(maturing[first:]), by_group(others[first:])
        survival = pm.Deterministic("survival", _capped((maturing + others) / by_group(smolts)))
        pm.Deterministic("maturation", maturing / (maturing + others))
        known = np.ones((span, len(regions.group_names)), bool)
        processes.follows_process("survival", pt.log(survival / (1 - survival)), known, synchrony)
        processes.follows_process("maturation", pt.log(maturing / others), known, synchrony)
        add_jacobian(-pt.log1p(-survival))
    reported = ["mortality", "survival", "maturation", "abundance", *_STORED]
    return Graph(model, [*processes.parameter_names(model), *reported])


def _capped(survival: Any) -> Any:
    """A soft bound pushes back the draws in which more fish survive than there were smolts."""
    capped = pt.minimum(survival, HIGHEST_SURVIVAL)
    densities.add(-((_CAP_STIFFNESS * pt.log(survival / capped)) ** 2))
    return capped


def _home_waters(stock: Stock) -> tuple[Any, Any]:
    """Returns and spawners, shaped (year, sea age, region), from estimates or declared catches.

    A cell has one unknown for its run and at most one for its catch, each of about unit spread.
    """
    home, estimated = stock.home, np.isfinite(stock.home["returns"])
    declared = np.isfinite(stock.typical_returns) & ~estimated
    uncertain_catch = np.where(
        estimated, home["home_catch"] > 0, declared & (home["declaration_rate"] < 1)
    )
    of_run = unknowns.flat("run_position", estimated.shape)
    of_catch = unknowns.flat_where("catch_position", uncertain_catch)
    returns, spawners, log_density = (
        pt.where(declared, *either)
        for either in zip(
            _from_declared_catches(stock, of_run, of_catch, declared, uncertain_catch),
            _from_log_normal_estimates(stock, of_run, of_catch, estimated),
            strict=True,
        )
    )
    densities.add(log_density)
    return pm.Deterministic("returns", returns), pm.Deterministic("spawners", spawners)


def _from_log_normal_estimates(
    stock: Stock, of_run: Any, of_catch: Any, estimated: np.ndarray
) -> tuple[Any, Any, Any]:
    """The run and the catch are log-normal. Sampling the spawners keeps the catch under the run."""
    typical = _filled(stock.typical_returns)
    harvest = _filled(stock.typical_catch / stock.typical_returns)
    sd = np.where(estimated, stock.home["returns_log_sd"], _GAP_LOG_SD)
    catch = typical * harvest * pt.exp(np.nan_to_num(stock.home["home_catch_log_sd"]) * of_catch)
    spawners_sd = sd / np.maximum(1 - harvest, _SMALLEST_ESCAPEMENT)
    spawners = typical * (1 - harvest) * pt.exp(spawners_sd * of_run)
    in_a_gap = typical * pt.exp(of_run)
    returns = pt.where(estimated, catch + spawners, in_a_gap)
    spawners = pt.where(estimated, spawners, in_a_gap * (1 - harvest))
    log_jacobian = pt.log(spawners / returns)
    of_returns = densities.normal(pt.log(returns), np.log(typical), sd) + log_jacobian
    return returns, spawners, of_returns + densities.normal(of_catch)


def _from_declared_catches(
    stock: Stock, of_run: Any, of_catch: Any, declared: np.ndarray, uncertain_catch: np.ndarray
) -> tuple[Any, Any, Any]:
    """Returns = declared catch / share declared / harvest rate, both of them Beta.

    The harvest rate goes with the catch, where equation 17 of chapter 2 prints the spawners.
    """
    home = stock.home
    harvest, of_harvest = _beta(of_run, home["harvest_rate"], home["harvest_rate_sd"], declared)
    share, of_share = _beta(
        of_catch, home["declaration_rate"], home["declaration_rate_sd"], declared & uncertain_catch
    )
    catch = np.nan_to_num(home["declared_catch"]) / pt.where(uncertain_catch, share, 1.0)
    returns = catch / harvest
    return returns, returns * (1 - harvest), of_harvest + of_share


def _beta(score: Any, mean: Floats, sd: Floats, used: np.ndarray) -> tuple[Any, Any]:
    """A Beta of that mean and sd, from about the standard score of its logit; its log density."""
    mean, sd = np.where(used, mean, 0.5), np.where(used, sd, 0.1)  # any, where it is not used
    weight = mean * (1 - mean) / sd**2 - 1
    logit = np.log(mean / (1 - mean)) + score * sd / (mean * (1 - mean))
    rate = pt.sigmoid(logit)
    return rate, (weight * pt.log(rate) - weight * (1 - mean) * logit) * used


def _at_sea(stock: Stock, returns: Any, mortality: Any) -> tuple[Any, Any]:
    """The last older fish have not returned: one unknown a group scales their recent ratio."""
    regions = stock.regions

    def back_calculated(runs: Any, mortality: Any, math: Any) -> tuple[Any, Any]:
        young, old = runs[:, _ONE_WINTER], runs[1:, _TWO_WINTERS]
        return cycle.back_calculated(regions, young, old, stock.sea_catches, mortality, math)

    usual_maturing, usual_others = back_calculated(
        _filled(stock.typical_returns), cycle.MORTALITY, np
    )
    ratio = (usual_others / usual_maturing[:-1])[-_RECENT_YEARS:].mean(axis=0)
    maturing, others = back_calculated(returns, mortality, pt)
    group = regions.membership.argmax(axis=1)
    log_change = unknowns.flat("last_ratio", len(regions.group_names))[group]
    last = pm.Deterministic("last_others", maturing[-1] * ratio * pt.exp(log_change))
    return maturing, pt.concatenate([others, last[None]])


def _filled(values: Floats) -> Floats:
    flat = pd.DataFrame(values.reshape(len(values), -1)).interpolate(limit_direction="both")
    return flat.to_numpy().reshape(values.shape)


def _rounded(values: Floats) -> Floats:
    """To twelve bits, which halves the file and moves nothing by more than 0.02%."""
    mantissa, exponent = np.frexp(values)
    return np.ldexp(np.rint(mantissa * 4096) / 4096, exponent)
