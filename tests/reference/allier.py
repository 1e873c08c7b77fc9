"""LOGRAMI's four-zone file, reduced to the three zones and 39 years of the 2015 report."""

import numpy as np
import pandas as pd

from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.sources import read_path
from tests.builders import read_table

LOW, TRIBUTARY = "Vichy-Langeac", "Alagnon"
SETTINGS = """setting,value
stocked_smolt_survival,0.000481
survival_model,early_change
life_cycle_priors,study
homing,juveniles
"""


def imported(path):
    return {s.table.name: s.frame for s in read_path(path, "", ReadOptions()).sheets}


def three_zones(reference_data):
    tables = imported(reference_data / "logrami/Script_Openbugs/data.odc")
    tables = {name: t[t["year"] <= 2013] if "year" in t else t for name, t in tables.items()}
    areas = tables["habitat"].pivot(index="year", columns="zone", values="area_m2")
    areas = areas.reindex(range(1975, 2014)).ffill()
    lower = areas[LOW] + areas[TRIBUTARY]

    habitat = tables["habitat"].replace({TRIBUTARY: LOW}).drop_duplicates(["zone", "year"])
    habitat["area_m2"] = np.where(
        habitat["zone"] == LOW, lower[habitat["year"]], habitat["area_m2"]
    )
    redds = tables["redds"].copy()
    pooled = redds["zone"].isin([LOW, TRIBUTARY])
    weights = [areas.at[y, z] / lower[y] for y, z in redds.loc[pooled, ["year", "zone"]].values]
    redds.loc[pooled, "share_surveyed"] *= weights
    redds = (
        redds.replace({TRIBUTARY: LOW}).groupby(["year", "zone", "aerial"], as_index=False).sum()
    )
    tables |= {
        "habitat": habitat,
        "redds": redds,
        "stocking": tables["stocking"].replace({TRIBUTARY: LOW}),
        "electrofishing": tables["electrofishing"].replace({TRIBUTARY: LOW}),
        "zones": tables["zones"].query("zone != @TRIBUTARY"),
        "barriers": tables["barriers"].query("zone_above != @TRIBUTARY"),
        "calibration": tables["calibration"].head(9),
        "settings": read_table("settings", SETTINGS).frame,
    }
    return River(
        "Allier", {name: pd.DataFrame(t).reset_index(drop=True) for name, t in tables.items()}
    )
