"""Many rivers in one picture. Status is told by shape as well as by colour."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.language import _, percent
from salmon_core.status.rounds.coast import coastline
from salmon_core.status.rounds.entries import Entry, Grading
from salmon_core.status.rounds.wording import labelled_name
from salmon_core.status.settings import DEFAULT_SCHEME, SCHEMES
from salmon_core.status.wording import VERDICTS, grade_name

__all__ = ["coastline", "grid_figure", "map_figure", "mark_of", "placed", "sparkline"]


class Mark(NamedTuple):
    name: str
    order: float  # from 0, the best, to 1; 2 for no grade
    colour: str
    symbol: str
    sign: str  # the symbol as a character


_BEST_TO_WORST = (
    (theme.BLUE, "triangle-up", "▲"),
    (theme.GREEN, "circle", "●"),
    (theme.ORANGE, "diamond", "◆"),
    (theme.PURPLE, "square", "■"),
    (theme.VERMILION, "triangle-down", "▼"),
)
_MOST_NAMED = 20
_WIDTH, _HEIGHT = 90, 30  # of a sparkline


def mark_of(entry: Entry) -> Mark:
    scheme = entry.grading.scheme
    if (rank := scheme.rank(entry.grade_name)) is None:
        return Mark(grade_name(None), 2, theme.GREY, "circle-open", "○")
    return _mark(grade_name(entry.grade_name), rank / (len(scheme.grades) - 1))


def grid_figure(rows: Sequence[Grading]) -> go.Figure:
    """A line for each river, and a mark for each surveyed year on its own."""
    marks = {x: _mark(_(VERDICTS[x])[2:], at / 2) for at, x in enumerate([*VERDICTS][:3])}
    names = {theme.plain(labelled_name(row)): row for row in rows if row.year}
    cells = [
        (
            marks[SCHEMES[DEFAULT_SCHEME].verdict(x.chance)],
            x.year,
            name,
            f"{name}, {x.year}: {percent(x.median)}",
        )
        for name, row in names.items()
        for x in row.years
    ]
    return theme.chart(
        _marks(cells, 11),
        "",
        "",
        130 + 24 * len(names),
        xaxis=theme.year_axis([cell[1] for cell in cells]),
        yaxis={
            "type": "category",
            "categoryarray": list(names),
            "range": [len(names) - 0.4, -0.6],
            "dtick": 1,
        },
    )


def placed(entries: Sequence[Entry]) -> list[Entry]:
    return [x for x in entries if None not in (x.grading.latitude, x.grading.longitude)]


def map_figure(rows: Sequence[Entry]) -> go.Figure:
    """Of rivers that are `placed`."""
    east, north = np.array([(x.grading.longitude, x.grading.latitude) for x in rows], float).T
    stretch = 1 / np.cos(np.radians(min(abs(north.mean()), 75)))
    half = max(np.ptp(north) * 0.55, np.ptp(east) / stretch * 0.3, 2)
    middle = (east.min() + east.max()) / 2, (north.min() + north.max()) / 2
    wide = 2.6 * half * stretch  # beyond the edges of the widest screen
    shore = coastline(
        (middle[0] - wide, middle[0] + wide, middle[1] - 2 * half, middle[1] + 2 * half)
    )
    coast = theme.line(shore[:, 0], shore[:, 1], "", theme.GREY)
    coast |= {"line": {"color": theme.GREY, "width": 0.7}, "hoverinfo": "skip", "showlegend": False}
    cells = [
        (mark_of(x), x.grading.longitude, x.grading.latitude, theme.plain(labelled_name(x.grading)))
        for x in rows
    ]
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


def sparkline(row: Grading) -> str:
    """An SVG of the attainment year by year, over a dashed line at the limit."""
    years, medians = np.array([(x.year, x.median) for x in row.years]).T
    x = 3 + (_WIDTH - 6) * (years - years[0]) / max(np.ptp(years), 1)
    scale = (_HEIGHT - 6) / max(medians.max(), 1.1)
    y, limit = _HEIGHT - 3 - scale * medians, _HEIGHT - 3 - scale
    follows = np.diff(years, prepend=0) == 1
    path = "".join(
        f"{'L' if joined else 'M'}{a:.1f} {b:.1f}h0"
        for joined, a, b in zip(follows.tolist(), x.tolist(), y.tolist(), strict=True)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" fill="none">'
        f'<path d="M0 {limit:.1f}H{_WIDTH}" stroke="{theme.VERMILION}" stroke-dasharray="3 3"/>'
        f'<path d="{path}" stroke="{theme.SKY}" stroke-width="2" stroke-linecap="round"/>'
        f'<circle cx="{x[-1]:.1f}" cy="{y[-1]:.1f}" r="2.5" fill="{theme.BLUE}"/></svg>'
    )


def _mark(name: str, order: float) -> Mark:
    return Mark(name, order, *_BEST_TO_WORST[round(order * (len(_BEST_TO_WORST) - 1))])


def _marks(cells: Sequence[tuple[Mark, object, object, str]], size: int) -> list[theme.Trace]:
    """From (mark, x, y, hover text). The worst are drawn last, on top."""
    traces = []
    for mark in sorted({cell[0] for cell in cells}, key=lambda x: (x.order <= 1, x.order, x.name)):
        x, y, texts = zip(*(cell[1:] for cell in cells if cell[0] == mark), strict=True)
        trace = theme.points(x, y, theme.plain(mark.name), mark.colour, mark.symbol)
        trace["marker"]["size"] = size
        traces.append(trace | {"hovertext": texts, "hovertemplate": "%{hovertext}"})
    return traces
