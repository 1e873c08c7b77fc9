"""From the `trapping` table, and those around it, to the job that fits a run."""

from typing import Any

import numpy as np
import pandas as pd

from salmon_core.common.errors import InputError, MissingDataError
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.language import _
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.field_tables import FISHERY_MARKS
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.spec import local_name

SAMPLER = SamplerSettings(tune=500, draws=1500, thin=3, target_accept=0.93)
FEWEST_YEARS = 3
_FISHERY = ["year", "group", "rod_total", *FISHERY_MARKS, "electrofishing_nights", "rod_closed"]
_KEY = ["year", "group", "sex"]


def trap_job(river: River, stage: str) -> Job | None:
    rows = river.table("trapping").query("stage == @stage").dropna(subset="captured")
    rows = rows[(rows["trap_status"] != "closed") & (rows["effort"] != 0)]
    if rows.empty:
        return None
    rows = _complete_years(
        rows.drop(columns=["stage", "note"]).sort_values(_KEY, ignore_index=True)
    )
    design, priors = _design(river, stage, rows), river.settings.survey_priors
    data: dict[str, Any] = {}
    if design == "trap_and_fishery":
        rows = _with_fishery(rows, river.table("fishery"))
    elif design == "two_traps_and_redds":
        rows, data["redds"] = _with_zones(river, rows)
    if not (rows["recaptured_marked"] > 0).any():
        raise InputError(
            _(
                "No marked fish was ever recaptured, so a large run cannot be told from a good "
                "trap. Add recaptures to the “trapping” table."
            )
        )
    if rows["year"].nunique() < FEWEST_YEARS:
        raise MissingDataError(
            _("A fit needs at least {count} years of trapping.", count=FEWEST_YEARS), "trapping"
        )
    data["rows"] = rows.to_dict("list")
    return Job(design, data, {"stage": stage, "priors": priors}, SAMPLER, river.name, river.version)


def _design(river: River, stage: str, rows: pd.DataFrame) -> str:
    if chosen := river.settings.adult_design if stage == "adults" else river.settings.smolt_design:
        return chosen
    if stage == "adults" and _has_fishery(rows, river.table("fishery")):
        return "trap_and_fishery"
    return "two_samples" if rows["recaptured_unmarked"].notna().any() else "one_trap"


def _has_fishery(rows: pd.DataFrame, fishery: pd.DataFrame) -> bool:
    """Fish checked for marks, or a catch for every row of the trap. Other catches only kill."""
    catches = rows.merge(fishery, "left", ["year", "group"])
    covered = (catches["rod_total"].notna() | (catches["rod_closed"] == "yes")).all()
    return bool(fishery[FISHERY_MARKS].notna().any(axis=None) or covered)


def _complete_years(rows: pd.DataFrame) -> pd.DataFrame:
    for column in ("group", "sex"):
        if rows[column].nunique() > 1 and (rows[column] == "all").any():
            raise InputError(
                _(
                    "In the “trapping” table, “{column}” must be given on every row of a stage, "
                    "or on none.",
                    column=local_name(TABLES["trapping"].column(column)),
                )
            )
    # A sea age with one of its sexes missing would pass for a small run.
    return rows[
        rows.groupby(["year", "group"])["sex"].transform("size") == rows["sex"].nunique()
    ].reset_index(drop=True)


def _with_fishery(rows: pd.DataFrame, fishery: pd.DataFrame) -> pd.DataFrame:
    rows = rows.merge(fishery[_FISHERY], "left", ["year", "group"])
    if (rows["sex"] != "all").any() or rows["rod_closed"].isna().any():
        text = _(
            "The “fishery” table needs a row for each year and sea age of the “trapping” table, "
            "with no sexes."
        )
        raise MissingDataError(text, "fishery")
    # Once nights of netting are no longer counted, its few fish join the electrofishing's.
    replaced = rows["sessions"].isna() & rows["electrofished_marked"].notna()
    for mark in ("marked", "unmarked"):
        rows.loc[replaced, f"electrofished_{mark}"] += rows[f"recaptured_{mark}"].fillna(0)
        rows.loc[replaced | (rows["recapture_status"] == "closed"), f"recaptured_{mark}"] = np.nan
    seen = rows[
        ["rod_marked", "found_dead_marked", "recaptured_marked", "electrofished_marked"]
    ].sum(axis=1)
    if (excess := seen > rows["marked"].fillna(0)).any():
        years = ", ".join(map(str, rows["year"][excess].unique()))
        raise InputError(
            _("In {years}, more marked fish were seen again than were marked.", years=years)
        )
    return rows


def _with_zones(river: River, rows: pd.DataFrame) -> tuple[pd.DataFrame, Any]:
    zones = river.settings.redd_zone_names
    if len(zones) not in (2, 4) or (rows["sex"] == "all").any():
        text = _(
            "This design needs catches by sex, and “redd_zones” in the “settings” table: the zones "
            "below the first trap, between the traps and, if counted, two above."
        )
        raise MissingDataError(text, "settings", "redds")
    # Without its effort, a part-time year at the second trap cannot be read.
    unknown = (rows["recapture_status"] == "partial") & rows["recapture_effort"].isna()
    rows = rows[~rows["year"].isin(rows["year"][unknown])].reset_index(drop=True)
    counts = river.table("counts").query("stage == 'adults'")

    def fish(place: str, *events: str) -> pd.Series:
        chosen = counts[(counts["place"] == place) & counts["event"].isin(events)]
        return rows[_KEY].merge(chosen.groupby(_KEY, as_index=False)["fish"].sum(), "left")["fish"]

    below, between = (
        fish(place, "found_dead", "catch", "removed").fillna(0) for place in ("below", "between")
    )
    above, moved = fish("above", "spawned"), fish("between", "moved").fillna(0)
    net_added = fish("above", "added").fillna(0) - fish("above", "removed").fillna(0)
    kept = rows["captured"] - rows["marked"].fillna(0) - rows["released_unmarked"].fillna(0)
    passed = (rows["recaptured_marked"] + rows["recaptured_unmarked"]).fillna(0) * (
        rows["recapture_by"] != "electrofishing"
    )
    # Fish that left the lower river alive, and did not spawn above it, were taken.
    taken = below + between + (kept + moved + passed - above).fillna(kept + moved - net_added)
    rows = rows.assign(
        lost_below=below,
        lost_between=between + moved,
        spawned_above=above,
        net_added=net_added,
        taken=taken,
    )
    redds = river.table("redds").pivot(index="year", columns="zone", values="redds")
    return rows, redds.reindex(
        index=rows["year"].unique(), columns=[*zones, "-", "--"][:4]
    ).to_numpy(dtype=float)
