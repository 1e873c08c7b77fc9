"""Charts of a river against its limit."""

import plotly.graph_objects as go

from salmon_core.abundance.figures import series_traces
from salmon_core.common import theme
from salmon_core.language import _
from salmon_core.status.answer import RiverStatus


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
