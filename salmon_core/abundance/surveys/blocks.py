"""What the adult and smolt designs share: the size of the run, and yearly probabilities."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.sampling import densities

_VAGUE = 0.005
_POOLED_DISCOUNTS = 5  # from this many partial years on, they inform each other
_DISTINCT_EFFORTS = 5  # with this many levels of effort, its effect is learnt


@dataclass(frozen=True)
class Priors:
    """The report's flat priors need a long series; the mild ones are the observatory's since."""

    study: bool
    widest: float = 20.0

    def intercept(self, name: str, size: int, has_slopes: bool) -> Any:
        if self.study and has_slopes:
            return pm.Uniform(name, -10, 10, shape=size)
        return pm.Logistic(name, 0, 1, shape=size)

    def slope(self, name: str, size: int) -> Any:
        return pm.Uniform(name, -10, 10, shape=size) if self.study else pm.Normal(name, shape=size)

    def sd(self, name: str, size: int = 1) -> Any:
        if self.study:
            return pm.Uniform(name, 0, self.widest, shape=size, initval=np.full(size, 0.5))
        return pm.Gamma(name, 2.5, 2.5, shape=size)


@dataclass(frozen=True)
class Yearly:
    chance: Any  # for each row
    score: Any  # its standardised residual


def codes(rows: pd.DataFrame, columns: Sequence[str]) -> np.ndarray:
    """Number the rows by their values in these columns."""
    return rows.groupby(list(columns)).ngroup().to_numpy() if columns else np.zeros(len(rows), int)


def standardised(values: pd.Series, active: np.ndarray, classes: np.ndarray) -> Floats | None:
    """Log, centred and scaled within each class; None if too few years have a value."""
    logs = np.log(values.where((values > 0) & active))
    if logs.count() < max(5, 0.7 * active.sum()) or logs.nunique() < 2:
        return None
    grouped = logs.groupby(classes)
    return ((logs - grouped.transform("mean")) / grouped.transform("std")).fillna(0).to_numpy()


def linear_mean(
    name: str,
    rows: pd.DataFrame,
    priors: Priors,
    by: Sequence[str],
    covariates: Sequence[str],
    active: np.ndarray,
) -> Any:
    classes = codes(rows, by)
    found = {column: standardised(rows[column], active, classes) for column in covariates}
    usable = {column: values for column, values in found.items() if values is not None}
    mean = priors.intercept(f"{name}_mean", int(classes.max()) + 1, bool(usable))[classes]
    for column, values in usable.items():
        mean = (
            mean + priors.slope(f"{name}_{column}_slope", int(classes.max()) + 1)[classes] * values
        )
    return mean


def yearly_chance(
    name: str,
    rows: pd.DataFrame,
    priors: Priors,
    by: Sequence[str],
    *,
    covariates: Sequence[str] = (),
    active: Any = True,
    information: Any = 0,
    one_sd: bool = False,
    follows: Yearly | None = None,
    share: Any = 1.0,
) -> Yearly:
    """A logit-normal probability for each year and each class in `by`.

    `information` is about the count that measures each one: well-measured years are centred.
    `share` multiplies the chance that is returned.
    """
    active = np.broadcast_to(active, len(rows))
    classes, units = codes(rows, by), codes(rows, ["year", *by])
    mean = linear_mean(name, rows, priors, by, covariates, active)
    sd = priors.sd(f"{name}_sd", 1 if one_sd else int(classes.max()) + 1)[
        0 * classes if one_sd else classes
    ]
    expected, spread = mean, sd
    if follows is not None:
        correlation = pm.Uniform(f"{name}_correlation", -1, 1)
        expected, spread = mean + correlation * sd * follows.score, sd * pt.sqrt(1 - correlation**2)
    used = np.bincount(units, active) > 0
    centred = (np.bincount(units, np.broadcast_to(information, len(rows))) >= 15)[units]
    raw = densities.flat_where(f"{name}_years", used)[units]
    measured, log_jacobian = _logit_of_product(raw - 1.2, share)
    logit = pt.where(centred, measured, expected + spread * raw)
    terms = pt.where(
        centred, densities.normal(logit, expected, spread) + log_jacobian, -0.5 * raw**2
    )
    densities.add(terms[np.unique(units, return_index=True)[1][used]])
    return Yearly(pt.sigmoid(logit) * share, (logit - mean) / sd)


def _logit_of_product(log_product: Any, share: Any) -> tuple[Any, Any]:
    """Counts fix a chance times its share, so the unknown is close to the log of that product.

    The logit's series in the chance is cut short, so that every real number maps to one logit.
    """
    log_chance = log_product - pt.log(share + 1e-9)
    chance = pt.exp(log_chance)
    return log_chance + chance * (1 + chance * (1 / 2 + chance / 3)), pt.log1p(
        chance * (1 + chance * (1 + chance))
    )


def operating_share(name: str, rows: pd.DataFrame, status: str, effort: str) -> Any:
    """How much of the run a trap could have caught: by its effort, and in its partial years."""
    known = rows[effort].fillna(1).to_numpy() * (rows[status] != "closed").to_numpy()
    share = pt.as_tensor(known)
    if rows[effort].round(2).nunique() >= _DISTINCT_EFFORTS:
        power = pt.exp(pm.Normal(f"{name}_effort_power"))
        share = pt.exp(power * np.log(np.where(known > 0, known, 1))) * (known > 0)
    if len(partial := np.flatnonzero(rows[status] == "partial")):
        units = codes(rows.iloc[partial], ["year", "group"])
        share = share[partial].set(share[partial] * _discounts(name, int(units.max()) + 1)[units])
    return share


def _discounts(name: str, size: int) -> Any:
    if size < _POOLED_DISCOUNTS:
        return pm.Uniform(f"{name}_discount", 0, 1, shape=size)
    centre = pm.StudentT(f"{name}_discount_centre", 7.763, mu=0, sigma=1.566)
    spread = pm.HalfCauchy(f"{name}_discount_spread", 1)
    return pt.sigmoid(centre + spread * pm.Normal(f"{name}_discount_years", shape=size))


def expected_run(rows: pd.DataFrame, caught_share: Any, priors: Priors, flat: bool = False) -> Any:
    """The mean run of each row. The unknown is the catch that it implies, which the data fix."""
    caught = rows["captured"].to_numpy()
    log_catch = np.log(caught + 0.5) + densities.flat("catch", len(rows)) / np.sqrt(caught + 1)
    log_run = log_catch - pt.log(caught_share)
    if flat:
        densities.add(log_run)
    else:
        _cohort_prior(rows, log_run, priors)
    return pt.exp(log_run)


def _cohort_prior(rows: pd.DataFrame, log_run: Any, priors: Priors) -> None:
    """A smolt cohort is Gamma, split by Dirichlet shares; its older fish return a year later."""
    classes = codes(rows, ["group", "sex"])
    cohorts = np.unique(rows["year"] - (rows["group"] == "MSW"), return_inverse=True)[1]
    seen = np.zeros((int(cohorts.max()) + 1, int(classes.max()) + 1), dtype=bool)
    seen[cohorts, classes] = True
    typical = np.log(2 * rows["captured"].groupby(classes).mean().to_numpy() + 1)
    logs = (typical + densities.flat_where("unseen_runs", ~seen))[cohorts, classes].set(log_run)
    log_total = pt.log(pt.exp(logs).sum(axis=1))
    log_shape = 1.0 + densities.flat("run_log_shape")
    log_rate = log_shape - np.log(np.exp(typical).sum()) - densities.flat("run_log_mean")
    shape, rate = pt.exp(log_shape), pt.exp(log_rate)
    densities.add(
        _VAGUE * (log_shape - shape + log_rate - rate)
        if priors.study
        else densities.normal(log_shape, 1, 1),
        shape * (log_rate + log_total) - rate * pt.exp(log_total) - pt.gammaln(shape),
    )
    if seen.shape[1] > 1:
        weights = 0.02 + pm.Exponential("run_shares", 0.25, shape=seen.shape[1])
        norm = pt.gammaln(weights.sum()) - pt.gammaln(weights).sum()
        densities.add(weights * (logs - log_total[:, None]), len(seen) * norm)
