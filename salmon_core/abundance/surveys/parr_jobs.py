"""From the `electrofishing` table, and those around it, to the job that fits the parr."""

import numpy as np
import pandas as pd

from salmon_core.abundance.habitat import habitat_area, in_force, open_area
from salmon_core.common.errors import InputError, MissingDataError
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.language import _
from salmon_core.rivers.archives import CREDIT
from salmon_core.rivers.schema.river import River

ZONES_SAMPLER = SamplerSettings(tune=400, draws=2400, thin=4, target_accept=0.85)  # mixes slower
SAMPLER = SamplerSettings(tune=400, draws=1500, thin=3, target_accept=0.85)
FEWEST_STUDY_YEARS = 3  # the study's flat priors give no answer with fewer
_SITE = ["year", "zone", "station"]


def parr_job(river: River) -> Job | None:
    """A river with barriers gives its sites to the life cycle instead, unless a design is set."""
    rows, design = river.table("electrofishing"), river.settings.parr_design
    if rows.empty or (not design and len(river.table("barriers"))):
        return None
    design = design or ("reaches" if rows["reach_m2"].notna().any() else "stations")
    rows = rows.drop(columns=["note", "fry_stocked", "eggs_stocked"]).sort_values(
        [*_SITE, "new_gear"]
    )
    _check(rows)
    areas = _areas(river, design, np.arange(rows["year"].min(), rows["year"].max() + 1))
    if design in ("sectors", "zones"):
        if unknown := set(rows["zone"]) - set(river.table("habitat")["zone"]):
            text = _("The “habitat” table has no area for the zone “{zone}”.", zone=min(unknown))
            raise MissingDataError(text, "habitat")
        rows = rows.merge(areas[["year", "zone"]].reset_index(names="cell"))
    else:
        rows = rows[rows["year"].isin(areas["year"])]
    fished = rows["pass1"].notna() | rows["index_5min"].notna()
    rows = rows[fished | (design == "reaches")]
    if not fished.any():
        text = _("The “habitat” table gives no area for the years that were fished.")
        raise MissingDataError(text, "habitat")
    sites, counts, covered = _sites_and_counts(rows, river.table("overlaps"))
    calibration = river.table("calibration").drop(columns="note").dropna(subset="area_m2")
    paired = len(covered) or sites["pass1"].iloc[counts["site"]].count() >= 3
    if len(counts) and not paired and (design == "zones" or len(calibration) < 3):
        text = _("Five-minute indices need at least three stations in the “calibration” table.")
        raise MissingDataError(text, "calibration")
    frames = {
        "sites": sites,
        "counts": counts,
        "covered": covered,
        "areas": areas,
        "calibration": calibration,
    }
    data = {name: frame.to_dict("list") for name, frame in frames.items()}
    short = rows["year"][fished].nunique() < FEWEST_STUDY_YEARS
    priors = "mild" if short else _parr_priors(river)
    settings = {"stage": "parr", "design": design, "priors": priors}
    model, sampler = (
        ("parr_zones", ZONES_SAMPLER) if design == "zones" else ("parr_stations", SAMPLER)
    )
    return Job(model, data, settings, sampler, river.name, river.version)


def _check(rows: pd.DataFrame) -> None:
    removals = rows[rows["pass1"].notna()]
    if removals.empty and rows["index_5min"].isna().all():
        raise MissingDataError(_("The “electrofishing” table has no catch."), "electrofishing")
    if (
        not (removals[["area_m2", "run_m2"]].sum(axis=1) > 0).all()
        or removals["area_m2"].isna().any()
    ):
        raise InputError(
            _("Each station fished by removal needs its area, in the “electrofishing” table.")
        )
    if len(removals) and removals["pass2"].isna().all():
        raise InputError(_("Single passes cannot be read without some stations that had two."))


