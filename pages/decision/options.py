"""Setting the question that the Decision page answers."""

from contextlib import suppress

import streamlit as st

from pages.shell import links
from pages.widgets import levers, results
from salmon_core.common.errors import InputError
from salmon_core.decision.answer import SMALLEST_STEP, Question, usual_limit
from salmon_core.decision.options import MOST_OPTIONS, sweep
from salmon_core.language import _
from salmon_core.lifecycle.answer import Basis
from salmon_core.lifecycle.levers import Option, Scenario, baseline, movable, resolve
from salmon_core.lifecycle.saved.records import list_scenarios


def choose_question(basis: Basis) -> Question:
    river, model, usual = basis.river, basis.model, usual_limit(basis)
    definitions = {
        "fixed": _("One fixed number"),
        "moving": _("Its own in each future, as in the thesis"),
    }
    definition = links.choice("definition", _("Conservation limit"), definitions, "fixed", st.radio)
    limit = links.slider(
        "limit",
        _("Fixed limit, in adults"),
        1,
        1000 * usual,
        usual,
        widget=st.number_input,
        scope=river.name,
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
    with place:
        options = _choose_options(basis, common)
    return Question(
        basis, tuple(options), tuple(common.items()), limit, definition == "moving", step
    )


def _choose_options(basis: Basis, common: Scenario) -> list[Option]:
    river, model = basis.river, basis.model
    actions = model.actions()
    kinds = {"usual": _("The usual actions")} if len(actions) > 1 else {}
    kinds |= {"sweep": _("A sweep of one lever"), "picked": _("Scenarios that I pick")}
    kind = links.choice("options", _("Options"), kinds, next(iter(kinds)), scope=river.name)
    if kind == "usual":
        return actions
    if kind == "sweep":
        titles = {lever.key: lever.title for lever in movable(model.levers(), common)}
        return sweep(
            model,
            common,
            links.choice("sweep", _("Lever"), titles, next(iter(titles)), scope=river.name),
        )
    known = model.levers()
    offered = {
        _("Today's management"): {},
        **{title: s for title, s in model.presets().items() if not baseline(known, s)},
    }
    if (current := levers.current_scenario(known, river.name)) != common:
        offered[_("As set on the Scenarios page")] = current
    choices = {str(index): Option(*item) for index, item in enumerate(offered.items())}
    for saved in list_scenarios(river.name):
        with suppress(InputError):  # a lever that the latest data no longer have
            name = f"{saved.name} ★" if saved.name in offered else saved.name
            choices[saved.id] = Option(name, resolve(known, saved.recipe.levers))
    names = {code: option.name for code, option in choices.items()}
    return [
        choices[code]
        for code in links.several("picked", _("Scenarios"), names, MOST_OPTIONS, scope=river.name)
    ]
