"""What a stock-recruitment fit predicts at a given stock."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr

from salmon_core.fitting.fit import Fit
from salmon_core.recruitment.curves import log_median
from salmon_core.summaries import Floats, summarise_rows


@dataclass(frozen=True, eq=False)
class Posterior:
    curve: str
    log_alpha: Floats
    log_kappa: Floats
    sigma: Floats
    effective_draws: float

    @classmethod
    def from_fit(cls, curve: str, fit: Fit) -> "Posterior":
        log_alpha, log_kappa = np.log(fit.draws("alpha")), np.log(fit.draws("kappa"))
        return cls(curve, log_alpha, log_kappa, fit.draws("sigma"), fit.convergence.bulk_ess)

    def log_median(self, stock: Floats) -> Floats:
        """Shaped (stock, draw)."""
        return log_median(self.curve, np.log(stock)[:, None], self.log_alpha, self.log_kappa)

    def risk(self, stock: Floats, threshold: float) -> Floats:
        """The probability that recruitment falls below `threshold` of each draw's own maximum."""
        return self._risks(stock, threshold).mean(axis=1)

    def risk_error(self, stock: float, threshold: float) -> float:
        """The Monte Carlo standard error of the risk."""
        spread = self._risks(np.array([stock]), threshold).std()
        return float(spread / np.sqrt(max(self.effective_draws, 1)))

    def _risks(self, stock: Floats, threshold: float) -> Floats:
        return ndtr((np.log(threshold) + self.log_kappa - self.log_median(stock)) / self.sigma)

    def bands(self, stock: Floats) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Summaries of the median curve, and of one year's recruitment."""
        median = self.log_median(stock)
        noise = self.sigma * np.random.default_rng(0).standard_normal(len(self.sigma))
        return (
            summarise_rows(np.exp(median), stock, "stock"),
            summarise_rows(np.exp(median + noise), stock, "stock"),
        )
