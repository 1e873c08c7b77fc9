"""Models that differ only in their priors share draws, by Pareto-smoothed importance sampling."""

from dataclasses import replace

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.sampling.inference_data import diagnose, smoothed_weights
from salmon_core.recruitment.priors import make_prior
from salmon_core.recruitment.settings import RecruitmentModel

_NARROWEST_FIRST = ("0.95", "0.8", "0.5")
_DRAWS_A_CHAIN = 2000


def can_lend(lender: RecruitmentModel, model: RecruitmentModel) -> bool:
    """Only under priors at least as wide: weights cannot show a region that no chain visited."""
    return (
        replace(lender, prior=model.prior, kappa_prior=model.kappa_prior) == model
        and _covers(lender.prior, model.prior)
        and (
            _covers(lender.kappa_prior, model.kappa_prior)
            # The widest normal prior reaches far beyond the uniform's ceiling.
            or (lender.kappa_prior, model.kappa_prior) == ("0.5", "uniform")
        )
    )


def borrowed(lent: Fit, lender: RecruitmentModel, model: RecruitmentModel) -> Fit | None:
    """None unless the weights are reliable and the result passes every rule of convergence.

    Each chain is resampled alone and in order, so that R-hat still compares independent chains, and
    a draw that is taken twice lowers the effective size.

    A lender that failed under a uniform prior is the exception. Its borrowers share that prior, so
    their own chains would fail as slowly: they take its draws, and are not converged either.
    """
    if not lent.convergence.converged and not _share_a_uniform_prior(lender, model):
        return None
    log_weights = _log_prior(model, lent) - _log_prior(lender, lent)
    if (weights := smoothed_weights(log_weights)) is None:
        return None
    taken = np.array([*map(_systematic, weights)])
    posterior = {name: np.take_along_axis(x, taken, axis=1) for name, x in lent.posterior.items()}
    if not lent.convergence.converged:
        return Fit(posterior, lent.convergence)
    convergence = diagnose(posterior.values(), lent.convergence.divergent_share)
    return Fit(posterior, convergence) if convergence.converged else None


def _share_a_uniform_prior(lender: RecruitmentModel, model: RecruitmentModel) -> bool:
    return ("uniform", "uniform") in (
        (lender.prior, model.prior),
        (lender.kappa_prior, model.kappa_prior),
    )


def _log_prior(model: RecruitmentModel, fit: Fit) -> Floats:
    alpha, kappa = (
        make_prior(name, model).log_density(fit.posterior[name].astype(float))
        for name in ("alpha", "kappa")
    )
    return alpha + kappa


def _covers(wide: str | None, narrow: str | None) -> bool:
    if wide not in _NARROWEST_FIRST or narrow not in _NARROWEST_FIRST:
        return wide == narrow
    return _NARROWEST_FIRST.index(wide) >= _NARROWEST_FIRST.index(narrow)


def _systematic(weights: Floats) -> np.ndarray:
    total = np.cumsum(weights)
    return np.searchsorted(total, (np.arange(_DRAWS_A_CHAIN) + 0.5) / _DRAWS_A_CHAIN * total[-1])
