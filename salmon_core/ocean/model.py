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
from salmon_core.fitting.sampling import densities
from salmon_core.fitting.sampling.nuts import sample
from salmon_core.ocean import cycle, processes
from salmon_core.ocean.stock import Stock

HIGHEST_SURVIVAL = 0.95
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
        mortality = pm.Deterministic(
            "mortality", cycle.MORTALITY * pt.exp(0.01 * pm.Normal("mortality_score"))
        )
        returns, spawners = _home_waters(stock)
        maturing, others = _at_sea(stock, returns, mortality)
        broods = cycle.smolts_of(
            regions, (spawners * regions.eggs_per_fish).sum(axis=1), density_dependent
        )
        noise = pm.Normal("smolt_noise", shape=(span, len(regions.names)))
        smolts = cycle.smolts_leaving(regions, broods, span, first - 1) * pt.exp(
            cycle.smolt_log_sd(regions) * noise
        )
        pm.Deterministic("abundance", maturing + others)
        maturing, others = by_group(maturing[first:]), by_group(others[first:])
        uncapped = (maturing + others) / by_group(smolts)
        survival = pm.Deterministic("survival", pt.minimum(uncapped, HIGHEST_SURVIVAL))
        pm.Deterministic("maturation", maturing / (maturing + others))
        densities.add(-pt.log1p(-survival), -((10 * pt.log(uncapped / survival)) ** 2))
        known = np.ones((span, len(regions.group_names)), bool)
        processes.observe("survival", pt.log(survival / (1 - survival)), known, synchrony)
        processes.observe("maturation", pt.log(maturing / others), known, synchrony)
    return Graph(
        model,
        [
            *processes.parameter_names(model),
            "mortality",
            "survival",
            "maturation",
            "abundance",
            *_STORED,
        ],
    )


def _home_waters(stock: Stock) -> tuple[Any, Any]:
    """Two unknowns a cell, scaled by the spread that its data give."""
    home, estimated = stock.home, np.isfinite(stock.home["returns"])
    declared = np.isfinite(stock.typical_returns) & ~estimated
    typical, harvest = (
        _filled(stock.typical_returns),
        _filled(stock.typical_catch / stock.typical_returns),
    )
    first = densities.flat("run_position", estimated.shape)
    has_second = np.where(
        estimated, home["home_catch"] > 0, declared & (home["declaration_rate"] < 1)
    )
    second = densities.flat_where("catch_position", has_second)

    # From estimates. A gap is one whose spread is wide, around the years on either side.
    sd = np.where(estimated, home["returns_log_sd"], 1.0)
    catch = typical * harvest * pt.exp(np.nan_to_num(home["home_catch_log_sd"]) * second)
    left = typical * (1 - harvest) * pt.exp(sd / np.maximum(1 - harvest, 0.3) * first)
    gap = typical * pt.exp(first)
    total = pt.where(estimated, catch + left, gap)
    left = pt.where(estimated, left, gap * (1 - harvest))
    from_estimates = (
        densities.normal(pt.log(total), np.log(typical), sd)
        + pt.log(left / total)
        - 0.5 * second**2
    )

    rate, rate_terms = _beta(first, home["harvest_rate"], home["harvest_rate_sd"], declared)
    reported, reported_terms = _beta(
        second, home["declaration_rate"], home["declaration_rate_sd"], declared & has_second
    )
    run = np.nan_to_num(home["declared_catch"]) / pt.where(has_second, reported, 1.0) / rate
    densities.add(pt.where(declared, rate_terms + reported_terms, from_estimates))
    return (
        pm.Deterministic("returns", pt.where(declared, run, total)),
        pm.Deterministic("spawners", pt.where(declared, run * (1 - rate), left)),
    )


def _beta(position: Any, mean: Floats, sd: Floats, used: np.ndarray) -> tuple[Any, Any]:
    mean, sd = np.where(used, mean, 0.5), np.where(used, sd, 0.1)
    weight = mean * (1 - mean) / sd**2 - 1
    logit = np.log(mean / (1 - mean)) + position * sd / (mean * (1 - mean))
    rate = pt.sigmoid(logit)
    return rate, (weight * pt.log(rate) - weight * (1 - mean) * logit) * used


def _at_sea(stock: Stock, returns: Any, mortality: Any) -> tuple[Any, Any]:
    """The last older fish have not returned: one unknown a group scales their recent ratio."""
    regions, typical = stock.regions, _filled(stock.typical_returns)
    usual = cycle.back_calculated(
        regions, typical[:, 0], typical[1:, 1], stock.sea_catches, cycle.MORTALITY
    )
    ratio = (usual[1] / usual[0][:-1])[-_RECENT_YEARS:].mean(axis=0)
    maturing, others = cycle.back_calculated(
        regions, returns[:, 0], returns[1:, 1], stock.sea_catches, mortality, pt
    )
    change = densities.flat("last_ratio", len(regions.group_names))[
        regions.membership.argmax(axis=1)
    ]
    last = pm.Deterministic("last_others", maturing[-1] * ratio * pt.exp(change))
    return maturing, pt.concatenate([others, last[None]])


def _filled(values: Floats) -> Floats:
    flat = pd.DataFrame(values.reshape(len(values), -1)).interpolate(limit_direction="both")
    return flat.to_numpy().reshape(values.shape)


def _rounded(values: Floats) -> Floats:
    """To twelve bits, which halves the file and moves nothing by more than 0.02%."""
    mantissa, exponent = np.frexp(values)
    return np.ldexp(np.rint(mantissa * 4096) / 4096, exponent)
