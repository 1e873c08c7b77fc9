"""Charts of the ocean phase."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.common.summaries import Floats
from salmon_core.language import _, percent
from salmon_core.language.labels import STAGE_AXES, label, place_name


def returns_figure(returns: pd.DataFrame) -> go.Figure:
    """Years by regions. A missing year leaves a gap."""
    traces = [
        {
            **theme.points(
                returns.index,
                fish.round(),
                place_name(str(name)),
                theme.COLOURS[style % len(theme.COLOURS)],
                theme.SYMBOLS[style % len(theme.SYMBOLS)],
            ),
            "mode": "lines+markers",
        }
        for style, (name, fish) in enumerate(returns.items())
    ]
    axis = theme.year_axis(returns.index)
    return theme.chart(traces, _("Year"), label(STAGE_AXES, "adults"), xaxis=axis, showlegend=True)


def shares_figure(summary: pd.DataFrame, title: str) -> go.Figure:
    dots = theme.points(
        summary["median"],
        [theme.plain(name) for name in summary.index],
        _("Median and 95% interval"),
    )
    dots |= {
        "error_x": {**theme.whiskers(summary), "thickness": 3},
        **theme.hover(summary, percent),
    }
    return theme.chart(
        [dots],
        title,
        "",
        160 + 32 * len(summary),
        xaxis=theme.percent_axis(range=[0, 1]),
        yaxis={"type": "category", "range": [-0.5, len(summary) + 0.3]},
    )


def correlation_figure(correlations: Floats, names: Sequence[str]) -> go.Figure:
    labels = [*map(theme.plain, names)]
    cells = {
        "type": "heatmap",
        "z": correlations.round(2).tolist(),
        "x": labels,
        "y": labels,
        "zmin": -1,
        "zmax": 1,
        "texttemplate": "%{z}",
        "colorscale": [[0, theme.ORANGE], [0.5, "#F4F4F4"], [1, theme.BLUE]],
        "hoverinfo": "skip",
    }
    return theme.chart(
        [cells],
        "",
        "",
        showlegend=False,
        yaxis={"type": "category", "range": [-0.5, len(names) + 0.1], "showgrid": False},
    )


def chances_figure(chances: pd.Series, without: pd.Series, wanted: float, year: int) -> go.Figure:
    names = [theme.plain(str(name)) for name in chances.index]
    bars = {
        "type": "bar",
        "x": names,
        "y": chances.tolist(),
        "name": _("With this catch"),
        "marker": {"color": theme.BLUE},
    }
    marks = theme.points(names, without, _("With no catch"), theme.ORANGE, "diamond")
    marks["marker"]["size"] = 12
    aim = theme.line([names[0], names[-1]], [wanted] * 2, _("Chance asked for"), theme.GREY, "dash")
    title = _("Chance of meeting the egg limit in {year}", year=year)
    return theme.chart(
        [bars, marks, aim],
        "",
        title,
        430,
        xaxis={"type": "category"},
        yaxis=theme.percent_axis(range=[0, 1.12], dtick=0.25),
    )


def smolt_curves_figure(eggs: Floats, proportional: Floats, crowded: Floats) -> go.Figure:
    traces = [
        theme.line(
            eggs / 1e6, np.round(proportional / 1e3), _("0.7% of eggs"), theme.ORANGE, "dash"
        ),
        theme.line(eggs / 1e6, np.round(crowded / 1e3), _("With density dependence")),
    ]
    return theme.chart(traces, _("Eggs (millions)"), _("Smolts (thousands)"), 330)
