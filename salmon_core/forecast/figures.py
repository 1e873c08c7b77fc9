"""Charts of a forecast and of its record."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.common.summaries import QUANTILES
from salmon_core.forecast.answer import Forecast
from salmon_core.language import _, labels
from salmon_core.language.labels import label

_YEARS_SHOWN = 15


def run_figure(found: Forecast, height: int = 380) -> go.Figure:
    """The observed years, drawn on into the forecast."""
    observed, ahead = found.observed.loc[found.year - _YEARS_SHOWN :], found.yearly
    start = pd.DataFrame(observed.iloc[-1], observed.index[-1:], list(QUANTILES))
    fan = pd.concat([start, ahead[list(QUANTILES)]])
    traces = [
        theme.band(fan, _("95% interval"), opacity=0.12),
        theme.band(fan, _("Half of futures"), opacity=0.28, edges=("q25", "q75")),
        theme.observed_line(observed, _("Observed")),
        theme.line(fan.index, fan["median"], _("Forecast")) | theme.hover(fan),
    ]
    top = max(observed.max(), ahead["q975"].iloc[0], ahead["q75"].max())
    if found.limit and (needed := found.limit.equivalents.adults):
        traces.append(theme.level_line([observed.index[0], fan.index[-1]], needed, _("Limit")))
        top = max(top, needed)
    return theme.chart(
        traces,
        _("Year"),
        label(labels.STAGE_AXES, found.stage),
        height,
        xaxis=theme.year_axis([*observed.index, *ahead.index]),
        yaxis={"range": [0, 1.08 * top]},
        hovermode="x unified",
    )


def catch_figure(found: Forecast) -> go.Figure:
    """The chance of reaching the limit against the fish killed, and the spare catch."""
    season, wanted = found.seasons[0], 1 - found.question.risk
    killed = np.linspace(0, np.quantile(season.total, 0.8), 41).round()
    chances = [season.under_quota(fish).p_above for fish in killed]
    spare = theme.points(
        [found.spare_catch or 0],
        [min(wanted, chances[0])],
        _("Catch that can be spared"),
        theme.ORANGE,
        "diamond",
    )
    spare["marker"] |= {"size": 16, "line": {"color": "black", "width": 1}}
    return theme.chart(
        [
            theme.line(killed, chances, _("Chance of reaching the limit")),
            theme.level_line(killed[[0, -1]], wanted, _("Chance wanted")),
            spare | {"cliponaxis": False},
        ],
        _("Fish killed in {year}", year=found.year),
        _("Chance of reaching the limit"),
        320,
        yaxis=theme.percent_axis(range=[0, 1.02]),
    )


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
    title = label(labels.STAGE_AXES, found.stage)
    return theme.chart(
        traces, _("Year"), title, 340, xaxis=theme.year_axis(table.index), hovermode="x unified"
    )
