"""What lies under a stock-recruitment result: its equations, checks and reference points."""

import pandas as pd
import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from salmon_core.abundance.provenance import convergence_details
from salmon_core.common.summaries import summarise
from salmon_core.fitting.fit import Fit
from salmon_core.language import _, labels, number
from salmon_core.recruitment.checks import check_fit, prior_draws
from salmon_core.recruitment.pairs import Pairs
from salmon_core.recruitment.posterior import Posterior
from salmon_core.recruitment.reference_points import reference_points
from salmon_core.recruitment.sensitivity import wording as words
from salmon_core.recruitment.sensitivity.figures import prior_figure, residual_figure
from salmon_core.recruitment.settings import RecruitmentModel
from salmon_core.recruitment.wording import model_name, prior_sentence

_EQUATIONS = {
    "beverton-holt": r"\mu(S) = \frac{S}{1/\alpha + S/\kappa}",
    "ricker": r"\mu(S) = \alpha S \, e^{-\alpha S / (\kappa e)}",
    "deriso-schnute": r"\mu(S) = \alpha S (1 - \beta \gamma S)^{1/\gamma}, \quad "
    r"\beta = \frac{\alpha}{\kappa} (1 + \gamma)^{-(1 + \gamma)/\gamma}",
}


def model_details(
    river: str, pairs: Pairs, model: RecruitmentModel, fit: Fit, posterior: Posterior
) -> None:
    if pairs.share_a_unit or pairs.stock_unit == "other":
        with (folded := results.fold(_("Reference points for fisheries"), "points")):
            if folded.open:
                _reference_points(river, pairs, posterior)
    with (folded := results.fold(_("Model, priors and convergence"), "model")):
        if folded.open:
            st.latex(_EQUATIONS[model.curve])
            text.paragraph(f"{model_name(model)}.", prior_sentence(pairs, model))
            rows = [
                {"parameter": name, **summarise(draws)} for name, draws in posterior.values.items()
            ]
            results.table(pd.DataFrame(rows), river, "parameters")
            text.caption(convergence_details(fit.convergence))
    with (folded := results.fold(_("Does the model fit?"), "checks")):
        if folded.open:
            _checks(model.filled(pairs), fit, posterior)


def _checks(model: RecruitmentModel, fit: Fit, posterior: Posterior) -> None:
    found = check_fit(posterior)
    text.paragraph(*words.check_sentences(found, fit))
    results.chart(
        residual_figure(found.residuals), "residuals", _("Residual (standard deviations)")
    )
    for column, (name, prior) in zip(st.columns(2), prior_draws(model).items(), strict=True):
        with column:
            title = labels.label(labels.PARAMETERS, name)
            results.chart(
                prior_figure(title, prior, posterior.values[name]), f"prior-{name}", title
            )
    text.caption(_("Rank correlations between the parameters:"))
    st.dataframe(found.correlations.map(lambda value: number(round(value, 2), 2)))


def _reference_points(river: str, pairs: Pairs, posterior: Posterior) -> None:
    if not (
        pairs.share_a_unit
        or links.switch("same_unit", _("Stock and recruits are in the same unit"), scope=river)
    ):
        return
    bases = {"median": _("Median recruitment"), "mean": _("Mean recruitment")}
    basis = links.choice("basis", _("Based on"), bases, "median", st.radio, horizontal=True)
    found = reference_points(posterior, basis)
    rows = [{"parameter": name, **summary} for name, summary in found.points.items()]
    results.table(pd.DataFrame(rows), river, f"reference-points-{basis}")
    text.caption(words.points_sentence(basis, found))
