"""Counts and catches by day, week or month, and the one way from them to yearly figures."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Integers
from salmon_core.language import N_
from salmon_core.rivers.schema.field_tables import COUNTS, FISHERY, REDDS, TRAPPING
from salmon_core.rivers.schema.spec import Column, Kind, Table
from salmon_core.rivers.schema.vocabulary import (
    CLASS,
    NOTE,
    ORIGIN,
    SEX,
    STAGE,
    YEAR,
    flag,
    ranged_share,
)

_EVENTS = COUNTS.column("event").choices
_ADDING_UP = {
    table.name: [
        x for x in table.columns if x.kind is Kind.COUNT or x.name.endswith(("_kg", "days"))
    ]
    for table in (FISHERY, TRAPPING, REDDS)
}
# Each measure's yearly table and column. What has none is averaged, and stays dated.
YEARLY = {
    **dict.fromkeys(_EVENTS, ("counts", "fish")),
    **{x.name: (table, x.name) for table, columns in _ADDING_UP.items() for x in columns},
    "estimate": ("estimates", "median"),
}
WATER = {"temperature": ("température",), "flow": ("débit",)}
_REDDS_FROM = 7  # the month: redds cut in January belong to the autumn's run

# fmt: off
DATED = Table(
    "dated", "données_datées",
    N_("Counts, catches, water temperature and flow by date. Yearly figures are their sums."),
    (
        Column("date", "date", Kind.DATE, required=True),  # the first day
        Column("days", "jours", Kind.COUNT),
        Column("measure", "mesure", Kind.CHOICE, required=True, choices={
            **_EVENTS, **{x.name: (x.french,) for own in _ADDING_UP.values() for x in own},
            "estimate": ("estimation",), **WATER,
        }),
        replace(STAGE, required=False, default="adults"),
        Column("place", "lieu", Kind.TEXT),  # kept apart, since one fish may pass two places
        Column("part", "partie", Kind.TEXT),  # added up: a ladder, a beat, a gear
        CLASS, SEX, ORIGIN,
        Column("direction", "sens", Kind.CHOICE, default="up",
               choices={"up": ("montaison",), "down": ("dévalaison",)}),
        Column("value", "valeur", Kind.NUMBER),  # empty while a counter was out
        Column("season", "saison", Kind.COUNT),  # only where a file put the row in another year
        NOTE,
    ),
    key=("measure", "stage", "place", "part", "group", "sex", "origin", "direction", "date"),
    headers=("days", "value"),
)

SEASONS = Table(
    "seasons", "saisons",
    N_("Seasons that are unfinished, and those in which a counter was out for some days."),
    (
        YEAR,
        Column("series", "série", Kind.CHOICE, default="adults", choices={
            "adults": ("adultes",), "counter": ("compteur",), "catch": ("prises",),
            "redds": ("frayères",), "smolts": ("smolts",),
        }),
        replace(flag("finished", "terminée"), required=True, default=""),
        *ranged_share("days_counted", "jours comptés"),  # the share of the run that came on them
        Column("set_by", "décidé par", Kind.CHOICE, default="user",
               choices={"user": ("utilisateur",), "salar": ("Salar",)}),
        NOTE,
    ),
    key=("series", "year"),
)
# fmt: on


def first_days(rows: pd.DataFrame) -> np.ndarray:
    return rows["date"].to_numpy(object).astype("datetime64[D]")


def lengths(rows: pd.DataFrame) -> Integers:
    return rows["days"].fillna(1).to_numpy(int)


def season_years(rows: pd.DataFrame, first_month: int = 1) -> Integers:
    """The year in which each row's season began. `first_month` is that of the adults' run."""
    starts = np.where(rows["stage"] == "adults", first_month, 1)
    starts[(rows["measure"] == "redds").to_numpy()] = _REDDS_FROM
    middles = first_days(rows) + lengths(rows) // 2
    years = 1970 + (middles.astype("datetime64[M]").astype(int) - starts + 1) // 12
    return np.where(rows["season"].isna(), years, rows["season"]).astype(int)


def net_values(rows: pd.DataFrame) -> pd.Series:
    """An adult that goes back down comes off the count."""
    return rows["value"].mask(
        (rows["direction"] == "down") & (rows["stage"] == "adults"), -rows["value"]
    )


def yearly_totals(rows: pd.DataFrame, first_month: int = 1, by: Sequence[str] = ()) -> pd.DataFrame:
    """A row for each yearly cell: its `table`, `column` and `value`, and all that a key may
    need."""
    rows = rows[rows["measure"].isin(YEARLY) & rows["value"].notna()]
    rows = rows.assign(year=season_years(rows, first_month), value=net_values(rows))
    measures = rows["measure"].unique()
    # What a table cannot tell apart is added up.
    for name, whole in (("place", ""), ("group", "all"), ("sex", "all"), ("origin", "all")):
        blind = [x for x in measures if name not in _TELLS_APART[YEARLY[x][0]]]
        rows[name] = rows[name].mask(rows["measure"].isin(blind), whole)
    key = [*by, "measure", "stage", "place", "group", "sex", "origin", "year"]
    for name in ("group", "sex", "origin"):
        rows = _with_whole_years(rows, key, name, "all", rows[name] != "all")
    for unit in ("", "_kg"):
        is_fate = rows["measure"].isin([f"kept{unit}", f"released{unit}"])
        rows = _with_whole_years(rows, key, "measure", f"rod_total{unit}", is_fate)
    sums = rows.groupby(key, sort=False, as_index=False)["value"].sum()
    return sums.assign(
        table=[YEARLY[x][0] for x in sums["measure"]],
        column=[YEARLY[x][1] for x in sums["measure"]],
        value=sums["value"].clip(lower=0).round(9),
        event=sums["measure"],
        zone=sums["place"],
        age="",
    )


def _with_whole_years(
    rows: pd.DataFrame, key: list[str], name: str, whole: str, is_split: pd.Series
) -> pd.DataFrame:
    """Where some days give a total and others only its parts, the year's total takes in both."""
    is_total = rows[name] == whole
    if not (is_split.any() and is_total.any()):
        return rows
    cell = [x for x in key if x != name]
    years = rows.groupby(cell, sort=False).ngroup()
    days = rows.groupby([*cell, "date", "part", "direction"], sort=False).ngroup()
    added = is_split & years.isin(years[is_total]) & ~days.isin(days[is_total])
    unsplit = is_total & (rows["value"] != 0) & ~days.isin(days[is_split])
    # July's sea ages are not the year's. Fish known to be kept or released still are so.
    is_partial = is_split & years.isin(years[added]) & years.isin(years[unsplit])
    return pd.concat(
        [rows if name == "measure" else rows[~is_partial], rows[added].assign(**{name: whole})],
        ignore_index=True,
    )


_TELLS_APART = {
    "counts": ("place", "group", "sex", "origin"),
    "estimates": ("place", "group", "sex", "origin"),
    "trapping": ("group", "sex"),
    "fishery": ("group",),
    "redds": ("place",),
}
