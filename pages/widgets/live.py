"""Charts and large figures that follow a slider during a drag. `live.js` is the browser's half."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from pages.widgets import text
from salmon_core.common.frames import SPARING, Effort, Frame, frames_along, numbers_at

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_FIGURES = ".st-key-figures :is([data-testid=stMetricLabel], [data-testid=stMetricValue]) p"
_ANSWER = ".st-key-answer [data-heading-text]"
_MOST_TEXTS = 200
# Frames are worked out for one visitor at a time, so that they delay no answer by much. Whoever
# waits too long goes without them, and has a chart that moves on release.
_turn, _PAUSE, _MOST_PAUSES = threading.Lock(), 0.1, 100


@dataclass(frozen=True)
class Words:
    figures: Mapping[str, str]  # by title
    answer: str = ""  # without it, the page's sentence fades until the slider is let go

    @property
    def texts(self) -> list[str]:
        """In the order of the page."""
        return [*filter(None, [self.answer]), *(x for pair in self.figures.items() for x in pair)]


@dataclass(frozen=True)
class Slider:
    label: str  # as given to Streamlit
    low: float
    high: float
    step: float
    now: float
    frame: Callable[[float], Frame]
    words: Callable[[float, Sequence[float]], Words]  # from a value, and its frame's numbers
    effort: Effort = SPARING


def large_figures(figures: Mapping[str, str]) -> None:
    with st.container(key="figures", horizontal=True, gap="medium"):
        for title, value in figures.items():
            st.metric(text.plain(title), value, width="content")


def follow(chart: str, sliders: Sequence[Slider], fades: bool = False) -> None:
    """Call it last: the page is drawn before the frames are worked out."""
    if not sliders:
        return
    first = sliders[0]
    now = first.frame(first.now)
    words = first.words(first.now, now.numbers)
    data: dict[str, Any] = {
        "chart": f".st-key-chart_{chart}",
        "traceCount": len(now.drawn["x"]),
        "places": f"{_ANSWER}, {_FIGURES}" if words.answer else _FIGURES,
        "stale": ".st-key-answer" if fades else ":not(*)",
        "texts": words.texts,
        "settings": [{"label": x.label, "now": x.now, "step": x.step} for x in sliders],
        "sliders": [],
    }
    if any(_take_turn() for _pause in range(_MOST_PAUSES)):
        try:
            data["sliders"] = [_sent(slider) for slider in sliders]
        finally:
            _turn.release()
    st.components.v2.component("live", js=_SCRIPT)(
        data=data, key="live", height=0, on_behind_change=lambda: None
    )


def _take_turn() -> bool:
    st.session_state.get("page")  # which lets Streamlit stop a run that its visitor has left
    return _turn.acquire(timeout=_PAUSE)


def _sent(slider: Slider) -> dict[str, Any]:
    def frame(value: float) -> Frame:
        st.session_state.get("page")  # which lets Streamlit stop a run that its visitor has left
        return slider.frame(value)

    frames = frames_along(frame, slider.low, slider.high, slider.step, slider.now, slider.effort)
    drawn = [frame.drawn for frame in frames.values()]
    moving = [
        index
        for index in range(len(drawn[0]["x"]))
        if any(
            not np.array_equal(x[axis][index], drawn[0][axis][index], equal_nan=True)
            for x in drawn
            for axis in "xy"
        )
    ]
    return {
        "label": slider.label,
        "now": slider.now,
        "step": slider.step,
        "at": list(frames),
        "traces": moving,
        "frames": [
            {axis: [_short(x[axis][index]) for index in moving] for axis in "xy"}
            | {"range": list(map(float, x["range"]))}
            for x in drawn
        ],
        "texts": _changes(slider, frames),
    }


def _changes(slider: Slider, frames: dict[float, Frame]) -> list[list[tuple[float, str]]]:
    """For each place on the page: the values from which its text changes."""
    steps = round((slider.high - slider.low) / slider.step)
    grid = slider.low + slider.step * np.linspace(0, steps, min(steps, _MOST_TEXTS) + 1).round()
    values = sorted({*grid.round(9).clip(max=slider.high).tolist(), slider.now})
    rows = [slider.words(value, numbers_at(frames, value)).texts for value in values]
    return [
        [(values[at], x) for at, x in enumerate(column) if not at or x != column[at - 1]]
        for column in zip(*rows, strict=True)
    ]


def _short(values: Any) -> list[float | None]:
    return [None if x != x else float(f"{x:.6g}") for x in values.tolist()]
