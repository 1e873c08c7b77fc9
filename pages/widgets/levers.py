"""The sliders of a scenario, made from whatever levers a model declares."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from itertools import cycle
from typing import Any, cast

import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from pages.widgets.numbers import number_field
from salmon_core.language import _
from salmon_core.lifecycle.answer import ACTIONS_FROM
from salmon_core.lifecycle.levers import (
    Lever,
    Scenario,
    is_blocked,
    is_overruled,
    resolve,
    with_defaults,
)
from salmon_core.lifecycle.saved.wording import levers_text

_MOST_ADULTS, _DAMS_BESIDE_THE_CHART = 10**9, 3


def choose_scenario(
    levers: Sequence[Lever], river: str, only: Collection[str] = ()
) -> dict[str, float]:
    """Show the main levers, or `only` some; the others are read from the link, and shown by
    `more_levers`.
    """
    scenario = current_scenario(levers, river)
    for lever in shown_sliders(levers, scenario, only, with_overruled=True):
        is_idle = is_overruled(lever, scenario)
        _widget(lever, river, disabled=is_idle)
        if is_idle:
            text.caption(_("It is set in detail, under “More levers”."))
    return scenario


def shown_sliders(
    levers: Sequence[Lever],
    scenario: Scenario,
    only: Collection[str] = (),
    with_overruled: bool = False,
) -> list[Lever]:
    """Each can be dragged with effect. A river of many dams has the others under “More levers”."""
    values = with_defaults(levers, scenario)
    return [
        x
        for x in levers
        if x.section == "main"
        and x.key in (only or values)
        and x not in _further_dams(levers)
        and not (is_blocked(x, scenario) or _is_idle(x, values))
        and (with_overruled or not is_overruled(x, scenario))
    ]


def _further_dams(levers: Sequence[Lever]) -> list[Lever]:
    dams = [x for x in levers if x.section == "main" and x.key.startswith("passage")]
    return dams[_DAMS_BESIDE_THE_CHART:]


def step_of(lever: Lever) -> float:
    if lever.kind != "share":
        return max(int(lever.high) // 100, 1)
    return 0.01 if lever.harms or lever.needs else 0.05  # today's fishing is any percentage


def _is_idle(lever: Lever, values: Mapping[str, float | None]) -> bool:
    return bool(lever.needs) and not values[lever.needs] and values[lever.key] == lever.default


def current_scenario(levers: Sequence[Lever], river: str) -> dict[str, float]:
    """As the visitor last set it, shown only in the address."""
    for lever in levers:
        if lever.same_as and (value := _current(lever, river)) is not None:
            links.remember(lever.key, None, river)
            links.remember(lever.same_as, value, river)
    values = {lever.key: _current(lever, river) for lever in levers}
    for lever in levers:
        links.publish(lever.key, values[lever.key], values[lever.key] != lever.default)
    given = {
        lever.key: value
        for lever in levers
        if (value := values[lever.key]) not in (None, lever.default)
    }
    return resolve(
        levers, {x.key: values[x.key] for x in levers if not is_blocked(x, cast(Scenario, given))}
    )


def choose_assumptions(levers: Sequence[Lever], river: str) -> dict[str, float]:
    """What holds under every option: the assumptions, and what may happen to survival."""
    scenario = current_scenario(levers, river)
    shown = [
        x for x in levers if x.section == "assumption" or (x.hope and not is_blocked(x, scenario))
    ]
    for lever in shown:
        _widget(lever, river)
    return {lever.key: scenario[lever.key] for lever in shown if lever.key in scenario}


def choose_prices(
    levers: Sequence[Lever], river: str, then: Callable[[Scenario], None] = lambda _prices: None
) -> dict[str, float]:
    """The river's own, or as the visitor changes them. `then` ends their fold."""
    priced = [lever for lever in levers if lever.section == "cost" and not lever.same_as]
    with st.expander(_("Your prices"), key="fold_prices"):
        text.caption(_("In any one currency. Salar has no prices of its own."))
        for lever, column in zip(priced, cycle(st.columns(3)), strict=False):
            with column:
                _widget(lever, river)
        found = {x.key: value for x in priced if (value := _current(x, river)) is not None}
        then(found)
    return found


def threshold_label() -> str:
    return _("Count the risk of fewer adults than")


def threshold_end(default: int, below: float) -> int:
    """It grows by leaps, since a slider whose end moves is drawn anew and loses the keyboard."""
    end = 4 * max(default, 1)
    while end < below:
        end *= 2
    return end


def choose_threshold(
    river: str, default: int, widget: Callable[..., Any] | None = st.slider
) -> int | None:
    """None while it is the `default`. Without a widget, as the visitor last set it."""
    anything = links.between(0, _MOST_ADULTS)
    below = links.current("below", default, anything, river)
    if widget is None:
        links.publish("below", below, below != default)
    else:
        links.linked(
            widget, "below", default, anything, river, label=threshold_label(), min_value=0,
            max_value=_MOST_ADULTS if widget is number_field else threshold_end(default, below),
            help=_("It starts at the river's conservation limit, if it has one."),
        )  # fmt: skip
    return None if below == default else below


