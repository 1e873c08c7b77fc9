"""The sliders of a scenario, made from whatever levers a model declares."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any, cast

import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from pages.widgets.numbers import number_field
from salmon_core.language import _
from salmon_core.lifecycle.levers import Lever, Scenario, is_blocked, resolve, with_defaults
from salmon_core.lifecycle.saved.wording import levers_text

_MOST_ADULTS = 10**9


def choose_scenario(
    levers: Sequence[Lever], river: str, only: Collection[str] = ()
) -> dict[str, float]:
    """Show the main levers, or `only` some; the others are read from the link, and shown by
    `more_levers`.
    """
    values = {lever.key: _current(lever, river) for lever in levers}
    assumed = resolve(levers, {x.key: values[x.key] for x in levers if x.section == "assumption"})
    for lever in levers:
        blocked = is_blocked(lever, assumed)
        if (
            lever.section == "main"
            and lever.key in (only or values)
            and not _is_idle(lever, values)
        ):
            _widget(lever, river, disabled=blocked)
        else:
            links.publish(lever.key, values[lever.key], values[lever.key] != lever.default)
        if blocked:
            text.caption(_("It needs your assumption, under “More levers”."))
            values[lever.key] = None
    return resolve(levers, values)


def shown_sliders(levers: Sequence[Lever], scenario: Scenario) -> list[Lever]:
    values = with_defaults(levers, scenario)
    return [
        x
        for x in levers
        if x.section == "main" and not (is_blocked(x, scenario) or _is_idle(x, values))
    ]


def step_of(lever: Lever) -> float:
    if lever.kind != "share":
        return max(int(lever.high) // 100, 1)
    return 0.01 if lever.harms or lever.needs else 0.05  # today's fishing is any percentage


def _is_idle(lever: Lever, values: Mapping[str, float | None]) -> bool:
    return bool(lever.needs) and not values[lever.needs] and values[lever.key] == lever.default


def current_scenario(levers: Sequence[Lever], river: str) -> dict[str, float]:
    """As the visitor last set it, shown only in the address."""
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


def choose_prices(levers: Sequence[Lever], river: str) -> dict[str, float]:
    priced = [lever for lever in levers if lever.section == "cost"]
    with results.fold(_("Your prices"), "prices"):
        text.caption(_("In any one currency. Salar has no prices of its own."))
        for lever in priced:
            _widget(lever, river)
    return {x.key: value for x in priced if (value := _current(x, river)) is not None}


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
    hidden = {x.key: scenario[x.key] for x in levers if x.section != "main" and x.key in scenario}
    return _("Also set: {levers}.", levers=levers_text(levers, hidden)) if hidden else ""


def more_levers(levers: Sequence[Lever], scenario: Scenario, river: str) -> None:
    sections = {
        "stocking": _("Stocking by stage and zone"),
        "passage": _("Passage by barrier"),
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
            for lever in (lever for lever in levers if lever.section == section):
                _widget(lever, river)


def preset_buttons(
    levers: Sequence[Lever],
    presets: dict[str, Scenario],
    river: str,
    then: Callable[[], object] = lambda: None,
) -> None:
    def choose(scenario: Scenario) -> None:
        set_scenario(levers, scenario, river)
        then()

    with st.container(horizontal=True):
        for title, scenario in presets.items():
            st.button(title, on_click=choose, args=(scenario,))
        st.button(_("Back to today"), on_click=choose, args=({},), type="tertiary")


def set_scenario(levers: Sequence[Lever], scenario: Scenario, river: str) -> None:
    """Prices are no part of a preset, so they stay unless the scenario has its own."""
    for lever in (x for x in levers if x.section != "cost" or x.key in scenario):
        links.remember(lever.key, scenario.get(lever.key, lever.default), river)


def _bounds(lever: Lever) -> tuple[float, float, float | None]:
    """Streamlit wants whole numbers, or decimals, throughout."""
    convert = float if lever.kind in ("share", "factor", "price") else int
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
        "help": text.plain(lever.blocked if disabled else lever.help) or None,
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
        place(number_field, min_value=low)
    elif lever.kind == "share":
        place(
            number_field,
            min_value=low,
            max_value=high,
            help=f"{text.plain(lever.help)} {_('A share: 0.5 is half.')}",
            placeholder=_("as the main lever"),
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
            placeholder=_("as fitted") if lever.section == "assumption" else _("as the main lever"),
        )
