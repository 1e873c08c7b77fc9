"""Setting the question that the Decision page answers."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.shell import access, links
from pages.widgets import levers
from pages.widgets.assumptions import plain_refusals, say_what_was_stored, store_typed
from pages.widgets.numbers import number_field
from salmon_core.decision.answer import Question
from salmon_core.decision.options import MOST_OPTIONS, actions_of, saved_options, sweep
from salmon_core.language import _
from salmon_core.lifecycle.answer import Basis
from salmon_core.lifecycle.levers import (
    Option,
    Scenario,
    baseline,
    movable,
    resolve,
    without_hopes,
)


def choose_question(basis: Basis) -> Question:
    river, known, usual = basis.river, basis.model.levers(), Question(basis).usual_limit
    priced = levers.choose_prices(known, river.name, partial(_offer_to_store, basis))
    with st.expander(_("Options and assumptions")):
        place = st.container()
        limit = links.slider(
            "limit", _("Limit, in returning adults"), 1, 10**9, usual, widget=number_field,
            scope=river.name,
        )  # fmt: skip
        common = levers.choose_assumptions(known, river.name)
    with place:
        options = _choose_options(basis, common)
    given = resolve(known, common | priced)
    return Question(basis, tuple(options), tuple(given.items()), None if limit == usual else limit)


def _offer_to_store(basis: Basis, priced: Scenario) -> None:
    river, settings = basis.river, basis.river.settings
    currency = st.text_input(
        _("Currency"), settings.currency, 8, f"currency_{river.name}", width=120
    )
    say_what_was_stored("prices")
    if access.editor_button(_("Store with the river"), key="store_prices"):
        # Under its dam's name, so that no other dam takes the main one's price.
        named = {x.same_as: x.key for x in basis.model.levers() if x.same_as}
        typed = {named.get(key, key): f"{price:.10g}" for key, price in priced.items()}
        rows = [
            {"setting": name, "value": x} for name, x in (typed | {"currency": currency}).items()
        ]
        old = [{"setting": name} for name in settings.prices]
        with plain_refusals():
            store_typed(river.as_stored, {"settings": rows}, {"settings": old}, "prices")


def _choose_options(basis: Basis, common: Scenario) -> list[Option]:
    river, model = basis.river, basis.model
    kinds = {
        "usual": _("The usual actions"),
        "sweep": _("A sweep of one lever"),
        "picked": _("Scenarios that I pick"),
    }
    kind = links.choice("options", _("Options"), kinds, next(iter(kinds)), scope=river.name)
    if kind == "usual":
        return []
    if kind == "sweep":
        titles = {
            lever.key: lever.title for lever in movable(model.levers(), common) if not lever.hope
        }
        return sweep(
            model,
            common,
            links.choice("sweep", _("Lever"), titles, next(iter(titles)), scope=river.name),
        )
    known = model.levers()
    presets = {
        title: x
        for title, x in model.presets().items()
        if x == without_hopes(known, x) and not baseline(known, x)
    }
    offered = {_("Today's management"): {}, **presets}
    if current := actions_of(known, levers.current_scenario(known, river.name)):
        offered[_("As set on the Scenarios page")] = current
    choices = {str(index): Option(*item) for index, item in enumerate(offered.items())}
    for identity, saved in saved_options(known, river.name).items():
        choices[identity] = (
            replace(saved, name=f"{saved.name} ★") if saved.name in offered else saved
        )
    names = {code: option.name for code, option in choices.items()}
    picked = links.several(
        "picked", _("Scenarios"), names, MOST_OPTIONS, scope=river.name, always_shown=True
    )
    return [choices[code] for code in picked]
