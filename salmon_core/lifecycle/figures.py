"""Charts of projections."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from salmon_core.abundance.figures import series_figure
from salmon_core.common import theme
from salmon_core.language import _, percent, whole
from salmon_core.lifecycle.hindcast import Hindcast
from salmon_core.lifecycle.levers import Lever
from salmon_core.lifecycle.protocol import Past
from salmon_core.lifecycle.trajectories import Returns, Trajectories


def fan_figure(
    scenario: Trajectories, today: Trajectories, below: float, height: int = 400
) -> go.Figure:
    chosen, usual, years = scenario.summary, today.summary, scenario.years
    reference = _("Today's management")
    edges: list[theme.Trace] = [
        theme.line(years, usual[edge], _("Today's management (95%)"), theme.ORANGE, "dot")
        | {"showlegend": edge == "q025", "hoverinfo": "skip"}
        for edge in ("q025", "q975")
    ]
    for edge in edges:
        edge["line"]["width"] = 1.2
    threshold = _("{count} adults", count=whole(below))
    floor = theme.line(years[[0, -1]], [below] * 2, threshold, theme.GREY, "longdash")
    floor["line"]["width"] = 1.2
    traces = [
        theme.band(chosen, _("95% of futures"), opacity=0.14),
        theme.band(chosen, _("Half of futures"), opacity=0.25, edges=("q25", "q75")),
        theme.line(years, chosen["median"], _("This scenario")) | theme.hover(chosen),
        theme.line(years, usual["median"], reference, theme.ORANGE, "dash") | theme.hover(usual),
        *edges,
        floor | {"hoverinfo": "skip"},
    ]
    return theme.chart(
        traces,
        _("Year"),
        _("Returning adults (fish)"),
        height,
        xaxis=theme.year_axis(years),
        hovermode="x unified",
    )


def risk_by_year_figure(scenario: Returns, today: Returns, below: float) -> go.Figure:
    return compared_risk_figure(
        {_("This scenario"): scenario, _("Today's management"): today}, below
    )


def compared_risk_figure(futures: Mapping[str, Returns], below: float) -> go.Figure:
    traces = [
        theme.line(future.years, future.risk(below), name, colour, dash)
        for (name, future), colour, dash in zip(
            futures.items(), theme.COLOURS, theme.DASHES, strict=False
        )
    ]
    return theme.chart(
        traces,
        _("Year"),
        _("Risk of fewer than {count} adults (%)", count=whole(below)),
        320,
        xaxis=theme.year_axis(traces[0]["x"]),
        yaxis=theme.percent_axis(range=[0, 1.02]),
        hovermode="x unified",
    )


def compared_returns_figure(futures: Mapping[str, Returns]) -> go.Figure:
    """Six 95% bands would hide each other, so these hold half of the futures."""
    traces: list[theme.Trace] = []
    for (name, future), colour, dash in zip(
        futures.items(), theme.COLOURS, theme.DASHES, strict=False
    ):
        summary = future.summary
        band = theme.band(summary, f"{name} · {_('Half of futures')}", colour, 0.1, ("q25", "q75"))
        median = theme.line(future.years, summary["median"], name, colour, dash) | theme.hover(
            summary
        )
        traces += [
            band | {"showlegend": False, "legendgroup": name},
            median | {"legendgroup": name},
        ]
    title = _("Adults (median, half of futures)")
    return theme.chart(
        traces, _("Year"), title, xaxis=theme.year_axis(traces[1]["x"]), hovermode="x unified"
    )


def risk_map_figure(risks: pd.DataFrame, across: Lever, down: Lever, title: str) -> go.Figure:
    """Every cell also carries its figure, so that colour is not needed to read it."""
    cells = {
        "type": "heatmap", "z": risks.to_numpy().tolist(), "zmin": 0, "zmax": 1,
        "x": [across.write(value) for value in risks.columns],
        "y": [down.write(value) for value in risks.index],
        "text": risks.map(percent).to_numpy().tolist(), "texttemplate": "%{text}",
        "hoverinfo": "skip",
        "colorscale": [[0, "#F4F9FC"], [0.5, theme.SKY], [1, "#003B5C"]], "xgap": 2, "ygap": 2,
        "colorbar": {"tickformat": ".0%", "title": {"text": theme.plain(title), "side": "right"}},
    }  # fmt: skip
    axes = {name: {"type": "category", "showgrid": False} for name in ("xaxis", "yaxis")}
    return theme.chart([cells], across.title, down.title, 400, showlegend=False, **axes)


def past_figure(past: Past, observed: pd.Series) -> go.Figure:
    names = {
        "fitted": _("Fitted"),
        "never_stocked": _("Had it never been stocked"),
        "survival": _("Parr-to-adult survival"),
    }
    series = {names[name]: summary for name, summary in past.series.items()}
    if past.subject == "survival":
        return series_figure(series, _("Survival (% of its average)"), shares=True)
    return _against_observed(series, observed)


def hindcast_figure(found: Hindcast) -> go.Figure:
    recent = found.observed.loc[found.table.index[0] - 10 :]
    return _against_observed({_("Forecast"): found.table}, recent, found.table["naive"])


def _against_observed(
    summaries: Mapping[str, pd.DataFrame], observed: pd.Series, naive: pd.Series | None = None
) -> go.Figure:
    """Modelled returns, with the counts or estimates on top."""
    dots = theme.points(observed.index, observed.round(), _("Observed"), theme.VERMILION, "diamond")
    extra = [dots]
    if naive is not None:
        name = _("The same as the last five years")
        extra.append(theme.line(naive.index, naive.round(), name, theme.GREY, "dash"))
    return series_figure(summaries, _("Returning adults (fish)"), extra=extra)
