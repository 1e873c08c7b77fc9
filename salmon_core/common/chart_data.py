"""The numbers that a chart draws, as a table."""

import html
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from salmon_core.language import _


def figure_table(figure: go.Figure) -> pd.DataFrame:
    """One row for each year, or other x, that the series share; else one for each point."""
    drawn = figure.to_plotly_json()
    layout = drawn["layout"]
    traces = [trace for trace in drawn["data"] if trace.get("meta") != "decoration"]
    if _is_yearly(layout):
        traces = [_in_every_year(trace) for trace in traces]
    rows = [row for trace in traces for row in _rows(trace)]
    points = pd.DataFrame(rows, columns=["series", "x", "y", "lower", "upper", "value"])
    points = points.dropna(axis=1, how="all").map(_unescaped)
    names = {"series": _("Series"), "lower": _("Lower"), "upper": _("Upper"), "value": _("Value")}
    names |= {axis: _axis_name(layout, axis) for axis in "xy"}
    table = _wide(points, layout, names)
    table = points.rename(columns=names) if table is None else table
    if label := layout.get("meta"):
        table[_("Source")] = label
    return table


def _is_yearly(layout: Mapping[str, Any]) -> bool:
    return layout["xaxis"].get("tickformat") == "d"


def _unescaped(cell: Any) -> Any:
    return html.unescape(cell.replace("<br>", " ")) if isinstance(cell, str) else cell


def _axis_name(layout: Mapping[str, Any], axis: str) -> str:
    settings = layout[f"{axis}axis"]
    untitled = _("Year") if axis == "x" and _is_yearly(layout) else axis
    title = _unescaped(settings.get("title", {}).get("text", "")) or untitled
    is_share = "%" in settings.get("tickformat", "")
    return _("{title}, where 1 is 100%", title=title) if is_share else title


def _in_every_year(trace: Mapping[str, Any]) -> Mapping[str, Any]:
    """A limit is drawn through its corners alone, and holds in the years between them."""
    if trace.get("hoverinfo") != "skip" or trace.get("mode") != "lines" or "fill" in trace:
        return trace
    years = np.arange(min(trace["x"]), max(trace["x"]) + 1)
    return {**trace, "x": years.tolist(), "y": np.interp(years, trace["x"], trace["y"]).tolist()}


def _wide(
    points: pd.DataFrame, layout: Mapping[str, Any], names: Mapping[str, str]
) -> pd.DataFrame | None:
    """A column for each series and bound. None unless each has one value for a shared x."""
    if not {"series", "x"} <= set(points):
        return None
    cells = points.melt(["series", "x"], var_name="part", value_name="cell").dropna()
    cells = cells.drop_duplicates()  # a lone year's bounds are both a band and whiskers
    places = cells.groupby("series")["x"].nunique()
    is_shared = _is_yearly(layout) or (places == cells["x"].nunique()).all()
    if not is_shared or cells.duplicated(["series", "x", "part"]).any():
        return None
    columns = {
        " · ".join(filter(None, [series, names[part]])): own.set_index("x")["cell"]
        for series in points["series"].unique()
        for part, own in cells[cells["series"] == series].groupby("part", sort=False)
    }
    table = pd.DataFrame(columns, points["x"].unique())
    if _is_yearly(layout):
        table = table.set_axis(table.index.astype(int)).sort_index()
    return table.rename_axis(names["x"]).reset_index()


def _rows(trace: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    name = trace.get("name")
    if "z" in trace:
        for y, values in zip(trace["y"], trace["z"], strict=True):
            yield from (
                {"x": x, "y": y, "value": z} for x, z in zip(trace["x"], values, strict=True)
            )
    elif "base" in trace:
        for x, base, height in zip(trace["x"], trace["base"], trace["y"], strict=True):
            yield {"series": name, "x": x, "lower": base, "upper": base + height}
    elif trace.get("fill") == "toself":
        edges: dict[float, list[float]] = {}
        for x, y in zip(trace["x"], trace["y"], strict=True):
            if x is not None:
                edges.setdefault(x, []).append(y)
        yield from (
            {"series": name, "x": x, "lower": ys[0], "upper": ys[-1]} for x, ys in edges.items()
        )
    else:
        for index, (x, y) in enumerate(zip(trace["x"], trace["y"], strict=True)):
            if x is not None and y is not None:
                row = {"series": name, "x": x, "y": y}
                yield row | _whiskers(trace, "x", index) | _whiskers(trace, "y", index)


def _whiskers(trace: Mapping[str, Any], axis: str, index: int) -> dict[str, float]:
    bars = trace.get(f"error_{axis}")
    if not bars or bars["array"][index] is None:
        return {}
    centre = trace[axis][index]
    return {"lower": centre - bars["arrayminus"][index], "upper": centre + bars["array"][index]}
