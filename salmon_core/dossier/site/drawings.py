"""The site's chart and map, as coordinates for an SVG. Plotly would outweigh the whole site."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from salmon_core.language import percent
from salmon_core.status.rounds.answer import Entry, Grading
from salmon_core.status.rounds.figures import coastline

_WIDTH, _HEIGHT, _LEFT, _BOTTOM, _TOP = 400, 220, 46, 22, 10
_MAP_SIZE, _MOST_TICKS = 400, 5


def chart(own: Grading) -> dict[str, Any]:
    """Each year's share of the limit, with its 95% interval, cut at the top of the chart."""
    years, _low, median, high, _chance = np.array(own.years).T
    top = 1.05 * max(min(high.max(), 2 * median.max()), 1.2)
    first, span = years[0] - 0.5, np.ptp(years) + 1

    def x(year: float) -> float:
        return round(_LEFT + (_WIDTH - _LEFT - 12) * (year - first) / span, 1)

    def y(share: float) -> float:
        return round(_TOP + (_HEIGHT - _TOP - _BOTTOM) * (1 - min(share / top, 1)), 1)

    every, step = int(_step(span / _MOST_TICKS, 1)), _step(top / _MOST_TICKS, 0.1)
    return {
        "width": _WIDTH,
        "height": _HEIGHT,
        "left": _LEFT,
        "limit": y(1),
        "years": [(x(v), v) for v in range(int(years[0]), int(years[-1]) + 1) if v % every == 0],
        "shares": [(y(v), percent(v)) for v in np.arange(0, top, step).tolist()],
        "points": [
            (x(v.year), y(v.low), y(v.median), y(v.high), v.year in own.window) for v in own.years
        ],
    }


def map_of(entries: Sequence[Entry]) -> dict[str, Any]:
    """Of rivers that have both coordinates."""
    east, north = np.array([(x.grading.longitude, x.grading.latitude) for x in entries], float).T
    narrowing = np.cos(np.radians(min(abs(north.mean()), 75)))
    half = 0.54 * max(np.ptp(north), np.ptp(east) * narrowing, 3)
    west, south = (
        (east.min() + east.max()) / 2 - half / narrowing,
        (north.min() + north.max()) / 2 - half,
    )

    def place(longitudes: ArrayLike, latitudes: ArrayLike) -> list[list[float]]:
        across, up = np.subtract(longitudes, west) * narrowing, np.subtract(latitudes, south)
        return (np.c_[across, 2 * half - up] * _MAP_SIZE / (2 * half)).round(1).tolist()

    shore = place(*coastline((west, west + 2 * half / narrowing, south, south + 2 * half)).T)
    path = (
        f"{'M' if np.isnan(before[0]) else 'L'}{x} {y}"
        for before, (x, y) in zip([[np.nan], *shore], shore, strict=False)
        if not np.isnan(x)
    )
    return {"size": _MAP_SIZE, "coast": "".join(path), "places": place(east, north)}


def _step(wanted: float, least: float) -> float:
    return next(
        x
        for power in range(-1, 12)
        for base in (1, 2, 5)
        if (x := base * 10.0**power) >= max(wanted, least)
    )
