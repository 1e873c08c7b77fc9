"""The one look of every chart: Okabe and Ito's colours, never the only signal."""

import html
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from salmon_core.language import language, number

# The blue is lighter than theirs, so that its lines and bands show on a dark page too.
BLUE, ORANGE, GREEN, VERMILION = "#1E90DC", "#E69F00", "#009E73", "#D55E00"
SKY, PURPLE, GREY = "#56B4E9", "#CC79A7", "#808080"
COLOURS = (BLUE, ORANGE, GREEN, PURPLE, VERMILION, SKY)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "x")

Trace = dict[str, Any]
Plot = dict[str, Any]  # a figure as plain data, which is many times quicker to make

_GRID = {"gridcolor": "rgba(128,128,128,0.2)", "automargin": True, "exponentformat": "none"}
_LABEL_WIDTHS = (11, 16, 24)  # in letters: the first that fits is taken, to leave a phone its plot
_LETTER_WIDTH, _LINE_HEIGHT, _MARGINS = 7, 17, 60  # in pixels
_NARROW_FONT = '"Source Sans", Arial, sans-serif'  # Plotly's own fallback is a fifth wider
_LETTERS_IN_A_STAMP = 50  # what a phone shows beside the mode bar
_INK = {BLUE: "#1680C8", ORANGE: "#B37400", SKY: "#2E8BC0", PURPLE: "#B85C90"}  # darker, for text


def plain(text: str) -> str:
    """Plotly reads some HTML in its labels."""
    return html.escape(text, quote=False)


def figure(drawn: Plot) -> go.Figure:
    # Plotly's validation would take longer than the projection that the chart shows.
    return go.Figure(drawn, _validate=False)


def chart(
    traces: Sequence[Trace], x_title: str, y_title: str, height: int = 400, **layout: Any
) -> go.Figure:
    return figure(plot(traces, x_title, y_title, height, **layout))


def plot(
    traces: Sequence[Trace], x_title: str, y_title: str, height: int = 400, **layout: Any
) -> Plot:
    x_axis = {
        **_GRID,
        "title": {"text": plain(x_title)} if x_title else {},
        **layout.pop("xaxis", {}),
    }
    y_axis = {**_GRID, "title": {"text": plain(y_title), "standoff": 12}, "rangemode": "tozero"}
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
    return {"data": list(traces), "layout": layout}


def labelled_plot(
    traces: Sequence[Trace],
    labelled: Sequence[Trace],
    y_title: str,
    top: float,
    height: int = 400,
    **layout: Any,
) -> Plot:
    """Yearly lines that carry their names at their right end, in place of a legend."""
    years = [x for trace in traces for x in trace["x"] if x is not None]
    names = _fitted([html.unescape(trace["name"]) for trace in labelled], height - _MARGINS)
    rooms = [top * _room(name) / (height - _MARGINS) for name in names]
    right = 10 + _LETTER_WIDTH * max((len(line) for name in names for line in name), default=0)
    wanted = [min(trace["y"][-1], top) for trace in labelled]
    colours = [trace["line"]["color"] for trace in labelled]
    labels = {
        "type": "scatter", "mode": "text", "x": [max(years)] * len(names),
        "y": _apart(wanted, rooms, top),
        "text": ["<br>".join(f"\u2002{plain(line)}" for line in name) for name in names],
        "textposition": "middle right", "cliponaxis": False, "hoverinfo": "skip",
        "textfont": {"color": [_INK.get(x, x) for x in colours], "weight": "bold",
                     "family": _NARROW_FONT},
        "meta": "decoration",
    }  # fmt: skip
    return plot(
        [*traces, labels], "", y_title, height, showlegend=False, hovermode="x unified",
        margin={"l": 10, "r": right, "t": 25, "b": 10},
        xaxis={**year_axis(years), "range": [min(years) - 0.3, max(years) + 0.2],
               "showgrid": False, "tickangle": 0},
        yaxis={"range": [0, top], **layout.pop("yaxis", {})}, **layout,
    )  # fmt: skip


def _fitted(names: Sequence[str], pixels: int) -> list[list[str]]:
    """Each name's lines, as narrow as the height allows. Only a crowd of long names is cut."""
    for letters in _LABEL_WIDTHS:
        found = [textwrap.wrap(name, letters, break_long_words=len(name) > 40) for name in names]
        if sum(map(_room, found)) <= pixels:
            return found
    return [textwrap.wrap(name, letters, max_lines=2, placeholder="…") for name in names]


def _room(lines: Sequence[str]) -> float:
    return (len(lines) + 0.3) * _LINE_HEIGHT


def _apart(wanted: Sequence[float], rooms: Sequence[float], top: float) -> list[float]:
    """Heights near those `wanted` that leave each label its room, inside the chart."""
    order, found, edge = np.argsort(wanted, kind="stable"), list(wanted), 0.0
    for index in order:
        found[index] = max(found[index], edge + rooms[index] / 2)
        edge = found[index] + rooms[index] / 2
    edge = top
    for index in order[::-1]:
        found[index] = min(found[index], edge - rooms[index] / 2)
        edge = found[index] - rooms[index] / 2
    return found


