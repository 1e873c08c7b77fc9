"""Adopting a limit for a river, with the model and the data that it came from."""

import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.language import _
from salmon_core.recruitment.limit import Criterion, Limit
from salmon_core.recruitment.pairs import Pairs
from salmon_core.recruitment.settings import RecruitmentModel
from salmon_core.rivers.schema.catalogue import ADOPTED_LIMIT
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.changes import store_edit


def refusal(fit: Fit, limit: Limit) -> str:
    """Why a candidate cannot be adopted, if so."""
    if limit.stock is None or not fit.convergence.converged:
        return _("Only a limit that exists, from a fit that converged, can be adopted.")
    if limit.extrapolated:
        return _("A limit that the data do not locate cannot be adopted.")
    return ""


def as_stored(stock: float) -> float:
    return float(f"{stock:.3g}")


def adopt_limit(
    pairs: Pairs, model: RecruitmentModel, fit: Fit, criterion: Criterion, limit: Limit
) -> int:
    """Store it as a new data version, and return that version."""
    if pairs.river is None:
        raise InputError(_("Only a river can adopt a limit. Import the file first."))
    if (reason := refusal(fit, limit)) or limit.stock is None:
        raise InputError(reason)
    row = {
        "limit": as_stored(limit.stock),
        "unit": pairs.stock_unit,
        "model": _model_record(model),
        "risk": criterion.risk,
        "threshold": criterion.threshold,
        "outside_observed": "no",
        "data_version": pairs.river.version,
        "fit": fit.key,
    }
    return store_edit(pairs.river, ADOPTED_LIMIT.name, ADOPTED_LIMIT.conform(pd.DataFrame([row])))


def withdraw_limit(river: River) -> int:
    return store_edit(river, ADOPTED_LIMIT.name, ADOPTED_LIMIT.conform())


def _model_record(model: RecruitmentModel) -> str:
    """Every choice of a filled-in model, in the words of the command line."""
    parts = [model.curve, model.error, f"prior {model.prior}/{model.kappa_prior}"]
    for name, bounds in (("alpha", model.alpha_range), ("kappa", model.kappa_range)):
        parts.append(f"{name} " + "–".join(f"{bound:g}" for bound in bounds or ()))
    parts += [f"regime-year {model.regime_year}"] * bool(model.regime_year)
    return ", ".join(parts + ["measurement-error"] * model.measurement_error)
