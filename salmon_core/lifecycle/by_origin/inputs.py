"""From a river's tables to the point estimates that this life cycle takes as exact."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.abundance.habitat import in_force
from salmon_core.common.errors import InputError, MissingDataError
from salmon_core.common.summaries import Floats, Integers
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.language import _
from salmon_core.rivers.schema.river import River

SAMPLER = SamplerSettings(tune=500, draws=2500, thin=4)
CLASSES = (("1SW", "male"), ("1SW", "female"), ("MSW", "male"), ("MSW", "female"))
FEMALE_1SW, FEMALE_MSW = CLASSES.index(("1SW", "female")), CLASSES.index(("MSW", "female"))
SEA_LAGS = np.array([0, 0, 1, 1])  # by class, the winters at sea after the first
PARR_SD_OF_ZONE = np.array(
    [0, 0, 1]
)  # the main stem's two zones share one; the tributary has its own
EARLY_YEARS = 5  # of parr before the first survey, which the first adults descend from
_FEWEST_YEARS = 10
CONSTANTS = (
    "eggs_per_female_1SW", "eggs_per_female_MSW", "stocked_fry_survival", "fry_crowding",
    "rich_zone_factor", "added_fry_survival", "added_unfed_fry_survival", "early_parr_per_m2",
    "early_parr_shape", "staying_below", "staying_below_sd", "passing_1SW", "passing_1SW_sd",
    "passing_MSW", "passing_MSW_sd", "upper_split", "upper_split_sd",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Inputs:
    """The zones are the one below the dam, the main one above it, and a tributary above it."""

    zones: list[str]
    area: Floats
    years: Integers  # of return and spawning; parr follow a year later
    returns: Floats  # (year, class)
    eggs: Floats  # (year, zone), NaN where a zone was closed
    parr: Floats  # wild-born, shaped like the eggs that they came from
    added: Floats  # parr from releases in open zones, which count as wild; by spawning year
    stocked: Floats  # parr from releases in closed zones
    constants: Mapping[str, float]

    @property
    def wild(self) -> Floats:
        return np.nansum(self.parr, axis=1) + self.added

    @property
    def returns_per_egg(self) -> float:
        return float(self.returns.sum() / np.nansum(self.eggs))

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Inputs":
        plain = ("zones", "constants")
        fields: dict[str, Any] = {
            name: value if name in plain else np.array(value) for name, value in data.items()
        }
        return cls(**fields)


def life_cycle_job(river: River, last_year: int | None = None) -> Job:
    return Job(
        "life_cycle_by_origin",
        asdict(river_inputs(river, last_year)),
        {},
        SAMPLER,
        river.name,
        river.version,
    )


@lru_cache(maxsize=16)
def river_inputs(river: River, last_year: int | None = None) -> Inputs:
    constants = river.table("constants").set_index("constant")["value"]
    if missing := [name for name in CONSTANTS if name not in constants]:
        raise MissingDataError(
            _("The “constants” table lacks: {names}.", names=", ".join(missing)), "constants"
        )
    estimates, zones = river.table("estimates"), river.settings.life_cycle_zone_names
    whole = estimates.query("stage == 'adults' and origin == 'all' and zone == ''")
    returns = (
        whole.pivot(index="year", columns=["group", "sex"], values="median")
        .reindex(columns=CLASSES)
        .dropna()
    )
    by_zone = estimates.query("group == 'all' and sex == 'all'")
    eggs, parr = (
        by_zone.query(rows)
        .pivot(index="year", columns="zone", values="median")
        .reindex(columns=zones)
        for rows in ("stage == 'eggs' and origin == 'all'", "stage == 'parr' and origin == 'wild'")
    )
    known = returns.index.intersection(eggs.iloc[:, 0].dropna().index).intersection(
        parr.iloc[:, 0].dropna().index - 1
    )
    years = np.sort(known[known <= (last_year or np.inf)].to_numpy())
    habitat = river.table("habitat")
    areas = {
        zone: float(in_force(rows, "area_m2", np.array([9999]))[0])
        for zone, rows in habitat.groupby("zone")
    }
    if (
        len(zones) != 3
        or len(years) < _FEWEST_YEARS
        or np.ptp(years) >= len(years)
        or not {*zones} <= {*areas}
    ):
        text = _(
            "This life cycle needs three “life_cycle_zones” with their areas, and ten years in a "
            "row of adults by sex and sea age, and of eggs and wild parr by zone."
        )
        raise MissingDataError(text, "settings", "habitat", "estimates")
    laid, born = eggs.reindex(years).to_numpy(), parr.reindex(years + 1).to_numpy()
    if (laid <= 0).any() or (born <= 0).any():
        raise InputError(
            _("This life cycle cannot take a zone with no eggs or no parr: leave that year empty.")
        )
    opened = {
        (zone, year + 1)
        for year, row in zip(years, laid, strict=True)
        for zone, x in zip(zones, row, strict=True)
        if x > 0
    }
    added, stocked = _released_parr(river, constants, areas, opened, years + 1)
    return Inputs(
        zones, np.array([areas[zone] for zone in zones]), years, returns.loc[years].to_numpy(),
        laid, born,
        added, stocked, {name: float(constants[name]) for name in CONSTANTS},
    )  # fmt: skip


def stocked_parr(constants: Any, fry: float, area: float) -> float:
    """The parr that these fry give in a zone without wild ones."""
    return float(
        constants["stocked_fry_survival"] * fry * constants["fry_crowding"] ** (fry / area)
    )


def _released_parr(
    river: River,
    constants: pd.Series,
    areas: Mapping[Any, float],
    opened: set[tuple[str, int]],
    years: Integers,
) -> tuple[Floats, Floats]:
    rich = set(river.table("zones").query("productivity == 'high'")["zone"])
    added, stocked = (dict.fromkeys(years.tolist(), 0.0) for _origin in range(2))
    totals = river.table("stocking").groupby(["year", "zone", "stage"])["released"].sum()
    for (year, zone, stage), released in totals[totals.index.isin(years, "year")].items():
        if (zone, year) in opened and stage in ("fry", "unfed_fry"):
            added[year] += constants[f"added_{stage}_survival"] * released
        elif stage == "fry":
            factor = constants["rich_zone_factor"] if zone in rich else 1
            stocked[year] += factor * stocked_parr(constants, released, areas.get(zone) or np.inf)
        elif stage == "parr":
            stocked[year] += released
    return np.array([*added.values()]), np.array([*stocked.values()])
