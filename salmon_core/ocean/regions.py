"""The thesis's eight regions, and a user's own constants laid over them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.common.paths import bundled_data
from salmon_core.common.summaries import Floats
from salmon_core.language import _
from salmon_core.ocean import reading
from salmon_core.ocean.tables import REGIONS
from salmon_core.rivers.schema.names import fold

_OPTIONAL = ["region", "name", "region_group", "egg_limit", "mean_eggs", "maturation", "note"]
_AGES = [f"smolt_age_{age}" for age in range(1, 5)]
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
    return regions_of(list(thesis_table()["region"]), thesis_table())


def regions_of(codes: Sequence[str], given: pd.DataFrame) -> Regions:
    own = given.replace("", None).set_index(given["region"].map(fold))
    rows = []
    for code in codes:
        row = own.loc[fold(code)].dropna().to_dict() if fold(code) in own.index else {}
        inherited = _inherited(code)
        if any(age in row for age in _AGES):
            inherited |= dict.fromkeys(_AGES, 0.0)
        rows.append(
            {
                "name": code,
                "region_group": row.get("name", code),
                **inherited,
                **row,
                "region": code,
            }
        )
    table = REGIONS.conform(pd.DataFrame(rows))
    for code, lacking in (
        table.set_index("region", drop=False).drop(columns=_OPTIONAL).isna().iterrows()
    ):
        if lacking.any():
            text = _(
                "“{region}” is not a region of the thesis. Give its {names} in the “regions” "
                "table.",
                region=code,
                names=", ".join(lacking.index[lacking]),
            )
            raise InputError(text)
    ages = table[_AGES].to_numpy().T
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


def _inherited(code: str) -> dict[str, object]:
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
