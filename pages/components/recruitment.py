"""The choice of a stock-recruitment model, and its details."""

import pandas as pd
import streamlit as st

from pages.components import links, results, text
from pages.components.fits import fit_or_progress
from salmon_core import labels
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.freshness import stale_version
from salmon_core.fitting.job import Job
from salmon_core.locale import _
from salmon_core.recruitment.pairs import Pairs, river_pairs
from salmon_core.recruitment.settings import (
    Range,
    RecruitmentModel,
    default_ranges,
    recruitment_job,
)
from salmon_core.reports.provenance import convergence_details
from salmon_core.reports.recruitment import prior_sentence
from salmon_core.summaries import summarise
from salmon_core.tables.river import River


def choose_model(river: River, pairs: Pairs) -> RecruitmentModel:
    default = RecruitmentModel()
    curve = links.choice(
        "curve",
        _("Curve"),
        labels.translated(labels.CURVES),
        default.curve,
        help=_("Beverton-Holt levels off at high stock. Ricker falls again, through crowding."),
    )
    prior = links.choice(
        "prior",
        _("Prior"),
        labels.translated(labels.PRIORS),
        default.prior,
        help=_(
            "How sure we are, before seeing the data, that α and κ lie in their plausible ranges."
        ),
    )
    with st.expander(_("Plausible ranges")):
        alpha, kappa = (
            _choose_range(name, symbol, bounds, f"{river.name} {river.version}")
            for name, symbol, bounds in zip(
                ("alpha", "kappa"), "ακ", default_ranges(pairs), strict=True
            )
        )
    return RecruitmentModel(curve, prior=prior, alpha_range=alpha, kappa_range=kappa)


def _choose_range(name: str, symbol: str, default: Range, scope: str) -> Range | None:
    titles = _("{name} from", name=symbol), _("{name} to", name=symbol)
    low, high = (
        links.slider(
            f"{name}_{end}", title, 1e-12, 1e15, value, scope=scope, widget=st.number_input,
            format="%.4g", step=default[0],
        )
        for end, title, value in zip(("low", "high"), titles, default, strict=True)
    )  # fmt: skip
    return None if (low, high) == default else (low, high)


def model_details(river: River, pairs: Pairs, model: RecruitmentModel, fit: Fit) -> None:
    folded = results.fold(_("Model, priors and convergence"), "model")
    if not folded.open:
        return
    with folded:
        if model.curve == "ricker":
            st.latex(r"\mu(S) = \alpha S \, e^{-\alpha S / (\kappa e)}")
        else:
            st.latex(r"\mu(S) = \frac{S}{1/\alpha + S/\kappa}")
        st.latex(r"\log R \sim \mathrm{Normal}(\log \mu(S), \sigma)")
        text.paragraph(prior_sentence(pairs, model))
        rows = [{"parameter": name, **summarise(fit.draws(name))} for name in fit.posterior]
        results.table(pd.DataFrame(rows), river.name, "parameters")
        text.caption(convergence_details(fit.convergence))


def fit_of(river: River, pairs: Pairs, model: RecruitmentModel) -> Fit | None:
    def job_of(version: River) -> Job:
        return recruitment_job(river_pairs(version), model)

    return fit_or_progress(recruitment_job(pairs, model), lambda: stale_version(river, job_of))
