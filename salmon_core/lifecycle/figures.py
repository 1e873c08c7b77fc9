"""Charts of projections."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.common.summaries import Floats, Integers
from salmon_core.language import _, percent, whole
from salmon_core.lifecycle.answer import Projection
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.trajectories import Returns, Threshold
from salmon_core.lifecycle.weighing.wording import action_name
from salmon_core.lifecycle.wording import risk_title

_STYLES = list(zip(theme.COLOURS, theme.DASHES, strict=True))
_YEARS_OBSERVED, _HEADROOM = 12, 1.08


def fan_figure(projection: Projection, wide: bool = False, height: int = 350) -> go.Figure:
    return theme.figure(fan_plot(projection, wide, height=height))


def fan_plot(
    projection: Projection, wide: bool = False, scenario: Scenario | None = None, height: int = 350
) -> theme.Plot:
    """The observed years, then the scenario beside today's management.

    Whatever the `scenario`, it has the same traces, so that a browser can move between two.
    """
    chosen = projection.glance(projection.scenario if scenario is None else scenario)
    today, basis = projection.glance(projection.usual), projection.basis
    ours, usual, years = chosen.summary, today.summary, chosen.summary.index
    observed = basis.observed.loc[min(years[0], basis.observed.index[-1]) - _YEARS_OBSERVED :]
    past = theme.observed_line(observed, _("Observed"))
    if not basis.is_observed_yearly:
        past |= {"name": _("Published mean"), "mode": "lines"}
    limit = projection.threshold.limit
    span = np.arange(observed.index[0], years[-1] + 1)
    levels = chosen.needed * (limit.multiples(span) if limit else np.ones(len(span)))
    lines = [
        theme.line(years, usual["median"], _("Today's management"), theme.ORANGE, "dash")
        | theme.hover(usual),
        theme.line(years, ours["median"], _("This scenario")) | theme.hover(ours),
        _limit_line(span, levels, projection.threshold),
    ]
    bands = [theme.band(ours, _("95% of futures"), opacity=0.2)] * wide
    bands.append(theme.band(ours, _("Half of futures"), opacity=0.3, edges=("q25", "q75")))
    edge = "q975" if wide else "q75"
    # Some room above today's, so that small moves of a lever leave the axis still.
    top = max(ours[edge].max(), 1.05 * usual[edge].max(), observed.max(), *levels)
    caption = {
        "x": int(observed.idxmax()), "y": float(observed.max()), "text": past["name"],
        "yshift": 12, "xanchor": "left", "showarrow": False,
    }  # fmt: skip
    return theme.labelled_plot(
        [*bands, past, *lines], lines, _("Returning adults (fish)"), _HEADROOM * top, height,
        annotations=[caption],
    )  # fmt: skip


def _limit_line(years: Integers, levels: Floats, threshold: Threshold) -> theme.Trace:
    """Level between the years in which the limit changes."""
    changes = np.flatnonzero(np.diff(levels))
    corners = np.unique([0, *changes, *(changes + 1), len(years) - 1])
    line = theme.level_line(years[[0, -1]], levels[0], threshold_name(threshold))
    return line | {"x": years[corners].tolist(), "y": levels[corners].tolist()}


def threshold_name(threshold: Threshold) -> str:
    if threshold.is_limit:
        return _("Run that meets the limit")
    return _("{count:# adult|# adults}", count=whole(threshold.adults))


def risk_by_year_figure(projection: Projection) -> go.Figure:
    futures = {_("This scenario"): projection.chosen, _("Today's management"): projection.today}
    return compared_risk_figure(futures, projection.threshold)


def compared_risk_figure(futures: Mapping[str, Returns], threshold: Threshold) -> go.Figure:
    lines = [
        theme.line(future.years, threshold.risk(future), name, *style)
        for (name, future), style in zip(futures.items(), _STYLES, strict=False)
    ]
    return theme.figure(
        theme.labelled_plot(
            lines, lines, risk_title(threshold), 1.02, 360, yaxis=theme.percent_axis()
        )
    )


def compared_returns_figure(futures: Mapping[str, Returns], threshold: Threshold) -> go.Figure:
    """Medians alone: six bands would hide each other."""
    lines = [
        theme.line(x.years, x.summary["median"], name, *style) | theme.hover(x.summary)
        for (name, x), style in zip(futures.items(), _STYLES, strict=False)
    ]
    if all(threshold.needed(x) == threshold.adults for x in futures.values()):
        years = [year for x in futures.values() for year in x.years]
        span = np.arange(min(years), max(years) + 1)
        levels = threshold.needed_by_year(next(iter(futures.values())), span)
        level = _limit_line(span, levels, threshold)
        level["line"]["color"] = theme.GREY
        lines.append(level)
    top = _HEADROOM * max(max(line["y"]) for line in lines)
    return theme.figure(theme.labelled_plot(lines, lines, _("Returning adults (median)"), top))


def helping_figure(actions: Mapping[str, Projection], height: int = 0) -> go.Figure:
    differences = {action_name(name, action): action.difference for name, action in actions.items()}
    adults = {name: {**x.paired, "median": x.adults} for name, x in differences.items()}
    risks = {name: {**x.paired_risk, "median": x.risk_removed} for name, x in differences.items()}
    panels: dict[str, tuple[pd.DataFrame, theme.Trace]] = {
        _("Adults gained a year"): (pd.DataFrame(adults).T, {}),
        _("Risk removed"): (pd.DataFrame(risks).T, theme.percent_axis(hoverformat=".0%")),
    }
    colours = [theme.BLUE if x.adults >= 0 else theme.VERMILION for x in differences.values()]
    return theme.ranked_chart(panels, colours, height)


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
