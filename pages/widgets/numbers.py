"""Fields for numbers. They are text boxes, because a browser's own number field drops the decimal
mark that its language does not use, which turns 2,4 into 24."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from pages.widgets import text
from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.schema.spec import Kind
from salmon_core.rivers.schema.typed_numbers import read_typed, write_typed

_SMALL = 1000  # under this, no mark can be one of thousands


def number_field(
    label: str,
    key: str,
    on_change: Callable[[], object],
    min_value: float,
    max_value: float = math.inf,
    **details: Any,
) -> None:
    """For `links.linked`, which keeps the number under `key`. Whole if `min_value` is an `int`.

    What cannot be read stays in the box, over its error, and changes nothing.
    """
    state, is_whole = st.session_state, isinstance(min_value, int)
    kind = Kind.COUNT if is_whole else Kind.SHARE if max_value < _SMALL else Kind.NUMBER

    def read() -> float | None:
        value = read_typed(state[box], kind)
        if value is None:
            return None
        if not min_value <= value <= max_value:
            ends = {"low": write_typed(min_value), "high": write_typed(max_value)}
            between = _("Give a number from {low} to {high}.", **ends)
            raise InputError(between if max_value < math.inf else _("Give {low} or more.", **ends))
        return int(value) if is_whole else value

    def changed() -> None:
        try:
            state[key] = read()
        except InputError:
            return
        state[f"{key}_shown"] = state[key], edition
        on_change()

    # A value that came from elsewhere, such as a preset, takes a new box.
    shown, edition = state.get(f"{key}_shown", (state[key], 0))
    edition += shown != state[key]
    state[f"{key}_shown"], box = (state[key], edition), f"{key}_box{edition}"
    st.text_input(label, write_typed(state[key]), key=box, on_change=changed, **details)
    with text.refusals():
        read()


def number_column(title: str) -> Any:
    return st.column_config.TextColumn(title, alignment="right")


def as_text(frame: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """These columns as a table editor shows them."""
    return frame.assign(**{name: frame[name].map(write_typed).astype("str") for name in names})


def as_numbers(
    frame: pd.DataFrame, kinds: Mapping[str, Kind], title: Callable[[str], str]
) -> pd.DataFrame:
    """An edited table, read back. The error names every cell that is not a number."""
    errors, read = [], {}
    for name, kind in kinds.items():
        values = []
        for row, cell in enumerate(frame[name].fillna(""), start=1):
            try:
                values.append(read_typed(str(cell), kind))
            except InputError as error:
                errors.append(f"{title(name)}, {_('row {row}', row=row)} – {error}")
        read[name] = values
    if errors:
        raise InputError("\n".join(errors))
    return frame.assign(**{name: pd.Series(x, frame.index, float) for name, x in read.items()})
