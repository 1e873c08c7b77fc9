"""The fish that were handled or killed, and the share of the run that they make."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import pandas as pd

from salmon_core.abundance.estimates import GROUPS, stage_series
from salmon_core.abundance.series import DRAWS, Series
from salmon_core.rivers.schema.field_tables import FISHERY_MARKS
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.vocabulary import SEA_AGE_OF

DEATHS_AFTER_RELEASE = 0.07  # the likely share in Norway's national assessment
_NO_CATCH = pd.DataFrame(
    {"caught": [], "killed": []},
    pd.MultiIndex.from_arrays([np.zeros(0, int), pd.array([], "str")], names=["year", "group"]),
)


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
    for group, fish in rod_catch(river)["caught"].groupby("group"):
        caught = Series.from_years({year: np.full(DRAWS, x) for (year, _group), x in fish.items()})
        rates[str(group)] = caught / stage_series(river, "adults", str(group))
    return {group: rates[group] for group in GROUPS if len(rates.get(group, ()))}


def _trapped(river: River, stage: str, group: str) -> pd.DataFrame:
    rows = river.table("trapping")
    return rows[(rows["stage"] == stage) & ((rows["group"] == group) | (group == "all"))]


@lru_cache(maxsize=16)
def rod_catch(river: River) -> pd.DataFrame:
    """The fish `caught` and `killed`, indexed by year and sea age.

    A catch that was not split into kept and released counts as kept.
    """
    if "fishery" not in river.tables:
        return _NO_CATCH
    rows = river.table("fishery").set_index(["year", "group"])
    examined = rows[["rod_marked", "rod_unmarked"]].sum(axis=1, min_count=1)
    released = rows["released"].fillna(rows["rod_total"] - rows["kept"]).fillna(0)
    kept = rows["kept"].fillna((rows["rod_total"].fillna(examined) - released).clip(lower=0))
    kept = kept.fillna(0 * rows["released"]).mask(rows["rod_closed"] == "yes", 0)
    found = {"caught": kept + released, "killed": kept + DEATHS_AFTER_RELEASE * released}
    return _by_sea_age(pd.DataFrame(found).dropna())


def _by_sea_age(fish: pd.DataFrame) -> pd.DataFrame:
    return fish.rename(index=SEA_AGE_OF, level="group").groupby(level=[0, 1], sort=False).sum()


@lru_cache(maxsize=16)
def fish_taken(river: River) -> pd.Series:
    """All that are known to die or leave between their return and spawning, by year and sea age."""
    rods = rod_catch(river)["killed"]
    if "counts" not in river.tables:
        return one_count_a_fish(rods).sort_index() if len(rods) else rods
    rows = river.table("counts").query("stage == 'adults' and place == ''")
    # A catch given in both tables is one catch.
    twice = (rows["event"] == "catch") & rows["year"].isin(rods.index.get_level_values("year"))
    rows = rows[rows["event"].isin(["catch", "broodstock", "removed"]) & ~twice]
    rows = rows.assign(group=rows["group"].replace(SEA_AGE_OF))
    # A total row stands for its parts by sex and origin.
    whole = (rows[["sex", "origin"]] == "all").all(axis=1)
    rows = rows[
        whole | ~whole.groupby([rows["year"], rows["group"], rows["event"]]).transform("any")
    ]
    parts = [rods, *(x.groupby(["year", "group"])["fish"].sum() for _e, x in rows.groupby("event"))]
    return pd.concat([one_count_a_fish(part) for part in parts]).groupby(level=[0, 1]).sum()


def left_after(taken: pd.Series, run: Mapping[str, Series], group: str) -> Series:
    """One sea age of a run, less the fish `taken`. Unaged ones are shared in proportion."""
    series = run[group]
    if taken.empty or not len(series):
        return series
    by_group = taken.unstack().reindex(index=series.years, columns=GROUPS).fillna(0)
    lost = by_group.sum(axis=1)
    if group != "all":
        total = pd.Series(run["all"].medians(), run["all"].years).reindex(series.years)
        lost = by_group[group] + by_group["all"] * (series.medians() / total).fillna(1)
    return Series(series.years, np.maximum(series.draws - lost.to_numpy()[:, None], 0))


def one_count_a_fish(fish: pd.Series) -> pd.Series:
    """Beside its sea ages, a year's total keeps only the fish that they do not account for."""
    years, is_total = (
        fish.index.get_level_values("year"),
        fish.index.get_level_values("group") == "all",
    )
    aged = fish[~is_total].groupby("year").sum().reindex(years, fill_value=0).to_numpy()
    return (fish - aged * is_total).clip(lower=0)
