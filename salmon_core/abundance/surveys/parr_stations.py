"""Parr densities at stations, extrapolated to the river (Servanty & Prévost 2016).

    log density = year + station or sector + Normal(0, sd)          year ~ Normal(level, year sd)
    parr = fish at the stations + Poisson(density × area not fished)

Stations stand for the river as a whole, each for a reach, or together for a sector. `removal.py`
and `index.py` tie the densities to the catches.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from salmon_core.abundance.surveys import index, outcome
from salmon_core.abundance.surveys.blocks import codes
from salmon_core.abundance.surveys.removal import Removal, sector_efficiency, station_efficiency
from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Convergence, Fit
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling import unknowns
from salmon_core.fitting.sampling.densities import (
    follows_log_gamma,
    follows_negative_binomial,
    follows_normal,
)
from salmon_core.fitting.sampling.nuts import sample

_CALIBRATION_SAMPLER = SamplerSettings(tune=800, draws=4000, thin=4, target_accept=0.95)
_ENOUGH_STATIONS = 3  # in one year, to show how density varies along the river
_OVERLAP_SAMPLER = SamplerSettings(tune=300, draws=900)
_LOG_USUAL_DENSITY = 2.0  # 7 parr per 100 m², where the unknowns start
_WIDEST_LOG_DENSITY = 10.0  # the report's level is Uniform(−10, 10)


@dataclass(frozen=True, eq=False)
class Survey:
    design: str
    study: bool
    sites: pd.DataFrame  # one row for each station and year whose density is modelled
    counts: pd.DataFrame  # index catches, each with the `site` that it measures, or −1
    covered: pd.DataFrame  # for a count without a site: the `count`, a `site` and its `weight`
    areas: pd.DataFrame  # year, zone, riffle and run area of what stations stand for

    @classmethod
    def of(cls, job: Job) -> "Survey":
        frames = (pd.DataFrame(job.data[name]) for name in ("sites", "counts", "covered", "areas"))
        return cls(job.settings["design"], job.settings["priors"] == "study", *frames)

    @property
    def years(self) -> np.ndarray:
        return np.unique(self.areas["year"])

    @property
    def removed(self) -> np.ndarray:
        return np.flatnonzero(self.sites["pass1"].notna())

    @property
    def index_only(self) -> np.ndarray:
        return np.setdiff1d(self.counts["site"], [-1, *self.removed])

    @property
    def gamma_densities(self) -> bool:
        """Where the stations' mean makes the total. A log-normal would read a few nearly empty
        stations as a long upper tail, and inflate it."""
        return self.design == "stations" and not self.study

    def for_calibration(self) -> "Survey":
        """Without the stations fished by index alone, which must not feed back."""
        return replace(self, counts=self.counts[~self.counts["site"].isin(self.index_only)])


def fit(job: Job, report: Report) -> Fit:
    survey, calibration, verdicts = Survey.of(job), {}, []
    if len(survey.counts):
        first = _calibrate(job, survey, report)
        calibration = {name: first.draws(name) for name in index.CALIBRATED}
        verdicts.append(first.convergence)
    medians = {name: float(np.median(draws)) for name, draws in calibration.items()}
    graph, observed = density_graph(survey, medians)

    def draw_back(draws: outcome.Draws, random: np.random.Generator) -> outcome.Draws:
        total = _extrapolate(
            survey, draws, _calibration_error(survey, calibration, medians, draws, random), random
        )
        precision = np.full(total.shape[:2], medians.get("index_precision", 0.0))
        return {
            "total": total[..., None],
            "expected": draws["expected"],
            "index_precision": precision,
        }

    found = outcome.fit_survey(job, report, graph, draw_back, observed, len(survey.counts))
    fished = survey.sites["year"].iloc[np.union1d(survey.removed, survey.index_only).astype(int)]
    notes = {
        "years": survey.years,
        "groups": ["all"],
        "hierarchy_only": np.setdiff1d(survey.years, fished),
        "few_stations": bool(fished.value_counts().max() < _ENOUGH_STATIONS),
    }
    convergence = Convergence.worst([*verdicts, found.convergence])
    return replace(
        found, convergence=convergence, notes={**found.notes, **notes, "calibration": medians}
    )


def _calibrate(job: Job, survey: Survey, report: Report) -> Fit:
    borrowed = pd.DataFrame(job.data["calibration"])
    if not len(borrowed):
        graph, _observed = density_graph(survey.for_calibration(), None)
        return sample(graph, _OVERLAP_SAMPLER, report, jitter=0.3)
    by_width = borrowed["width_m"].nunique() > 2 and survey.counts["width_m"].notna().any()
    graph = index.calibration_graph(borrowed, survey.study, by_width)
    return sample(graph, _CALIBRATION_SAMPLER, report, jitter=0.3)


def density_graph(survey: Survey, calibration: Mapping[str, Any] | None) -> tuple[Graph, Floats]:
    """With no calibration, the graph estimates one. Also returns the counts that it checks."""
    sites, removed, indexed = survey.sites, survey.removed, survey.index_only
    with pm.Model() as model:
        sd, run_weight = _sd(survey, "station_year_sd"), pt.as_tensor(0.0)
        if (sites["run_m2"] > 0).any():
            run_weight = pm.Uniform("run_effect", 0, 1)
        log_density, expected, observed = pt.zeros(len(sites)), [], []
        uncaught = {}
        log_caught: Any = 0.0
        if len(removed):
            rows = sites.iloc[removed]
            by_sector = survey.design == "sectors"
            efficiency = (
                sector_efficiency(codes(rows, ["year", "zone"]), survey.study)
                if by_sector
                else station_efficiency(len(rows), survey.study)
            )
            removal = Removal.of(rows, *efficiency)
            present = removal.log_present("catch")
            log_caught = 0.0 if len(indexed) else pt.log(removal.caught_share).mean()
            area = rows["area_m2"].to_numpy() + run_weight * rows["run_m2"].fillna(0).to_numpy()
            log_density = log_density[removed].set(present - pt.log(area / 100))
            uncaught["uncaught"] = pt.exp(present) * (1 - removal.caught_share)
            expected = [pt.exp(present + removal.log_shares[:, 0])]
            observed = [removal.catches[:, 0]]
        if len(survey.counts):
            known = calibration or index.calibration_parameters(
                survey.study, survey.counts["width_m"].nunique() > 2
            )
            log_density, log_means = _observe_indices(survey, known, log_density)
            expected = [*expected, pt.exp(log_means)]
            observed = [*observed, survey.counts["index_5min"]]
        mean, needed = _density_model(survey, log_caught)
        fished = np.union1d(removed, indexed).astype(int)
        if survey.gamma_densities:  # with a coefficient of variation of `sd`
            follows_log_gamma(log_density[fished], sd**-2, -2 * pt.log(sd) - mean[fished])
        else:
            follows_normal(log_density[fished], mean[fished], sd)
    if calibration is None:
        return Graph(model, index.CALIBRATED), np.zeros(0)
    if survey.design == "reaches":
        needed |= {"log_density": log_density, "site_level": mean}
    return outcome.survey_graph(
        model, **needed, **uncaught, run_weight=run_weight, expected=pt.concatenate(expected)
    ), np.concatenate(observed)


def _sd(survey: Survey, name: str) -> Any:
    """The mild prior, 0.2 to 1.3, is what a survey of one station or one year rests on."""
    if survey.study:
        return pm.Uniform(name, 0, 10, initval=0.6)
    return pm.LogNormal(name, np.log(0.5), 0.5)


def _density_model(survey: Survey, log_caught: Any) -> tuple[Any, dict[str, Any]]:
    """Each site's mean log density, and the parts of it that the extrapolation needs.

    Years are sampled as catches, `log_caught` off their density, or all would have to move at once
    whenever the efficiency did.
    """
    sites, areas = survey.sites, survey.areas
    years, area_years = (np.searchsorted(survey.years, frame["year"]) for frame in (sites, areas))
    level, to_mapped = _river_level(survey)
    by_year = unknowns.flat("years", len(survey.years), start=_LOG_USUAL_DENSITY) - log_caught
    follows_normal(by_year, level, _sd(survey, "year_sd"))
    if survey.design == "reaches":
        stations = codes(sites, ["station"])
        effects = pm.Normal("stations", 0, _sd(survey, "station_sd"), shape=int(stations.max()) + 1)
        # Only their departures from their own mean count, or they would trade off with the years.
        return by_year[years] + (effects - effects.mean())[stations], {"to_mapped": to_mapped}
    if survey.design == "stations":
        return by_year[years], {"area_level": by_year[area_years]}
    sectors = pd.MultiIndex.from_frame(areas[["year", "zone"]]).get_indexer(
        pd.MultiIndex.from_frame(sites[["year", "zone"]])
    )
    by_sector = unknowns.partly_centred_normal(
        "sectors",
        mean=by_year[area_years] + _stream_effects(codes(areas, ["stream"])),
        sd=_sd(survey, "sector_year_sd"),
        measured=np.bincount(sectors, minlength=len(areas)) >= _ENOUGH_STATIONS,
        start=_LOG_USUAL_DENSITY,
    )
    return by_sector[sectors], {"area_level": by_sector}


def _river_level(survey: Survey) -> tuple[Any, Any]:
    """Each year's expected log density; and, by site, its change at the flow of the habitat map.

    Low water concentrates the fish, so where stations stand for reaches it depends on the flow.
    """
    sites, start, widest = survey.sites, _LOG_USUAL_DENSITY, _WIDEST_LOG_DENSITY
    level = start + pm.Uniform("density_mean", -widest - start, widest - start, initval=0)
    if survey.design != "reaches" or sites.groupby("year")["flow"].first().nunique() <= 2:
        return level, pt.zeros(1)
    log_flow = np.log(sites.groupby("year")["flow"].first().reindex(survey.years))
    flow = ((log_flow - log_flow.mean()) / log_flow.std()).fillna(0).to_numpy()
    to_mapped = np.log(sites["mapping_flow"] / sites["flow"]).fillna(0).to_numpy() / log_flow.std()
    slope = pm.Normal("flow_slope", 0, 10)
    return level + slope * flow, slope * to_mapped


def _stream_effects(streams: np.ndarray) -> Any:
    """Against the first stream."""
    if not streams.max():
        return 0.0
    others = pm.Uniform("stream_effect", -10, 10, shape=int(streams.max()))
    return pt.concatenate([[0.0], others])[streams]


def _observe_indices(
    survey: Survey, calibration: Mapping[str, Any], log_density: Any
) -> tuple[Any, Any]:
    counts, indexed = survey.counts, survey.index_only
    log_effort = index.log_catchability(calibration, index.log_widths(counts))
    if (is_new := (counts["new_gear"] == "yes").to_numpy()).any() and not is_new.all():
        log_effort = log_effort + pm.Uniform("new_gear_effect", -10, 10) * is_new
    log_effort, site = log_effort + pt.zeros(len(counts)), counts["site"].to_numpy()
    if len(indexed):  # the unknown is the index expected at the site's first count
        first = np.array([np.flatnonzero(site == one)[0] for one in indexed])
        caught = counts["index_5min"].to_numpy()[first]
        sd = 1 / np.sqrt(caught / 2 + 1)  # of a log index, whose variance is about twice its mean
        log_index = unknowns.flat("index", len(indexed), start=np.log(caught + 1), scale=sd)
        log_density = log_density[indexed].set(log_index - log_effort[first])
    measured = log_density[site]
    if len(pooled := np.flatnonzero(site < 0)):
        covered = survey.covered
        weighted = pt.exp(log_density[covered["site"].to_numpy()]) * covered["weight"].to_numpy()
        sums = pt.zeros(len(pooled))[counts.index[pooled].get_indexer(covered["count"])].inc(
            weighted
        )
        measured = measured[pooled].set(pt.log(sums))
    follows_negative_binomial(
        counts["index_5min"].to_numpy(), measured + log_effort, calibration["index_precision"]
    )
    return log_density, measured + log_effort


def _calibration_error(
    survey: Survey,
    calibration: Mapping[str, Floats],
    medians: Mapping[str, float],
    draws: outcome.Draws,
    random: np.random.Generator,
) -> Floats:
    """By draw and site, the log factor that one calibration draw puts on an index's density."""
    shape = draws["run_weight"].shape
    if not calibration:
        return np.zeros((*shape, len(survey.sites)))
    chosen = random.integers(len(calibration["index_intercept"]), size=(*shape, 1))
    drawn = {name: values[chosen] for name, values in calibration.items()}
    widths = index.log_widths(survey.sites)
    error = index.log_catchability(medians, widths) - index.log_catchability(drawn, widths)
    return error * survey.sites["pass1"].isna().to_numpy()


