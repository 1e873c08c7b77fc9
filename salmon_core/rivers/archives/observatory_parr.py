"""The observatory's three electrofishing surveys."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.archives.frames import Part, settings, tidy, yearly, yes_no
from salmon_core.rivers.archives.river_folder import RiverFolder

_UNIT_M2 = 100  # the files' unit of area, except in the survey by zones

# The tributary stations, by row, and the year in which their habitat was mapped.
_TRIBUTARIES = {
    "SA82": 95, "S40": 95, "S41": 95, "SA11": 95, "SA12": 96, "SA23": 95, "SA32": 95, "SA41": 95,
    "SA71": 95, "SA72": 95, "SA811": 96, "SA83": 96, "SA812": 96, "SA812B": 96,
}  # fmt: skip
_STREAMS = {11: "Moulin du Bois", 12: "Pont Levesque", 13: "La Roche"}
# Table 28 of Servanty & Prévost (2016): the share of each removal station that an index covers.
_COVERED: dict[str, dict[str, float]] = {
    "IAS02": {"OIR1.2": 1, "OIR1.3": 1},
    "IAS04": {"OIR2.8": 1},
    "IAS05": {"OIR4.5": 1, "OIR4.6": 1, "OIR4.7": 0.42},
    "IAS08": {"OIR5.2B": 0.03, "OIR5.3": 1, "OIR5.4": 1, "OIR5.5": 1, "OIR5.6": 1},
    "IAS11": {"PLAV1": 1, "PLAV2": 1},
    "IAS12": {"RR11": 1},
}
_ZONES = {1: "LN1", 2: "LN2", 3: "LN", 4: "UN", 5: "LUR", 7: "VUN", 8: "LAP"}
_OPENED = {"LN": 1984, "UN": 1990, "LUR": 1990, "VUN": 2023}  # first spawning


def stations_on_reaches(folder: RiverFolder, first: int) -> Iterator[Part]:
    index = folder.read("tacon/data_CPUE.txt")["CPUE_Sc"]
    flows = folder.read("tacon/data_list_CPUE.txt")
    names = [f"S{number}" for number in range(1, 40)] + list(_TRIBUTARIES)
    names += [f"row {row + 1}" for row in range(len(names), len(index))]
    mapping = [flows[f"Q{_TRIBUTARIES.get(name, '95_10')}"][: index.shape[1]] for name in names]
    rows = yearly(
        first, [{"station": name} for name in names], index_5min=index.T, flow=flows["Q"],
        width_m=folder.read("tacon/data_width_CPUE.csv")["W_Sc"].T,
        reach_m2=tidy(_UNIT_M2 * folder.read("tacon/data_SeqRR100_CPUE.csv")["S_Sc"].T),
        mapping_flow=np.column_stack(mapping),
    )  # fmt: skip
    rows["new_gear"] = yes_no(rows["year"] >= 2020)
    yield "electrofishing", rows[(rows["reach_m2"] > 0) | rows["index_5min"].notna()]
    old = folder.optional("tacon/data_inter_MP_Pulsium.txt", "CPUE_Sc_inter")
    stations = [f"S{row}" for row in (11, 12, 16, 17, 23, 26)]
    yield from _old_gear(folder, rows, old, stations, (2020, 2021, 2022, 2024))
    both = folder.read("tacon/data_intercalibration.txt")
    calibration = pd.DataFrame({"pass1": both["C1"], "pass2": both["C2"], "width_m": both["Width"]})
    calibration = calibration.assign(index_5min=both["CPUE"], area_m2=tidy(_UNIT_M2 * both["S"]))
    yield "calibration", calibration.assign(station=[str(row + 1) for row in calibration.index])
    yield settings(parr_design="reaches")


def stations_in_sectors(folder: RiverFolder, first: int) -> Iterator[Part]:
    def stations(file: str, number: np.ndarray) -> pd.Series:
        comments = pd.Series(folder.row_comments(file)).replace("", None)
        named = comments.groupby(number).transform("first")
        return named.fillna(pd.Series(number).map("{:g}".format))

    found = folder.read(file := "tacon/data_enlevement-successif.txt")
    removals = pd.DataFrame({
        "year": first - 1 + found["Year"], "zone": found["Group"], "pass1": found["C1"],
        "pass2": found["C2"], "station": stations(file, found["Site"]),
        "area_m2": tidy(_UNIT_M2 * found["Srr"]), "run_m2": tidy(_UNIT_M2 * found["Spl"]),
    })  # fmt: skip
    widths, parts = folder.read("tacon/data_largeur-IAS.txt")["W_Oir"], []
    for name, suffix, index, number in (
        ("autres", "IA", "CPUE_IAno", "IAno_num"),
        ("intercalibration", "IAinter", "CPUE_inter", "IAinter_num"),
    ):
        found = folder.read(file := f"tacon/data_IAS-{name}.txt")
        parts.append(pd.DataFrame({
            "year": first - 1 + found[f"Year_{suffix}"], "zone": found[f"Group_{suffix}"],
            "station": stations(file, found[number]), "index_5min": found[index],
            "area_m2": tidy(_UNIT_M2 * found[f"Srr_{suffix}"]),
            "width_m": widths[found[number].astype(int) - 1],
        }))  # fmt: skip
    rows = pd.concat([removals, *parts], ignore_index=True)
    rows["zone"] = rows["zone"].map("{:g}".format)
    rows["new_gear"] = yes_no((rows["year"] >= 2019) & rows["index_5min"].notna())
    yield "electrofishing", rows
    old = folder.optional("tacon/data_inter_MP_Pulsium.txt", "CPUE_MP")
    yield from _old_gear(folder, rows, old, ("IAS07", "IAS08", "IAS09"), range(2021, 2025))
    riffles = removals.groupby("station")["area_m2"].first()
    covered = [
        (index, station, tidy(share * riffles[station]))
        for index, shares in _COVERED.items()
        for station, share in shares.items()
        if station in riffles
    ]
    yield "overlaps", pd.DataFrame(covered, columns=["station", "covered_station", "area_m2"])
    yield from _sectors(folder, first)
    yield settings(parr_design="sectors")


def _sectors(folder: RiverFolder, first: int) -> Iterator[Part]:
    found = folder.read("tacon/data_SRR-Spl_group.txt")
    areas = _UNIT_M2 * np.column_stack([found["StotRR"], found["StotPC"]])
    rows = [(first - 3, str(sector + 1), *areas[sector]) for sector in range(13)]
    rows.append((first - 3, "", *areas[:13].sum(axis=0)))
    if len(areas) > 13:  # sector 10 was extended in 2020
        rows += [(2020, "10", *(areas[9] + areas[13])), (2020, "", *areas[:14].sum(axis=0))]
    habitat = pd.DataFrame(rows, columns=["year", "zone", "riffle_m2", "run_m2"]).round(6)
    yield "habitat", habitat.assign(area_m2=tidy(habitat["riffle_m2"] + 0.2 * habitat["run_m2"]))
    streams = [(str(sector), _STREAMS.get(sector, "Oir")) for sector in range(1, 14)]
    yield "zones", pd.DataFrame(streams, columns=["zone", "stream"])


def stations_in_zones(folder: RiverFolder, first: int) -> Iterator[Part]:
    found = folder.read("tacon/data-tacon-YEAR.txt")
    rows = pd.DataFrame({
        "year": first - 1 + found["Y"], "zone": pd.Series(found["Z"]).map(_ZONES),
        "habitat": np.where(found["H"] == 1, "riffle", "run"), "area_m2": found["S"],
        "wetted_m2": found["S_rec"], "flow": found["Q"], "mapping_flow": found["Q_85"],
        "index_5min": found["CPUE"],
        **{f"pass{n}": pd.Series(found[f"C{n}"]) for n in (1, 2, 3, 4)},
    })  # fmt: skip
    at_least = pd.Series(np.fmax(found["minC2"], found["minC3"]))
    rows["last_pass_minimum"] = at_least.where(at_least > 0)
    rows["station"] = (rows.groupby("year").cumcount() + 1).astype(str)  # unnamed in the file
    rows["new_gear"] = yes_no(rows["year"] >= 2021)
    yield "electrofishing", rows
    old = found["CPUE_inter"].T if "CPUE_inter" in found else np.nan
    yield from _old_gear(folder, rows, old, ("4", "9", "11", "13"), (2021, 2022))
    for stage, variable in (("fry", "AL"), ("unfed_fry", "RV")):
        zones = [{"zone": _ZONES.get(z + 1, str(z + 1))} for z in range(found[variable].shape[1])]
        yield "stocking", yearly(first, zones, released=found[variable], stage=stage).dropna()
    habitat = []
    for number, zone in list(_ZONES.items())[2:]:
        habitat.append((first, zone, *found["S_tot"][number - 1], _OPENED.get(zone) == first))
        if _OPENED.get(zone, first) > first and (zone != "VUN" or "S_tot_new" in found):
            areas = found.get("S_tot_new", found["S_tot"])[number - 1]
            habitat.append((_OPENED[zone], zone, *areas, True))
    frame = pd.DataFrame(habitat, columns=["year", "zone", "riffle_m2", "run_m2", "accessible"])
    area = tidy(frame["riffle_m2"] + 0.21 * frame["run_m2"])
    yield "habitat", frame.assign(area_m2=area, accessible=yes_no(frame["accessible"]))
    rated = [(zone, "high" if zone == "LAP" else "average") for zone in frame["zone"].unique()]
    yield "zones", pd.DataFrame(rated, columns=["zone", "productivity"])
    yield settings(parr_design="zones")


def _old_gear(
    folder: RiverFolder,
    rows: pd.DataFrame,
    index: np.ndarray | float,
    stations: Sequence[str],
    years: Sequence[int],
) -> Iterator[Part]:
    """Stations fished again with the old gear. The file does not say which, nor when."""
    if not isinstance(index, np.ndarray):
        return
    if index.shape[1] > len(years):
        folder.note(
            _(
                "Old-gear counts after {year} were left out: their years are not stated.",
                year=years[-1],
            )
        )
    repeats = [
        (station, year, value)
        for station, values in zip(stations, index, strict=True)
        for year, value in zip(years, values, strict=False)
    ]
    old = pd.DataFrame(repeats, columns=["station", "year", "index_5min"]).dropna()
    sites = rows.drop(columns="index_5min").astype({"year": int})
    yield "electrofishing", sites.merge(old, on=["station", "year"]).assign(new_gear="no")
