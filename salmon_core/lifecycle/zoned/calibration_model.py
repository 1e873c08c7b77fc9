"""The five-minute index against removal fishing, fitted alone so that nothing feeds back.

density ~ Gamma(mean × rate, rate)          index ~ Poisson(index_per_density × density)
fish left = density × area − index          logit q ~ Normal(efficiency_mean, efficiency_sd)
first pass ~ Poisson(fish left × q)         second pass ~ Poisson(fish left × (1 − q) × q)
"""

from collections.abc import Mapping

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.sampling import unknowns
from salmon_core.fitting.sampling.densities import add_jacobian, follows_log_gamma, follows_poisson

REPORTED = ("index_per_density", "efficiency_mean", "efficiency_sd", "mean_density", "density_rate")
_FISH_PER_CATCH = 1.5  # roughly, after two passes; it only places the starts


def calibration_graph(sites: Mapping[str, Floats]) -> Graph:
    """The index is fished first; two removal passes then take from the fish that are left."""
    area, index, first, second = (sites[n] for n in ("area_m2", "index_5min", "pass1", "pass2"))
    caught = first + second + 1
    left = _FISH_PER_CATCH * caught
    with pm.Model() as model:
        guess = np.mean((left + index) / area) / np.mean(index + 1)
        per_index = pm.Gamma("density_per_index", 0.001, 0.001, initval=guess)
        pm.Deterministic("index_per_density", 1 / per_index)
        rate = pm.Gamma("density_rate", 0.001, 0.001, initval=5)
        mean = pm.Gamma("mean_density", 1, 0.001, initval=0.2)
        logit_mean = pm.Normal("efficiency_mean", 0, 31.6)
        logit_sd = pm.Uniform("efficiency_sd", 0, 10, initval=1)
        efficiency = pm.Normal(
            "efficiency", logit_mean, logit_sd, shape=len(area), initval=0 * area
        )
        # Fish left, as the catch that both passes expect, which the data fix at any efficiency.
        log_catch = unknowns.flat("catch", len(area), start=np.log(caught), scale=left**-0.5)
        log_left = log_catch - pt.log1p(-(pt.sigmoid(-efficiency) ** 2))
        log_fish = pt.log(index + pt.exp(log_left))
        add_jacobian(log_left - log_fish)
        log_density = log_fish - np.log(area)
        follows_log_gamma(log_density, mean * rate, pt.log(rate))
        follows_poisson(index, log_density - pt.log(per_index))
        log_first = log_left - pt.softplus(-efficiency)
        follows_poisson(first, log_first)
        follows_poisson(second, log_first - pt.softplus(efficiency))
    return Graph(model, REPORTED)
