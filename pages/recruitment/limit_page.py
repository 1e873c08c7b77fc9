"""How many fish are enough."""

import numpy as np
import streamlit as st

from pages.recruitment.choices import choose_model, fit_of
from pages.recruitment.details import model_details
from pages.recruitment.sensitivity import show_sensitivity
from pages.shell import access, links
from pages.widgets import results, text
from pages.widgets.rivers import choose_river
from salmon_core.abundance.eggs import official_limit
from salmon_core.abundance.provenance import provenance
from salmon_core.fitting.fit import Fit
from salmon_core.language import _, number
from salmon_core.recruitment import wording as words
from salmon_core.recruitment.adoption import adopt_limit, withdraw_limit
from salmon_core.recruitment.figures import risk_figure, status_figure
from salmon_core.recruitment.limit import Criterion, Limit, find_limit, yearly_status
from salmon_core.recruitment.pairs import Pairs, river_pairs
from salmon_core.recruitment.sensitivity.wording import data_warnings
from salmon_core.rivers.schema.river import River
from salmon_core.status.wording import adopted_sentence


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
        text.caption(provenance(river, " ".join(words.pairs_remarks(pairs))))
        return
    with side:
        model = choose_model(river, pairs)
    with top:
        fitted = fit_of(river, pairs, model)
    if fitted is None:
        return
    fit, posterior = fitted
    limit = find_limit(posterior, criterion, pairs.stock)
    sentence = words.limit_sentence(pairs, criterion, limit)
    with top:
        text.answer(sentence)
        converted = words.conversion_sentence(pairs, limit.stock) if limit.stock else ""
        text.paragraph(converted, *words.limit_remarks(pairs, limit))
    with main:
        results.chart(risk_figure(pairs, posterior, criterion, limit), "risk", sentence)
    text.warnings([" ".join(data_warnings(pairs, model, posterior))])
    text.caption(
        _("The limit depends strongly on the model: see “Many models” before using it."),
        _official(river),
        provenance(river, " ".join(words.pairs_remarks(pairs))),
    )
    _past_years(river, pairs, limit)
    model_details(river.name, pairs, model, fit, posterior)
    _adoption(river, pairs, words.model_record(model.filled(pairs)), fit, criterion, limit)


def _adoption(
    river: River, pairs: Pairs, model: str, fit: Fit, criterion: Criterion, limit: Limit
) -> None:
    adopted = adopted_sentence(river)
    text.paragraph(adopted or _("A limit adopted here replaces the official one on the Overview."))
    with st.container(horizontal=True):
        possible = limit.stock is not None and fit.convergence.converged
        if access.editor_button(_("Adopt this limit"), key="adopt", disabled=not possible):
            adopt_limit(pairs, model, fit, criterion, limit)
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


def _official(river: River) -> str:
    eggs = official_limit(river, np.array([river.last_year]))[0]
    return "" if np.isnan(eggs) else _("The official limit is {eggs} eggs.", eggs=number(eggs))


def _past_years(river: River, pairs: Pairs, limit: Limit) -> None:
    if limit.stock is None:
        return
    title = _("Did past years meet this limit?")
    text.subheading(title)
    status = yearly_status(pairs, limit.stock)
    results.chart(status_figure(status), "status", title)
    if (status["q025"] == status["q975"]).any():
        text.caption(_("A stock given without its uncertainty is taken as exact: 0% or 100%."))
    results.folded_table(status.reset_index(), river.name, "status")
