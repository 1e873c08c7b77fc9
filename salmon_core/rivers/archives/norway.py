"""The files of Norway's national assessment: `elveliste.csv`, and one file for each stock."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from io import StringIO

import numpy as np
import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.archives.members import Members
from salmon_core.rivers.reading.cells.grids import decode
from salmon_core.rivers.reading.checks.rules import check_rules
from salmon_core.rivers.reading.problems import DataError
from salmon_core.rivers.reading.table.shaped import text_of
from salmon_core.rivers.reading.upload import Sheet, Upload, impossible_numbers, row_key
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.spec import Table, local_name

# Weight class -> its names in the columns of numbers, of rates, of counts and of broodstock.
CLASSES = {
    "small": ("u3kg", "Small", "small", "Sma"),
    "medium": ("o3u7kg", "Mellom", "mellom", "Mel"),
    "large": ("o7kg", "Stor", "stor", "Stor"),
}
ENDS = {"_low": "Min", "": "Med", "_high": "Max"}


_LIST = "elveliste.csv"


def recognises(members: Members) -> bool:
    return _path(members, _LIST) is not None


def read(members: Members, river: str | None) -> Upload:
    """Every assessed stock, or the one called `river`."""
    try:
        listed = stocks(members)
        if river and not len(listed := listed[listed["river"].map(fold) == fold(river)]):
            raise InputError(
                _(
                    "No assessed stock is called “{name}”. Leave the name out to import them all.",
                    name=river,
                )
            )
        found = tables(members, listed)
    except (KeyError, ValueError, TypeError, NameError) as error:
        text = _(
            "{file} is not laid out like Norway's assessment: {reason}",
            file=members.name,
            reason=error,
        )
        raise InputError(text) from error
    sheets = [
        x for name, rows in found.items() for x in _by_river(members.name, TABLES[name], rows)
    ]
    return Upload(members.name, tuple(sheets), skipped=() if river else tuple(members.unread()))


def _by_river(label: str, table: Table, rows: pd.DataFrame) -> Iterator[Sheet]:
    rows = rows.reset_index(drop=True)
    if table.name == "settings":
        rows = rows.dropna(subset="value").assign(value=lambda x: x["value"].map(text_of))
    frame, place = table.conform(rows), f"{label} [{local_name(table)}]"
    errors = check_rules(table, frame, place, {})[0] + impossible_numbers(table.name, frame, place)
    if errors:
        raise DataError(
            replace(
                x,
                sheet=f"{place}, {rows.at[x.row, 'river']}, {row_key(frame, table, x.row or 0)}",
                row=None,
            )
            for x in errors
        )
    headers = {name: name for name in table.names if name in rows}
    for river, own in frame.groupby(rows["river"], sort=False):
        yield Sheet(table, place, own, headers, river=river)


def stocks(members: Members) -> pd.DataFrame:
    """One row for each stock. Those that share a name take their watercourse's number."""
    rows = _read(members, _LIST).query("GytingSim == True")
    names = rows["Vassdrag"]
    rows = rows.assign(
        river=names.mask(names.map(fold).duplicated(keep=False), names + " " + rows["VdrNr"])
    )
    return rows[[_path(members, f"{name}.csv") is not None for name in rows["Filnavn"]]]


def tables(members: Members, listed: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each of Salar's tables, with a column `river`."""
    files = {row.river: _read(members, f"{row.Filnavn}.csv") for row in listed.itertuples()}
    years = pd.concat(files, names=["river"]).copy().reset_index("river").reset_index(drop=True)
    years = years.rename(columns={"Aar": "year", "Gjen_vekto7kg": "Gjen_vekt_o7kg"})
    years = years[years["Simulering"] == 1]
    place = {"Latitude": "latitude", "Longitude": "longitude", "Innsigsregion": "region"}
    place["SmoltAge"] = "mean_smolt_age"
    limit = {"GBM": "limit_female_kg", "GBM_lav": "limit_low", "GBM_hoy": "limit_high"}
    settings = listed.rename(columns=place).melt("river", list(place.values()), "setting")
    return {
        "settings": settings,
        "limits": listed.rename(columns=limit)[["river", *limit.values()]].assign(year=1993),
        "fishery": pd.concat(_catches(years, group) for group in CLASSES),
        "counts": pd.concat(_counts(years, group) for group in CLASSES),
        "assumptions": pd.concat(_females(years, group) for group in CLASSES),
    }


def _path(members: Members, name: str) -> str | None:
    return _by_name(members).get(fold(name))


@lru_cache(maxsize=1)
def _by_name(members: Members) -> dict[str, str]:
    return {fold(path.rpartition("/")[2]): path for path in members.sizes}


def _read(members: Members, name: str) -> pd.DataFrame:
    return pd.read_csv(StringIO(decode(name, members.read(_path(members, name) or name))), sep=";")


def _catches(years: pd.DataFrame, group: str) -> pd.DataFrame:
    size, name = CLASSES[group][:2]
    # In a year with a catch, the committee leaves a class blank where it had no fish.
    years = years[(years["Laks_ant"] > 0) | (years["Gjen_ant"] > 0)]
    kept, released = (years[f"{fate}_ant_{size}"].fillna(0) for fate in ("Laks", "Gjen"))
    kept_kg, released_kg = (years[f"{fate}_vekt_{size}"] for fate in ("Laks", "Gjen"))
    is_weighed = ((kept_kg > 0) == (kept > 0)) & ((released_kg > 0) == (released > 0))
    rates = {}
    for end, suffix in ENDS.items():
        # `Exp` is the share killed: the share caught c solves c = killed × (K + Q (1 − 0.2 c)) / K.
        killed, ratio = years[f"Exp{name}{suffix}"], (released / kept.where(kept > 0)).fillna(0)
        caught = killed * (1 + ratio) / (1 + 0.2 * killed * ratio)
        rates[f"catch_rate{end}"] = years[f"FangstAnd{name}{suffix}"].fillna(
            caught.clip(upper=0.95)
        )
    return years[["river", "year"]].assign(
        group=group,
        kept=kept,
        released=released,
        kept_kg=kept_kg.where(is_weighed),
        released_kg=released_kg.where(is_weighed),
        **_in_order(rates),
    )


def _counts(years: pd.DataFrame, group: str) -> pd.DataFrame:
    """Most of Norway's counts are of spawners, made after the fishing season."""
    size, _name, name, brood = CLASSES[group]
    key = years[["river", "year"]].assign(stage="adults", group=group)
    seen = {f"efficiency{end}": years[f"Probs_{name}_{x.lower()}"] for end, x in ENDS.items()}
    fish = years[f"Obs_laks_ant_{size}"].fillna(0).where(years["Obs_laks_ant"] > 0)
    spawners = key.assign(event="spawned", fish=fish, **_in_order(seen)).dropna(subset="fish")
    taken = key.assign(event="broodstock", fish=years[f"StamAnt{brood}Ho"]).query("fish > 0")
    return pd.concat([spawners, taken])


def _females(years: pd.DataFrame, group: str) -> pd.DataFrame:
    shares = years.groupby("river")[f"PrHu{CLASSES[group][1]}"].agg(["min", "median", "max"])
    shares = shares.set_axis(["low", "likely", "high"], axis=1).dropna().reset_index()
    return shares.assign(assumption="female_share", group=group)


def _in_order(ends: dict[str, pd.Series]) -> dict[str, np.ndarray]:
    """Four of the 23,000 ranges are out of order, start at 0 or end above 1."""
    return dict(zip(ends, np.sort(np.clip(list(ends.values()), 0.01, 1), axis=0), strict=True))
