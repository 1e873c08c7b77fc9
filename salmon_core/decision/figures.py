"""Charts of a decision."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.decision.answer import Decision
from salmon_core.decision.utilities import ANGLER, CONSERVATIONIST, View
from salmon_core.language import _


def trade_off_figure(decision: Decision) -> go.Figure:
    """Numbers against wildness, a row for each option of the short list."""
    rows, winner = decision.short_list, decision.winner(decision.ranking)
    adults, wild = (decision.summary(name).iloc[rows] for name in ("adults", "wild_share"))
    years = {"first": decision.outcomes.first_year, "last": decision.outcomes.last_year}
    panels: dict[str, tuple[pd.DataFrame, theme.Trace]] = {
        _("Adults a year, mean of {first}–{last}", **years): (adults, {}),
        _("Born in the river"): (wild, theme.percent_axis(range=[0, 1.05], hoverformat=".0%")),
    }
    colours = [theme.GREEN if decision.options[row] is winner else theme.BLUE for row in rows]
    drawn = theme.ranked_chart(panels, colours).to_plotly_json()
    if not decision.question.moving:
        needed = decision.limit / decision.outcomes.escapement[rows, 0]
        limit = theme.points(needed, range(len(rows)), _("Limit"), theme.VERMILION, "line-ns")
        limit["marker"] |= {"size": 22, "line": {"width": 3, "color": theme.VERMILION}}
        limit |= {"mode": "markers+text", "text": [_("Limit")], "textposition": "top center"}
        drawn["data"].append(limit | {"cliponaxis": False, "hoverinfo": "x"})
    return theme.figure(drawn)


def satisfaction_figure(decision: Decision, views: Mapping[str, View]) -> go.Figure:
    names = [theme.plain(option.name) for option in decision.options]
    ranking = decision.ranking
    lowest, highest = (100 * ranking.satisfaction(view) for view in (CONSERVATIONIST, ANGLER))
    band = {
        "type": "bar", "x": names, "base": lowest.tolist(), "y": (highest - lowest).tolist(),
        "hoverinfo": "skip",
        "name": _("From the most demanding to the most easily satisfied"),
        "marker": {"color": "rgba(128,128,128,0.4)"},
    }  # fmt: skip
    dots = [
        theme.points(
            names,
            pd.Series(100 * ranking.satisfaction(view)).round(1),
            name,
            theme.COLOURS[style],
            theme.SYMBOLS[style],
        )
        for style, (name, view) in enumerate(views.items())
    ]
    return theme.chart(
        [band, *dots],
        "",
        _("Expected satisfaction (out of 100)"),
        430,
        xaxis={"type": "category"},
        hovermode="x unified",
    )
