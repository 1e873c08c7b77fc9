"""Charts of a forecast and of its record."""

import pandas as pd
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.common.summaries import QUANTILES
from salmon_core.forecast.answer import Forecast
from salmon_core.language import _, labels
from salmon_core.language.labels import label

_YEARS_SHOWN = 15


def run_figure(found: Forecast) -> go.Figure:
    return theme.figure(run_plot(found))


def run_plot(found: Forecast) -> theme.Plot:
    """The observed years, drawn on into the forecast."""
    observed, ahead = found.observed.loc[found.year - _YEARS_SHOWN :], found.run.summary
    start = pd.DataFrame(observed.iloc[-1], observed.index[-1:], list(QUANTILES))
    fan = pd.concat([start, ahead[list(QUANTILES)]])
    named = [theme.line(fan.index, fan["median"], _("Forecast")) | theme.hover(fan)]
    top, marks = max(observed.max(), ahead["q75"].max(), 0.8 * ahead["q975"].iloc[0]), []
    if needed := found.run_needed:
        ends = [observed.index[0], fan.index[-1]]
        named.append(theme.level_line(ends, needed, _("Run that meets the limit")))
        top = max(top, needed)
    if found.seasons:
        name = _("Run to plan on")
        mark = theme.points([found.year], [found.run_to_plan_on], name, theme.ORANGE, "diamond")
        mark["marker"] |= {"size": 14, "line": {"color": "black", "width": 1}}
        mark["cliponaxis"] = False
        marks = [mark | {"mode": "markers+text", "text": [name], "textposition": "bottom center"}]
    traces = [
        theme.band(fan, _("95% interval"), opacity=0.2),
        theme.band(fan, _("Half of futures"), opacity=0.3, edges=("q25", "q75")),
        theme.observed_line(observed, _("Observed")),
    ]
    title = label(labels.STAGE_AXES, "adults")
    return theme.labelled_plot([*traces, *named, *marks], named, title, 1.08 * top, 340)


def record_figure(found: Forecast) -> go.Figure:
    table = found.record.table
    forecast = theme.points(table.index, table["median"], _("Forecast, with its 95% interval"))
    traces = [
        forecast | theme.hover(table) | {"error_y": theme.whiskers(table)},
        theme.points(
            table.index, table["observed"].round(), _("Observed"), theme.VERMILION, "diamond"
        ),
        theme.line(
            table.index,
            table["naive"].round(),
            _("The same as the last five years"),
            theme.GREY,
            "dash",
        ),
    ]
    title = label(labels.STAGE_AXES, "adults")
    return theme.chart(
        traces, _("Year"), title, 340, xaxis=theme.year_axis(table.index), hovermode="x unified"
    )
