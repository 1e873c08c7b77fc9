"""How many fish are enough."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import streamlit as st

from pages.recruitment.choices import answer_or_progress, choose_model
from pages.recruitment.details import model_details
from pages.recruitment.sensitivity import show_sensitivity
from pages.shell import access, links
from pages.widgets import live, results, sections, text
from pages.widgets.downloads import chosen_scheme
from pages.widgets.editing import as_last_seen
from pages.widgets.published import lead_to_published
from pages.widgets.rivers import choose_river
from pages.widgets.slides import add_slide_button
from pages.widgets.waiting import answered
from salmon_core.common.errors import MissingDataError
from salmon_core.common.frames import THOROUGH, Frame
from salmon_core.common.theme import resized
from salmon_core.language import N_, _
from salmon_core.recruitment import wording as words
from salmon_core.recruitment.answer import (
    Criterion,
    LimitAnswer,
    LimitInForce,
    adopt,
    limit_in_force,
    river_pairs,
    withdraw_limit,
)
from salmon_core.recruitment.candidate import wording as candidate_words
from salmon_core.recruitment.figures import curve_figure, risk_plot, status_figure
from salmon_core.recruitment.section import (
    curve_section,
    limit_numbers,
    limit_section,
    stated_limit_section,
)
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import status_against
from salmon_core.status.schemes.answer import scheme_of
from salmon_core.status.wording import adoption_sentence

_CHART_HEIGHT = 330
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
    river = choose_river(_("Stock-recruitment and limit"))
    _offer_withdrawal(river)  # first, since the rest of the page may lack its data or its fit
    try:
        pairs = river_pairs(river)
    except MissingDataError:
        _without_a_curve(river)
        return
    view = links.view({"one": _("One model"), "many": _("Many models")})
    top = st.container()
    figures, *controls = st.columns([13, 5, 6, 6], gap="small", vertical_alignment="center")
    criterion = _choose_criterion(controls)
    if view == "many":
        show_sensitivity(river, pairs, criterion, top, controls[-1])
        return
    warning, (left, right), rest = st.container(), st.columns(2, gap="medium"), st.container()
    model = choose_model(river, pairs, controls[-1])
    with top:
        found = answer_or_progress(river, model, criterion)
    with left:
        curve = curve_section(found).chart if found else curve_figure(pairs, None)
        about = _("Recruits against stock, year by year.")
        with results.chart(resized(curve, _CHART_HEIGHT), "stock-recruitment", about):
            add_slide_button(river.name, "curve", model=asdict(model))
        text.caption(candidate_words.capacity_sentence(found) if found else "")
    if found is None:
        return
    section = limit_section(found)
    with top:
        text.answer(section.answer)
    with figures:
        live.large_figures(section.figures)
    with warning:
        text.warning(section.caveat)
    with right, results.chart(resized(section.chart, _CHART_HEIGHT), "risk", section.answer):
        add_slide_button(river.name, "limit", model=asdict(model), **asdict(criterion))
    with rest:
        _offer_adoption(river, found)
        sections.folds(section, river.name, "stock-recruitment")
    _past_years(found)
    model_details(river.name, found)
    live.follow("risk", _sliders(found), fades=True)


def _without_a_curve(river: River) -> None:
    """The limit in force, and what a limit of the river's own would take."""
    if not (limits := answered(lambda get_fit: [limit_in_force(river, get_fit)])):
        return
    section = stated_limit_section(river, limits[0])
    if not lead_to_published(river, section.answer):
        text.answer(section.answer)
        text.warning(section.caveat)
        sections.rests_on(section)
        river_pairs(river)


def _sliders(found: LimitAnswer) -> list[live.Slider]:
    def frame(name: str, value: float) -> Frame:
        moved = replace(found, criterion=replace(found.criterion, **{name: value}))
        numbers = limit_numbers(moved)  # the candidate is watched on a scale like that of fish
        return Frame(risk_plot(moved), numbers, [1000 * numbers[0] / found.pairs.stock.max()])

    def said(_value: float, numbers: Sequence[float]) -> live.Words:
        return live.Words(candidate_words.large_figures(found, *numbers))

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
    with st.expander(_("Adopt the fitted limit"), key="adoption_fold"):
        _confirm_adoption(river, found, seen)


def _confirm_adoption(river: River, found: LimitAnswer, seen: LimitInForce | None) -> None:
    if offered := found.if_adopted:
        scheme = scheme_of(river, chosen_scheme())
        now, then = (status_against(river, x, scheme) for x in (found.in_force, offered))
        text.paragraph(adoption_sentence(now, then))
    else:
        text.paragraph(found.adoption_refusal)
    if access.editor_button(_("Adopt"), key="adopt", disabled=not offered):
        if seen == offered:
            adopt(found)
            st.rerun()
        st.error(_("The figure has just changed, so nothing was adopted. Read it again."))


def _choose_criterion(places: Sequence[Any]) -> Criterion:
    chosen = {}
    for place, (name, (label, hint, (low, high, step))) in zip(
        places, _SLIDERS.items(), strict=False
    ):
        with place:
            usual = getattr(Criterion, name)
            chosen[name] = links.share(name, _(label), usual, low, high, step=step, help=_(hint))
    return Criterion(**chosen)


def _past_years(found: LimitAnswer) -> None:
    if found.limit.stock is None or found.limit.extrapolated:
        return
    title, status = _("Did past years reach the fitted figure?"), found.yearly
    with (folded := results.fold(title, "past_years")):
        if folded.open:
            results.chart(status_figure(status), "status", title)
            if (status["q025"] == status["q975"]).any():
                text.caption(
                    _("A stock given without its uncertainty is taken as exact: 0% or 100%.")
                )
