"""Charts of stock-recruitment fits and of their risk."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.common.summaries import Floats
from salmon_core.language import _, labels, probability
from salmon_core.language.labels import label
from salmon_core.recruitment.answer import LimitAnswer
from salmon_core.recruitment.limit import Criterion
from salmon_core.recruitment.pairs import Pairs
from salmon_core.recruitment.posterior import Posterior

_POINTS = 70


def stock_title(pairs: Pairs) -> str:
    return _("Stock ({unit})", unit=label(labels.UNITS, pairs.stock_unit))


def stock_grid(pairs: Pairs, *marks: float) -> Floats:
    """Over the observed stocks and on to nearby marks; finest near zero, where curves bend."""
    largest = pairs.stock.max()
    reach = max([largest, *(mark for mark in marks if mark < 10 * largest)])
    return 1.15 * reach * np.linspace(0.02, 1, _POINTS) ** 2


def curve_figure(pairs: Pairs, posterior: Posterior | None) -> go.Figure:
    """The years as points and, once it is fitted, the curve with its bands."""
    traces = []
    top = 1.6 * pairs.recruits.max()
    if posterior is not None:
        curve, year = posterior.bands(stock_grid(pairs))
        traces = [
            theme.band(year, _("One year's recruitment (95%)"), opacity=0.2),
            theme.band(curve, _("The curve (95%)"), opacity=0.3),
            theme.line(curve.index, curve["median"], _("Median curve")) | theme.hover(curve),
        ]
        top = min(max(top, 1.03 * year["q975"].max()), 2 * top)
    years = theme.points(pairs.stock, pairs.recruits, _("Spawning years"), theme.VERMILION)
    years |= {"mode": "markers+text", "text": pairs.years.tolist(), "textposition": "top center"}
    years |= {"textfont": {"size": 10}, "hovertemplate": "%{text}: %{x:,.3r} → %{y:,.3r}"}
    return theme.chart(
        [*traces, years],
        stock_title(pairs),
        _("Recruits ({unit})", unit=label(labels.UNITS, pairs.recruits_unit)),
        460,
        xaxis={"rangemode": "tozero", "separatethousands": True},
        yaxis={"range": [0, top]},
    )


def risk_layout(pairs: Pairs, criterion: Criterion, traces: list[theme.Trace]) -> theme.Plot:
    """Risk curves over the observed stocks, with the accepted risk across them."""
    ends = [0, max(traces[0]["x"])]
    accepted = theme.line(ends, [criterion.risk] * 2, _("Accepted risk"), theme.VERMILION, "dash")
    observed = {
        "type": "rect", "x0": pairs.stock.min(), "x1": pairs.stock.max(), "y0": 0, "y1": 1,
        "fillcolor": "rgba(128,128,128,0.2)", "line": {"width": 0}, "layer": "below",
        "name": _("Observed stocks"), "showlegend": True,
    }  # fmt: skip
    return theme.plot(
        [*traces, {**accepted, "hoverinfo": "skip"}],
        stock_title(pairs),
        _("Risk of low recruitment (%)"),
        xaxis={"range": ends, "separatethousands": True},
        yaxis=theme.percent_axis(range=[0, 1.01]),
        shapes=[observed],
    )


def risk_figure(answer: LimitAnswer) -> go.Figure:
    return theme.figure(risk_plot(answer))


def risk_plot(answer: LimitAnswer) -> theme.Plot:
    pairs, model, criterion, limit = answer.pairs, answer.posterior, answer.criterion, answer.limit
    in_force, (year, latest) = answer.stock_in_force, answer.latest_stock
    located = None if limit.extrapolated else limit.stock
    stock = stock_grid(pairs, in_force or 0, latest)
    curve = theme.line(stock, model.risk(stock, criterion.threshold), _("Risk"))
    traces = [curve | {"hovertemplate": "%{x:,.3r}: %{y:.0%}"}]
    basis = label(labels.LIMIT_BASES, answer.in_force.basis) if answer.in_force else ""
    for value, name, colour, dash in (
        (in_force, _("Conservation limit ({basis})", basis=basis), theme.GREEN, "solid"),
        (latest, _("Stock in {year}", year=year), theme.PURPLE, "dot"),
    ):
        if value is not None:
            traces.append(
                theme.line([value] * 2, [0, 1], name, colour, dash) | {"hovertemplate": "%{x:,.3r}"}
            )
    for value, name, symbol in (
        (located, _("Fitted limit") if answer.is_in_force else _("Candidate limit"), "diamond"),
        (limit.upper_crossing, _("Too crowded beyond"), "triangle-up"),
    ):
        # Drawn even where there is none, so that a browser can move between two such charts.
        at = value if value is not None and value <= stock[-1] else np.nan
        mark = theme.points([at], [criterion.risk], name, theme.ORANGE, symbol)
        mark["marker"] |= {"size": 16, "line": {"color": "black", "width": 1}}
        mark |= {"mode": "markers+text", "text": [f" {name}"], "textposition": "top right"}
        traces.append(mark | {"hovertemplate": "%{x:,.3r}", "showlegend": False})
    return risk_layout(pairs, criterion, traces)


def status_figure(status: pd.DataFrame) -> go.Figure:
    name = _("Chance of reaching the candidate")
    dots = theme.points(status.index, status["p_met"], name)
    dots |= {"hovertext": [probability(value) for value in status["p_met"]]}
    dots |= {"hovertemplate": "%{x}: %{hovertext}<extra></extra>", "cliponaxis": False}
    bars = {"type": "bar", "x": dots["x"], "y": dots["y"], "name": name, "hoverinfo": "skip"}
    return theme.chart(
        [bars | {"marker": {"color": theme.SKY}}, dots],
        _("Spawning year"),
        _("Probability (%)"),
        280,
        xaxis=theme.year_axis(status.index),
        yaxis=theme.percent_axis(range=[0, 1]),
        showlegend=False,
    )