def _sites_and_counts(rows: pd.DataFrame, overlaps: pd.DataFrame) -> tuple[pd.DataFrame, ...]:
    """An index that covers removal stations fished that year measures their mean density."""
    counts = rows.dropna(subset="index_5min")[
        [*_SITE, "index_5min", "width_m", "new_gear"]
    ].reset_index(drop=True)
    removals = rows.dropna(subset="pass1")[["year", "station"]].rename(
        columns={"station": "covered_station"}
    )
    covered = counts[["year", "station"]].reset_index(names="count").merge(overlaps).merge(removals)
    whole = covered.groupby("count")["station"].transform("size") == covered["station"].map(
        overlaps["station"].value_counts()
    )
    covered = covered[whole]
    pooled = pd.MultiIndex.from_frame(counts.loc[covered["count"].unique(), _SITE])
    sites = (
        rows[~pd.MultiIndex.from_frame(rows[_SITE]).isin(pooled)]
        .groupby(_SITE, as_index=False)
        .first()
    )
    numbered = sites[_SITE].reset_index(names="site")
    counts["site"] = counts[_SITE].merge(numbered, "left")["site"].fillna(-1).astype(int)
    covered = covered.drop(columns="station").merge(
        numbered.rename(columns={"station": "covered_station"})
    )
    covered["weight"] = covered["area_m2"] / covered.groupby("count")["area_m2"].transform("sum")
    return sites, counts, covered[["count", "site", "weight"]]


def _areas(river: River, design: str, years: np.ndarray) -> pd.DataFrame:
    """What the stations stand for in each year. Parr live where the year before's spawners went."""
    if design in ("stations", "reaches"):
        area = habitat_area(river, years) if design == "stations" else np.zeros(len(years))
        areas = pd.DataFrame({"year": years, "zone": "", "riffle_m2": area, "run_m2": 0.0}).dropna()
    else:
        habitat = river.table("habitat").query("zone != ''")
        habitat = habitat.assign(
            riffle_m2=habitat["riffle_m2"].fillna(habitat["area_m2"]),
            run_m2=habitat["run_m2"].fillna(0),
        )
        parts = [
            _zone_areas(river, rows, years, design == "zones")
            for _zone, rows in habitat.groupby("zone", sort=False)
        ]
        areas = pd.concat(parts).dropna(subset="riffle_m2") if parts else pd.DataFrame()
    if areas.empty:
        raise MissingDataError(
            _("Parr totals need the river's area, in the “habitat” table."), "habitat"
        )
    if design == "zones":
        areas = areas[areas["open"] | (areas["fry"] > 0)]
        areas["reference"] = (
            areas["zone"] == areas["zone"][areas["open"]].value_counts(sort=False).idxmax()
        )
    return areas.reset_index(drop=True)


def _zone_areas(
    river: River, rows: pd.DataFrame, years: np.ndarray, with_origins: bool
) -> pd.DataFrame:
    zone = rows["zone"].iloc[0]
    about = (
        river.table("zones")
        .set_index("zone")
        .reindex([zone])
        .fillna({"stream": "", "productivity": ""})
        .iloc[0]
    )
    sizes = {name: in_force(rows, name, years - with_origins) for name in ("riffle_m2", "run_m2")}
    areas = pd.DataFrame(
        {"year": years, "zone": zone, **sizes, **about[["stream", "productivity"]]}
    )
    if not with_origins:
        return areas
    stocked = (
        river.table("stocking").query("zone == @zone").groupby(["stage", "year"])["released"].sum()
    )
    released = {
        stage: [stocked.get((stage, year), 0.0) for year in years] for stage in ("fry", "unfed_fry")
    }
    return areas.assign(open=open_area(rows, years - 1) > 0, **released)


def _parr_priors(river: River) -> str:
    settings = river.settings
    # An archive imported before `parr_priors` existed gets what a new import would set.
    return settings.parr_priors or (
        "study" if settings.source == CREDIT else settings.survey_priors
    )
