"""LOGRAMI's Allier data, as an R dump or an OpenBUGS `.odc` file."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import expit

from salmon_core.language import _
from salmon_core.rivers.archives.bugs import Variables, read_variables
from salmon_core.rivers.archives.frames import (
    WHOLE,
    Part,
    changes_only,
    counts,
    settings,
    tidy,
    yearly,
    yes_no,
)
from salmon_core.rivers.reading.cells.grids import decode
from salmon_core.rivers.reading.problems import DataError, Problem, listed
from salmon_core.rivers.reading.upload import Upload, converted_sheets

FIRST_YEAR = 1975
ZONES = {"V": "Vichy-Langeac", "A": "Alagnon", "L": "Langeac-Poutès", "P": "Amont de Poutès"}
_BY_ZONE = [{"zone": zone} for zone in ZONES.values()]
_OWN_NAMES = ("S_juv", "S_inc", "s_smolt", "N_langeac", "stock_juv", "stock_egg", "smolts_tot")
_ODC = b"CDOo"
_DUMP = re.compile(rb"""\s*(?:list\s*\(|["`]?[A-Za-z][\w.]*["`]?\s*<-)""")
_FIRST_AERIAL_SURVEY = 1997
_FIRST_MAPPED_STOCKING = 2006
# Habitat was remapped between editions, and a fit of the data supersedes published parameters.
_REPLACED = frozenset(
    {"settings", "zones", "barriers", "habitat", "stocking", "counts", "redds", "electrofishing",
     "calibration", "covariates", "parameters", "correlations"}
)  # fmt: skip


def recognises(content: bytes) -> bool:
    start = content[:20_000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return content.startswith(_ODC) or bool(_DUMP.match(re.sub(rb"#[^\r\n]*", b"", start)))


def read(name: str, content: bytes) -> Upload:
    if content.startswith(_ODC):
        text = content[max(content.find(b"list("), 0) :].decode("latin-1").replace("\r", "\n")
    else:
        text = decode(name, content)
    data = read_variables(name, text, "F" if "<-" in re.sub(r"#.*", "", text)[:200] else "C")
    if "S_juv_JP" not in data and sum(name.startswith(_OWN_NAMES) for name in data) < 3:
        text = _(
            "This is the data of a BUGS or R model other than LOGRAMI's Allier, the only one that "
            "Salar reads from a single file. Its variables are: {names}. Put the yearly figures "
            "in a spreadsheet.",
            names=listed(data),
        )
        raise DataError([Problem(text, name)])
    try:
        readers = (_structure, _adults, _stocking, _redds, _sites, _flows)
        sheets = converted_sheets(name, [part for reader in readers for part in reader(data)])
    except (ValueError, IndexError) as error:
        text = _("This is not LOGRAMI's four-zone layout ({reason}).", reason=error)
        raise DataError([Problem(text, name)]) from error
    return Upload(name, sheets, replaces=_REPLACED)


def _structure(data: Variables) -> Iterator[Part]:
    areas = data["S_juv_JP"]
    if areas.shape != (data["T"][0] + 1, len(ZONES)):
        raise ValueError(f"S_juv_JP: {areas.shape}")
    yield settings(
        source="LOGRAMI",
        stocked_smolt_survival=data["s_smolt"][0],
        published_limit_adults=500,  # Legrand & Prévost (2015)
    )
    low, tributary, middle, top = ZONES.values()
    zones = {"productivity": ["low", "low", "high", "high"], "counted": ["no", "no", "no", "yes"]}
    yield "zones", pd.DataFrame({"zone": list(ZONES.values()), **zones})
    barriers = [
        ("Alagnon", low, tributary, "no"),
        ("Langeac", low, middle, "no"),
        ("Poutès", middle, top, "yes"),
    ]
    yield (
        "barriers",
        pd.DataFrame(barriers, columns=["barrier", "zone_below", "zone_above", "main_dam"]),
    )
    yield "habitat", changes_only(yearly(FIRST_YEAR, _BY_ZONE, area_m2=areas), "zone", "area_m2")
    calibration = pd.DataFrame({"area_m2": data["S"], "index_5min": data["EF_IA"]})
    calibration = calibration.assign(pass1=data["C_1"], pass2=data["C_2"])
    yield "calibration", calibration.assign(station=[str(row + 1) for row in calibration.index])


def _adults(data: Variables) -> Iterator[Part]:
    exact = data["N"]
    is_open = data["S_juv_JP"][:-1, 3] > 0
    yield counts(FIRST_YEAR, WHOLE, exact[:, 0], event="passed")
    yield counts(FIRST_YEAR, WHOLE, _only(exact[:, 3], is_open), event="passed", place="Poutès")
    # 2 and 1 stand for "no count" in these two.
    at_entry = _only(data["min_N_V"], (data["min_N_V"] > 2) & np.isnan(exact[:, 0]))
    yield counts(FIRST_YEAR, WHOLE, at_entry, event="passed", minimum="yes")
    partial = data["min_L"] if "min_L" in data else data["N_langeac_obs"]
    partial = _only(partial, partial > 1)
    yield counts(FIRST_YEAR, WHOLE, partial, event="passed", place="Langeac", minimum="yes")
    for event, name in (("catch", "C_up"), ("catch_below", "C_dwn"), ("broodstock", "S_stocking")):
        yield counts(FIRST_YEAR, WHOLE, data[name], event=event)


def _stocking(data: Variables) -> Iterator[Part]:
    fry = yearly(FIRST_YEAR, _BY_ZONE, released=data["stock_juv"], area_m2=data["S_juv_JP_dev"])
    fry["area_m2"] = fry["area_m2"].where(
        (fry["year"] >= _FIRST_MAPPED_STOCKING) & (fry["area_m2"] > 0)
    )
    yield "stocking", fry[fry["released"] > 0].assign(stage="fry")
    incubators = np.where(data["stock_egg"] > 2, data["stock_egg"], 0)  # 2 stands for none
    by_zone = np.zeros_like(data["S_inc_JP"])
    by_zone[:, 0], by_zone[:, 2] = incubators[:, :4].sum(axis=1), incubators[:, 4:].sum(axis=1)
    eggs = yearly(FIRST_YEAR, _BY_ZONE, released=by_zone, area_m2=data["S_inc_JP"], stage="eggs")
    yield "stocking", eggs[eggs["released"] > 0]
    smolts = yearly(FIRST_YEAR - 3, WHOLE, released=data["smolts_tot"], stage="smolts")
    yield "stocking", smolts[smolts["released"] > 0]


def _redds(data: Variables) -> Iterator[Part]:
    redds = _only(data["R"], data["S_juv_JP"][:-1] > 0)
    rows = yearly(FIRST_YEAR, _BY_ZONE, redds=redds, share_surveyed=tidy(expit(data["L_p_area"])))
    yield "redds", rows.dropna().assign(aerial=lambda r: yes_no(r["year"] >= _FIRST_AERIAL_SURVEY))


def _sites(data: Variables) -> Iterator[Part]:
    """A year's sites fill the first columns of each matrix; columns are not fixed stations."""
    sites = []
    for column, (code, zone) in enumerate(ZONES.items()):
        for kind, numbers in (("index", data["K"]), ("removal", data["J"])):
            for row, site in np.argwhere(np.arange(numbers.max()) < numbers[:, [column]]):
                found = {"year": FIRST_YEAR + row, "zone": zone, "station": f"{kind} {site + 1}"}
                for name, variable in (("fry_stocked", "juv"), ("eggs_stocked", "egg")):
                    flags = data.get(f"I_site_{variable}_{code}")
                    found[name] = "yes" if flags is not None and flags[row, site] == 1 else "no"
                sites.append(found | _catches(data, kind, code, (row, site)))
    yield "electrofishing", pd.DataFrame(sites)


def _catches(data: Variables, kind: str, code: str, at: tuple[int, int]) -> dict[str, float]:
    if kind == "index":
        return {"index_5min": data[f"EF_IA_{code}"][at]}
    catches = {"area_m2": data[f"S_depl_{code}"][at], "pass1": data[f"C_1_{code}"][at]}
    for number in (2, 3):
        made = data.get(f"pass_{number}_{code}")
        if made is not None and made[at] == 1:
            catches[f"pass{number}"] = data[f"C_{number}_{code}"][at]
    return catches


def _flows(data: Variables) -> Iterator[Part]:
    for name in (name for name in data if name.startswith("Q_")):
        yield (
            "covariates",
            yearly(FIRST_YEAR, WHOLE, value=tidy(data[name]), variable=name).dropna(),
        )


def _only(values: np.ndarray, keep: np.ndarray) -> np.ndarray:
    return np.where(keep, values, np.nan)
