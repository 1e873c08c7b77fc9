"""Each kind of observation, indexed by the model's rows of years and its zones."""

from collections.abc import Mapping, Sequence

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
_RECENT_YEARS, _LEAST_LOG_SD = 3, 0.02
_LOG_SD_OF_A_ZERO = 1.5  # none found means very few
PASSES = ["pass1", "pass2", "pass3", "pass4"]


def log_moments(series: Series) -> pd.DataFrame:
    logs = np.log(np.maximum(series.draws, 0.5))
    moments = {"log_mean": np.median(logs, axis=1), "log_sd": logs.std(axis=1)}
    return pd.DataFrame({"year": series.years, **moments}).round(4)


def own_log_sds(series: Series) -> pd.Series:
    """Each year's, without the part that it shares with the last years, as through a catch rate."""
    logs = np.log(np.maximum(series.draws, 0.5))
    errors = logs - logs.mean(axis=1, keepdims=True)
    if len(series) < 2 * _RECENT_YEARS:
        return pd.Series(errors.std(axis=1), series.years).round(4)
    recent = errors[-_RECENT_YEARS:]
    pairs = recent @ recent.T / errors.shape[1]
    shared = max(pairs[~np.eye(len(pairs), dtype=bool)].mean(), 0)
    with_recent = (errors @ recent.mean(axis=0) / errors.shape[1]).clip(0, shared)
    own = errors.var(axis=1) - with_recent**2 / max(shared, 1e-9)
    return pd.Series(np.sqrt(own.clip(_LEAST_LOG_SD**2)), series.years).round(4)


def marked_adults(river: River, years: Integers) -> dict[str, list[float]]:
    """The years whose adults were told apart by origin, with the numbers of each."""
    counts = river.table("counts").query("stage == 'adults' and event in ['passed', 'catch']")
    estimates = river.table("estimates").query("stage == 'adults' and zone == ''")
    found = pd.DataFrame(columns=["stocked", "wild"], dtype=float)
    for rows, column in ((estimates, "median"), (counts, "fish")):
        rows = rows[rows["year"].isin(years) & (rows["sex"] == "all")]
        fish = pd.DataFrame(
            {
                origin: _totals(own.assign(origin="all", fish=own[column]))
                for origin in ("stocked", "wild", "all")
                for own in [rows[rows["origin"] == origin]]
            }
        )
        fish["wild"] = fish["wild"].fillna(fish["all"] - fish["stocked"])
        found = found.combine_first(fish[["stocked", "wild"]].dropna().query("wild >= 0"))
    return {"year": found.index.tolist(), **{name: found[name].tolist() for name in found}}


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
    is_parr = 2 * parr["year"].nunique() >= len(smolts)
    stage, found = ("parr", parr) if is_parr else ("smolts", smolts)
    return stage, found.assign(
        log_sd=found["log_sd"].mask(found["log_mean"] < 0, _LOG_SD_OF_A_ZERO)
    )


def in_years(estimates: pd.DataFrame, years: Integers, fertile: np.ndarray) -> dict[str, Floats]:
    rows = estimates[estimates["year"].isin(years[1:])].astype({"year": int, "zone": int})
    rows = rows.assign(row=rows["year"] - years[0])
    rows = rows[fertile[rows["row"], rows["zone"].clip(lower=0)]]
    return _columns(rows, ["row", "zone", "log_mean", "log_sd"])


def counted_zones(river: River, network: Network) -> Floats:
    counted = river.table("zones").query("counted == 'yes'")["zone"]
    return np.isin(network.zones, counted).astype(float)


def releases(
    river: River, network: Network, years: Integers, area: Floats, worth: Mapping[str, float]
) -> tuple[Floats, Floats]:
    """Numbers stocked, and the share of the zone that they influence. `area` is 0 where closed.

    Each stage counts for its `worth`. A release with no zone is spread over the whole river.
    """
    rows = river.table("stocking")
    rows = rows.assign(released=rows["released"] * rows["stage"].map(worth).astype(float)).dropna(
        subset="released"
    )
    anywhere = (rows["zone"] == "") & bool(network.barriers)
    spread = rows[anywhere].groupby("year")["released"].sum().reindex(years, fill_value=0)
    numbers = spread.to_numpy()[:, None] * area / np.maximum(area.sum(axis=1, keepdims=True), 1)
    influenced = np.where(numbers > 0, np.inf, 0)
    rows = _placed(rows[~anywhere], "stocking", network, years, area > 0)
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


def usable_redds(river: River) -> pd.DataFrame:
    """Those that place spawners in a zone, or that the study's model reads itself.

    Other counts of redds reach the model as the ledger's runs.
    """
    rows = river.table("redds").dropna(subset="redds").fillna({"share_surveyed": 1.0})
    if len(river.table("barriers")):
        is_read = rows["zone"] != ""
    else:
        is_read = (rows["zone"] == "") & (river.settings.life_cycle_priors == "study")
    return rows[is_read & (rows["share_surveyed"] > 0)]


def redds(river: River, network: Network, years: Integers, area: Floats) -> dict[str, Floats]:
    rows = _placed(usable_redds(river), "redds", network, years, area > 0)
    rows = rows.assign(aerial=rows["aerial"] == "yes")
    return _columns(rows, ["row", "zone", "redds", "share_surveyed", "aerial"])


def sites(
    river: River, network: Network, years: Integers, fertile: np.ndarray, fry: Floats, eggs: Floats
) -> dict[str, Floats]:
    rows = river.table("electrofishing")
    if river.table("barriers")["habitat_above"].notna().any():  # zones that no station names
        rows = rows[rows["zone"].isin(network.zones)]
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
