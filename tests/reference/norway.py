"""Norway's assessed stocks in Salar's columns. The files are read in place, and never shipped."""

from pathlib import Path

import numpy as np
import pandas as pd

from salmon_core.rivers.schema.names import fold

# Weight class -> its names in the columns of numbers, of rates, of counts and of broodstock.
CLASSES = {
    "small": ("u3kg", "Small", "small", "Sma"),
    "medium": ("o3u7kg", "Mellom", "mellom", "Mel"),
    "large": ("o7kg", "Stor", "stor", "Stor"),
}
ENDS = {"_low": "Min", "": "Med", "_high": "Max"}


def stocks(reference_data: Path) -> pd.DataFrame:
    """One row for each stock. Those that share a name take their watercourse's number."""
    rows = _read(reference_data / "norway" / "data" / "elveliste.csv").query("GytingSim == True")
    names = rows["Vassdrag"]
    return rows.assign(
        river=names.mask(names.map(fold).duplicated(keep=False), names + " " + rows["VdrNr"])
    )


def tables(reference_data: Path, most: int | None = None) -> dict[str, pd.DataFrame]:
    """Each of Salar's tables, with a column `river`."""
    listed = stocks(reference_data).iloc[:most]
    folder = reference_data / "norway" / "data" / "vassdrag"
    files = {row.river: _read(folder / f"{row.Filnavn}.csv") for row in listed.itertuples()}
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


def write(reference_data: Path, folder: Path, most: int | None = None) -> Path:
    """A folder that `salar import` takes in one go."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, frame in tables(reference_data, most).items():
        frame.to_csv(folder / f"{name}.csv", index=False, float_format="%.10g")
    return folder


def _read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, sep=";", encoding="utf-8-sig")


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
