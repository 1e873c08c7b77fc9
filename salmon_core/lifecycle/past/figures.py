"""Charts of a life cycle's past."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from salmon_core.abundance.figures import series_figure
from salmon_core.common import theme
from salmon_core.language import _
from salmon_core.lifecycle.answer import Basis
from salmon_core.lifecycle.past.hindcast import Hindcast
from salmon_core.lifecycle.protocol import Past
from salmon_core.lifecycle.summers import SummerEffect


def published_curve_figure(basis: Basis) -> go.Figure:
    """From spawners to juveniles, with the limit and the recent runs across it."""
    marks = {_("Published mean"): (float(basis.observed.mean()), theme.PURPLE, "dot")}
    if needed := basis.returns_needed:
        marks[_("Conservation limit")] = needed, theme.GREEN, "solid"
    curve = basis.model.recruitment().curve(np.linspace(0, 6 * basis.observed.mean(), 60))
    top = float(curve["q975"].max())
    traces = [
        theme.band(curve, _("The curve (95%)")),
        theme.line(curve.index, curve["median"], _("Median curve")) | theme.hover(curve),
        *(theme.line([x, x], [0, top], name, *style) for name, (x, *style) in marks.items()),
    ]
    return theme.chart(traces, _("Spawners (fish)"), _("0+ parr in autumn (fish)"))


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
    forecasts = {_("Fitted to {year}", year=cut): found.table.loc[cut] for cut in found.fits}
    return _against_observed(forecasts, found.observed.loc[min(found.fits) - 5 :])


def summers_figure(effect: SummerEffect) -> go.Figure:
    table = effect.table
    dots = theme.points(table["summer"], table["juveniles"], _("Year"))
    dots |= {"mode": "markers+text", "text": [*map(str, table.index)], "textposition": "top center"}
    across = _("Summer temperature (°C)") if effect.measure == "temperature" else _("Summer flow")
    up = _("Juveniles, against those expected")
    return theme.chart([dots], across, up, 320, showlegend=False, yaxis=theme.percent_axis())


def _against_observed(summaries: Mapping[str, pd.DataFrame], observed: pd.Series) -> go.Figure:
    """Modelled returns, with the counts or estimates on top."""
    dots = theme.points(observed.index, observed.round(), _("Observed"), theme.VERMILION, "diamond")
    return series_figure(summaries, _("Returning adults (fish)"), extra=[dots])
