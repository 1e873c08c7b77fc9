"""A Salar job's data, laid out for the JAGS model of the same thing."""

from typing import Any

import numpy as np
import pandas as pd

from benchmarks.jags.runner import Model
from salmon_core.abundance.surveys.blocks import codes, standardised
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.lifecycle.zoned import survival
from salmon_core.lifecycle.zoned.inputs import Inputs
from salmon_core.lifecycle.zoned.model import PARAMETERS
from salmon_core.lifecycle.zoned.model_adults import passage_floors
from salmon_core.lifecycle.zoned.surveys import PASSES
from salmon_core.recruitment.priors import make_prior
from salmon_core.recruitment.settings import RecruitmentModel


def ricker(job: Job, fit: Fit) -> Model:
    priors = {
        name: make_prior(name, RecruitmentModel(**job.settings)) for name in ("alpha", "kappa")
    }
    data = {f"{name}_prior": [prior.mean, prior.sd] for name, prior in priors.items()}
    data |= {"stock": job.data["stock"], "log_recruits": np.log(job.data["recruits"])}
    if job.settings["error"] == "iid":
        return Model("ricker.bug", data, {"sigma": 1}, list(fit.posterior))
    data["gap"] = [0, *np.diff(job.data["years"])]
    return Model("ricker_mixture.bug", data, {"sigma": 1, "log_lambda": -1}, list(fit.posterior))


def two_samples(job: Job, fit: Fit) -> Model:
    rows = pd.DataFrame(job.data["rows"])
    group, sampled = codes(rows, ["group"]), rows.dropna(subset="recaptured_marked")
    partial = (rows["trap_status"] == "partial").to_numpy()
    data = {
        "group": group + 1,
        "cohort": rows["year"] - group - rows["year"].min() + 2,
        "partial": partial * partial.cumsum() + 1,
        "captured": rows["captured"],
        "row": sampled.index + 1,
        **{
            name: standardised(rows[name], np.ones(len(rows), bool), group)
            for name in ("flow", "autumn_flow")
        },
        **{name: sampled[name] for name in ("marked", "recaptured_marked", "recaptured_unmarked")},
    }
    start = {
        "total": 2 * rows["captured"] + 20,
        "shape": 3,
        "rate": 0.02,
        "capture_sd": [1, 1],
        "recapture_sd": [1, 1],
    }
    return Model(
        "two_samples.bug",
        data,
        start,
        [name for name in fit.posterior if name != "escapement"],
        5000,
        10,
    )


def life_cycle(job: Job, fit: Fit) -> Model:
    """JAGS cannot cut, so it is given the calibration that Salar fitted."""
    inputs = Inputs.from_data(job.data)
    calibration = {
        name: fit.notes["calibration"][name]
        for name in ("index_per_density", "efficiency_mean", "efficiency_sd")
    }
    data = calibration | _adults(inputs) | _juveniles(inputs)
    data |= _sites(inputs, data)
    start: dict[str, Any] = {
        "slope_share": 0.03,
        "carrying_capacity": 0.12,
        "survival": 0.005,
        "egg_survival": 0.02,
    }
    start |= {"redds_per_spawner": 0.6, "redd_rate": 5, "extra_shape": 1, "precision_rate": 1}
    for kind in ("wild", "egg", "site_wild", "site_fry", "site_egg"):
        start[f"log_{kind}"] = -3 * data[f"{kind}_inside"]
    guess = (
        data["returns_bounds"][:, 0] + data["taken"] + data["catch_below"] + 2 * data["least"] + 500
    )
    start["returns"] = np.where(np.isnan(data["returns"]), guess, np.nan)
    start["past_first"] = data["least"] + 1
    start["present"] = np.bincount(data["catch_site"] - 1, data["catch"]) + 2
    reported = [name for name in (*PARAMETERS, "returns") if name in fit.posterior]
    return Model("life_cycle.bug", data, start, reported, 3000, 10)


def _adults(inputs: Inputs) -> dict[str, Any]:
    area, years, redds = inputs.area[:-1], len(inputs.years), inputs.redds
    above = area[:, ::-1].cumsum(axis=1)[:, ::-1]
    return {
        "years": years,
        "area": area,
        "habitat": above[:, 1:] / above[:, :-1],
        "opening": np.argmax(area[:, 2] > 0) + 1,
        "returns": inputs.exact[:, 0],
        "returns_bounds": np.column_stack([inputs.minimum[:, 0], np.full(years, 15_000)]),
        "returns_inside": np.ones(years),
        "past_dam": inputs.exact[:, 2],
        "least": passage_floors(inputs)[0][:, 0],
        "enough": np.ones(years),
        "taken": inputs.catch + inputs.broodstock,
        "catch_below": inputs.catch_below,
        "hatchery": survival.returning_smolts(inputs) * inputs.constants["smolt_survival"],
        "change_prior": np.exp(survival.change_point_prior(years - inputs.first_modelled, True)),
        "counted": inputs.counted_zones,
        "redds": redds["redds"],
        "redd_t": redds["row"] + 1,
        "redd_z": redds["zone"] + 1,
        "surveyed": redds["share_surveyed"],
        "aerial": redds["aerial"],
    }


def _juveniles(inputs: Inputs) -> dict[str, Any]:
    area, wild, fry, eggs = inputs.area[:-1], inputs.has_juveniles, inputs.fry > 0, inputs.eggs > 0
    return {
        "level": inputs.network.productivity,
        "bounds": [-6.91, 1.09],
        "wild_t": np.nonzero(wild)[0] + 1,
        "wild_z": np.nonzero(wild)[1] + 1,
        "wild_at": _numbered(wild),
        "wild_inside": np.ones(wild.sum()),
        "fry_at": _numbered(fry),
        "fry_with": _numbered(wild)[fry],
        "fry_density": inputs.fry[fry] / area[fry],
        "fry_share": inputs.fry_share,
        "egg_at": _numbered(eggs),
        "egg_density": inputs.eggs[eggs] / area[eggs],
        "egg_inside": np.ones(eggs.sum()),
    }


def _sites(inputs: Inputs, zones: dict[str, Any]) -> dict[str, Any]:
    sites: Any = inputs.sites
    at, removed = (sites["row"], sites["zone"]), np.isnan(sites["index_5min"])
    catches = np.column_stack([sites[name][removed] for name in PASSES])
    made = np.isfinite(catches)
    data = {
        "indexed": np.flatnonzero(~removed) + 1,
        "index": sites["index_5min"][~removed],
        "removed": np.flatnonzero(removed) + 1,
        "site_area": sites["area_m2"][removed],
        "catch": catches[made],
        "catch_site": np.nonzero(made)[0] + 1,
        "caught_before": (np.nancumsum(catches, axis=1) - catches)[made],
        "egg_share": inputs.egg_share[at][sites["eggs"]],
        "site_fry_at": _numbered(sites["fry"]),
        "site_egg_at": _numbered(sites["eggs"]),
    }
    for kind, present in (("wild", removed | True), ("fry", sites["fry"]), ("egg", sites["eggs"])):
        data[f"site_{kind}_of"] = zones[f"{kind}_at"][at][present]
        data[f"site_{kind}_inside"] = np.ones(present.sum())
    return data


def _numbered(present: np.ndarray) -> np.ndarray:
    """From 1 where present; one past the last elsewhere."""
    return np.where(present, present.cumsum().reshape(present.shape), present.sum() + 1)
