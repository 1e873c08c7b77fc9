"""Charts of a fit's checks."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.common.summaries import Floats
from salmon_core.language import _


def residual_figure(residuals: pd.DataFrame) -> go.Figure:
    dots = theme.points(residuals.index, residuals["median"], _("Median and 95% interval"))
    dots |= {"error_y": theme.whiskers(residuals), **theme.hover(residuals)}
    axes = {
        "xaxis": theme.year_axis(residuals.index),
        "yaxis": {"rangemode": "normal", "zeroline": True},
    }
    return theme.chart([dots], _("Spawning year"), _("Residual (standard deviations)"), 300, **axes)


def prior_figure(title: str, prior: Floats, posterior: Floats) -> go.Figure:
    ends = np.concatenate([np.quantile(draws, [0.005, 0.995]) for draws in (prior, posterior)])
    edges = np.geomspace(ends.min(), ends.max(), 50)
    traces = [
        theme.line(
            np.sqrt(edges[1:] * edges[:-1]),
            np.histogram(draws, edges)[0] / len(draws),
            name,
            *style,
        )
        for draws, name, style in (
            (prior, _("Prior"), (theme.ORANGE, "dash")),
            (posterior, _("Posterior"), (theme.BLUE,)),
        )
    ]
    return theme.chart(
        traces,
        title,
        _("Probability (%)"),
        260,
        xaxis=theme.log_axis(ends),
        yaxis=theme.percent_axis(),
    )
