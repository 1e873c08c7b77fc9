"""What the adult and smolt designs share (Servanty & Prévost 2016): the run, and yearly chances.

smolt cohort ~ Gamma(shape, rate)          its shares by sea age and sex ~ Dirichlet(weights)
logit p ~ Normal(intercept + Σ slope × standardised log covariate, sd), for each year
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats, Integers
from salmon_core.fitting.sampling import densities, unknowns
from salmon_core.fitting.sampling.densities import follows_log_gamma, follows_normal

_VAGUE = 0.005  # the report's Gamma(ε, ε), on the shape and the rate of the cohorts
_LOG_SHAPE = 1.0  # the mild prior's mean: cohorts vary by about 60%
_SMALLEST_WEIGHT, _WEIGHT_RATE = 0.02, 0.25  # the report's truncated exponential
_WELL_MEASURED = 15  # recaptures, from which a year's chance is its own unknown
_LOG_USUAL_CHANCE = -1.2  # 30%, where such an unknown starts
_DISCOUNT_CENTRE = {"nu": 7.763, "mu": 0, "sigma": 1.566}  # close to a uniform, on the logit scale
_POOLED_DISCOUNTS = 5  # from this many partial years on, they inform each other
_DISTINCT_EFFORTS = 5  # with this many levels of effort, its effect is learnt


@dataclass(frozen=True)
class Priors:
    """The report's flat priors need a long series; the mild ones are the observatory's since."""

    study: bool
    widest_sd: float = 20.0

    def intercept(self, name: str, size: int, has_slopes: bool) -> Any:
        if self.study and has_slopes:
            return pm.Uniform(name, -10, 10, shape=size)
        return pm.Logistic(name, 0, 1, shape=size)

    def slope(self, name: str, size: int) -> Any:
        return pm.Uniform(name, -10, 10, shape=size) if self.study else pm.Normal(name, shape=size)

    def sd(self, name: str, size: int = 1) -> Any:
        if self.study:
            return pm.Uniform(name, 0, self.widest_sd, shape=size, initval=np.full(size, 0.5))
        return pm.Gamma(name, 2.5, 2.5, shape=size)


@dataclass(frozen=True)
class YearlyChance:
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
    correlated_with: YearlyChance | None = None,
    share: Any = 1.0,
) -> YearlyChance:
    """A logit-normal probability for each year and each class in `by`.

    `information` is about the count that measures each one: well-measured years are centred.
    `share` multiplies the chance that is returned.
    """
    active = np.broadcast_to(active, len(rows))
    classes, units = codes(rows, by), codes(rows, ["year", *by])
    mean = linear_mean(name, rows, priors, by, covariates, active)
    sd_classes = np.zeros_like(classes) if one_sd else classes
    sd = priors.sd(f"{name}_sd", int(sd_classes.max()) + 1)[sd_classes]
    expected, spread = mean, sd
    if correlated_with is not None:
        correlation = pm.Uniform(f"{name}_correlation", -1, 1)
        expected = mean + correlation * sd * correlated_with.score
        spread = sd * pt.sqrt(1 - correlation**2)
    measured = np.bincount(units, np.broadcast_to(information, len(rows))) >= _WELL_MEASURED
    used = np.bincount(units, active) > 0
    logit = _normal_logit(f"{name}_years", expected, spread, units, used, measured, share)
    return YearlyChance(pt.sigmoid(logit) * share, (logit - mean) / sd)


def _normal_logit(
    name: str, mean: Any, sd: Any, units: Integers, used: Any, measured: Any, share: Any
) -> Any:
    """Normal(mean, sd) by row, with one unknown for each unit that is `used`.

    That unknown is the chance itself in a unit that is `measured`, and else its standard score.
    """
    unknown, centred = unknowns.flat_where(name, used)[units], measured[units]
    own, log_jacobian = _logit_of_product(_LOG_USUAL_CHANCE + unknown, share)
    logit = pt.where(centred, own, mean + sd * unknown)
    terms = pt.where(
        centred, densities.normal(logit, mean, sd) + log_jacobian, densities.normal(unknown)
    )
    first_rows = np.unique(units, return_index=True)[1]
    densities.add(terms[first_rows[used]])
    return logit


def _logit_of_product(log_product: Any, share: Any) -> tuple[Any, Any]:
    """Counts fix a chance times its share, so the unknown is close to the log of that product.

    The logit's series in the chance is cut short, so that every real number maps to one logit.
    """
    log_chance = log_product - pt.log(share + 1e-9)
    chance = pt.exp(log_chance)
    logit = log_chance + chance * (1 + chance * (1 / 2 + chance / 3))
    return logit, pt.log1p(chance * (1 + chance * (1 + chance)))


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
    centre = pm.StudentT(f"{name}_discount_centre", **_DISCOUNT_CENTRE)
    spread = pm.HalfCauchy(f"{name}_discount_spread", 1)
    return pt.sigmoid(centre + spread * pm.Normal(f"{name}_discount_years", shape=size))


def expected_run(rows: pd.DataFrame, caught_share: Any, priors: Priors, flat: bool = False) -> Any:
    """The mean run of each row. The unknown is the catch that it implies, which the data fix."""
    log_run = unknowns.log_expected_count("catch", rows["captured"].to_numpy())
    log_run -= pt.log(caught_share)
    if flat:
        densities.add_jacobian(log_run)  # uniform in fish, as in Brun (2011)
    else:
        _follows_cohorts(rows, log_run, priors)
    return pt.exp(log_run)


def _follows_cohorts(rows: pd.DataFrame, log_run: Any, priors: Priors) -> None:
    """A smolt cohort is Gamma, split by Dirichlet shares; its older fish return a year later."""
    classes = codes(rows, ["group", "sex"])
    cohorts = np.unique(rows["year"] - (rows["group"] == "MSW"), return_inverse=True)[1]
    seen = np.zeros((int(cohorts.max()) + 1, int(classes.max()) + 1), dtype=bool)
    seen[cohorts, classes] = True
    usual_run = 2 * rows["captured"].groupby(classes).mean().to_numpy() + 1  # if half is caught
    log_unseen = np.log(usual_run) + unknowns.flat_where("unseen_runs", ~seen)
    log_runs = log_unseen[cohorts, classes].set(log_run)  # (cohort, class)
    log_cohort = pt.log(pt.exp(log_runs).sum(axis=1))
    follows_log_gamma(log_cohort, *_cohort_gamma(priors, usual_run.sum()))
    if seen.shape[1] > 1:
        weights = _SMALLEST_WEIGHT + pm.Exponential("run_shares", _WEIGHT_RATE, shape=seen.shape[1])
        densities.add(densities.log_dirichlet(log_runs - log_cohort[:, None], weights))


def _cohort_gamma(priors: Priors, usual_cohort: float) -> tuple[Any, Any]:
    """Its shape and log rate. The unknowns are its shape and its mean, which hardly correlate."""
    log_shape = unknowns.flat("run_log_shape", start=_LOG_SHAPE)
    log_rate = log_shape - unknowns.flat("run_log_mean", start=np.log(usual_cohort))
    if priors.study:
        follows_log_gamma(log_shape, _VAGUE, np.log(_VAGUE))
        follows_log_gamma(log_rate, _VAGUE, np.log(_VAGUE))
    else:
        follows_normal(log_shape, _LOG_SHAPE, 1)
    return pt.exp(log_shape), log_rate
