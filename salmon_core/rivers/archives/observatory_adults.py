"""The observatory's four ways of counting adults. Odd years are from Servanty & Prévost (2016)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from salmon_core.rivers.archives.frames import (
    BY_AGE,
    BY_AGE_AND_SEX,
    WHOLE,
    Part,
    changes_only,
    counts,
    settings,
    tidy,
    yearly,
    yes_no,
)
from salmon_core.rivers.archives.river_folder import RiverFolder

_LITRES = 1000


def trap_and_kelts(folder: RiverFolder, first: int) -> Iterator[Part]:
    trap, kelts, flows = (folder.read(f"adult/data_{n}.txt") for n in ("Eu", "Beauchamps", "list"))
    months_open = flows.get("R_B", np.full((1, 4), np.nan))
    rows = yearly(
        first, BY_AGE, stage="adults", captured=trap["C_Eu"], marked=trap["Cm_Eu"],
        recaptured_marked=kelts["Cm_B"], recaptured_unmarked=kelts["Cum_B"],
        flow=tidy(flows["Q"] / _LITRES), autumn_flow=tidy(flows["Q2pic"] / _LITRES),
        recapture_effort=tidy(months_open.mean(axis=1)),
    )  # fmt: skip
    rows["effort"] = np.where(rows["year"] >= 2018, tidy(5 / 7), np.nan)  # five nights a week
    rows.loc[rows["year"].isin([2000, 2001]), "trap_status"] = "partial"
    shut = rows["year"].isin([1989, 1993, 2000, 2001]) | (rows["recapture_effort"] == 0)
    rows.loc[shut, "recapture_status"] = "closed"
    yield "trapping", rows
    for month, name in enumerate(("december", "january", "february", "march")):
        shares = yearly(first, WHOLE, value=months_open[:, month], variable=f"open_in_{name}")
        yield "covariates", shares.dropna()
    yield from _sexed(folder)
    yield settings(adult_design="two_samples")


def trap_and_spawners(folder: RiverFolder, first: int) -> Iterator[Part]:
    trap, later = folder.read("adult/capt-MC.txt"), folder.read("adult/capt-R.txt")
    rows = yearly(
        first, BY_AGE_AND_SEX, stage="adults", captured=trap["C_MC"], marked=trap["Cm_MC"],
        recaptured_marked=later["Cm_R"], recaptured_unmarked=later["Cum_R"],
        flow=tidy(folder.read("adult/data-flow.txt")["Q"] / _LITRES),
    )  # fmt: skip
    rows.loc[rows["year"] == 1990, "trap_status"] = "partial"
    yield "trapping", rows
    yield settings(adult_design="two_samples")


def trap_and_rods(folder: RiverFolder, first: int) -> Iterator[Part]:
    trap, nets, rods, dead = (folder.read(f"adult/data_{n}.txt") for n in ("MP", "R", "F", "oD"))
    rows = yearly(
        first, BY_AGE, stage="adults", captured=trap["C_MP"], marked=trap["Cm_MP"],
        released_unmarked=trap["Cum_MP"], recaptured_marked=nets["Cm_R"],
        recaptured_unmarked=nets["Cum_R"], flow=folder.read("adult/data_Qsea-age_avril.txt")["Q"],
        recapture_flow=folder.read("adult/data_Q_dec.txt")["Q_dec"],
        sessions=folder.read("adult/data_effort_R.txt")["eff_R"],
    )  # fmt: skip
    partial = (rows["year"] == 1994) | ((rows["year"] == 2020) & (rows["group"] == "MSW"))
    rows.loc[partial, "trap_status"] = "partial"
    yield "trapping", rows
    fishery = yearly(
        first, BY_AGE, rod_marked=rods["Cm_F"], rod_unmarked=rods["Cum_F"],
        rod_total=folder.read("adult/data_F-tot.txt")["C_F"],
        found_dead_marked=dead["Cm_D"], found_dead_unmarked=dead["Cum_D"],
        electrofished_marked=folder.optional("adult/data_Rpulsium.txt", "Cm_R_pulsium"),
        electrofished_unmarked=folder.optional("adult/data_Rpulsium.txt", "Cum_R_pulsium"),
        electrofishing_nights=folder.optional("adult/data_effort_R.txt", "eff_R_pulsium"),
    )  # fmt: skip
    closed = (fishery["year"] == 2003) & (fishery["group"] == "1SW")
    yield "fishery", fishery.assign(rod_closed=yes_no(closed))
    if folder.find("adult/data_listrev_ED.txt"):
        eggs = folder.read("adult/data_listrev_ED.txt")
        yield "habitat", changes_only(yearly(first, WHOLE, area_m2=eggs["S_ERR"]), "area_m2")
        ages = [(age, eggs[f"fec_{age}"][0], eggs[f"pf_{age}"][0]) for age in ("1SW", "MSW")]
        yield "fecundity", pd.DataFrame(ages, columns=["group", "eggs_per_female", "female_share"])
    yield from _sexed(folder)
    yield settings(adult_design="trap_and_fishery")


def two_traps_and_redds(folder: RiverFolder, first: int) -> Iterator[Part]:
    lower, total, partial, fished, effort = (
        folder.read(f"adult/data_{name}.txt") for name in ("Ux", "nm-num_2", "Ol", "EF", "eff")
    )
    early = len(fished["Cm_EF"])  # the years before the upper trap

    def recaptures(*sources: np.ndarray) -> np.ndarray:
        electrofished, when_total, when_partial = sources
        merged = np.where(np.isnan(when_total), when_partial, when_total)
        merged[:early] = electrofished
        return merged

    rows = yearly(
        first, BY_AGE_AND_SEX, stage="adults", captured=lower["C_U"], marked=lower["Cm_U"],
        released_unmarked=lower["Cum_U"], effort=effort["eff_Ux"],
        recaptured_marked=recaptures(fished["Cm_EF"], total["nm_2"], partial["Cm_O"]),
        recaptured_unmarked=recaptures(fished["Cum_EF"], total["num_2"], partial["Cum_O"]),
        recapture_effort=effort["eff_Ol"], recapture_flow=folder.read("adult/data_Q.txt")["Q"],
    )  # fmt: skip
    rows.loc[rows["year"] < first + early, "recapture_by"] = "electrofishing"
    yield "trapping", rows
    losses = folder.read("adult/data_dead.txt")
    net = folder.read("adult/data_NB.txt")["NB"]
    for event, place, fish in (
        ("found_dead", "below", losses["D_11"]),
        ("found_dead", "between", losses["D_12"]),
        ("catch", "below", losses["A_11"]),
        ("catch", "between", losses["A_12"]),
        ("removed", "between", fished["R_EF"]),
        ("moved", "between", fished["M_EF"]),
        ("spawned", "above", folder.read("adult/data_EHC.txt")["e_2"]),
        ("added", "above", np.where(net > 0, net, np.nan)),
        ("removed", "above", np.where(net < 0, -net, np.nan)),
    ):
        yield counts(first, BY_AGE_AND_SEX, fish, event=event, place=place)
    zones = [{"zone": zone} for zone in ("LN1", "LN2", "UN", "LUR")]
    yield "redds", yearly(first, zones, redds=folder.read("adult/data_REDDS.txt")["OMEGA"]).dropna()
    yield from _aged_adults(folder, first)
    yield settings(adult_design="two_traps_and_redds", redd_zones="LN1, LN2, UN, LUR")


def _aged_adults(folder: RiverFolder, first: int) -> Iterator[Part]:
    ages = folder.read("adult/data_age.txt")
    for group in ("1SW", "MSW"):
        yield counts(first, WHOLE, ages[f"ech_{group}_tot"], event="aged", group=group)
        yield counts(
            first, WHOLE, ages[f"ech_{group}_wild"], event="aged", group=group, origin="wild"
        )
    yield counts(first, WHOLE, ages["ech_1.1SW"], event="aged", group="1SW", age="1.1")
    classes = [{"age": age} for age in ("1.2", "2.2", "1.3", "2.3", "repeat")]
    yield counts(first, classes, ages["ech_MSW"], event="aged", group="MSW")


def _sexed(folder: RiverFolder) -> Iterator[Part]:
    if folder.find("adult/data_sex.csv"):
        table = folder.read("adult/data_sex.csv")
        fish = np.column_stack([table[f"n_{age}_{sex}"] for age in ("1SW", "MSW") for sex in "MF"])
        yield counts(int(table["year"][0]), BY_AGE_AND_SEX, fish, event="sexed")
