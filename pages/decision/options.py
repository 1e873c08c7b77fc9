"""Setting the question that the Decision page answers."""

from collections.abc import Sequence
from contextlib import suppress

import streamlit as st

from pages.shell import links
from pages.widgets import levers, results
from pages.widgets.numbers import number_field
from salmon_core.common.errors import InputError
from salmon_core.decision.answer import SMALLEST_STEP, Question
from salmon_core.decision.options import MOST_OPTIONS, sweep
from salmon_core.language import _
from salmon_core.lifecycle.answer import Basis
from salmon_core.lifecycle.levers import (
    Lever,
    Option,
    Scenario,
    baseline,
    movable,
    prices,
    resolve,
    without_hopes,
)
from salmon_core.lifecycle.saved.records import list_scenarios


def choose_question(basis: Basis) -> Question:
    river, model = basis.river, basis.model
    definitions = {
        "in_force": _("The river's conservation limit"),
        "fixed": _("Half of capacity, as one number"),
        "moving": _("Half of capacity, in each future"),
    }
    if not basis.returns_needed:
        del definitions["in_force"]
    hint = _("The last two take the adults whose young would fill half the river (Brun 2011).")
    definition = links.choice(
        "definition", _("Judge against"), definitions, next(iter(definitions)), st.radio, help=hint
    )
    limit = links.slider(
        "limit",
        _("Limit, in returning adults"),
        1,
        10**9,
        Question(basis, (), definition=definition).usual_limit,
        widget=number_field,
        scope=f"{river.name} {definition}",
    )
    place = st.container()
    with results.fold(_("Your own assumptions"), "assumptions"):
        common = levers.choose_assumptions(model.levers(), river.name)
        hint = _("The most that one more step in numbers or wild share can add to satisfaction.")
        step = links.share(
            "smoothness",
            _("Largest jump in satisfaction"),
            1.0,
            SMALLEST_STEP,
            step=0.01,
            help=hint,
        )
    priced = levers.choose_prices(model.levers(), river.name)
    with place:
        options = _choose_options(basis, common)
    return Question(
        basis, tuple(options), tuple((common | priced).items()), limit, definition, step
    )


def _choose_options(basis: Basis, common: Scenario) -> list[Option]:
    river, model = basis.river, basis.model
    kinds = {
        "usual": _("The usual actions"),
        "sweep": _("A sweep of one lever"),
        "picked": _("Scenarios that I pick"),
    }
    kind = links.choice("options", _("Options"), kinds, next(iter(kinds)), scope=river.name)
    if kind == "usual":
        return model.actions()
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
    if current := _actions(known, levers.current_scenario(known, river.name)):
        offered[_("As set on the Scenarios page")] = current
    choices = {str(index): Option(*item) for index, item in enumerate(offered.items())}
    for saved in list_scenarios(river.name):
        with suppress(InputError):  # a lever that the latest data no longer have
            name = f"{saved.name} ★" if saved.name in offered else saved.name
            choices[saved.id] = Option(name, _actions(known, resolve(known, saved.recipe.levers)))
    names = {code: option.name for code, option in choices.items()}
    picked = links.several(
        "picked", _("Scenarios"), names, MOST_OPTIONS, scope=river.name, always_shown=True
    )
    return [choices[code] for code in picked]


def _actions(known: Sequence[Lever], scenario: Scenario) -> Scenario:
    """Hopes and prices are the same under every option."""
    priced = prices(known, scenario)
    return {key: x for key, x in without_hopes(known, scenario).items() if key not in priced}
