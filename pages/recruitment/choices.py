"""Choosing a stock-recruitment model, and getting its fit."""

from typing import Any

import streamlit as st

from pages.shell import links
from pages.widgets import text
from pages.widgets.numbers import number_field
from pages.widgets.waiting import answered_for
from salmon_core.common.errors import InputError
from salmon_core.language import _, labels
from salmon_core.recruitment.answer import (
    Criterion,
    LimitAnswer,
    Pairs,
    conservation_limit,
    river_pairs,
)
from salmon_core.recruitment.candidate.wording import error_name
from salmon_core.recruitment.settings import (
    ERRORS,
    Range,
    RecruitmentModel,
    canonical,
    default_ranges,
    known_regime_year,
)
from salmon_core.rivers.schema.river import River


def choose_model(river: River, pairs: Pairs, place: Any) -> RecruitmentModel:
    """The curve is chosen in `place`, and the rest in a fold."""
    default, priors = RecruitmentModel(), labels.translated(labels.PRIORS)
    explained = _("Beverton-Holt levels off at high stock. Ricker falls again, through crowding.")
    with place:
        curves = labels.translated(labels.CURVES)
        curve = links.choice("curve", _("Curve"), curves, default.curve, help=explained)
    with st.expander(_("More choices")):
        explained = _(
            "How sure we are, before seeing the data, that α and κ lie in their plausible ranges."
        )
        prior = links.choice("prior", _("Prior"), priors, default.prior, help=explained)
        errors = {error: error_name(error) for error in ERRORS}
        error = links.choice(
            "error", _("Variation between years"), errors, default.error, parse=_parse_error
        )
        year = _choose_regime_year(river, pairs) if "regime" in error else None
        uncertain = links.switch(
            "measurement_error",
            _("Allow for measurement error"),
            disabled=not pairs.has_uncertainty,
            help=_(
                "Fits 200 series drawn from the estimates' own uncertainty. It takes about a "
                "minute."
            ),
        )
        kappa_prior = links.choice(
            "kappa_prior", _("Prior on κ"), {"same": _("The same"), **priors}, "same"
        )
        alpha, kappa = choose_ranges(river, pairs)
    kappa_level = None if kappa_prior == "same" else kappa_prior
    return RecruitmentModel(
        curve, error, prior, alpha, kappa, kappa_level, uncertain and pairs.has_uncertainty, year
    )


def choose_ranges(river: River, pairs: Pairs) -> list[Range | None]:
    text.caption(_("Plausible ranges"))
    ranges = zip(("alpha", "kappa"), "ακ", default_ranges(pairs), strict=True)
    return [_choose_range(name, symbol, bounds, river.name) for name, symbol, bounds in ranges]


def answer_or_progress(
    river: River, model: RecruitmentModel, criterion: Criterion | None = None
) -> LimitAnswer | None:
    return answered_for(
        river, lambda x, get_fit: conservation_limit(river_pairs(x), get_fit, model, criterion)
    )


def _parse_error(value: str) -> str:
    try:
        return canonical(value)
    except InputError as error:
        raise ValueError(value) from error


def _choose_regime_year(river: River, pairs: Pairs) -> int:
    first, last = int(pairs.years[1]), int(pairs.years[-1])
    default = known_regime_year(pairs) or (first + last) // 2
    title = _("First spawning year of the present regime")
    return links.slider("regime_year", title, first, last, default, scope=river.name, format="%d")


def _choose_range(name: str, symbol: str, default: Range, scope: str) -> Range | None:
    titles = _("{name} from", name=symbol), _("{name} to", name=symbol)
    low, high = (
        links.slider(
            f"{name}_{end}", title, 1e-12, 1e15, value, scope=scope, widget=number_field,
        )
        for end, title, value in zip(("low", "high"), titles, default, strict=True)
    )  # fmt: skip
    return None if (low, high) == default else (low, high)
