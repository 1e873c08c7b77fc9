"""A first look at each series in a file, to catch a wrong column or unit before it is stored."""

from collections.abc import Iterator
from dataclasses import replace

import plotly.graph_objects as go

from salmon_core.common import theme
from salmon_core.language import _
from salmon_core.rivers.answer import Upload
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.wording import series_name

_MOST_POINTS = 3000
_SERIES = ("stage", "event", "group", "sex", "origin")
_DRAWN = {
    "estimates": ("median",),
    "stock_recruitment": ("stock", "recruits"),
    "fishery": ("rod_total", "kept", "released", "catch_rate"),
    "counts": ("fish",),
    "trapping": ("captured",),
    "stocking": ("released",),
    "redds": ("redds",),
    "habitat": ("area_m2",),
    "electrofishing": ("pass1", "index_5min"),
}


def series_figures(
    upload: Upload, river: str = "", stored: River | None = None
) -> Iterator[tuple[str, go.Figure]]:
    """A title and a small chart for each series. `river` picks one of those that the file names."""
    sheets = [sheet for sheet in upload.sheets if sheet.river == river]
    if stored is not None:  # several sheets, or earlier imports, may each hold a part of a year
        summed = {sheet.table.name: sheet for sheet in sheets if sheet.from_dates}
        sheets = [sheet for sheet in sheets if not sheet.from_dates]
        sheets += [replace(x, frame=stored.stored_table(name)) for name, x in summed.items()]
    for sheet in sheets:
        name, keys = sheet.table.name, [key for key in _SERIES if key in sheet.table.key]
        for column in _DRAWN.get(name, ()):
            given = sheet.frame[sheet.frame[column].notna()]
            for labels, rows in given.groupby(keys, sort=False) if keys else [((), given)]:
                if rows.empty:
                    continue
                title = series_name(name, column, dict(zip(keys, labels, strict=True)))
                rows = rows.iloc[:: len(rows) // _MOST_POINTS + 1]
                points = theme.points(rows["year"], rows[column], title)
                if name == "estimates" and rows["lower"].notna().any():
                    ends = rows.rename(columns={"lower": "q025", "upper": "q975"})
                    points["error_y"] = theme.whiskers(ends)
                axis = theme.year_axis(rows["year"])
                yield title, theme.chart([points], _("Year"), "", 200, xaxis=axis, showlegend=False)