def _extrapolate(
    survey: Survey, draws: outcome.Draws, error: Floats, random: np.random.Generator
) -> Floats:
    sites, areas = survey.sites, survey.areas
    by_site, by_area = (
        frame["year"].to_numpy()[:, None] == survey.years for frame in (sites, areas)
    )
    spread = draws["station_year_sd"][..., None]
    handled = sites.filter(regex=r"^pass\d").sum(axis=1).to_numpy()
    if survey.design == "reaches":
        fished = np.isin(range(len(sites)), [*survey.removed, *survey.index_only])
        unfished = draws["site_level"] + spread * random.standard_normal(error.shape)
        log_density = np.where(fished, draws["log_density"], unfished) + draws["to_mapped"] + error
        mean = np.exp(log_density) * sites["reach_m2"].fillna(0).to_numpy() / 100 @ by_site
        return np.maximum(random.poisson(mean), handled @ by_site)
    area = (
        areas["riffle_m2"].to_numpy() + draws["run_weight"][..., None] * areas["run_m2"].to_numpy()
    )
    mean = (
        np.exp(draws["area_level"])
        * area
        / 100
        @ by_area
        * np.exp(error @ by_site / np.maximum(by_site.sum(axis=0), 1))
    )
    if survey.design == "sectors":  # as in the report: the median density of a sector, not its mean
        return np.maximum(random.poisson(mean), handled @ by_site)
    removed = by_site[survey.removed]
    fished_share = sites["area_m2"].to_numpy()[survey.removed] @ removed / (area @ by_area)
    mean = mean if survey.gamma_densities else mean * np.exp(spread**2 / 2)
    rest = mean * np.maximum(1 - fished_share, 0)
    uncaught = draws["uncaught"] @ removed if len(removed) else 0
    return handled @ by_site + random.poisson(rest + uncaught)
