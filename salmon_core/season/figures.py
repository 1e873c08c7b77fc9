"""This season's count over those of past seasons, and on to its end."""

import numpy as np
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.common.summaries import summarise_rows
from salmon_core.language import N_, _, day_name, number, whole
from salmon_core.rivers.schema.seasons import DAYS
from salmon_core.season.answer import Outlook

_AXES = {"counter": N_("Fish counted"), "catch": N_("Fish caught")}
_FIRST, _LAST, _MOST_TICKS = (
    0.002,
    0.998,
    6,
)  # the shares of a usual season between which it is drawn


def season_figure(found: Outlook) -> go.Figure:
    return theme.figure(season_plot(found))


def season_plot(found: Outlook) -> theme.Plot:
    """Every date of a season gives the same traces, so that a slider can move between them."""
    season, timing = found.count.season, found.timing
    days = np.arange(timing.day_of(_FIRST), min(timing.day_of(_LAST) + 7, DAYS - 1))
    counted, shown = season.fish.cumsum(), np.minimum(days, season.last)
    shown[-1] = season.last
    fan, traces = found.fan(int(days[-1])), []
    top = max(fan["q75"].max() * 1.25, found.total_needed or 0, counted.max(), 1)
    if timing.years:
        past = summarise_rows(timing.fish.cumsum(axis=1).T[days], days)
        traces.append(theme.band(past, _("Past seasons"), theme.GREY, 0.18))
        top = max(top, past["q975"].max())
    dates = [f"{day_name(found.known.date_of(x))}: {whole(counted[x])}" for x in shown.tolist()]
    own = theme.line(shown, counted[shown], str(found.year))
    ahead = theme.line(fan.index, fan["median"], _("Outlook"), dash="dot") | theme.hover(fan, whole)
    traces += [
        theme.band(fan, _("95% interval"), opacity=0.18) | {"showlegend": False},
        theme.band(fan, _("Half of futures"), opacity=0.3, edges=("q25", "q75"))
        | {"showlegend": False},
        own | {"hovertext": dates, "hovertemplate": "%{hovertext}"},
        ahead,
    ]
    ends = [min(int(days[0]), season.last), max(int(days[-1]), season.last)]
    if found.fishery.limit is not None:
        traces.append(theme.level_line(ends, found.total_needed or np.nan, _("Meets the limit")))
    if found.warm_water:
        is_warm = found.known.water[days] > found.question.warm
        name = _("Over {degrees} °C", degrees=number(found.question.warm))
        marks = theme.points(days, np.where(is_warm, 0, np.nan), name, theme.ORANGE, "square")
        traces.append(marks | {"showlegend": bool(is_warm.any()), "cliponaxis": False})
    ticks = [x for x in range(ends[0], ends[1] + 1) if found.known.date_of(x).day == 1]
    ticks = ticks[:: 1 + (len(ticks) - 1) // _MOST_TICKS] if ticks else ends
    names = [day_name(found.known.date_of(int(x)), short=True) for x in ticks]
    return theme.plot(
        traces, "", _(_AXES[found.series]), 340,
        xaxis={"tickvals": ticks, "ticktext": names, "range": ends, "tickangle": 0},
        yaxis={"range": [0, 1.08 * float(top)]},
    )  # fmt: skip
