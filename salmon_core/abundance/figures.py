"""Charts of yearly series."""

from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from salmon_core.abundance.rates import ReturnRates
from salmon_core.common import theme
from salmon_core.language import _, labels, number, percent
from salmon_core.language.labels import label


def series_traces(
    summary: pd.DataFrame, name: str, style: int = 0, shares: bool = False
) -> list[theme.Trace]:
    """A median line in its 95% band. A year without data leaves a gap."""
    summary = summary.reindex(range(summary.index.min(), summary.index.max() + 1))
    colour = theme.COLOURS[style % len(theme.COLOURS)]
    symbol = theme.SYMBOLS[style % len(theme.SYMBOLS)]
    median = theme.points(summary.index, summary["median"], name, colour, symbol)
    median |= theme.hover(summary, (lambda share: percent(share, 1)) if shares else number)
    present = summary["median"].notna()
    alone = present & ~present.shift(1, fill_value=False) & ~present.shift(-1, fill_value=False)
    median["error_y"] = theme.whiskers(summary.where(alone), colour)  # too narrow for a band
    median["marker"]["size"] = 6
    return [
        {**theme.band(summary, name, colour), "showlegend": False, "legendgroup": name},
        {**median, "mode": "lines+markers", "legendgroup": name},
    ]


def series_figure(
    summaries: Mapping[str, pd.DataFrame],
    y_title: str,
    x_title: str = "",
    shares: bool = False,
    extra: Sequence[theme.Trace] = (),
    height: int = 400,
) -> go.Figure:
    traces = []
    for style, (name, summary) in enumerate(summaries.items()):
        traces += series_traces(summary, name, style, shares) if len(summary) else []
    years = [year for summary in summaries.values() for year in summary.index]
    return theme.chart(
        [*traces, *extra],
        x_title or _("Year"),
        y_title,
        height,
        xaxis=theme.year_axis(years),
        yaxis={"tickformat": ",.3~%"} if shares else {},
        hovermode="x unified",
    )


def return_rate_figure(rates: ReturnRates) -> go.Figure:
    stage, flagged = label(labels.UNITS, rates.stage), rates.impossible
    marks = theme.points(flagged.index, flagged, _("Too high to be real"), theme.VERMILION, "x")
    marks["marker"]["size"] = 13
    return series_figure(
        {label(labels.GROUPS, group): x.summary() for group, x in rates.by_group.items()},
        _("Adults returning (% of {stage})", stage=stage),
        _("Year of the {stage}", stage=stage),
        shares=True,
        extra=[marks] if len(flagged) else [],
    )


def abundance_figure(table: pd.DataFrame, stage: str) -> go.Figure:
    names = labels.GROUPS if table["group"].nunique() > 1 else {"all": labels.STAGES[stage]}
    summaries = {
        label(names, group): table[table["group"] == group].set_index("year")
        for group in labels.GROUPS
        if (table["group"] == group).any()
    }
    guessed = table[~table["surveyed"]]
    marks = theme.points(
        guessed["year"], guessed["median"], _("Not surveyed: a prediction"), theme.VERMILION, "x"
    )
    marks["marker"]["size"] = 13
    extra = [marks] if len(guessed) else []
    return series_figure(summaries, label(labels.STAGE_AXES, stage), extra=extra)
