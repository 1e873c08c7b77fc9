"""Storing records that a colleague may be changing too, or that a double click sends twice."""

import threading
from collections.abc import Callable, Collection
from typing import TypeVar

import streamlit as st

Record = TypeVar("Record")
_storing = threading.Lock()  # the runs of two clicks can overlap


def stored_once(
    request: object, store: Callable[[], Record], stored: Callable[[], Collection[Record]]
) -> Record:
    """A visitor's repeated request gives its first record again, while that is `stored` as it was.

    No clock is used, since a slow server may get to the second click at any time.
    """
    done: dict[str, Record] = st.session_state.setdefault("stored_once", {})
    with _storing:
        if (key := repr(request)) not in done or done[key] not in stored():
            done[key] = store()
        return done[key]


def as_last_seen(record: Record, key: str, **fields: str) -> Record:
    """The record as this visitor last saw it, so that a colleague's change is noticed, not undone.

    It fills the widgets `FIELD_KEY` from `fields`, unless the button `store_KEY` was just pressed.
    """
    state = st.session_state
    seen: Record = state.get(f"seen_{key}", record)
    state[f"seen_{key}"] = record
    for name, value in fields.items():
        if not state.get(f"store_{key}") and (seen != record or f"{name}_{key}" not in state):
            state[f"{name}_{key}"] = value
    return seen
