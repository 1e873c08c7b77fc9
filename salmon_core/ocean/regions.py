"""The thesis's eight regions, and a user's own constants laid over them or over defaults."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.common.paths import bundled_data
from salmon_core.common.summaries import Floats
from salmon_core.language import _
from salmon_core.ocean import reading
from salmon_core.ocean.tables import REGIONS
from salmon_core.rivers.schema.names import fold

OLDEST_SMOLT, THESIS_OLDEST_SMOLT = 6, 4
AGES = [f"smolt_age_{age}" for age in range(1, OLDEST_SMOLT + 1)]
# The constants that a new region may leave to defaults, by kind.
_DEFAULTED = {
    "eggs_per_fish": ["eggs_per_1SW", "eggs_per_2SW"],
    "smolt_ages": AGES,
    "months_to_return": ["months_to_return_1SW", "months_to_return_2SW"],
    "egg_survival": ["highest_egg_survival", "mean_egg_survival"],
    "sea_shares": ["faroes_share_1SW", "faroes_share_2SW", "greenland_share"],
}
# The countries of ICES, by the words of their names: the thesis's regions that each one covers.
_COUNTRIES = {
    r"england|wales|\be w\b|\bew\b": ["EW"],
    r"scot|\bsc\b": ["SC_EA", "SC_WE"],
    r"\bn(orthern)? ?ireland|\bni\b": ["NI_FO", "NI_FB"],
    "iceland": ["IC_SW"],
    "ireland": ["IR"],
    "france": ["FR"],
}


@dataclass(frozen=True, eq=False)
class Regions:
    """Arrays have the region last."""

    names: list[str]
    groups: list[str]  # regions of one group share their survival and maturation
    eggs_per_fish: Floats  # (sea age, region), males included
    smolt_ages: Floats  # (age − 1, region)
    months_to_return: Floats  # (sea age, region), from the last fishery at sea
    sea_shares: Floats  # of the catches at the Faroes (1SW, 2SW) and of Greenland's European fish
    highest_egg_survival: Floats
    mean_egg_survival: Floats
    mean_eggs: Floats
    egg_limit: Floats

    @property
    def first_modelled(self) -> int:
        """The fish of earlier years descend from spawners that were not counted."""
        return len(self.smolt_ages) + 2

    @property
    def group_names(self) -> list[str]:
        return list(dict.fromkeys(self.groups))

    @property
    def membership(self) -> Floats:
        """Shaped (region, group)."""
        return (np.array(self.groups)[:, None] == np.array(self.group_names)) * 1.0


@cache
def thesis_table() -> pd.DataFrame:
    return reading.read_path(bundled_data() / "ocean" / "regions.csv")[0]["regions"]


def thesis_regions() -> Regions:
    return regions_of(list(thesis_table()["region"]), thesis_table())[0]


def defaults_at(latitude: float | None) -> dict[str, float]:
    """Between the thesis's regions to the north and south; without a latitude, their mean."""
    known = _by_latitude()
    return {
        name: float(
            np.interp(latitude, known.index, known[name]) if latitude else known[name].mean()
        )
        for name in known.columns
    }


@cache
def _by_latitude() -> pd.DataFrame:
    names = [name for kind, names in _DEFAULTED.items() if kind != "sea_shares" for name in names]
    return thesis_table().fillna(dict.fromkeys(AGES, 0.0)).groupby("latitude")[names].mean()


def with_default_shares(regions: Regions, eggs: Floats) -> Regions:
    """For its eggs, a new region is fished at sea as hard as the thesis's regions together."""
    thesis = thesis_regions()
    default = thesis.sea_shares.sum(axis=1, keepdims=True) * eggs / thesis.mean_eggs.sum()
    unknown = np.isnan(regions.sea_shares)
    asked = (default * unknown).sum(axis=1, keepdims=True)
    default = default / np.maximum(asked, 1)  # together they cannot take more than the whole catch
    return replace(regions, sea_shares=np.where(unknown, default, regions.sea_shares))


def regions_of(
    codes: Sequence[str], given: pd.DataFrame, inherit: bool = True
) -> tuple[Regions, dict[str, list[str]]]:
    """Also gives, for each kind of constant, the regions that left it to a default.

    With `inherit`, a region named like one of the thesis has its constants. Sea shares that are
    still unknown are NaN, because their default depends on the stock's eggs.
    """
    own = given.replace("", None).set_index(given["region"].map(fold))
    rows, defaulted = [], defaultdict(list)
    for code in codes:
        row = own.loc[fold(code)].dropna().to_dict() if fold(code) in own.index else {}
        inherited = _inherited(code) if inherit else {}
        if inherited or any(age in row for age in AGES):
            ages = row if any(age in row for age in AGES) else inherited
            row |= {age: np.nan_to_num(ages.get(age, 0.0)) for age in AGES}
        row = {"name": code, "region_group": row.get("name", code), **inherited, **row}
        for kind, names in _DEFAULTED.items():
            if not row.keys() >= set(names):
                defaulted[kind].append(row["name"])
        rows.append({**defaults_at(row.get("latitude")), **row, "region": code})
    return _checked(REGIONS.conform(pd.DataFrame(rows))), dict(defaulted)


def _checked(table: pd.DataFrame) -> Regions:
    ages = table[AGES].to_numpy().T
    # Ages that no region uses would cost years at the start of the series.
    ages = ages[: max([THESIS_OLDEST_SMOLT, *np.flatnonzero(ages.any(axis=1)) + 1])]
    if (ages.sum(axis=0) <= 0).any() or (
        table[["eggs_per_1SW", "eggs_per_2SW", "mean_egg_survival"]] <= 0
    ).any(axis=None):
        raise InputError(
            _("In the “regions” table, eggs, egg survival and one smolt age must be above zero.")
        )
    if table["name"].duplicated().any():
        raise InputError(
            _(
                "Two regions are called “{region}”.",
                region=table["name"][table["name"].duplicated()].iloc[0],
            )
        )
    return Regions(
        list(table["name"]),
        list(table["region_group"]),
        table[["eggs_per_1SW", "eggs_per_2SW"]].to_numpy().T,
        ages / ages.sum(axis=0),
        table[["months_to_return_1SW", "months_to_return_2SW"]].to_numpy().T,
        table[["faroes_share_1SW", "faroes_share_2SW", "greenland_share"]].to_numpy().T,
        *(
            table[name].to_numpy()
            for name in ("highest_egg_survival", "mean_egg_survival", "mean_eggs", "egg_limit")
        ),
    )


def _inherited(code: str) -> dict[str, Any]:
    """The mean eggs are left out: they must come from the stock being fitted."""
    thesis = thesis_table().drop(columns=["mean_eggs", "egg_limit", "note"])
    if len(
        same := thesis[
            (thesis["region"].map(fold) == fold(code)) | (thesis["name"].map(fold) == fold(code))
        ]
    ):
        return {str(name): value for name, value in same.iloc[0].items()}
    for pattern, parts in _COUNTRIES.items():
        if re.search(pattern, re.sub(r"[\W_]+", " ", fold(code))):
            rows = thesis[thesis["region"].isin(parts)]
            # The Faroes shares printed for each half are probably the whole country's already.
            constants = rows.mean(numeric_only=True).to_dict() | {
                "greenland_share": rows["greenland_share"].sum()
            }
            return constants | {"region_group": rows["region_group"].iloc[0]}
    return {}
