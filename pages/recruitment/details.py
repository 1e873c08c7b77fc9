"""What lies under a stock-recruitment result: its equations, checks and reference points."""

import pandas as pd
import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from salmon_core.abundance.provenance import convergence_details
from salmon_core.language import _, labels, number
from salmon_core.recruitment.answer import LimitAnswer
from salmon_core.recruitment.candidate.wording import model_name, prior_sentence
from salmon_core.recruitment.diagnostics import wording as words
from salmon_core.recruitment.diagnostics.figures import prior_figure, residual_figure

_EQUATIONS = {
    "beverton-holt": r"\mu(S) = \frac{S}{1/\alpha + S/\kappa}",
    "ricker": r"\mu(S) = \alpha S \, e^{-\alpha S / (\kappa e)}",
    "deriso-schnute": r"\mu(S) = \alpha S (1 - \beta \gamma S)^{1/\gamma}, \quad "
    r"\beta = \frac{\alpha}{\kappa} (1 + \gamma)^{-(1 + \gamma)/\gamma}",
}


def model_details(river: str, answer: LimitAnswer) -> None:
    pairs, model = answer.pairs, answer.asked
    if pairs.share_a_unit or pairs.stock_unit == "other":
        with (folded := results.fold(_("Reference points for fisheries"), "points")):
            if folded.open:
                _reference_points(river, answer)
    with (folded := results.fold(_("Model, priors and convergence"), "model")):
        if folded.open:
            st.latex(_EQUATIONS[model.curve])
            text.paragraph(f"{model_name(model)}.", prior_sentence(pairs, model))
            rows = [{"parameter": name, **summary} for name, summary in answer.parameters.items()]
            results.table(pd.DataFrame(rows), river, "parameters")
            text.caption(convergence_details(answer.fit.convergence))
    with (folded := results.fold(_("Does the model fit?"), "checks")):
        if folded.open:
            _checks(answer)


def _checks(answer: LimitAnswer) -> None:
    found = answer.checks
    text.paragraph(*words.check_sentences(answer))
    results.chart(
        residual_figure(found.residuals), "residuals", _("Residual (standard deviations)")
    )
    for column, (name, prior) in zip(st.columns(2), answer.priors.items(), strict=True):
        with column:
            title = labels.label(labels.PARAMETERS, name)
            results.chart(
                prior_figure(title, prior, answer.posterior.values[name]), f"prior-{name}", title
            )
    text.caption(_("Rank correlations between the parameters:"))
    st.dataframe(found.correlations.map(lambda value: number(round(value, 2), 2)))


def _reference_points(river: str, answer: LimitAnswer) -> None:
    if not (
        answer.pairs.share_a_unit
        or links.switch("same_unit", _("Stock and recruits are in the same unit"), scope=river)
    ):
        return
    bases = {"median": _("Median recruitment"), "mean": _("Mean recruitment")}
    basis = links.choice("basis", _("Based on"), bases, "median", st.radio, horizontal=True)
    found = answer.reference_points(same_unit=True)[basis]
    rows = [{"parameter": name, **summary} for name, summary in found.points.items()]
    results.table(pd.DataFrame(rows), river, f"reference-points-{basis}")
    text.caption(words.points_sentence(basis, found))
