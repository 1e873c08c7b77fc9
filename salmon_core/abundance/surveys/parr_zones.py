"""Parr by zone and origin, with gamma densities per m², after Brun (2011, chapter IV).

In a zone open to spawners, parr are wild, with any released fry on top. In a closed zone they all
come from stocking.

    density at a station ~ Gamma(mean = zone's mean × habitat weight, rate)
    open zone's mean = year × zone and year          closed zone's = survival × fry × crowding^fry

The study bounds each density below, without rescaling the gamma. The `study` priors do too.
"""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt
from scipy.special import gammaln

from salmon_core.abundance.surveys import outcome
from salmon_core.abundance.surveys.blocks import codes
from salmon_core.abundance.surveys.removal import Removal, station_efficiency
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling import densities, unknowns
from salmon_core.fitting.sampling.densities import (
    follows_log_gamma,
    follows_negative_binomial,
    follows_normal,
)

_TAIL_TERMS, _BOUND_TERMS = 60, 20
STUDY_LOWEST_DENSITY = 0.001  # parr per m²
_WIDEST_DROP = 31.62  # the thesis's sd, for the fall in efficiency from pass to pass
_RUN_WEIGHT = 0.2  # the usual density in a run, against that in a riffle
_INDEX_PER_DENSITY = 120.0  # roughly the m² that five minutes of fishing empty


def fit(job: Job, report: Report) -> Fit:
    sites, counts, areas = (pd.DataFrame(job.data[name]) for name in ("sites", "counts", "areas"))
    cell, is_run = sites["cell"].to_numpy(), (sites["habitat"] == "run").to_numpy()
    site_area, removed = sites["area_m2"].to_numpy(), np.flatnonzero(sites["pass1"].notna())
    study = job.settings["priors"] == "study"
    lowest = STUDY_LOWEST_DENSITY if study else 0.0
    with pm.Model() as model:
        run_weight = (
            _gamma("run_effect", start=_RUN_WEIGHT) if is_run.any() else pt.as_tensor(_RUN_WEIGHT)
        )
        area = areas["riffle_m2"].to_numpy() + run_weight * areas["run_m2"].to_numpy()
        mean, added, rate = _zone_densities(areas, area)
        weight = pt.where(is_run, run_weight, 1.0)
        efficiency = station_efficiency(len(removed), study, _WIDEST_DROP)
        removal = Removal.of(sites.iloc[removed], *efficiency)
        shape, rate, site_added = mean[cell] * weight * rate[cell], rate[cell], added[cell] * weight
        effort = pt.zeros(len(sites))[removed].set(removal.caught_share * site_area[removed])
        caught = np.bincount(removed, removal.total, len(sites))
        # A site with only removals, and no released fry on top, has its density integrated out.
        has_added = (areas["open"] & (areas["fry"] + areas["unfed_fry"] > 0)).to_numpy()[cell]
        kept = (
            np.isin(range(len(sites)), counts["site"])
            | has_added
            | sites["last_pass_minimum"].notna().to_numpy()
        )
        log_excess = _log_density_unknown(sites, counts, kept, caught, shape, rate, effort)
        own = lowest + pt.exp(log_excess)
        density = own + site_added
        # own ~ Gamma(shape, rate), with its Jacobian; caught ~ Poisson(density × effort).
        with_density = (shape - 1) * pt.log(own) - rate * own + log_excess
        with_density += caught * pt.log(density) - density * effort
        # A station that caught many more fish than the bound allows for is surely above it.
        if study and len(low := np.flatnonzero(~kept & (caught < 10 + 3 * lowest * site_area))):
            densities.add(log_share_above((shape + caught)[low], lowest * (rate + effort)[low]))
        densities.add(
            shape * pt.log(rate) - pt.gammaln(shape),
            pt.where(kept, with_density, gamma_poisson(caught, shape, rate, effort)),
            removal.catches * removal.log_shares,
            _minimum_passes(sites.iloc[removed], removal, (density * site_area)[removed]),
        )
        indices = _observe_indices(sites, counts, density) if len(counts) else pt.zeros(0)
        drawn = pt.where(kept, density, (shape + caught) / (rate + effort))
        first = (drawn * site_area)[removed] * pt.exp(removal.log_shares[:, 0])

    years = np.unique(areas["year"])

    def draw_back(draws: outcome.Draws, random: np.random.Generator) -> outcome.Draws:
        own = random.gamma(draws["shape"] + caught, 1 / (draws["rate"] + draws["effort"]))
        uncaught = np.where(kept, draws["drawn"], np.maximum(own, lowest)) * (
            site_area - draws["effort"]
        )
        into = cell[:, None] == np.arange(len(areas))
        unfished = np.maximum(draws["area"] - (draws["weight"] * site_area) @ into, 0)
        fish = caught @ into + random.poisson(
            uncaught @ into + (draws["level"] + draws["added"]) * unfished
        )
        wild = random.binomial(
            fish.astype(int),
            draws["level"] / (draws["level"] + draws["added"]) * areas["open"].to_numpy(),
        )
        by_year = areas["year"].to_numpy()[:, None] == years
        return {
            "total": (fish @ by_year)[..., None],
            "wild": (wild @ (by_year * 1.0))[..., None],
            "expected": draws["expected"],
        }

    graph = outcome.survey_graph(
        model, shape=shape, rate=rate, effort=effort, drawn=drawn, area=area, weight=weight,
        level=mean,
        added=added, expected=pt.concatenate([first, indices]),
    )  # fmt: skip
    observed = np.concatenate([removal.catches[:, 0], counts["index_5min"]])
    found = outcome.fit_survey(job, report, graph, draw_back, observed, len(counts))
    notes = {
        "years": years,
        "groups": ["all"],
        "hierarchy_only": np.setdiff1d(years, sites["year"]),
    }
    return replace(found, notes={**found.notes, **notes})


