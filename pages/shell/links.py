"""Widgets whose values live in the address bar and survive a change of page.

The address holds the same codes and numbers as the command line, in either language.
A browser sends its address back with every click, and a slow server gets it out of date. So a value
that this page has written there is an echo, and only another value is a link to follow.
"""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pages.widgets import text
from salmon_core.language import _, language

Value = TypeVar("Value")
Number = TypeVar("Number", int, float)


def read_address(page: str) -> None:
    """Each run starts here. It takes a new address as it comes, and brings an echo up to date."""
    if st.query_params.pop("fresh", None):  # the link says all, and the rest is at its default
        for scope, name in [key for key in _state("chosen") if key[1] != "lang"]:
            del _state("chosen")[scope, name]
        st.session_state["page"] = None
    given, address, written = st.query_params.to_dict(), _state("address"), _state("written")
    context = get_script_run_ctx()
    went_back = context is not None and context.is_history_navigation
    if went_back or page != st.session_state.get("page"):
        address.clear()
        address |= given
        for name in set(written) - {"lang"}:  # which has been read already, for the menu
            del written[name]
    address |= {name: x for name, x in given.items() if x not in written.get(name, ())}
    st.session_state["page"] = page
    if given != address:
        st.query_params.from_dict(address)


def current(name: str, default: Value, parse: Callable[[str], Value], scope: str = "") -> Value:
    """From a link just opened, else the visitor's last choice in this scope, else the default."""
    chosen, written = _state("chosen"), _state("written").setdefault(name, set())
    linked = st.query_params.get(name)
    if linked is not None and linked not in written:
        written.add(linked)
        try:
            chosen[scope, name] = _write(parse(linked))
        except ValueError:
            message = _("The link's “{name}={value}” was ignored.", name=name, value=linked[:60])
            st.info(text.plain(message), icon=":material/link_off:")
    try:
        return parse(chosen[scope, name])
    except (KeyError, ValueError):
        return default


def remember(name: str, value: object, scope: str = "") -> None:
    _state("chosen")[scope, name] = _write(value)


def in_view(name: str) -> str:
    """The value that the page being drawn has given this name, if any."""
    return str(_state("in_view").get(name, ""))


def start_page() -> None:
    _state("in_view").clear()


def publish(name: str, value: object, shown: bool = True) -> None:
    _state("in_view")[name] = _write(value)
    if not shown:
        _state("address").pop(name, None)
        st.query_params.pop(name, None)
        return
    _state("written").setdefault(name, set()).add(_write(value))
    _state("address")[name] = _write(value)
    if st.query_params.get(name) != _write(value):
        st.query_params[name] = _write(value)


def fresh_address(values: Mapping[str, object]) -> dict[str, str]:
    """A link that mixes in none of the visitor's own choices, but keeps their language."""
    kept = {name: x for name, x in values.items() if x is not None and name != "lang"}
    return {name: _write(value) for name, value in kept.items()} | {"fresh": "1"}


def one_of(options: Collection[str]) -> Callable[[str], str]:
    return lambda value: list(options)[list(options).index(value)]


def is_on(value: str) -> bool:
    return bool(["0", "1"].index(value))


def between(low: Number, high: Number) -> Callable[[str], Number]:
    def parse(value: str) -> Number:
        number = float(value)
        if not low <= number <= high:
            raise ValueError(value)
        return type(low)(number)

    return parse


def linked(
    widget: Callable[..., Any],
    name: str,
    default: Value,
    parse: Callable[[str], Value],
    scope: str = "",
    always_shown: bool = False,
    **details: Any,
) -> Value:
    value = current(name, default, parse, scope)
    key = f"{name}_{language()}" + (f"_{scope}" if scope else "")
    # On another page or in another shape, the browser draws a new widget without the old value.
    shape = [details.get(part) for part in ("min_value", "max_value", "options")]
    place, placed = repr([st.session_state.get("page"), widget.__name__, shape]), _state("placed")
    # Setting a widget overrules the hand that is on it, so rounding alone must not.
    is_set = key in st.session_state and _write(st.session_state[key]) == _write(value)
    if not is_set or placed.get(key) != place:
        st.session_state[key], placed[key] = value, place
    widget(key=key, on_change=lambda: remember(name, st.session_state[key], scope), **details)
    publish(name, value, always_shown or value != default)
    return value


def choice(
    name: str,
    label: str,
    options: Mapping[str, str],
    default: str,
    widget: Callable[..., Any] = st.selectbox,
    **details: Any,
) -> str:
    """`options` maps each code to the words shown for it."""
    details |= {"label": label, "options": list(options), "format_func": options.get}
    return linked(widget, name, default, details.pop("parse", one_of(options)), **details)


def several(
    name: str, label: str, options: Mapping[str, str], most: int | None = None, **details: Any
) -> list[str]:
    """At first, all of them, or the first `most`. Codes hold no comma."""

    def parse(value: str) -> list[str]:
        return [code for code in value.split(",") if code in options][:most]

    details |= {
        "label": label,
        "options": list(options),
        "format_func": options.get,
        "max_selections": most,
    }
    return linked(st.multiselect, name, list(options)[:most], parse, placeholder="", **details)


def view(options: Mapping[str, str], name: str = "view", scope: str = "", default: str = "") -> str:
    """Tabs that a link can open, of which only the chosen one is computed."""
    details = {
        "required": True,
        "wrap": True,
        "label_visibility": "collapsed",
        "scope": scope or " ".join(options),
    }
    first = default or next(iter(options))
    return choice(name, _("View"), options, first, st.segmented_control, **details)


def view_or_deeper(tabs: Mapping[str, str], deeper: Mapping[str, str], scope: str) -> str:
    """A few tabs, and a last one with a menu of the other views. A link can open any of them."""
    parse, first = one_of({**tabs, **deeper}), next(iter(tabs))
    now = current("view", first, parse, scope)
    shown = {**tabs, (now if now in deeper else next(iter(deeper))): _("A deeper look")}
    hidden: dict[str, Any] = {"label_visibility": "collapsed"}
    details = {"required": True, "wrap": True, "scope": scope, "parse": parse, **hidden}
    choice("view", _("View"), shown, first, st.segmented_control, **details)
    if now in deeper:
        key = f"deeper_{language()}"
        st.session_state[key] = now
        st.selectbox(
            _("A deeper look"), list(deeper), format_func=deeper.__getitem__, key=key, width=240,
            on_change=lambda: remember("view", st.session_state[key], scope), **hidden,
        )  # fmt: skip
    return now


def switch(name: str, label: str, **details: Any) -> bool:
    return linked(st.checkbox, name, False, is_on, label=label, **details)


def slider(
    name: str, label: str, low: Number, high: Number, default: Number, **details: Any
) -> Number:
    widget = details.pop("widget", st.slider)
    details |= {"label": label, "min_value": low, "max_value": high}
    return linked(widget, name, default, between(low, high), **details)


def share(
    name: str, label: str, default: float, low: float = 0.0, high: float = 1.0, **details: Any
) -> float:
    return slider(name, label, low, high, default, **{"step": 0.05, "format": "percent", **details})


def _state(name: str) -> dict[Any, Any]:
    return st.session_state.setdefault(f"links_{name}", {})


def _write(value: object) -> str:
    if isinstance(value, list):
        return ",".join(value)
    return f"{value:.10g}" if isinstance(value, float | bool) else str(value)
