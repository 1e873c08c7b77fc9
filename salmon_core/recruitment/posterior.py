"""What a stock-recruitment fit says of the observed years, and predicts at a given stock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from salmon_core.common.summaries import Floats, Integers, summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.recruitment import errors
from salmon_core.recruitment.curves import log_median

_LOG_SD_RANGE = (-20, 3)  # far outside the data, a spread that follows the stock would overflow


@dataclass(frozen=True, eq=False)
class Observed:
    years: Integers
    stock: Floats
    recruits: Floats
    regime_year: int | None = None  # the first spawning year of the present regime

    @property
    def typical_log_stock(self) -> float:
        return float(np.log(self.stock).mean())

    @property
    def gaps(self) -> Floats:
        return np.diff(self.years, prepend=self.years[0]).astype(float)

    @property
    def earlier(self) -> Floats:
        return (self.years < (self.regime_year or 0)).astype(float)


@dataclass(frozen=True, eq=False)
class Posterior:
    """Results are shaped (stock or year, draw)."""

    curve: str
    observed: Observed
    values: Mapping[str, Floats]
    effective_draws: float

    @classmethod
    def from_fit(cls, curve: str, observed: Observed, fit: Fit) -> "Posterior":
        values = {name: fit.draws(name) for name in fit.posterior}
        return cls(
            curve, observed, values, fit.convergence.bulk_ess * fit.notes.get("series", 1) ** 0.5
        )

    def thinned(self, size: int) -> "Posterior":
        total = len(self.values["alpha"])
        kept = np.arange(min(size, total)) * total // min(size, total)
        values = {name: draws[kept] for name, draws in self.values.items()}
        return replace(self, values=values, effective_draws=min(self.effective_draws, size))

    def log_median(self, stock: Floats) -> Floats:
        """`stock` is one value for all draws, or (stock, draw)."""
        return log_median(self.curve, _columns(np.log(stock)), self.values)

    def log_sd(self, stock: Floats) -> Floats:
        if "b" not in self.values:
            return np.log(self.values["sigma"])
        relative = _columns(np.log(stock)) - self.observed.typical_log_stock
        return np.clip(errors.log_spread(self.values, relative, np), *_LOG_SD_RANGE)

    def regimes(self, earlier: Floats | float = 0.0) -> list[errors.Regime]:
        """Those of the future, unless `earlier` marks years of a former regime."""
        return errors.regimes(self.values, earlier, self.observed.earlier.mean(), np)

    def risk(self, stock: Floats, threshold: float) -> Floats:
        """The probability that recruitment falls below `threshold` of each draw's own maximum."""
        return _mean_risk(self, tuple(stock.tolist()), threshold).copy()

    def risk_error(self, stock: float, threshold: float) -> float:
        """The Monte Carlo standard error of the risk."""
        spread = self._risks(np.array([stock]), threshold).std()
        return float(spread / np.sqrt(max(self.effective_draws, 1)))

    def bands(self, stock: Floats) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Summaries of the median curve, and of one year's recruitment."""
        median, random = self.log_median(stock), np.random.default_rng(0)
        noise = np.exp(self.log_sd(stock)) * random.standard_normal(median.shape[1])
        year = median + noise + self.draw_shift(random, (median.shape[1],))
        return summarise_rows(np.exp(median), stock, "stock"), summarise_rows(
            np.exp(year), stock, "stock"
        )

    def draw_shift(
        self, random: np.random.Generator, shape: tuple[int, ...], earlier: Floats | float = 0.0
    ) -> Floats:
        usual, *poor = self.regimes(earlier)
        return (
            np.where(random.random(shape) < self.values["p"], poor[0].shift, usual.shift)
            if poor
            else usual.shift
        )

    def pointwise(self) -> Floats:
        """The log density of each year's recruitment itself, given the years before."""
        terms = np.vstack([term for term, _steps in self._one_step_ahead()])
        return terms - np.log(self.observed.recruits)[:, None]

    def standardised_residuals(self) -> Floats:
        """Each year's place in its own forecast, as a score: standard normal if all is well."""
        places = [
            sum(np.exp(s.log_weight) * ndtr(s.innovation) for s in steps)
            for _term, steps in self._one_step_ahead()
        ]
        return ndtri(np.clip(np.vstack(places), 1e-12, 1 - 1e-12))

    def memory(self) -> Floats | None:
        return (
            errors.memory_of(self.values["rho"], self.observed.gaps[:, None])
            if "rho" in self.values
            else None
        )

    def _one_step_ahead(self) -> Sequence[tuple[Floats, list[errors.Step]]]:
        stock, earlier = self.observed.stock, self.observed.earlier[:, None]
        residuals = np.log(self.observed.recruits)[:, None] - self.log_median(stock)
        log_sd = np.broadcast_to(self.log_sd(stock), residuals.shape)
        return errors.one_step_ahead(
            residuals, log_sd, self.regimes(earlier), self.memory(), len(stock), np
        )

    def _risks(self, stock: Floats, threshold: float) -> Floats:
        shortfall = np.log(threshold * self.values["kappa"]) - self.log_median(stock)
        precision = np.exp(-self.log_sd(stock))
        return np.sum(
            [
                np.exp(r.log_weight) * ndtr((shortfall - r.shift) * precision)
                for r in self.regimes()
            ],
            axis=0,
        )


@dataclass(frozen=True)
class Averaged:
    """Several models' risks, weighted."""

    parts: Sequence[tuple[float, Posterior]]

    def risk(self, stock: Floats, threshold: float) -> Floats:
        return np.sum([weight * part.risk(stock, threshold) for weight, part in self.parts], axis=0)

    def risk_error(self, stock: float, threshold: float) -> float:
        return float(
            np.linalg.norm([w * part.risk_error(stock, threshold) for w, part in self.parts])
        )


@lru_cache(maxsize=512)
def _mean_risk(posterior: Posterior, stock: tuple[float, ...], threshold: float) -> Floats:
    """Moving the accepted risk asks for the same curve again."""
    return posterior._risks(np.array(stock), threshold).mean(axis=1)


def _columns(values: Floats) -> Floats:
    return values[:, None] if values.ndim == 1 else values
