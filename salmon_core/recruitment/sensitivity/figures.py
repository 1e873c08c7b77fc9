"""Charts of many models together."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.language import _, probability
from salmon_core.recruitment.figures import risk_layout, stock_grid, stock_title
from salmon_core.recruitment.limit import Criterion, Limit, chance_met
from salmon_core.recruitment.pairs import Pairs
from salmon_core.recruitment.sensitivity.answer import Sensitivity

_MOST_CURVES = 60
_ROW_HEIGHT = 22


def overlay_figure(
    pairs: Pairs, found: Sensitivity, criterion: Criterion, names: Mapping[int, str]
) -> go.Figure:
    """`names` is by position among the study's members."""
    stock = stock_grid(pairs, (found.averaged_limit and found.averaged_limit.stock) or 0)
    traces: list[theme.Trace] = []
    for plausible, title, colour, dash in (
        (False, _("Models that predict worse"), theme.GREY, "dot"),
        (True, _("Plausible models"), theme.SKY, "solid"),
    ):
        chosen = [
            i for i, m in enumerate(found.members) if m.converged and m.plausible == plausible
        ]
        for index in chosen[:: len(chosen) // _MOST_CURVES + 1]:
            risk = found.members[index].posterior.thinned(1000).risk(stock, criterion.threshold)
            curve = theme.line(stock.round(9), risk.round(4), title, colour, dash)
            curve |= {"showlegend": index == chosen[0], "legendgroup": title}
            curve["line"]["width"] = 1
            traces.append(curve | {"hovertemplate": f"{theme.plain(names[index])}<extra></extra>"})
    if found.averaged:
        traces.append(
            theme.line(
                stock, found.averaged.risk(stock, criterion.threshold), _("Average of the models")
            )
        )
        traces[-1]["line"]["width"] = 4
    traces = traces or [theme.line(stock, stock * np.nan, "")]
    return theme.figure(risk_layout(pairs, criterion, traces))


def limits_figure(pairs: Pairs, limits: Mapping[str, Limit]) -> go.Figure:
    observed = pairs.stock.min(), pairs.stock.max()
    values = [limit.stock for limit in limits.values() if limit.stock] + list(observed)
    edge, traces = 1.6 * max(values), []
    for name, colour, symbol, chosen in (
        (_("Conservation limit"), theme.BLUE, "circle", lambda x: x.stock and not x.extrapolated),
        (_("Outside the observed stocks"), theme.ORANGE, "diamond-open", lambda x: x.extrapolated),
        (_("No limit at this risk"), theme.VERMILION, "x", lambda x: x.stock is None),
    ):
        rows = {
            theme.plain(model): limit.stock or edge
            for model, limit in limits.items()
            if chosen(limit)
        }
        hover = (
            {"hoverinfo": "skip"}
            if symbol == "x"
            else {"hovertemplate": "%{x:,.3r}<extra></extra>"}
        )
        traces.append(theme.points(list(rows.values()), list(rows), name, colour, symbol) | hover)
    height = 120 + _ROW_HEIGHT * len(limits)
    return theme.chart(
        traces,
        stock_title(pairs),
        "",
        height,
        xaxis=theme.log_axis([*values, edge]),
        yaxis=_model_axis(limits),
    )


def status_grid_figure(pairs: Pairs, limits: Mapping[str, Limit]) -> go.Figure:
    """Years by models. A tick marks each year that probably met the limit."""
    years = pairs.all_stock.years
    chances = [chance_met(pairs, limit.stock or np.inf) for limit in limits.values()]
    title = _("Probability of meeting the limit")
    cells = {
        "type": "heatmap", "x": years.tolist(), "y": [theme.plain(model) for model in limits],
        "z": np.array(chances).tolist(), "zmin": 0, "zmax": 1, "xgap": 1, "ygap": 1,
        "text": [["✓" if p >= 0.5 else "" for p in row] for row in chances],
        "texttemplate": "%{text}",
        "hovertext": [[probability(p) for p in row] for row in chances],
        "hovertemplate": "%{x}: %{hovertext}<extra></extra>",
        "colorscale": [[0, theme.ORANGE], [0.5, "#F4F4F4"], [1, theme.BLUE]],
        "colorbar": {"tickformat": ".0%", "title": {"text": title, "side": "right"}},
    }  # fmt: skip
    height = 160 + _ROW_HEIGHT * len(limits)
    return theme.chart(
        [cells],
        _("Spawning year"),
        "",
        height,
        showlegend=False,
        xaxis=theme.year_axis(years),
        yaxis=_model_axis(limits),
    )


def _model_axis(limits: Mapping[str, Limit]) -> dict[str, object]:
    order = [theme.plain(model) for model in reversed(list(limits))]
    return {"type": "category", "categoryorder": "array", "categoryarray": order, "dtick": 1}
