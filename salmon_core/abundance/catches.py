"""The fish that were handled or killed, and the share of the run that they make."""

import numpy as np
import pandas as pd

from salmon_core.abundance.estimates import SEA_AGES, stage_series
from salmon_core.abundance.series import DRAWS, Series
from salmon_core.rivers.schema.field_tables import FISHERY_MARKS
from salmon_core.rivers.schema.river import River


def raw_catch(river: River, survey: str, group: str = "all") -> pd.Series:
    """By year: the first trap's catch, or all the parr netted."""
    if survey == "parr":
        rows = river.table("electrofishing").set_index("year")
        return (
            rows.filter(regex=r"^pass\d|^index")
            .sum(axis=1, min_count=1)
            .dropna()
            .groupby("year")
            .sum()
        )
    return (
        _trapped(river, survey, group).dropna(subset="captured").groupby("year")["captured"].sum()
    )


def adults_handled(river: River, group: str) -> pd.Series:
    """As ICES counts them: with the unmarked fish of a second trap, but not those of a fishery."""
    rows = _trapped(river, "adults", group).dropna(subset="captured")
    no_fishery = river.table("fishery")[FISHERY_MARKS].isna().all(axis=None)
    later = rows["recaptured_unmarked"].fillna(0) * no_fishery
    return (rows["captured"] + later).groupby(rows["year"]).sum()


def exploitation(river: River) -> dict[str, Series]:
    """Rod catch over returns, by sea age."""
    rates = {}
    for group, rows in river.table("fishery").groupby("group"):
        rods = rows["rod_total"].fillna(
            rows[["rod_marked", "rod_unmarked"]].sum(axis=1, min_count=1)
        )
        catches = zip(rows["year"], rods.mask(rows["rod_closed"] == "yes", 0), strict=True)
        caught = Series.from_years(
            {year: np.full(DRAWS, fish) for year, fish in catches if fish >= 0}
        )
        rates[str(group)] = caught / stage_series(river, "adults", str(group))
    return {group: rates[group] for group in ("all", *SEA_AGES) if len(rates.get(group, ()))}


def _trapped(river: River, stage: str, group: str) -> pd.DataFrame:
    rows = river.table("trapping")
    return rows[(rows["stage"] == stage) & ((rows["group"] == group) | (group == "all"))]
