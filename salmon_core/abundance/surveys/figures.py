"""Charts of a fitted survey."""

from collections.abc import Collection, Mapping

import pandas as pd
import plotly.graph_objects as go

from salmon_core.abundance.figures import series_figure
from salmon_core.common import theme
from salmon_core.language import _, labels, percent
from salmon_core.language.labels import label


def comparison_figure(
    summaries: Mapping[str, pd.DataFrame], catch: pd.Series, unmeasured: Collection[int], stage: str
) -> go.Figure:
    """The first summary is ours."""
    ours = next(iter(summaries.values()))
    weak = ours[ours.index.isin(unmeasured)]
    marks = theme.points(
        weak.index, weak["median"], _("Rests on other years"), theme.VERMILION, "x"
    )
    marks["marker"]["size"] = 13
    caught = theme.points(catch.index, catch, _("Fish caught"), theme.GREY, "triangle-up")
    extra = [trace for trace in (caught, marks) if trace["x"]]
    return series_figure(summaries, label(labels.STAGE_AXES, stage), extra=extra)


def capture_figure(capture: pd.DataFrame, against: str) -> go.Figure:
    """`against` is `year` or `flow`."""
    traces = []
    for style, (group, rows) in enumerate(capture.dropna(subset=against).groupby("group")):
        colour = theme.COLOURS[style]
        dots = theme.points(
            rows[against],
            rows["median"],
            label(labels.GROUPS, str(group)),
            colour,
            theme.SYMBOLS[style],
        )
        traces.append(
            {**dots, "error_y": theme.whiskers(rows, colour), **theme.hover(rows, percent)}
        )
    return theme.chart(
        traces,
        _("Year") if against == "year" else _("Flow (m³/s)"),
        _("Share of the run caught"),
        330,
        xaxis=theme.year_axis(capture["year"]) if against == "year" else {},
        yaxis=theme.percent_axis(),
        showlegend=len(traces) > 1,
    )


def count_check_figure(cells: pd.DataFrame) -> go.Figure:
    dots = theme.points(cells["observed"], cells["median"], _("Median and 95% interval"))
    ends = [0, cells["observed"].max()]
    traces = [
        theme.line(ends, ends, _("Perfect agreement"), theme.GREY, "dash"),
        {**dots, "error_y": theme.whiskers(cells)},
    ]
    return theme.chart(traces, _("Fish counted"), _("Fish that the model would count"), 360)