def also_set(levers: Sequence[Lever], scenario: Scenario) -> str:
    shown = shown_sliders(levers, scenario, with_overruled=True)
    hidden = {x.key: scenario[x.key] for x in levers if x not in shown and x.key in scenario}
    return _("Also set: {levers}.", levers=levers_text(levers, hidden)) if hidden else ""


def more_levers(levers: Sequence[Lever], scenario: Scenario, river: str) -> None:
    sections = {
        "stocking": _("Stocking by stage and zone"),
        "passage": _("Passage by barrier"),
        "habitat": _("Habitat by zone, in m² or km"),
        "survival": _("Survival"),
        "timing": _("When each action starts"),
        "assumption": _("Your own assumptions"),
        "cost": _("Your prices"),
    }
    if listed := also_set(levers, scenario):
        text.caption(listed)
    folded = results.fold(_("More levers"), "levers")
    if not folded.open:
        return
    present = [section for section in sections if any(x.section == section for x in levers)]
    columns = [column for _row in present[::3] for column in folded.columns(3)]
    for section, column in zip(present, columns, strict=False):
        with column:
            st.markdown(f"**{sections[section]}**")
            own = [x for x in levers if x.section == section and not x.same_as]
            for lever in [*_further_dams(levers) * (section == "passage"), *own]:
                _widget(lever, river)


def preset_buttons(
    levers: Sequence[Lever],
    presets: dict[str, Scenario],
    river: str,
) -> Any:
    """Returns their row. A preset keeps the year in which the actions start."""

    def choose(scenario: Scenario) -> None:
        set_scenario([x for x in levers if x.key != ACTIONS_FROM], scenario, river)

    with (row := st.container(horizontal=True)):
        for title, scenario in presets.items():
            st.button(text.plain(title), on_click=choose, args=(scenario,))
        st.button(_("Back to today"), on_click=choose, args=({},), type="tertiary")
    return row


def set_scenario(levers: Sequence[Lever], scenario: Scenario, river: str) -> None:
    """Prices are no part of a preset, so they stay unless the scenario has its own."""
    for lever in (x for x in levers if x.section != "cost" or x.key in scenario):
        links.remember(lever.key, scenario.get(lever.key, lever.default), river)


def _bounds(lever: Lever) -> tuple[float, float, float | None]:
    """Streamlit wants whole numbers, or decimals, throughout."""
    convert = float if lever.kind in ("share", "factor", "length", "price") else int
    return (
        convert(lever.low),
        convert(lever.high),
        None if lever.default is None else convert(lever.default),
    )


def _current(lever: Lever, river: str) -> float | None:
    low, high, default = _bounds(lever)
    return links.current(lever.key, default, links.between(low, high), river)


def _widget(lever: Lever, river: str, disabled: bool = False) -> None:
    low, high, default = _bounds(lever)
    details: dict[str, Any] = {
        "label": text.plain(lever.title),
        "help": text.plain(lever.help) or None,
        "disabled": disabled,
    }
    place: Callable[..., Any] = partial(
        links.linked,
        name=lever.key,
        default=default,
        parse=links.between(low, high),
        scope=river,
        **details,
    )
    if lever.kind == "switch":
        options: dict[int | None, str] = {0: lever.write(0), 1: lever.write(1)}
        unset: dict[int | None, str] = (
            {} if default is not None else {None: _("as the case requires")}
        )
        place(
            st.radio,
            options=[*unset, *options],
            format_func={**unset, **options}.get,
            horizontal=True,
        )
    elif lever.section == "main":
        style = "percent" if lever.kind == "share" else "localized"
        place(st.slider, min_value=low, max_value=high, step=step_of(lever), format=style)
    elif lever.kind == "price":
        place(number_field, min_value=low, max_value=high)
    elif lever.kind == "share":
        place(
            number_field,
            min_value=low,
            max_value=high,
            help=f"{text.plain(lever.help)} {_('A share: 0.5 is half.')}",
            placeholder=_placeholder(lever),
        )
        for name, value in lever.moves if lever.section == "assumption" else ():
            st.button(
                text.plain(f"{lever.write(value)} · {name}"), type="tertiary",
                on_click=links.remember, args=(lever.key, value, river),
            )  # fmt: skip
    else:
        place(
            number_field,
            min_value=low,
            max_value=high,
            placeholder=_placeholder(lever),
        )


def _placeholder(lever: Lever) -> str:
    others = {"assumption": _("as fitted"), "habitat": "0", "cost": "0"}
    return others.get(lever.section, _("as the main lever"))
