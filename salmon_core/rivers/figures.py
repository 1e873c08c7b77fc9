"""A first look at any yearly table, to catch a wrong column or unit before it is stored."""

import pandas as pd
import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.language import _
from salmon_core.rivers.schema.spec import Table
from salmon_core.rivers.writing.export import local_name

_MOST_POINTS = 3000


def table_figure(table: Table, frame: pd.DataFrame) -> go.Figure | None:
    measured = [c for c in table.columns if c.numeric and c.name not in table.key]
    measured = [column for column in measured if frame[column.name].notna().any()][:3]
    if "year" not in frame or not measured:
        return None
    rows = frame.iloc[:: len(frame) // _MOST_POINTS + 1]
    traces = [
        theme.points(rows["year"], rows[column.name], local_name(column), colour, symbol)
        for column, colour, symbol in zip(measured, theme.COLOURS, theme.SYMBOLS, strict=False)
    ]
    title = _("Value (units of the file)")
    return theme.chart(traces, _("Year"), title, 300, xaxis=theme.year_axis(rows["year"]))
