"""How many fish are enough."""

import math
from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial

import streamlit as st

from pages.recruitment.choices import answer_or_progress, choose_model
from pages.recruitment.details import model_details
from pages.recruitment.sensitivity import show_sensitivity
from pages.shell import access, links
from pages.widgets import live, results, text
from pages.widgets.editing import as_last_seen
from pages.widgets.published import lead_to_published
from pages.widgets.rivers import choose_river
from pages.widgets.slides import add_slide_button
from pages.widgets.waiting import answered
from salmon_core.common.errors import MissingDataError
from salmon_core.common.frames import THOROUGH, Frame
from salmon_core.language import N_, _
from salmon_core.recruitment import wording as words
from salmon_core.recruitment.answer import (
    Criterion,
    LimitAnswer,
    adopt,
    limit_in_force,
    river_pairs,
    withdraw_limit,
)
from salmon_core.recruitment.figures import risk_figure, risk_plot, status_figure
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import status_against
from salmon_core.status.settings import DEFAULT_SCHEME, SCHEMES
from salmon_core.status.wording import adoption_sentence

_SLIDERS = {
    "risk": (
        N_("Accepted risk"),
        N_("The share of years in which you accept that recruitment is low."),
        (0.01, 0.75, 0.01),
    ),
    "threshold": (
        N_("Low recruitment is under"),
        N_("Recruitment is low when it falls under this share of the river's maximum."),
        (0.05, 0.95, 0.05),
    ),
}


def conservation_limit() -> None:
    river = choose_river(_("Conservation limit"))
    _offer_withdrawal(river)  # first, since the rest of the page may lack its data or its fit
    try:
        pairs = river_pairs(river)
    except MissingDataError:
        _without_a_curve(river)
        return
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
    with main:
        live.large_figures(words.large_figures(found, *_numbers(found)))
        with results.chart(risk_figure(found), "risk", said.answer):
            add_slide_button(river.name, "limit", model=asdict(model), **asdict(criterion))
    text.paragraph(*said.notes)
    text.warnings([" ".join(said.warnings)])
    text.caption(
        _("A fitted limit depends strongly on the model: see “Many models” before using it."),
        words.pairs_provenance(river, pairs),
    )
    _past_years(river, found)
    model_details(river.name, found)
    _offer_adoption(river, found)
    live.follow("risk", _sliders(found), fades=True)


def _without_a_curve(river: River) -> None:
    """The limit in force, and what a limit of the river's own would take."""
    limits = answered(lambda get_fit: [limit_in_force(river, get_fit)])
    if limits and not lead_to_published(river, sentence := words.in_force_sentence(limits[0])):
        text.answer(sentence)
        text.warnings(words.limit_warnings(limits[0]))
        river_pairs(river)


def _numbers(found: LimitAnswer) -> list[float]:
    located = None if found.limit.extrapolated else found.limit.stock
    return [math.nan if x is None else x for x in (located, found.risk_in_force)]


def _sliders(found: LimitAnswer) -> list[live.Slider]:
    def frame(name: str, value: float) -> Frame:
        moved = replace(found, criterion=replace(found.criterion, **{name: value}))
        numbers = _numbers(moved)  # the candidate is watched on a scale like that of fish
        return Frame(risk_plot(moved), numbers, [1000 * numbers[0] / found.pairs.stock.max()])

    def said(_value: float, numbers: Sequence[float]) -> live.Words:
        return live.Words(words.large_figures(found, *numbers))

    return [
        live.Slider(
            _(label), *scale, getattr(found.criterion, name), partial(frame, name), said, THOROUGH
        )
        for name, (label, _hint, scale) in _SLIDERS.items()
    ]


def _offer_withdrawal(river: River) -> None:
    if not (adopted := words.adopted_sentence(river)):
        return
    with results.button_row():
        text.caption(adopted)
        if access.editor_button(_("Withdraw the adopted limit"), key="withdraw"):
            withdraw_limit(river)
            st.rerun()


def _offer_adoption(river: River, found: LimitAnswer) -> None:
    """Only the figure that the visitor has just read, with its verdict, can be stored."""
    offered = found.if_adopted
    seen = as_last_seen(offered, "adoption")
    if offered and offered == found.in_force:
        return
    if offered:
        scheme = links.current("scheme", DEFAULT_SCHEME, links.one_of(SCHEMES))  # the Overview's
        now, then = (status_against(river, x, scheme) for x in (found.in_force, offered))
        text.paragraph(adoption_sentence(now, then))
    else:
        text.paragraph(found.adoption_refusal)
    if access.editor_button(_("Adopt the fitted limit"), key="adopt", disabled=not offered):
        if seen == offered:
            adopt(found)
            st.rerun()
        text.warnings([_("The figure has just changed, so nothing was adopted. Read it again.")])


def _choose_criterion() -> Criterion:
    chosen = {
        name: links.share(
            name, _(label), getattr(Criterion, name), low, high, step=step, help=_(hint)
        )
        for name, (label, hint, (low, high, step)) in _SLIDERS.items()
    }
    return Criterion(**chosen)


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
