"""Charts of a river against its limit."""

import plotly.graph_objects as go

from salmon_core.abundance.figures import series_traces
from salmon_core.common import theme
from salmon_core.language import _
from salmon_core.language.labels import label
from salmon_core.ledger.wording import ASSUMPTIONS
from salmon_core.status.answer import RiverStatus


def uncertainty_figure(status: RiverStatus) -> go.Figure:
    """Each source's share of the latest year's uncertainty."""
    shares = dict(reversed(status.uncertainty.items()))
    bars: theme.Trace = {
        "type": "bar",
        "orientation": "h",
        "marker": {"color": theme.BLUE},
        "name": "",
    }
    bars |= {"x": [*shares.values()], "y": [label(ASSUMPTIONS, name) for name in shares]}
    title, height = _("Share of the uncertainty"), 100 + 28 * len(shares)
    return theme.chart(
        [bars], title, "", height, xaxis=theme.percent_axis(range=[0, 1]), showlegend=False
    )


def years_figure(status: RiverStatus) -> go.Figure:
    """One river's stock against its limit, year by year."""
    summary, ends = status.years, status.attained.years[[0, -1]]
    limit = theme.level_line(ends, 1, _("Conservation limit"))
    traces = [*series_traces(summary, _("Stock"), shares=True), limit]
    top = 1.08 * max(
        summary["q75"].max(), min(summary["q975"].max(), 2 * summary["median"].max()), 1.2
    )
    axis = theme.percent_axis()
    return theme.figure(
        theme.labelled_plot(traces, traces[1:], _("Share of the limit"), top, yaxis=axis)
    )
