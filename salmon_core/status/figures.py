"""Charts of rivers against their limits."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from salmon_core.abundance.figures import series_figure
from salmon_core.common import theme
from salmon_core.language import _, percent
from salmon_core.status.answer import RiverStatus


def attainment_figure(statuses: Sequence[RiverStatus]) -> go.Figure:
    """Each river's latest stock as a share of its own limit."""
    latest = {
        theme.plain(f"{status.river.name} ({status.attainment.year})"): status.attainment.summary
        for status in reversed(statuses)
        if status.attainment
    }
    summary = pd.DataFrame.from_dict(latest, orient="index")
    dots = theme.points(summary["median"], list(latest), _("Median and 95% interval"))
    dots |= {
        "error_x": {**theme.whiskers(summary), "thickness": 3},
        **theme.hover(summary, percent),
    }
    dots["marker"]["size"] = 13
    limit = {"type": "line", "x0": 1, "x1": 1, "y0": 0, "y1": 1, "yref": "paper"}
    limit |= {"line": {"color": theme.VERMILION, "dash": "dash"}}
    return theme.chart(
        [dots],
        _("Stock (% of the river's conservation limit)"),
        "",
        130 + 32 * len(latest),
        xaxis=theme.percent_axis(range=[0, 1.05 * max(summary["q975"].max(), 1.2)]),
        yaxis={"type": "category"},
        shapes=[{**limit, "name": _("Conservation limit"), "showlegend": True}],
    )


def years_figure(status: RiverStatus) -> go.Figure:
    """One river's stock against its limit, year by year."""
    years = status.attained.years
    limit = theme.line(years[[0, -1]], [1, 1], _("Conservation limit"), theme.VERMILION, "dash")
    title = _("Stock (% of the river's conservation limit)")
    return series_figure({_("Stock"): status.years}, title, shares=True, extra=[limit])
