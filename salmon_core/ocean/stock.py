"""A stock complex as arrays, and the job that fits it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.common.checks import check_choice
from salmon_core.common.errors import InputError
from salmon_core.common.paths import bundled_data
from salmon_core.common.summaries import Floats, Integers
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.language import _
from salmon_core.ocean import reading
from salmon_core.ocean.regions import THESIS_OLDEST_SMOLT, Regions, regions_of, with_default_shares
from salmon_core.ocean.tables import SEA_CATCHES

SIMULATED, OUR_RIVERS = "simulated", "our-rivers"
SYNCHRONY = ("independent", "correlated", "shared")  # the thesis's M1, M2 and M3
SAMPLER = SamplerSettings(tune=400, draws=2000, thin=4)
_FEWEST_MODELLED, _RECENT_YEARS = 8, 5
_WIDTH_OF_90, _SMALLEST_SD = 3.29, 0.01
_AGES = ["1SW", "MSW"]


@dataclass(frozen=True, eq=False)
class Summed:
    """Which rivers make a stock that was summed from them, and which could not."""

    rivers: list[str]
    without_sea_ages: list[str]
    without_limit: list[str]
    with_provisional_limit: list[str]
    with_default_eggs: list[str]
    short_regions: list[str]


@dataclass(frozen=True, eq=False)
class Stock:
    """Home arrays are (year of return, sea age, region), with NaN for what was not given."""

    name: str
    regions: Regions
    years: Integers
    home: Mapping[str, Floats]
    sea_catches: Floats  # (year, fishery, region)
    simulated: bool = False
    version: int = 0
    defaulted: Mapping[str, list[str]] = field(default_factory=dict)  # kind of constant -> regions
    summed: Summed | None = None
    # Draws of the true limits as multiples of `regions.egg_limit`, shaped (draw, region).
    limit_factors: Floats = field(default_factory=lambda: np.ones((1, 1)))

    @property
    def is_fished_at_sea(self) -> bool:
        """Whether any region is known to have a share of a catch at sea."""
        known = ~np.isin(self.regions.names, self.defaulted.get("sea_shares", []))
        return bool(self.regions.sea_shares[:, known].any())

    @property
    def recent_home_catch(self) -> float:
        """The share of the returning fish that was killed, over the last five years."""
        catch, returns = self.typical_catch[-_RECENT_YEARS:], self.typical_returns[-_RECENT_YEARS:]
        return round(float(np.nansum(catch) / np.nansum(returns)), 2)

    @property
    def yearly_returns(self) -> pd.DataFrame:
        """Of both sea ages, by region, as given. NaN where either is missing."""
        return pd.DataFrame(self.typical_returns.sum(axis=1), self.years, self.regions.names)

    @cached_property
    def typical_returns(self) -> Floats:
        home = self.home
        return np.where(
            np.isnan(home["returns"]),
            home["declared_catch"] / home["declaration_rate"] / home["harvest_rate"],
            home["returns"],
        )

    @cached_property
    def typical_catch(self) -> Floats:
        home = self.home
        return np.where(
            np.isnan(home["returns"]),
            home["declared_catch"] / home["declaration_rate"],
            home["home_catch"],
        )

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Stock":
        listed = ("names", "groups")
        constants: dict[str, Any] = {
            name: value if name in listed else np.array(value)
            for name, value in data["regions"].items()
        }
        home = {name: np.array(values) for name, values in data["home"].items()}
        return cls(
            "", Regions(**constants), np.array(data["years"]), home, np.array(data["sea_catches"])
        )


def stock_job(
    stock: Stock, synchrony: str = "shared", density_dependent: bool | None = None
) -> Job:
    """By default smolts are proportional to eggs, except in the simulated stock."""
    check_choice("synchrony", synchrony, SYNCHRONY)
    settings = {
        "synchrony": synchrony if len(stock.regions.group_names) > 1 else "independent",
        "density_dependent": stock.simulated if density_dependent is None else density_dependent,
    }
    # Limits and shares serve only the forecast, so changing them needs no new fit.
    regions = replace(stock.regions, egg_limit=np.zeros(0), sea_shares=np.zeros(0))
    data = {
        "regions": asdict(regions),
        "years": stock.years,
        "home": stock.home,
        "sea_catches": stock.sea_catches,
    }
    return Job("ocean", data, settings, SAMPLER, stock.name, stock.version)


@cache
def simulated_stock() -> Stock:
    return stock_of(SIMULATED, reading.read_path(bundled_data() / "ocean" / SIMULATED)[0])


def fewest_years(oldest_smolt: int = 0) -> int:
    return max(oldest_smolt, THESIS_OLDEST_SMOLT) + 2 + _FEWEST_MODELLED


def stock_of(name: str, tables: reading.Tables, version: int = 0, inherit: bool = True) -> Stock:
    rows = _home_rows(tables["returns"])
    codes = list(rows["region"].unique())
    years = np.arange(rows["year"].min(), rows["year"].max() + 1)
    cells = pd.MultiIndex.from_product([years, _AGES, codes])
    rows = rows.set_index(["year", "group", "region"]).reindex(cells)
    home = {
        str(column): values.to_numpy().reshape(len(years), 2, -1) for column, values in rows.items()
    }
    catches = tables["sea_catches"]
    if unknown := set(catches["region"]) - set(codes):
        raise InputError(
            _(
                "“{region}” has sea catches but no returns. Write it the same way in both tables.",
                region=min(unknown),
            )
        )
    catches = catches.set_index(["year", "region"])[SEA_CATCHES.names[2:-1]].reindex(
        pd.MultiIndex.from_product([years, codes])
    )
    at_sea = catches.fillna(0).to_numpy().reshape(len(years), len(codes), 4).swapaxes(1, 2)
    labelled = bool((tables["returns"]["note"] == SIMULATED).any())
    regions, defaulted = regions_of(codes, tables["regions"], inherit)
    stock = Stock(name, regions, years, home, at_sea, labelled, version, defaulted)
    counted = np.isfinite(stock.typical_returns).sum(axis=0).min(axis=0)
    if counted.min() < (needed := fewest_years(len(regions.smolt_ages))):
        text = _(
            "“{region}” needs at least {count} years of each sea age.",
            region=codes[counted.argmin()],
            count=needed,
        )
        raise InputError(text)
    eggs = np.nanmean(
        ((stock.typical_returns - stock.typical_catch) * stock.regions.eggs_per_fish).sum(axis=1),
        axis=0,
    )
    regions = replace(regions, mean_eggs=np.where(regions.mean_eggs > 0, regions.mean_eggs, eggs))
    return replace(stock, regions=with_default_shares(regions, regions.mean_eggs))


def _home_rows(table: pd.DataFrame) -> pd.DataFrame:
    """One input form a row. No fish at all tells nothing on the log scale, so that is a gap."""
    estimated = table["returns"] > 0
    rows = table[estimated | (table["declared_catch"] > 0)].copy()
    if rows.empty:
        raise InputError(_("The “returns” table has no returns and no declared catch."))
    rows["returns"] = rows["returns"].where(estimated := estimated[rows.index])
    rows["home_catch"] = rows["home_catch"].fillna(rows["returns"] - rows["spawners"])
    rows["declaration_rate"] = rows["declaration_rate"].fillna(1)
    for name in ("returns", "home_catch"):
        low, high = rows[f"{name}_lower"], rows[f"{name}_upper"]
        _refuse(
            rows,
            (low > rows[name]) | (high < rows[name]),
            _("the median must lie inside its interval"),
        )
        from_both = np.log(high / low.where(low > 0)) / _WIDTH_OF_90
        from_upper = 2 * np.log(high / rows[name].where(rows[name] > 0)) / _WIDTH_OF_90
        rows[f"{name}_log_sd"] = from_both.fillna(from_upper).fillna(0).clip(lower=_SMALLEST_SD)
    _refuse(rows, estimated & rows["returns_upper"].isna(), _("returns need their interval"))
    spawning = rows["home_catch"].between(0, rows["returns"], "left")
    _refuse(
        rows,
        estimated & ~spawning,
        _("give the home catch or the spawners, each less than the returns"),
    )
    for rate, needed in (
        ("harvest_rate", True),
        ("declaration_rate", rows["declaration_rate"] < 1),
    ):
        mean, sd = rows[rate], rows[f"{rate}_sd"]
        possible = (sd > 0) & (sd**2 < mean * (1 - mean))
        _refuse(
            rows,
            ~estimated & needed & ~possible,
            _("“{rate}” needs a mean between 0 and 1, and a smaller standard deviation", rate=rate),
        )
    return rows.drop(columns=["note", "spawners", *rows.filter(regex="_lower|_upper")])


def _refuse(rows: pd.DataFrame, broken: pd.Series, reason: str) -> None:
    if broken.any():
        where = ", ".join(map(str, rows[broken].iloc[0][["region", "group", "year"]]))
        raise InputError(
            _(
                "In the “returns” table, at {row}: {reason}. Rows like this: {count}.",
                row=where,
                reason=reason,
                count=int(broken.sum()),
            )
        )
