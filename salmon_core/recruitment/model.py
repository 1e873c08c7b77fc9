"""The stock-recruitment model in PyMC."""

from functools import cache
from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.fitting.fit import Fit
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.job import Job
from salmon_core.fitting.progress import Report
from salmon_core.fitting.sampling import sample
from salmon_core.recruitment.curves import log_median
from salmon_core.recruitment.priors import make_prior


def fit(job: Job, report: Report) -> Fit:
    settings = job.settings
    alpha, kappa = (
        make_prior(name, settings["prior"], settings[f"{name}_range"])
        for name in ("alpha", "kappa")
    )
    data = {
        "log_stock": np.log(job.data["stock"]),
        "log_recruits": np.log(job.data["recruits"]),
        "alpha_prior": [alpha.mean, alpha.sd, alpha.ceiling],
        "kappa_prior": [kappa.mean, kappa.sd, kappa.ceiling],
    }
    return sample(graph(settings["curve"], alpha.link, kappa.link), job.sampler, report, data)


@cache
def graph(curve: str, alpha_link: str, kappa_link: str) -> Graph:
    """The series and the priors' values are data, so a warm worker builds this only once."""
    with pm.Model() as model:
        log_stock = pm.Data("log_stock", np.zeros(2))
        log_recruits = pm.Data("log_recruits", np.zeros(2))
        log_alpha = _log_parameter("alpha", alpha_link)
        log_kappa = _log_parameter("kappa", kappa_link)
        sigma = pm.Uniform("sigma", 0, 10, initval=1)
        median = log_median(curve, log_stock, log_alpha, log_kappa, pt)
        pm.Normal("recruits", median, sigma, observed=log_recruits)
    return Graph(model, ("alpha", "kappa", "sigma"))


def _log_parameter(name: str, link: str) -> Any:
    prior = pm.Data(f"{name}_prior", np.ones(3))
    mean, sd, ceiling = prior[0], prior[1], prior[2]
    if link == "uniform":
        return pt.log(pm.Uniform(name, 0, ceiling))
    linked = pm.Normal(f"{name}_{link}", mean, sd)
    log_value = -pt.softplus(-linked) if link == "logit" else linked
    pm.Deterministic(name, pt.exp(log_value))
    return log_value
