"""Successive removal (Servanty & Prévost 2016), where each pass is an independent Poisson count.

catch of pass k ~ Poisson(fish present × p_k × Π_{i<k} (1 − p_i))
logit p_k = logit p_1 − (k − 1) × drop          logit p_1 ~ Normal(mean, sd), by station
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.sampling import densities, unknowns

PASSES = ["pass1", "pass2", "pass3", "pass4"]
_USUAL_DROP = 0.04  # on the logit scale: an efficiency of 50% falls to 49% at the next pass


@dataclass(frozen=True, eq=False)
class Removal:
    catches: Floats  # (station, pass), 0 where no pass was made
    made: np.ndarray
    log_shares: Any  # of the fish present, those that each pass takes

    @classmethod
    def of(cls, rows: pd.DataFrame, first_logit: Any, drop: Any) -> "Removal":
        catches = rows.reindex(columns=PASSES).to_numpy(dtype=float)
        logits = first_logit[:, None] - drop * np.arange(len(PASSES))
        log_miss = -pt.softplus(logits)
        return cls(
            np.nan_to_num(catches), np.isfinite(catches), logits + pt.cumsum(log_miss, axis=1)
        )

    @property
    def total(self) -> Floats:
        return self.catches.sum(axis=1)

    @property
    def caught_share(self) -> Any:
        return (pt.exp(self.log_shares) * self.made).sum(axis=1)

    def split_terms(self) -> Any:
        """The multinomial split of the total catch between the passes."""
        return (self.catches * self.log_shares).sum(axis=1) - self.total * pt.log(self.caught_share)

    def log_present(self, name: str) -> Any:
        """Observe the catches. The unknown is the expected total catch, which the data fix."""
        log_catch = unknowns.log_poisson_mean(name, self.total)
        densities.add(self.split_terms())
        return log_catch - pt.log(self.caught_share)


def station_efficiency(size: int, study: bool, widest_drop: float = 10) -> tuple[Any, Any]:
    """A logit for each station's first pass, and its drop at each later pass.

    A few stations cannot tell a poor efficiency that falls from a good one that holds, so a vague
    prior on the drop would invent uncaught fish. The mild one gives way only to evidence.
    """
    if study:
        mean = pm.Logistic("first_pass_mean", 0, 1)
        sd = pm.Uniform("first_pass_sd", 0, 10, initval=0.7)
        drop = pm.HalfNormal("later_pass_effect", widest_drop, initval=0.4)
    else:
        mean, sd = _mild_efficiency()
        drop = pm.Exponential("later_pass_effect", scale=_USUAL_DROP)
    return mean + sd * pm.Normal("first_pass_stations", shape=size), drop


def sector_efficiency(units: np.ndarray, study: bool) -> tuple[Any, float]:
    """One efficiency for each sector and year, the same at every pass."""
    if study:
        share = pm.Beta("first_pass_share", 2, 1)
        mean = pm.Deterministic("first_pass_mean", pt.log(share / (1 - share)))
        sd = pm.HalfCauchy("first_pass_sd", 0.25)
    else:
        mean, sd = _mild_efficiency()
    return (mean + sd * pm.Normal("first_pass_sectors", shape=int(units.max()) + 1))[units], 0.0


def _mild_efficiency() -> tuple[Any, Any]:
    """A first pass that takes 23% to 83% of the fish, and differs a little between stations."""
    return pm.Normal("first_pass_mean", 0.2, 0.7), pm.Gamma("first_pass_sd", 2.5, 8)
