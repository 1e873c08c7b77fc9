"""Many rivers in one picture. Status is told by shape as well as by colour."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.language import _, percent
from salmon_core.status.overview.answer import Row
from salmon_core.status.overview.coast import coastline
from salmon_core.status.overview.wording import row_name
from salmon_core.status.wording import VERDICTS

MARKS = {
    "below": (theme.VERMILION, "triangle-down"),
    "uncertain": (theme.ORANGE, "diamond"),
    "above": (theme.BLUE, "triangle-up"),
    "unknown": (theme.GREY, "circle-open"),
}
_MOST_NAMED = 20
_WIDTH, _HEIGHT = 110, 34  # of a sparkline


def grid_figure(rows: Sequence[Row]) -> go.Figure:
    """A line for each river, and a mark for each surveyed year."""
    names = [theme.plain(row_name(row)) for row in rows if row.year]
    cells = [
        (
            verdict,
            int(year),
            theme.plain(row_name(row)),
            f"{theme.plain(row_name(row))}, {year}: {percent(share)}",
        )
        for row in rows
        for year, verdict, share in zip(row.years, row.yearly_verdicts, row.medians, strict=True)
    ]
    return theme.chart(
        _marks(cells, 11),
        "",
        "",
        130 + 24 * len(names),
        xaxis=theme.year_axis([cell[1] for cell in cells]),
        yaxis={
            "type": "category",
            "categoryarray": names,
            "range": [len(names) - 0.4, -0.6],
            "dtick": 1,
        },
    )


def map_figure(rows: Sequence[Row]) -> go.Figure:
    """For rivers that have both coordinates."""
    east, north = np.array([(row.longitude, row.latitude) for row in rows], float).T
    stretch = 1 / np.cos(np.radians(min(abs(north.mean()), 75)))
    half = max(np.ptp(north) * 0.55, np.ptp(east) / stretch * 0.3, 2)
    middle = (east.min() + east.max()) / 2, (north.min() + north.max()) / 2
    wide = 2.6 * half * stretch  # beyond the edges of the widest screen
    shore = coastline(
        (middle[0] - wide, middle[0] + wide, middle[1] - 2 * half, middle[1] + 2 * half)
    )
    coast = theme.line(shore[:, 0], shore[:, 1], "", theme.GREY)
    coast |= {"line": {"color": theme.GREY, "width": 0.7}, "hoverinfo": "skip", "showlegend": False}
    cells = [(x.verdict, x.longitude, x.latitude, theme.plain(row_name(x))) for x in rows]
    span = max(np.ptp(east) * 0.55, half * stretch)
    marks = _marks(cells, 14 if len(rows) <= _MOST_NAMED else 9)
    if len(rows) <= _MOST_NAMED:
        named = {"mode": "markers+text", "textposition": "middle right", "cliponaxis": False}
        marks = [mark | named | {"text": mark["hovertext"]} for mark in marks]
    return theme.chart(
        [coast, *marks],
        "",
        "",
        560,
        xaxis={"visible": False, "range": [middle[0] - span, middle[0] + span]},
        yaxis={
            "visible": False,
            "range": [middle[1] - half, middle[1] + half],
            "scaleanchor": "x",
            "scaleratio": stretch,
        },
    )


def sparkline(row: Row) -> str:
    """An SVG of the attainment year by year, over a dashed line at the limit."""
    x = 3 + (_WIDTH - 6) * (row.years - row.years[0]) / max(np.ptp(row.years), 1)
    scale = (_HEIGHT - 6) / max(row.medians.max(), 1.1)
    y, limit = _HEIGHT - 3 - scale * row.medians, _HEIGHT - 3 - scale
    follows = np.diff(row.years, prepend=0) == 1
    path = "".join(
        f"{'L' if joined else 'M'}{a:.1f} {b:.1f}h0"
        for joined, a, b in zip(follows, x, y, strict=True)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" fill="none">'
        f'<path d="M0 {limit:.1f}H{_WIDTH}" stroke="{theme.VERMILION}" stroke-dasharray="3 3"/>'
        f'<path d="{path}" stroke="{theme.SKY}" stroke-width="2" stroke-linecap="round"/>'
        f'<circle cx="{x[-1]:.1f}" cy="{y[-1]:.1f}" r="2.5" fill="{theme.BLUE}"/></svg>'
    )


def _marks(cells: Sequence[tuple[str, object, object, str]], size: int) -> list[theme.Trace]:
    """From (verdict, x, y, hover text). The most urgent are drawn last, on top."""
    traces = []
    for verdict, (colour, symbol) in reversed(MARKS.items()):
        if own := [cell[1:] for cell in cells if cell[0] == verdict]:
            x, y, texts = zip(*own, strict=True)
            trace = theme.points(x, y, _(VERDICTS[verdict]).lstrip("▲◆▼ "), colour, symbol)
            trace["marker"]["size"] = size
            traces.append(trace | {"hovertext": texts, "hovertemplate": "%{hovertext}"})
    return traces
