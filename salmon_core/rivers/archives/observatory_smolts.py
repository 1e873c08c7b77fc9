"""The observatory's three smolt surveys. Odd years are from Servanty & Prévost (2016)."""

from collections.abc import Iterator

import numpy as np

from salmon_core.rivers.archives.frames import WHOLE, Part, counts, settings, tidy, yearly
from salmon_core.rivers.archives.river_folder import RiverFolder

_LITRES = 1000


def one_trap(folder: RiverFolder, first: int) -> Iterator[Part]:
    trap = folder.read("smolt/data_smolt.txt")
    rows = yearly(
        first, WHOLE, stage="smolts", captured=trap["C_MC"], marked=trap["Cm_MC"],
        recaptured_marked=trap["Cm_R"], dead=trap["D_MC"],
        flow=tidy(folder.read("smolt/data_flow.txt")["Q_MC"] / _LITRES),
        sessions=folder.read("smolt/data_effort.txt")["eff_MC"],
    )  # fmt: skip
    yield "trapping", rows
    yield from _aged(folder, first)
    yield settings(smolt_design="one_trap")


def two_traps_with_effort(folder: RiverFolder, first: int) -> Iterator[Part]:
    traps, flows = folder.read("smolt/data_smolt.txt"), folder.read("smolt/data_flow_smolt.txt")
    rows = yearly(
        first, WHOLE, stage="smolts", captured=traps["C_B"], dead=traps["D_B"],
        marked=traps["Cm_B"], released_unmarked=traps["Cum_B"], recaptured_marked=traps["Cm_Eu"],
        recaptured_unmarked=traps["Cum_Eu"], flow=tidy(flows["Q_Beau"] / _LITRES),
        recapture_flow=tidy(flows["Q_Eu"] / _LITRES),
        effort=folder.read("smolt/Eff_LD-PGD.txt")["eff_B"],
        recapture_effort=folder.read("smolt/Eff_Eu-PGD.txt")["eff_Eu"],
    )  # fmt: skip
    rows.loc[rows["year"] == 2018, "dye_marked"] = 178
    rows.loc[rows["captured"].isna() | (rows["effort"] == 0), "trap_status"] = "closed"
    rows.loc[rows["recaptured_unmarked"].isna(), "recapture_status"] = "closed"
    yield "trapping", rows
    yield settings(smolt_design="two_samples")


def two_traps_in_series(folder: RiverFolder, first: int) -> Iterator[Part]:
    traps, flows = folder.read("smolt/data_smolt.txt"), folder.read("smolt/data_flow.txt")["Q"]
    rows = yearly(
        first, WHOLE, stage="smolts", captured=traps["C_ML"], dead=traps["D_ML"],
        marked=traps["Cm_ML"], recaptured_marked=traps["Cm_MP"],
        recaptured_unmarked=traps["Cum_MP"], recapture_dead=traps["D_MP"],
        released_unmarked=np.maximum(traps["Cum_ML"] - traps["D_ML"], 0),  # it counts the dead
        flow=flows[:, 1], recapture_flow=flows[:, 0],
    )  # fmt: skip
    lower_only = rows.index < len(traps["C_MP"])
    rows.loc[lower_only, "captured"] = traps["C_MP"]
    rows.loc[lower_only, "recapture_by"] = "same_trap"
    untrapped = rows["captured"].isna()  # such a year holds one dummy marked fish
    rows.loc[untrapped, ["marked", "dead", "released_unmarked", "recaptured_marked"]] = np.nan
    rows.loc[rows["year"].isin([1997, 1999, 2000, 2001, 2006, 2012, 2013]), "trap_status"] = (
        "partial"
    )
    rows.loc[untrapped, ["trap_status", "recapture_status"]] = "closed"
    yield "trapping", rows
    yield from _aged(folder, first)
    yield settings(smolt_design="two_samples")


def _aged(folder: RiverFolder, first: int) -> Iterator[Part]:
    if folder.find("smolt/data_age.txt"):
        ages = folder.read("smolt/data_age.txt")
        yield counts(first, WHOLE, ages["n"], stage="smolts", event="aged")
        yield counts(first, WHOLE, ages["n1"], stage="smolts", event="aged", age="1")
