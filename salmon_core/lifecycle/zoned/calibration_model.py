"""The five-minute index against removal fishing, fitted alone so that nothing feeds back."""

from collections.abc import Mapping

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.sampling import densities

REPORTED = ("index_per_density", "efficiency_mean", "efficiency_sd", "mean_density", "density_rate")


def calibration_graph(sites: Mapping[str, Floats]) -> Graph:
    """The index is fished first; two removal passes then take from the fish that are left."""
    area, index, first, second = (sites[n] for n in ("area_m2", "index_5min", "pass1", "pass2"))
    start = 1.5 * (first + second + 1)
    with pm.Model() as model:
        guess = np.mean((start + index) / area) / np.mean(index + 1)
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
        log_catch = np.log(start / 1.5) + densities.flat("catch", len(area)) / np.sqrt(start)
        log_left = log_catch - pt.log1p(-(pt.sigmoid(-efficiency) ** 2))
        density = (index + pt.exp(log_left)) / area
        log_first = log_left - pt.softplus(-efficiency)
        densities.add(
            pm.logp(pm.Gamma.dist(mean * rate, rate), density) + log_left,
            densities.poisson(index, pt.log(density / per_index)),
            densities.poisson(first, log_first),
            densities.poisson(second, log_first - pt.softplus(efficiency)),
        )
    return Graph(model, REPORTED)
