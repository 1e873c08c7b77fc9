"""How many fish are enough."""

import numpy as np
import streamlit as st

from pages.components import links, results, text
from pages.components.navigation import run_page
from pages.components.recruitment import choose_model, fit_of, model_details
from pages.components.rivers import choose_river
from salmon_core.abundance.eggs import official_limit
from salmon_core.figures.recruitment import risk_figure, status_figure
from salmon_core.locale import _, number
from salmon_core.recruitment.limit import Criterion, Limit, find_limit, yearly_status
from salmon_core.recruitment.pairs import Pairs, river_pairs
from salmon_core.recruitment.posterior import Posterior
from salmon_core.reports import recruitment as words
from salmon_core.reports.provenance import provenance
from salmon_core.tables.river import River


def conservation_limit() -> None:
    river = choose_river(_("Conservation limit"))
    pairs = river_pairs(river)
    top = st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        criterion = _choose_criterion()
        model = choose_model(river, pairs)
    with top:
        fit = fit_of(river, pairs, model)
    if fit is None:
        return
    posterior = Posterior.from_fit(model.curve, fit)
    limit = find_limit(posterior, criterion, pairs.stock)
    sentence = words.limit_sentence(pairs, criterion, limit)
    with top:
        text.answer(sentence)
        converted = words.conversion_sentence(pairs, limit.stock) if limit.stock else ""
        text.paragraph(converted, *words.limit_remarks(pairs, limit))
    with main:
        results.chart(risk_figure(pairs, posterior, criterion, limit), "risk", sentence)
    text.caption(
        _("The limit depends strongly on the curve and the prior: try the others before using it."),
        _official(river),
        provenance(river, " ".join(words.pairs_remarks(pairs))),
    )
    _past_years(river, pairs, limit)
    model_details(river, pairs, model, fit)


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


run_page(conservation_limit)