def _log_density_unknown(
    sites: pd.DataFrame,
    counts: pd.DataFrame,
    kept: np.ndarray,
    caught: np.ndarray,
    shape: Any,
    rate: Any,
    effort: Any,
) -> Any:
    """Around the mean of the gamma that a site's own catch would give, and in its spread."""
    is_removal = sites["pass1"].notna().to_numpy()
    indices = np.bincount(counts["site"], counts["index_5min"], len(sites))
    fish = np.where(is_removal, caught, indices)
    mean = (shape + fish) / (rate + pt.where(is_removal, effort, _INDEX_PER_DENSITY))
    return pt.log(mean) + unknowns.flat_where("density", kept) / np.sqrt(fish + 1)


def gamma_poisson(caught: Any, shape: Any, rate: Any, effort: Any) -> Any:
    """log ∫ d^(shape + caught − 1) exp(−(rate + effort) d) dd."""
    return pt.gammaln(shape + caught) - (shape + caught) * pt.log(rate + effort)


def log_share_above(shape: Any, bound: Any) -> Any:
    """log P(Gamma(shape, 1) > bound), by a series that suits bounds up to about 5."""
    series: Any = 1.0
    for term in range(_BOUND_TERMS, 0, -1):
        series = 1 + series * bound / (shape + term)
    return pt.log1p(-series * pt.exp(shape * pt.log(bound) - bound - pt.gammaln(shape + 1)))


def _gamma(name: str, *, mean: float = 1, rate: float = 0.01, start: float) -> Any:
    """The thesis's G(mean, rate), which is vague by default."""
    return pm.Gamma(name, mean * rate, rate, initval=start)


def _zone_densities(areas: pd.DataFrame, area: Any) -> tuple[Any, Any, Any]:
    """By zone and year: the mean density, that of released fry on top, and the gamma's rate."""
    is_open = areas["open"].to_numpy()
    mean = _wild_densities(areas)
    rate = pt.full(len(areas), _gamma("wild_rate_effect", mean=30, rate=0.003, start=20))
    added = pt.zeros(len(areas))
    for stage in ("fry", "unfed_fry"):
        if (areas[stage][is_open] > 0).any():
            survival = pm.Uniform(f"added_{stage}_survival_mean", 0.001, 1, initval=0.1)
            added += survival * (areas[stage].to_numpy() / area) * is_open
    if not is_open.all():
        mean = pt.where(is_open, mean, _stocked_densities(areas, areas["fry"].to_numpy() / area))
        rate = pt.where(is_open, rate, _gamma("stocked_rate_effect", mean=30, rate=0.003, start=20))
    return mean, added, rate


