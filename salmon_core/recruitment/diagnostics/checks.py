"""Whether a fit describes its data, and whether the data can decide anything."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from salmon_core.common.summaries import Floats, Summary, summarise, summarise_rows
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
    residuals: pd.DataFrame
    autocorrelation: Summary | None  # of the residuals, one year apart
    p_positive: dict[str, float]
    correlations: pd.DataFrame

    @property
    def numbers(self) -> dict[str, float | None]:
        return {
            "p_chi_square": self.p_chi_square,
            "p_low_years": self.p_low_years,
            "autocorrelation": self.autocorrelation["median"] if self.autocorrelation else None,
        }


def check_fit(posterior: Posterior) -> Checks:
    posterior = posterior.thinned(2000)
    scores, observed = posterior.standardised_residuals(), posterior.observed
    following = np.flatnonzero(observed.gaps == 1)
    centred = scores - scores.mean(axis=0)
    lagged = (centred[following] * centred[following - 1]).sum(axis=0) / (centred**2).sum(axis=0)
    half = posterior.values["kappa"] / 2
    seen, again = (
        (recruits < half).sum(axis=0)
        for recruits in (observed.recruits[:, None], replicate(posterior))
    )
    return Checks(
        float(chdtrc(len(scores), (scores**2).sum(axis=0)).mean()),
        float((again > seen).mean() + (again == seen).mean() / 2),
        summarise_rows(scores, observed.years),
        summarise(lagged) if len(following) > 2 else None,
        {
            name: float((posterior.values[name] > 0).mean())
            for name in ("rho", "b")
            if name in posterior.values
        },
        pd.DataFrame(dict(posterior.values)).rank().corr(),
    )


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
