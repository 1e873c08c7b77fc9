"""Forms that edit a stored record, which a colleague may be changing too."""

from typing import TypeVar

import streamlit as st

Record = TypeVar("Record")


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
