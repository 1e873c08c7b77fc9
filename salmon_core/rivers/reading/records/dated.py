"""Values that have a date, as rows of the table `dated`."""

import pandas as pd

from salmon_core.rivers.reading.plan.parts import Part
from salmon_core.rivers.schema.dated import DATED, YEARLY, season_years, yearly_totals
from salmon_core.rivers.schema.spec import Table

_MEASURES = {cell: measure for measure, cell in YEARLY.items()}
_OUTAGES = ("passed", "captured")


def with_months(part: Part, frame: pd.DataFrame) -> pd.DataFrame:
    """A column headed by a month dates its values."""
    months = (12 * (frame["year"].to_numpy(int) - 1970) + part.month - 1).astype("datetime64[M]")
    first, following = (x.astype("datetime64[D]").astype(float) for x in (months, months + 1))
    return frame.assign(day=first, days=following - first)


def dated_rows(table: Table, long: pd.DataFrame) -> pd.DataFrame:
    """`long` has the table's key, `river`, `column`, `value`, `day`, `days`, `part`,
    `direction`."""
    first = long["day"].to_numpy(int).astype("datetime64[D]")
    if table is DATED:
        measures = long["measure"]
    else:
        measures = (
            long["event"]
            if table.name == "counts"
            else [_MEASURES[table.name, x] for x in long["column"]]
        )
    ends = [
        x.astype("datetime64[Y]").astype(int) + 1970
        for x in (first, first + long["days"].to_numpy(int) - 1)
    ]
    is_calendar = (long["year"] == ends[0]) & (long["year"] == ends[1])
    rows = long.rename(columns={"zone": "place"}).assign(
        date=first.astype(str), measure=measures, season=long["year"].mask(is_calendar)
    )
    if "stage" in rows:
        rows["direction"] = rows["direction"].mask(rows["stage"] == "smolts", "down")
    return _without_idle_blanks(DATED.conform(rows).assign(river=long["river"].array))


def _without_idle_blanks(rows: pd.DataFrame) -> pd.DataFrame:
    """A counter's blank day is an outage, unless blanks are how the sheet writes "no fish"."""
    if not (is_blank := rows["value"].isna()).any():
        return rows
    series = [rows[name].to_numpy() for name in ("river", "measure", "stage", "place", "part")]
    is_out = is_blank.groupby([*series, rows["date"].to_numpy()]).transform("all")
    writes_zeros = (rows["value"] == 0).groupby(series).transform("any")
    is_rare = is_out.groupby(series).transform("mean") < 0.3
    return rows[~is_blank | (is_out & rows["measure"].isin(_OUTAGES) & (writes_zeros | is_rare))]


def summed_by_year(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """As `long` again. Each sum keeps the number of its year's first row, for messages."""
    sums = yearly_totals(rows, by=["river"])
    numbers = pd.Series(rows.index).groupby([rows["river"].to_numpy(), season_years(rows)]).min()
    sums.index = pd.Index(numbers[list(zip(sums["river"], sums["year"], strict=True))].to_numpy())
    return sums[["river", *table.key, "column", "value"]]
