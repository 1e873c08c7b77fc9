"""Whether a fit describes its data, and whether the data can decide anything."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtri

from salmon_core.common.summaries import Floats, Summary, summarise, summarise_rows
from salmon_core.recruitment.diagnostics.drift import Drift, find_drift
from salmon_core.recruitment.posterior import Posterior
from salmon_core.recruitment.priors import make_prior
from salmon_core.recruitment.settings import RecruitmentModel

SHORT_SERIES = 15
LOW_CONTRAST = 4  # the largest stock over the smallest
_UNLEARNT = 0.6  # of the prior's spread that remains in the posterior


@dataclass(frozen=True, eq=False)
class Checks:
    p_chi_square: float
    p_low_years: float
    drift: Drift
    residuals: pd.DataFrame
    autocorrelation: Summary | None  # of the residuals, one year apart
    p_positive: dict[str, float]
    correlations: pd.DataFrame

    @property
    def numbers(self) -> dict[str, float | None]:
        return {
            "p_chi_square": self.p_chi_square,
            "p_low_years": self.p_low_years,
            "p_trend": self.drift.p_trend,
            "p_shift": self.drift.p_shift,
            "autocorrelation": self.autocorrelation["median"] if self.autocorrelation else None,
        }


def check_fit(posterior: Posterior) -> Checks:
    drift, posterior = find_drift(posterior), posterior.thinned(2000)
    scores, observed = posterior.standardised_residuals(), posterior.observed
    half = posterior.values["kappa"] / 2
    seen, again = (
        (recruits < half).sum(axis=0)
        for recruits in (observed.recruits[:, None], replicate(posterior))
    )
    return Checks(
        float(chdtrc(len(scores), (scores**2).sum(axis=0)).mean()),
        float((again > seen).mean() + (again == seen).mean() / 2),
        drift,
        summarise_rows(scores, observed.years),
        autocorrelation(scores, observed.gaps),
        {
            name: float((posterior.values[name] > 0).mean())
            for name in ("rho", "b")
            if name in posterior.values
        },
        pd.DataFrame(dict(posterior.values)).rank().corr(),
    )


def autocorrelation(scores: Floats, gaps: Floats) -> Summary | None:
    """Between residuals one year apart. The interval adds the error of a short series to that of
    the fit: from n pairs, the arcsine of a correlation has a variance of about 1 / n."""
    following = np.flatnonzero(gaps == 1)
    if len(following) < 3:
        return None
    centred = scores - scores.mean(axis=0)
    products = (centred[following] * centred[following - 1]).mean(axis=0) * (len(scores) - 1)
    lagged = np.clip(products / (centred**2).sum(axis=0), -1, 1)
    errors = ndtri((np.arange(100) + 0.5) / 100)[:, None] / np.sqrt(len(following))
    return summarise(np.sin(np.clip(np.arcsin(lagged) + errors, -np.pi / 2, np.pi / 2)).ravel())


def replicate(posterior: Posterior, seed: int = 0) -> Floats:
    """A new series of recruits at the observed stocks, from each draw."""
    random, observed = np.random.default_rng(seed), posterior.observed
    median, memory = posterior.log_median(observed.stock), posterior.memory()
    scores = random.standard_normal(median.shape)
    if memory is not None:
        for year in range(1, len(scores)):
            scores[year] = (
                memory[year] * scores[year - 1] + np.sqrt(1 - memory[year] ** 2) * scores[year]
            )
    shift = posterior.draw_shift(random, median.shape, observed.earlier[:, None])
    return np.exp(median + shift + scores * np.exp(posterior.log_sd(observed.stock)))


def prior_draws(model: RecruitmentModel) -> dict[str, Floats]:
    return {name: make_prior(name, model).spread_evenly(4000) for name in ("alpha", "kappa")}


def left_to_the_prior(model: RecruitmentModel, posterior: Posterior) -> list[str]:
    """The parameters whose spread, on the log scale, the data hardly narrowed."""
    priors = prior_draws(model).items()
    return [
        n
        for n, prior in priors
        if np.log(posterior.values[n]).std() > _UNLEARNT * np.log(prior).std()
    ]
