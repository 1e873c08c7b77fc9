"""A river as a diagram: its zones, its barriers, and the fish that reach each."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.language import _, about
from salmon_core.lifecycle.diagram.reach import Reach

_SMALLEST, _LARGEST = 6, 74  # diameters, in pixels


def river_figure(chosen: Sequence[Reach], today: Sequence[Reach], height: int = 400) -> go.Figure:
    x, y = _positions(chosen)
    most = max(max(zone.reaching for zone in (*chosen, *today)), 1)
    traces, notes = [], []
    for index, zone in enumerate(chosen):
        start = (-0.9, 0.0) if zone.below is None else (x[zone.below], y[zone.below])
        water = theme.line([start[0], x[index]], [start[1], y[index]], zone.name, theme.SKY)
        water["line"]["width"] = 2 + 20 * zone.reaching / most
        traces.append(water | {"showlegend": False, "hoverinfo": "skip", "meta": "decoration"})
        middle = (start[0] + x[index]) / 2, (start[1] + y[index]) / 2
        title = _("Entry") if zone.below is None else zone.barrier
        title = _("{dam}, removed", dam=title) if zone.removed else title
        passing = _("{count:# passes|# pass}", count=about(zone.reaching))
        notes.append(_note(*middle, title, passing, today[index].reaching, above=True))
        notes.append(
            _note(
                x[index],
                y[index],
                zone.name,
                _("{count:# spawns|# spawn}", count=about(zone.spawning)),
                today[index].spawning,
            )
        )
        if zone.barrier and not zone.removed:
            wall = theme.points([middle[0]], [middle[1]], _("Barrier"), theme.VERMILION, "line-ns")
            wall["marker"] |= {"size": 26, "line": {"width": 6, "color": theme.VERMILION}}
            first = not any(other.barrier and not other.removed for other in chosen[:index])
            traces.append(wall | {"showlegend": first, "hoverinfo": "skip", "meta": "decoration"})
    largest = max(max(zone.spawning for zone in (*chosen, *today)), 1)
    for zones, name, colour, symbol in (
        (chosen, _("Spawners in this scenario"), theme.BLUE, "circle"),
        (today, _("Today's management (in brackets)"), theme.ORANGE, "circle-open"),
    ):
        discs = theme.points(x, y, name, colour, symbol)
        sizes = [
            max(_LARGEST * float(np.sqrt(zone.spawning / largest)), _SMALLEST) for zone in zones
        ]
        discs["marker"] |= {"size": sizes, "opacity": 1, "line": {"width": 2.5, "color": colour}}
        traces.append(discs | {"hoverinfo": "skip", "meta": "decoration"})
    axes = {
        "xaxis": {"visible": False, "range": [-0.95, max(x) + 0.45]},
        "yaxis": {"visible": False, "range": [min(y) - 0.75, max(y) + 0.6]},
    }
    legend = {"orientation": "h", "y": 1.02, "yanchor": "bottom", "itemsizing": "constant"}
    return theme.chart(traces, "", "", height, annotations=notes, legend=legend, **axes)


def _positions(zones: Sequence[Reach]) -> tuple[list[float], list[float]]:
    """Upstream is to the right. A zone's last branch is the main stem; others get a new row."""
    x, y, rows = [0.0] * len(zones), [0.0] * len(zones), 0
    for index, zone in enumerate(zones):
        if zone.below is not None:
            is_tributary = any(later.below == zone.below for later in zones[index + 1 :])
            rows += is_tributary
            x[index], y[index] = x[zone.below] + 1, rows if is_tributary else y[zone.below]
    return x, y


def _note(
    x: float, y: float, title: str, text: str, today: float, above: bool = False
) -> theme.Trace:
    return {
        "x": x,
        "y": y,
        "text": f"<b>{theme.plain(title)}</b><br>{text} ({about(today)})",
        "showarrow": False,
        "yanchor": "bottom" if above else "top",
        "yshift": 22 if above else -_LARGEST / 2 - 2,
    }
