"""Design E: successive removal, where each pass is an independent Poisson count."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.sampling import densities

PASSES = ["pass1", "pass2", "pass3", "pass4"]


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
        """How the total catch divides between the passes."""
        return (self.catches * self.log_shares).sum(axis=1) - self.total * pt.log(self.caught_share)

    def log_present(self, name: str) -> Any:
        """Add the catches' terms. The unknown is the expected total catch, which the data fix."""
        log_catch = np.log(self.total + 0.5) + densities.flat(name, len(self.total)) / np.sqrt(
            self.total + 1
        )
        densities.add(densities.poisson(self.total, log_catch), self.split_terms())
        return log_catch - pt.log(self.caught_share)


def station_efficiency(size: int, study: bool, widest_drop: float = 10) -> tuple[Any, Any]:
    """A logit for each station's first pass, and its drop at each later pass."""
    mean = pm.Logistic("first_pass_mean", 0, 1)
    sd = (
        pm.Uniform("first_pass_sd", 0, 10, initval=0.7)
        if study
        else pm.Gamma("first_pass_sd", 2.5, 2.5)
    )
    drop = pm.HalfNormal("later_pass_effect", widest_drop if study else 0.5, initval=0.4)
    return mean + sd * pm.Normal("first_pass_stations", shape=size), drop


def sector_efficiency(units: np.ndarray) -> tuple[Any, float]:
    """One efficiency for each sector and year, the same at every pass."""
    mean = pm.Beta("first_pass_share", 2, 1)
    logit = pm.Deterministic("first_pass_mean", pt.log(mean / (1 - mean)))
    scores = pm.Normal("first_pass_sectors", shape=int(units.max()) + 1)
    return (logit + pm.HalfCauchy("first_pass_sd", 0.25) * scores)[units], 0.0
