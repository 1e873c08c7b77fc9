"""Charts of a decision."""

import math
from collections.abc import Sequence
from statistics import median_low
from textwrap import shorten

import pandas as pd
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.decision.answer import Decision, Row
from salmon_core.decision.study.answer import Study
from salmon_core.decision.wording import risk_title
from salmon_core.language import _, signed
from salmon_core.lifecycle.answer import YEARS

_OUTLIER = 20  # times the middle price
_STUDY_ROWS = 8


def budget_end(decision: Decision) -> float:
    """A round sum over every efficient option's price, unless one dwarfs the others."""
    prices = sorted(x.outlay for x in decision.every if x.outlay) or [1.0]
    alone = [x.price for x in decision.every if x.price and len(x.option.scenario) == 1] or prices
    most = max(x for x in prices if x <= max(_OUTLIER * median_low(map(abs, alone)), prices[0]))
    step = 10 ** math.floor(math.log10(most))
    return float(step * math.ceil(most / step + 1e-9))


def _same_choice(decision: Decision, budget: float | None) -> bool:
    return [x.option for x in decision.within(budget).tied] == [x.option for x in decision.tied]


def choice_figure(decision: Decision) -> go.Figure:
    return theme.figure(choice_plot(decision, decision.question.budget))


def choice_plot(decision: Decision, budget: float | None) -> theme.Plot:
    """Gain against cost; with no prices, against the risk."""
    is_priced, end = decision.is_priced, max(budget_end(decision), decision.question.budget or 0)
    rows = [x for x in decision.every if not is_priced or x.price is not None]

    def across(row: Row) -> float:
        return min(row.price or 0, end) if is_priced else decision.risk(row)

    def marks(
        own: Sequence[Row], name: str, colour: str, symbol: str, size: int = 9
    ) -> theme.Trace:
        trace = theme.points(
            [*map(across, own)], [round(x.gain) for x in own], name, colour, symbol
        )
        trace["marker"]["size"] = size
        texts = [f"{theme.plain(x.option.name)}: {signed(x.gain)}" for x in own]
        return trace | {"hovertext": texts, "hovertemplate": "%{hovertext}<extra></extra>"}

    line = [x for x in decision.efficient if (x.price or 0) <= end] if is_priced else []
    others = [x for x in rows if x not in line and not (is_priced and (x.price or 0) > end)]
    traces = [
        marks(
            [x for x in others if not x.changes_fishing],
            _("Other options"),
            theme.GREY,
            "circle",
            7,
        ),
        marks(
            [x for x in others if x.changes_fishing],
            _("With stricter fishing"),
            theme.GREEN,
            "diamond",
            7,
        ),
        marks(line, _("Most adults for the money, fished as today"), theme.BLUE, "circle")
        | {"mode": "lines+markers"},
        marks([x for x in decision.tied if x in rows], _("Compromise"), theme.ORANGE, "star", 18),
    ]
    if budget != decision.question.budget and not _same_choice(decision, budget):
        traces[-1]["y"] = [None] * len(traces[-1]["y"])  # in a drag, the star is no longer true
    named = line or [x for x in rows if len(x.option.scenario) < 2]
    gains = [0, *(x.gain for x in (*line, *others))]
    low, high = min(gains), max(gains)
    heights = [low - 0.18 * (high - low) - 1, high + 0.18 * (high - low) + 1]
    traces.append(_names(named, [*map(across, named)], heights[1] - heights[0]))
    if is_priced:
        at = end if budget is None else budget
        traces.append(
            theme.line([at, at], heights, _("Budget"), theme.VERMILION, "dash")
            | {"hoverinfo": "skip"}
        )
    currency = decision.question.basis.river.settings.currency
    cost = _("Cost over today's, in {years} years", years=YEARS) + f" ({currency})" * bool(currency)
    return theme.plot(
        [trace for trace in traces if trace["x"]],
        cost if is_priced else risk_title(decision),
        _("Adults gained a year"),
        xaxis={"separatethousands": True} if is_priced else theme.percent_axis(rangemode="tozero"),
        yaxis={"range": heights, "zerolinecolor": theme.GREY},
    )


def _names(rows: Sequence[Row], places: Sequence[float], height: float) -> theme.Trace:
    """Beside their marks, leaving out any that would cover the one before."""
    shown: list[tuple[Row, float]] = []
    for row, place in sorted(zip(rows, places, strict=True), key=lambda pair: pair[0].gain):
        if not shown or row.gain - shown[-1][0].gain > 0.09 * height:
            shown.append((row, place))
    middle = (min(places, default=0) + max(places, default=0)) / 2
    return {
        "type": "scatter", "mode": "text", "x": [place for _row, place in shown],
        "y": [round(row.gain) for row, _place in shown],
        "text": [f"\u2002{theme.plain(shorten(x.option.name, 44, placeholder='…'))}\u2002" for x,
        _place in shown],
        "textposition": ["top left" if place > middle else "bottom right" for _row, place in shown],
        "textfont": {"size": 12}, "cliponaxis": False, "hoverinfo": "skip", "showlegend": False,
        "meta": "decoration",
    }  # fmt: skip


def trade_off_figure(study: Study) -> go.Figure:
    """Numbers against wildness, a row for each of the leading options."""
    rows, winner = study.ranking.order[:_STUDY_ROWS].tolist(), study.winner(study.ranking)
    title = _("Adults a year, mean of {first}–{last}", first=study.years[0], last=study.years[1])
    shares = theme.percent_axis(range=[0, 1.05], hoverformat=".0%")
    panels: dict[str, tuple[pd.DataFrame, theme.Trace]] = {
        title: (study.adults.iloc[rows], {}),
        _("Born in the river"): (study.wild_share.iloc[rows], shares),
    }
    colours = [theme.GREEN if study.options[row] is winner else theme.BLUE for row in rows]
    return theme.ranked_chart(panels, colours)
