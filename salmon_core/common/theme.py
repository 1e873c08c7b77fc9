"""The one look of every chart: Okabe and Ito's colours, never the only signal."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from salmon_core.language import language, number

BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
SKY, PURPLE, GREY = "#56B4E9", "#CC79A7", "#808080"
COLOURS = (BLUE, ORANGE, GREEN, PURPLE, VERMILION, SKY)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "x")

Trace = dict[str, Any]


def plain(text: str) -> str:
    """Plotly reads some HTML in its labels."""
    return html.escape(text, quote=False)


def chart(
    traces: Sequence[Trace], x_title: str, y_title: str, height: int = 400, **layout: Any
) -> go.Figure:
    grid = {"gridcolor": "rgba(128,128,128,0.2)", "automargin": True, "exponentformat": "none"}
    x_axis = {**grid, "title": {"text": plain(x_title)}, **layout.pop("xaxis", {})}
    y_axis = {**grid, "title": {"text": plain(y_title)}, "rangemode": "tozero"}
    y_axis |= {"separatethousands": True, **layout.pop("yaxis", {})}
    defaults = {
        "template": {},
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "separators": ",\u202f" if language() == "fr" else ".,",
        "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
        "showlegend": True,
        "dragmode": False,  # on a tablet, a finger must scroll the page
    }
    layout = {**defaults, "xaxis": x_axis, "yaxis": y_axis, **layout}
    # Plotly's validation would take longer than the projection that the chart shows.
    return go.Figure({"data": list(traces), "layout": layout}, _validate=False)


def year_axis(years: ArrayLike) -> dict[str, Any]:
    span = np.ptp(years) if np.size(years) else 0
    return {"tickformat": "d", **({"dtick": 1} if span < 8 else {})}


def percent_axis(**more: Any) -> dict[str, Any]:
    return {"tickformat": ",.0%", **more}


def enlarged(figure: go.Figure, height: int) -> go.Figure:
    """With type that the back of a room can read."""
    drawn, font = figure.to_plotly_json(), {"size": 17}
    layout = drawn["layout"] | {"height": height, "font": font}
    layout["legend"] |= {"font": {"size": 15}}
    for axis in (layout["xaxis"], layout["yaxis"]):
        axis |= {"tickfont": font, "title": axis["title"] | {"font": font}}
    return go.Figure({"data": drawn["data"], "layout": layout}, _validate=False)


def log_axis(values: ArrayLike, as_percent: bool = False) -> dict[str, Any]:
    """Ticks at 1, 2 and 5, written out in full."""
    low, high = np.log10([np.min(values), np.max(values)])
    steps = (1, 2, 5) if high - low < 4 else (1,)
    ticks = [step * 10.0**power for power in range(int(low) - 1, int(high) + 2) for step in steps]
    texts = [f"{number(100 * tick)}%" if as_percent else number(tick) for tick in ticks]
    return {"type": "log", "tickvals": ticks, "ticktext": texts}


def line(x: ArrayLike, y: ArrayLike, name: str, colour: str = BLUE, dash: str = "solid") -> Trace:
    return {
        "type": "scatter", "mode": "lines", "x": _listed(x), "y": _listed(y), "name": plain(name),
        "line": {"color": colour, "dash": dash, "width": 2.5},
    }  # fmt: skip


def level_line(ends: ArrayLike, level: float, name: str) -> Trace:
    """A limit or a target, across the chart."""
    drawn = line(ends, [level] * 2, name, VERMILION, "dash")
    drawn["line"]["width"] = 1.6
    return drawn | {"hoverinfo": "skip"}


def observed_line(counts: pd.Series, name: str) -> Trace:
    """Broken wherever a year is missing."""
    counts = counts.reindex(range(counts.index.min(), counts.index.max() + 1)).round()
    drawn = points(counts.index, counts, name, GREY)
    drawn["marker"]["size"], drawn["line"]["width"] = 6, 1.6
    return drawn | {"mode": "lines+markers"}


def points(
    x: ArrayLike, y: ArrayLike, name: str, colour: str = BLUE, symbol: str = "circle"
) -> Trace:
    marker = {"color": colour, "symbol": symbol, "size": 8}
    return {**line(x, y, name, colour), "mode": "markers", "marker": marker}


def band(
    summary: pd.DataFrame,
    name: str,
    colour: str = BLUE,
    opacity: float = 0.18,
    edges: tuple[str, str] = ("q025", "q975"),
) -> Trace:
    """The area between two quantiles, broken wherever a row is missing."""
    x: list[float] = []
    y: list[float] = []
    present = summary[edges[0]].notna()
    for _run, rows in summary[present].groupby((~present).cumsum()):
        x += [*rows.index, *rows.index[::-1], np.nan]
        y += [*rows[edges[0]], *rows[edges[1]][::-1], np.nan]
    red, green, blue = (int(colour[start : start + 2], 16) for start in (1, 3, 5))
    return {
        **line(x, y, name, colour), "line": {"width": 0}, "fill": "toself", "hoverinfo": "skip",
        "fillcolor": f"rgba({red},{green},{blue},{opacity})",
    }  # fmt: skip


def whiskers(summary: pd.DataFrame, colour: str = BLUE) -> dict[str, Any]:
    """95% error bars around the medians."""
    return {
        "array": _listed(summary["q975"] - summary["median"]),
        "arrayminus": _listed(summary["median"] - summary["q025"]),
        "color": colour, "thickness": 1, "width": 0,
    }  # fmt: skip


def hover(summary: pd.DataFrame, write: Any = number) -> Trace:
    """Hover text that gives the median with its interval."""
    rows = zip(summary["median"], summary["q025"], summary["q975"], strict=True)
    texts = [f"{write(median)} ({write(low)} – {write(high)})" for median, low, high in rows]
    return {"hovertext": texts, "hovertemplate": "%{hovertext}"}


def _listed(values: ArrayLike) -> list[Any]:
    return [None if value != value else value for value in np.asarray(values).tolist()]
