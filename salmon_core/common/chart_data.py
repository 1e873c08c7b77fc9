"""The numbers that a chart draws, as a table."""

import html
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from salmon_core.language import _


def figure_table(figure: go.Figure) -> pd.DataFrame:
    """One row for each point, with its interval where the chart draws one."""
    drawn = figure.to_plotly_json()
    layout = drawn["layout"]
    rows = [
        row for trace in drawn["data"] if trace.get("meta") != "decoration" for row in _rows(trace)
    ]
    table = pd.DataFrame(rows, columns=["series", "x", "y", "lower", "upper", "value"])
    table = table.dropna(axis=1, how="all").map(
        lambda cell: html.unescape(cell) if isinstance(cell, str) else cell
    )
    names = {"series": _("Series"), "lower": _("Lower"), "upper": _("Upper"), "value": _("Value")}
    for axis in "xy":
        title = html.unescape(layout[f"{axis}axis"].get("title", {}).get("text", "")) or axis
        is_share = "%" in layout[f"{axis}axis"].get("tickformat", "")
        names[axis] = _("{title}, where 1 is 100%", title=title) if is_share else title
    if label := layout.get("meta"):
        table[_("Source")] = label
    return table.rename(columns=names)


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
