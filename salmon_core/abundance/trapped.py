"""The fish that a survey handled."""

import pandas as pd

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


def _trapped(river: River, stage: str, group: str) -> pd.DataFrame:
    rows = river.table("trapping")
    return rows[(rows["stage"] == stage) & ((rows["group"] == group) | (group == "all"))]
