"""How many fish are enough."""

import streamlit as st

from pages.recruitment.choices import answer_or_progress, choose_model
from pages.recruitment.details import model_details
from pages.recruitment.sensitivity import show_sensitivity
from pages.shell import access, links
from pages.widgets import results, text
from pages.widgets.rivers import choose_river
from salmon_core.language import _
from salmon_core.recruitment import wording as words
from salmon_core.recruitment.answer import (
    Criterion,
    LimitAnswer,
    adopt,
    river_pairs,
    withdraw_limit,
)
from salmon_core.recruitment.figures import risk_figure, status_figure
from salmon_core.rivers.schema.river import River


def conservation_limit() -> None:
    river = choose_river(_("Conservation limit"))
    pairs = river_pairs(river)
    view = links.view({"one": _("One model"), "many": _("Many models")})
    top = st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        criterion = _choose_criterion()
    if view == "many":
        show_sensitivity(river, pairs, criterion, top, main, side)
        text.caption(words.pairs_provenance(river, pairs))
        return
    with side:
        model = choose_model(river, pairs)
    with top:
        if (found := answer_or_progress(river, model, criterion)) is None:
            return
        said = words.tell(found)
        text.answer(said.answer)
        text.paragraph(*said.notes)
    with main:
        results.chart(risk_figure(found), "risk", said.answer)
    text.warnings([" ".join(said.warnings)])
    text.caption(
        _("A fitted limit depends strongly on the model: see “Many models” before using it."),
        words.pairs_provenance(river, pairs),
    )
    _past_years(river, found)
    model_details(river.name, found)
    _adoption(river, found)


def _adoption(river: River, found: LimitAnswer) -> None:
    adopted = words.adopted_sentence(river)
    text.paragraph(
        adopted
        or _(
            "A limit adopted here becomes the river's conservation limit, on every page and in "
            "every report."
        )
    )
    with st.container(horizontal=True):
        possible = found.limit.stock is not None and found.fit.convergence.converged
        if access.editor_button(_("Adopt the fitted limit"), key="adopt", disabled=not possible):
            adopt(found)
            st.rerun()
        if adopted and access.editor_button(_("Withdraw the adopted limit"), key="withdraw"):
            withdraw_limit(river)
            st.rerun()


def _choose_criterion() -> Criterion:
    default = Criterion()
    risk_help = _("The share of years in which you accept that recruitment is low.")
    threshold_help = _("Recruitment is low when it falls under this share of the river's maximum.")
    return Criterion(
        links.share(
            "risk", _("Accepted risk"), default.risk, 0.01, 0.75, step=0.01, help=risk_help
        ),
        links.share(
            "threshold",
            _("Low recruitment is under"),
            default.threshold,
            0.05,
            0.95,
            help=threshold_help,
        ),
    )


def _past_years(river: River, found: LimitAnswer) -> None:
    if found.limit.stock is None or found.limit.extrapolated:
        return
    title = _("Did past years reach the fitted figure?")
    text.subheading(title)
    status = found.yearly
    results.chart(status_figure(status), "status", title)
    if (status["q025"] == status["q975"]).any():
        text.caption(_("A stock given without its uncertainty is taken as exact: 0% or 100%."))
    results.folded_table(status.reset_index(), river.name, "status")
