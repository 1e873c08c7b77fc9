"""Each kind of observation, indexed by the model's rows of years and its zones."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtri

from salmon_core.common.errors import InputError, MissingDataError
from salmon_core.common.series import Series
from salmon_core.common.summaries import Floats, Integers
from salmon_core.language import _
from salmon_core.ledger import stage_series
from salmon_core.lifecycle.zoned.network import Network
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.spec import local_name

WHOLE_RIVER = -1
PASSES = ["pass1", "pass2", "pass3", "pass4"]


def log_moments(series: Series) -> pd.DataFrame:
    logs = np.log(np.maximum(series.draws, 0.5))
    moments = {"log_mean": np.median(logs, axis=1), "log_sd": logs.std(axis=1)}
    return pd.DataFrame({"year": series.years, **moments}).round(4)


def juvenile_estimates(river: River, network: Network) -> tuple[str, pd.DataFrame]:
    """Parr by zone or for the river, else smolts, which are filed under their autumn as parr."""
    rows = river.table("estimates").query(
        "stage == 'parr' and origin == 'all' and surveyed == 'yes'"
    )
    rows = rows[rows["zone"].isin(network.zones) & (rows["zone"] != "") & (rows["median"] > 0)]
    width = np.log(rows["upper"] / rows["lower"].clip(lower=0.5))
    by_zone = pd.DataFrame({
        "year": rows["year"], "zone": rows["zone"].map(network.zones.index),
        "log_mean": np.log(rows["median"]),
        "log_sd": (width / 2 / ndtri(0.5 + rows["level"].fillna(0.95) / 2)).fillna(0),
    })  # fmt: skip
    parr = log_moments(stage_series(river, "parr")).assign(zone=WHOLE_RIVER)
    parr = pd.concat([by_zone, parr[~parr["year"].isin(by_zone["year"])]])
    smolts = log_moments(stage_series(river, "smolts").shifted(-1)).assign(zone=WHOLE_RIVER)
    return ("parr", parr) if 2 * parr["year"].nunique() >= len(smolts) else ("smolts", smolts)


def in_years(estimates: pd.DataFrame, years: Integers, fertile: np.ndarray) -> dict[str, Floats]:
    rows = estimates[estimates["year"].isin(years[1:])].astype({"year": int, "zone": int})
    rows = rows.assign(row=rows["year"] - years[0])
    rows = rows[fertile[rows["row"], rows["zone"].clip(lower=0)]]
    return _columns(rows, ["row", "zone", "log_mean", "log_sd"])


def counted_zones(river: River, network: Network) -> Floats:
    counted = river.table("zones").query("counted == 'yes'")["zone"]
    return np.isin(network.zones, counted).astype(float)


def releases(
    river: River, network: Network, years: Integers, area: Floats, stages: Sequence[str]
) -> tuple[Floats, Floats]:
    """Numbers stocked, and the share of the zone that they influence. `area` is 0 where closed."""
    rows = river.table("stocking")
    rows = _placed(rows[rows["stage"].isin(stages)], "stocking", network, years, area > 0)
    numbers, influenced = np.zeros((2, *area.shape))
    np.add.at(numbers, (rows["row"], rows["zone"]), rows["released"])
    np.add.at(influenced, (rows["row"], rows["zone"]), rows["area_m2"].fillna(np.inf))
    share = np.minimum(influenced / np.maximum(area, 1), 1)
    return numbers, np.where(share > 0, share, 1.0)


def stocked_smolts(river: River, years: Integers) -> Floats:
    rows = river.table("stocking").query("stage == 'smolts'")
    return rows.groupby("year")["released"].sum().reindex(years, fill_value=0.0).to_numpy()


def passage_counts(
    river: River, network: Network, years: Integers, area: Floats
) -> tuple[Floats, Floats]:
    """Exact and minimum counts at the entry, then at each barrier."""
    rows = river.table("counts").query("stage == 'adults' and event == 'passed'")
    places = ("", *network.barrier_names)
    _check_names(rows["place"], places, "counts")
    exact, minimum = (
        np.column_stack([_totals(part[part["place"] == place]).reindex(years) for place in places])
        for part in (rows[rows["minimum"] == "no"], rows[rows["minimum"] == "yes"])
    )
    for column, barrier in enumerate(network.barriers, start=1):
        exact[area[:, barrier.above] == 0, column] = 0
    return exact, np.nan_to_num(minimum)


def check_counts(
    network: Network, years: Integers, exact: Floats, minimum: Floats, taken: Floats
) -> None:
    """No more fish can be counted upstream than came in below."""
    above = np.zeros((len(years), len(network.zones)))
    short = np.zeros(len(years), dtype=bool)
    for column, barrier in reversed(list(enumerate(network.barriers, start=1))):
        short |= exact[:, column] < above[:, barrier.above]
        above[:, barrier.below] += np.fmax(
            exact[:, column], np.maximum(minimum[:, column], above[:, barrier.above])
        )
    short |= exact[:, 0] < above[:, 0] + taken
    if short.any():
        text = _(
            "In {years}, more adults were counted upstream or taken than were counted below. "
            "Correct the “counts” table, or mark the lower count as a minimum.",
            years=", ".join(map(str, years[short])),
        )
        raise InputError(text)


def redds(river: River, network: Network, years: Integers, area: Floats) -> dict[str, Floats]:
    rows = river.table("redds").dropna(subset="redds").fillna({"share_surveyed": 1.0})
    if not network.barriers:  # counts of several parts cannot be read as one zone's
        rows = rows[rows["zone"] == ""]
    rows = _placed(rows[rows["share_surveyed"] > 0], "redds", network, years, area > 0)
    rows = rows.assign(aerial=rows["aerial"] == "yes")
    return _columns(rows, ["row", "zone", "redds", "share_surveyed", "aerial"])


def sites(
    river: River, network: Network, years: Integers, fertile: np.ndarray, fry: Floats, eggs: Floats
) -> dict[str, Floats]:
    rows = river.table("electrofishing")
    removal = rows["pass1"].notna() & (rows["area_m2"] > 0)
    rows = rows.assign(index_5min=rows["index_5min"].mask(removal))[
        removal | rows["index_5min"].notna()
    ]
    rows = _placed(
        rows if fertile.any() else rows.iloc[:0], "electrofishing", network, years, fertile
    )
    at = rows["row"], rows["zone"]  # a flag means nothing where nothing was stocked that year
    rows["fry"] = (rows["fry_stocked"] == "yes") & (fry[at] > 0)
    rows["eggs"] = (rows["eggs_stocked"] == "yes") & (eggs[at] > 0)
    return _columns(rows, ["row", "zone", "index_5min", "area_m2", *PASSES, "fry", "eggs"])


def calibration(river: River, sites: dict[str, Floats]) -> dict[str, Floats]:
    rows = river.table("calibration").dropna(subset=["area_m2", "pass2"])
    if not np.isfinite(sites["index_5min"]).any():
        rows = rows.iloc[:0]
    elif len(rows) < 3:
        text = _("Five-minute indices need at least three stations in the “calibration” table.")
        raise MissingDataError(text, "calibration")
    return _columns(rows, ["area_m2", "index_5min", "pass1", "pass2"])


def _totals(rows: pd.DataFrame) -> pd.Series:
    """Each year's total row if it has one, else the sum of its sea ages and sexes."""
    is_total = (rows[["group", "sex", "origin"]] == "all").all(axis=1)
    total, parts = (rows[keep].groupby("year")["fish"].sum() for keep in (is_total, ~is_total))
    return total.combine_first(parts)


def _placed(
    rows: pd.DataFrame, table: str, network: Network, years: Integers, usable: np.ndarray
) -> pd.DataFrame:
    rows = rows[rows["year"].isin(years)]
    if network.barriers:
        _check_names(rows["zone"], network.zones, table)
    zones = rows["zone"].map(network.zones.index) if network.barriers else 0
    rows = rows.assign(row=rows["year"] - years[0], zone=zones).astype({"zone": int})
    return rows[usable[rows["row"], rows["zone"]]]


def _check_names(names: pd.Series, known: Sequence[str], table: str) -> None:
    if unknown := sorted(set(names) - set(known)):
        if not unknown[0]:
            text = _(
                "The “{table}” table has rows without a zone. Give each one of: {choices}.",
                table=local_name(TABLES[table]), choices=", ".join(known),
            )  # fmt: skip
            raise InputError(text)
        text = _(
            "The “{table}” table names “{name}”, which is not one of: {choices}.",
            table=local_name(TABLES[table]), name=unknown[0],
            choices=", ".join(filter(None, known)),
        )  # fmt: skip
        raise InputError(text)


def _columns(rows: pd.DataFrame, names: Sequence[str]) -> dict[str, Floats]:
    return {name: rows[name].to_numpy() for name in names}