def _wild_densities(areas: pd.DataFrame) -> Any:
    """The year's density in the reference zone, times a gamma factor in each other open zone."""
    years = codes(areas, ["year"])
    level = _gamma("density_mean", mean=0.2, rate=5, start=0.12)
    steadiness = _gamma("year_steadiness_effect", start=4)
    # Years are sampled as densities, not as ratios to the level, which the data hardly separate.
    mean = pm.Gamma("years", steadiness, steadiness / level, shape=int(years.max()) + 1)[years]
    if not len(others := np.flatnonzero(areas["open"] & ~areas["reference"])):
        return mean
    shape = _gamma("zone_shape_effect", mean=10, rate=0.001, start=5)
    log_rate = pt.log(shape) - unknowns.flat("zone_ratio")  # the unknown is the factors' log mean
    follows_log_gamma(log_rate, 10 * 0.001, np.log(0.001))  # G(10, 0.001), like the shape
    factors = pm.Gamma("zones", shape, pt.exp(log_rate), shape=len(others))
    return mean[others].set(mean[others] * factors)


def _stocked_densities(areas: pd.DataFrame, fry_per_m2: Any) -> Any:
    survival = pm.Uniform("stocked_survival_mean", 0.001, 1, initval=0.25)
    mean = survival * fry_per_m2 * _gamma("crowding_effect", start=0.8) ** fry_per_m2
    if (rich := (areas["productivity"] == "high").to_numpy()).any():
        mean *= pt.where(rich, _gamma("rich_zone_effect", start=3), 1.0)
    return mean


def _minimum_passes(rows: pd.DataFrame, removal: Removal, present: Any) -> Any:
    """A last pass known only as a minimum contributes the Poisson tail above it."""
    chosen = np.flatnonzero(rows["last_pass_minimum"].notna() & (removal.made.sum(axis=1) < 4))
    if not len(chosen):
        return 0.0
    log_mean = (
        pt.log(present[chosen]) + removal.log_shares[chosen, removal.made.sum(axis=1)[chosen]]
    )
    catches = rows["last_pass_minimum"].to_numpy()[chosen, None] + np.arange(_TAIL_TERMS)
    return densities.log_sum_exp(catches * log_mean[:, None] - gammaln(catches + 1)) - pt.exp(
        log_mean
    )


def _observe_indices(sites: pd.DataFrame, counts: pd.DataFrame, density: Any) -> Any:
    """Low water shrinks a site and crowds its fish; the area on the day was seldom measured."""
    site = counts["site"].to_numpy()
    log_wetted = pt.zeros(len(sites))  # the area on the day, against the mapped one
    measured = np.log(sites["wetted_m2"] / sites["area_m2"]).to_numpy()
    if (known := np.isfinite(measured)).sum() >= 3:
        flow = np.log(sites["flow"] / sites["mapping_flow"]).fillna(0).to_numpy()
        expected = pm.Gamma("area_flow_slope", 1, 1) * flow
        sd = pm.Uniform("area_sd", 0, 10, initval=0.2)
        follows_normal(np.nan_to_num(measured), expected, sd, where=known)
        scores = unknowns.flat_where("wetted_area", np.isin(range(len(sites)), site) & ~known)
        follows_normal(scores)
        log_wetted = pt.where(known, np.nan_to_num(measured), expected + sd * scores)
    per_density = _gamma("index_per_density_mean", mean=100, start=_INDEX_PER_DENSITY)
    log_mean = pt.log(per_density * density[site]) - log_wetted[site]
    if (is_new := (counts["new_gear"] == "yes").to_numpy()).any() and not is_new.all():
        log_mean += pm.Uniform("new_gear_effect", -10, 10) * is_new
    share = pm.Uniform("index_precision_share", 0, 1)
    precision = pm.Deterministic("index_precision", share / (1 - share))
    follows_negative_binomial(counts["index_5min"].to_numpy(), log_mean, precision)
    return pt.exp(log_mean)