def ranked_chart(
    panels: Mapping[str, tuple[pd.DataFrame, Trace]], colours: Sequence[str], height: int = 0
) -> go.Figure:
    """A row for each option, and two panels of summaries: by title, with their axis's settings."""
    traces, axes = [], {}
    for suffix, domain, (title, (summary, axis)) in zip(
        ("", "2"), ([0, 0.52], [0.6, 1]), panels.items(), strict=True
    ):
        dots = points(summary["median"], range(len(summary)), title)
        dots["marker"] |= {"size": 13, "color": list(colours)}
        bars = whiskers(summary, GREY) | {"thickness": 2}
        traces.append(dots | {"xaxis": f"x{suffix}", "error_x": bars, "hoverinfo": "x"})
        axes[f"xaxis{suffix}"] = {
            **_GRID, "domain": domain, "anchor": "y", "title": {"text": wrapped(title, 26)},
            "rangemode": "tozero", "zeroline": True, "zerolinecolor": GREY, "nticks": 5,
            "separatethousands": True, "hoverformat": ",.3r", "tickangle": 0, **axis,
        }  # fmt: skip
    names = [wrapped(name, 28) for name in summary.index]
    rows = {"tickvals": [*range(len(names))], "ticktext": names, "range": [len(names) - 0.5, -0.5]}
    return chart(
        traces, "", "", height or 120 + 42 * len(names), showlegend=False,
        yaxis={**rows, "zeroline": False}, **axes,
    )  # fmt: skip


def wrapped(text: str, letters: int) -> str:
    return "<br>".join(map(plain, textwrap.wrap(text, letters, max_lines=3, placeholder="…")))


def year_axis(years: ArrayLike) -> dict[str, Any]:
    span = np.ptp(years) if np.size(years) else 0
    return {"tickformat": "d", **({"dtick": 1} if span < 8 else {})}


def percent_axis(**more: Any) -> dict[str, Any]:
    return {"tickformat": ",.0%", **more}


def resized(original: go.Figure, height: int) -> go.Figure:
    """A long stamp adds to this height, whether it comes before or after."""
    drawn = original.to_plotly_json()
    height += stamp_height(drawn["layout"].get("meta") or "")
    return figure(drawn | {"layout": drawn["layout"] | {"height": height}})


def enlarged(original: go.Figure, height: int) -> go.Figure:
    """With type that the back of a room can read."""
    drawn, font = resized(original, height).to_plotly_json(), {"size": 16}
    layout = drawn["layout"] | {"font": font}
    layout["legend"] |= {"font": {"size": 15}}
    layout["margin"] |= {"r": 1.4 * layout["margin"]["r"]}
    for axis in (layout[name] for name in layout if name[1:5] == "axis"):
        axis |= {"tickfont": font, "title": axis["title"] | {"font": font}}
    return figure({"data": drawn["data"], "layout": layout})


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
    opacity: float = 0.25,
    edges: tuple[str, str] = ("q025", "q975"),
) -> Trace:
    """The area between two quantiles, broken wherever a row is missing."""
    x: list[float] = []
    y: list[float] = []
    at, low, high = summary.index.to_numpy(), *(summary[edge].to_numpy(float) for edge in edges)
    for run in np.ma.clump_unmasked(np.ma.masked_invalid(low)):
        x += [*at[run], *at[run][::-1], np.nan]
        y += [*low[run], *high[run][::-1], np.nan]
    return {
        **line(x, y, name, colour), "fill": "toself", "fillcolor": _faded(colour, opacity),
        "line": {"width": 0.8, "color": _faded(colour, 0.6)}, "hoverinfo": "skip",
    }  # fmt: skip


def _faded(colour: str, opacity: float) -> str:
    red, green, blue = (int(colour[start : start + 2], 16) for start in (1, 3, 5))
    return f"rgba({red},{green},{blue},{opacity})"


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


def stamp_height(stamp: str) -> int:
    """What it adds to a chart. Its first line takes the place of the margin."""
    return _LINE_HEIGHT * len(textwrap.wrap(stamp, _LETTERS_IN_A_STAMP)[1:])


def stamped(original: go.Figure, stamp: str) -> go.Figure:
    """The stamp is part of the chart, so that it stays on a downloaded image.

    It is the chart's title, the one text for which Plotly keeps a strip clear above the legend.
    """
    if not stamp:
        return original
    drawn, lines = original.to_plotly_json(), textwrap.wrap(stamp, _LETTERS_IN_A_STAMP)
    # Plotly lifts a title of several lines by its whole height.
    raised = _LINE_HEIGHT * len(lines) if len(lines) > 1 else 0
    title = {
        "text": "<br>".join(map(plain, lines)), "automargin": True,
        "font": {"color": VERMILION, "size": 12, "family": _NARROW_FONT},
        "xref": "container", "x": 0, "xanchor": "left", "yref": "container", "y": 1,
        "yanchor": "top", "pad": {"t": 4 + raised, "b": 2 - raised, "l": 2},
    }  # fmt: skip
    layout = drawn["layout"] | {"title": title, "meta": stamp}
    layout["height"] += stamp_height(stamp)
    layout["margin"] = layout["margin"] | {"t": max(layout["margin"]["t"] - _LINE_HEIGHT, 0)}
    return figure({"data": drawn["data"], "layout": layout})
