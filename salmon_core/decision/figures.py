"""Charts of a decision."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.decision.answer import Decision
from salmon_core.decision.utilities import ANGLER, CONSERVATIONIST, View
from salmon_core.language import _, whole

_MOST_LABELS = 8


def trade_off_figure(decision: Decision) -> go.Figure:
    """Options on a scale form a curve; the others are single points."""
    adults, wild = decision.summary("adults"), decision.summary("wild_share")["median"]
    names = np.array([theme.plain(option.name) for option in decision.options])
    scaled = np.array([option.level is not None for option in decision.options])
    best = np.array([option is decision.winner(decision.ranking) for option in decision.options])
    traces = []
    for chosen, title, style in (
        (scaled, _("Options along the scale"), 0),
        (~scaled, _("Single options"), 1),
    ):
        if chosen.any():
            dots = theme.points(
                wild[chosen],
                adults["median"][chosen],
                title,
                theme.COLOURS[style],
                theme.SYMBOLS[style],
            )
            labelled = (
                np.ones(chosen.sum(), bool)
                if chosen.sum() <= _MOST_LABELS
                else np.isin(range(chosen.sum()), [0, 1, chosen.sum() - 1])
            )
            dots |= {
                "mode": "markers+text" if style else "lines+markers+text",
                "textposition": "top left" if style else "bottom left",
                "cliponaxis": False,
            }
            traces.append(
                dots
                | {
                    "text": np.where(labelled, names[chosen], "").tolist(),
                    "hovertext": names[chosen].tolist(),
                    "hoverinfo": "text+x+y",
                }
            )
    star = theme.points(
        wild[best], adults["median"][best], _("Best compromise"), theme.VERMILION, "star"
    )
    star["marker"]["size"] = 18
    limit = (
        []
        if decision.question.moving
        else [
            theme.line(
                [0, 1],
                [decision.limit] * 2,
                _("Limit: {count} adults", count=whole(decision.limit)),
                theme.GREY,
                "dash",
            )
        ]
    )
    return theme.chart(
        [*traces, *[star] * bool(best.any()), *limit], _("Adults born in the river (%, median)"),
        _("Returning adults (mean of the years judged)"),
        xaxis=theme.percent_axis(range=[0, 1.03]),
    )  # fmt: skip


def satisfaction_figure(decision: Decision, views: Mapping[str, View]) -> go.Figure:
    names = [theme.plain(option.name) for option in decision.options]
    ranking = decision.ranking
    lowest, highest = (100 * ranking.satisfaction(view) for view in (CONSERVATIONIST, ANGLER))
    band = {
        "type": "bar", "x": names, "base": lowest.tolist(), "y": (highest - lowest).tolist(),
        "hoverinfo": "skip",
        "name": _("From the most demanding to the most easily satisfied"),
        "marker": {"color": "rgba(128,128,128,0.3)"},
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
