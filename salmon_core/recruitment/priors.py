"""Priors on `alpha` and `kappa`, from a plausible range and the probability put on it."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri

from salmon_core.common.summaries import Floats
from salmon_core.recruitment.settings import RecruitmentModel

# A uniform prior reaches this many times the top of the range: 1 and 10 for the expert ranges.
_UNIFORM_REACH = {"alpha": 10.0, "kappa": 5.0}
_HIGHEST_RATE = 1 - 1e-7  # stored draws are in single precision, and may round to 1


@dataclass(frozen=True)
class Prior:
    """Normal on the `log` or `logit` scale, or `uniform` from 0 to `ceiling`."""

    link: str
    mean: float = 0.0
    sd: float = 1.0
    ceiling: float = 1.0

    def log_density(self, values: Floats) -> Floats:
        """Up to a constant."""
        if self.link == "uniform":
            return np.where(values <= self.ceiling, 0.0, -np.inf)
        if self.link == "log":
            return -0.5 * ((np.log(values) - self.mean) / self.sd) ** 2 - np.log(values)
        rates = np.minimum(values, _HIGHEST_RATE)
        return -0.5 * ((logit(rates) - self.mean) / self.sd) ** 2 - np.log(rates * (1 - rates))

    def spread_evenly(self, size: int) -> Floats:
        scores = ndtri((np.arange(size) + 0.5) / size)
        if self.link == "uniform":
            return self.ceiling * ndtr(scores)
        return (expit if self.link == "logit" else np.exp)(self.mean + self.sd * scores)


def make_prior(name: str, model: RecruitmentModel) -> Prior:
    """`model` has its ranges filled in."""
    level = model.prior if name == "alpha" else model.kappa_prior or model.prior
    plausible = getattr(model, f"{name}_range")
    # A slope whose whole range is under 1 is read as a survival rate, which cannot exceed 1.
    is_rate = name == "alpha" and plausible[1] < 1
    if level == "uniform":
        ceiling = _UNIFORM_REACH[name] * plausible[1]
        return Prior("uniform", ceiling=min(ceiling, 1.0) if is_rate else ceiling)
    low, high = logit(plausible) if is_rate else np.log(plausible)
    sd = (high - low) / 2 / ndtri(0.5 + float(level) / 2)
    return Prior("logit" if is_rate else "log", float(low + high) / 2, float(sd))
