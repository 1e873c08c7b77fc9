"""The zoned life cycle in PyMC, after Legrand & Prévost (2015, Annex E), with nothing discrete.

For each zone and year, with spawners S and stocked fry F per m², and capacity K:

    crowding      D = 1 + (wild_slope × S + fry_slope × F) / K
    wild          log density ~ Normal(log(wild_slope × S / D) + zone effect, wild_sd)
    stocked       log density ~ Normal(log(fry_slope × F / D) + zone effect, fry_sd)
    returns       log N ~ Normal(log(survival × juveniles due back past the dams + stocked smolts)
                                 + that year's shift in survival, returns_sd)
    passage       logit p ~ Normal(logit(w × habitat above + (1 − w) × born above) + offset, sd)

Stocked eggs are crowded like fry. Under the study's own priors, wild fish take their room first.
With no counts of juveniles, the slope and the capacity are borrowed from other rivers.
`model_juveniles`, `model_adults` and `model_passage` each hold one step and what observes it;
`model_totals` only helps the sampler.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Convergence, Fit
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.jobs.job import MODELS, Job, SamplerSettings
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling import densities
from salmon_core.fitting.sampling.densities import add_jacobian, follows_normal
from salmon_core.fitting.sampling.nuts import sample
from salmon_core.lifecycle.zoned import model_adults, model_juveniles, survival
from salmon_core.lifecycle.zoned.beliefs import STOCKED_SMOLT_TO_ADULT
from salmon_core.lifecycle.zoned.calibration_model import calibration_graph
from salmon_core.lifecycle.zoned.inputs import HALF_A_FISH, Inputs
from salmon_core.lifecycle.zoned.model_passage import Passage, spread_by_habitat
from salmon_core.lifecycle.zoned.model_priors import Priors

PARAMETERS = (
    "wild_slope", "fry_slope", "egg_survival", "carrying_capacity", "zone_effect", "wild_sd",
    "fry_sd", "egg_sd", "wild_site_sd", "fry_site_sd", "egg_site_sd", "survival",
    "survival_decline", "survival_step_sd", "returns_sd", "habitat_weight", "passage_offset",
    "passage_sd", "dam_survival", "barrier_survival", "redds_per_spawner",
    "aerial_effect", "share_arriving", "smolt_return",
)  # fmt: skip
_SHARED_PRIOR = ("precision_extra_shape", "precision_rate")
_STATES = {
    "returns": ["year"],
    "spawners": ["year", "zone"],
    "wild": ["year", "zone"],
    "stocked": ["year", "zone"],
    "returns_residual": ["modelled_year"],
    "passage_residual": ["year", "barrier"],
    "change_point": ["modelled_year"],
}
CALIBRATION_SAMPLER = SamplerSettings(draws=4000, thin=2, target_accept=0.97)
_MARKED_SD = 0.3  # of a year's share of stocked adults, on the logit scale, beyond chance
_EARLY_RETURNS = 6.9, 4.7  # log mean and sd, before any modelled cohort is back


def fit(job: Job, report: Report) -> Fit:
    inputs, verdicts = Inputs.from_data(job.data), []
    calibration: dict[str, float] = {}
    if len(inputs.calibration["area_m2"]):
        first = sample(calibration_graph(inputs.calibration), CALIBRATION_SAMPLER, report)
        calibration = {name: float(np.median(values)) for name, values in first.posterior.items()}
        verdicts.append(first.convergence)
    graph = life_cycle_graph(inputs, job.settings, calibration)
    judged = [name for name in graph.dims if name in (*PARAMETERS, "returns")]
    found = sample(graph, job.sampler, report, judged=judged, jitter=0.3)
    posterior = dict(found.posterior)
    posterior["survival_shift"] = _draw_shift(
        inputs, posterior, np.random.default_rng(job.sampler.seed)
    )
    posterior.pop("change_point", None)
    dims = (
        _STATES
        | {"survival_shift": ["modelled_year"]}
        | {n: ["barrier"] for n in ("passage_offset", "passage_sd", "barrier_survival")}
    )
    convergence = Convergence.worst([*verdicts, found.convergence])
    notes = {
        "calibration": calibration,
        "homing": job.settings["homing"],
        "barriers": inputs.constants.get("barriers", {}),
        "version": MODELS[job.model][1],
    }
    return replace(found, posterior=posterior, dims=dims, convergence=convergence, notes=notes)


def life_cycle_graph(
    inputs: Inputs, settings: Mapping[str, Any], calibration: Mapping[str, float]
) -> Graph:
    priors = Priors(settings["life_cycle_priors"] == "study", inputs.is_borrowed)
    network = inputs.network
    with pm.Model() as model:
        returns, escapement = model_adults.entry(inputs)
        recruitment = model_juveniles.Recruitment(inputs, priors)
        spawners, past_dam = pt.maximum(escapement, 1)[:, None], 1.0
        if network.barriers:
            by_barrier = priors.smolt_survival(network, inputs.known("smolt_loss"))
            past_dam = pt.exp((pt.log(by_barrier) * network.passed_going_down).sum(axis=1))
            homing = past_dam if settings["homing"] == "survivors" else 1.0
            spawners = (
                spread_by_habitat(inputs, priors, spawners[:, model_adults.ENTRY])
                if inputs.constants.get("is_unplaced")
                else Passage(inputs, priors).spawners(escapement, recruitment, homing)
            )
        parents = spawners[np.arange(-1, len(inputs.years) - 1)]
        young = recruitment.juveniles(slice(None), parents, add_densities=True)
        if len(inputs.sites["row"]):
            model_juveniles.observe_sites(inputs, priors, young, calibration)
        if len(inputs.juveniles["row"]):
            recruitment.totals.observe(young.wild + young.stocked)
        if len(inputs.redds["row"]):
            model_adults.observe_redds(inputs, priors, spawners)

        def due_back(juveniles: Any) -> Any:
            at_sea = (juveniles * past_dam).sum(axis=1) * recruitment.survival
            return (survival.lag_matrix(inputs) * at_sea).sum(axis=1)[inputs.first_modelled :]

        wild, stocked = due_back(young.wild), due_back(young.stocked) + _from_smolts(inputs)
        _observe_returns(
            inputs, priors, settings["survival_model"], pt.log(returns), wild + stocked
        )
        _observe_marks(inputs, wild, stocked)
        states = {
            "returns": returns,
            "spawners": spawners,
            "wild": young.wild,
            "stocked": young.stocked,
        }
        for name, value in states.items():
            pm.Deterministic(name, value)
    return Graph(
        model,
        [name for name in (*PARAMETERS, *_SHARED_PRIOR, *_STATES) if name in model.named_vars],
    )


def _from_smolts(inputs: Inputs) -> Any:
    """The adults expected of stocked smolts."""
    smolts = survival.returning_smolts(inputs)[inputs.first_modelled :]
    if (rate := inputs.constants["smolt_survival"]) is None and inputs.smolts.any():
        rate = pm.LogNormal("smolt_return", *STOCKED_SMOLT_TO_ADULT)
    return smolts * (0.0 if rate is None else rate)


def _observe_marks(inputs: Inputs, wild: Any, stocked: Any) -> None:
    """Marks tell the hatchery's share of a run, which no total can."""
    marked = {name: np.array(x) for name, x in inputs.constants.get("marked", {}).items()}
    if not len(marked.get("year", ())):
        return
    rows = marked["year"].astype(int) - inputs.years[inputs.first_modelled]
    seen_stocked, seen_wild = marked["stocked"] + HALF_A_FISH, marked["wild"] + HALF_A_FISH
    spread = np.sqrt(_MARKED_SD**2 + 1 / seen_stocked + 1 / seen_wild)
    # The same half fish is added to what the sample is expected to hold.
    share, size = (stocked / (wild + stocked + 1e-9))[rows], marked["stocked"] + marked["wild"]
    expected = pt.log((share * size + HALF_A_FISH) / ((1 - share) * size + HALF_A_FISH))
    follows_normal(np.log(seen_stocked / seen_wild), expected, spread)


def _observe_returns(
    inputs: Inputs, priors: Priors, survival_model: str, log_returns: Any, expected: Any
) -> None:
    first, floor = inputs.first_modelled, 0 if priors.study else HALF_A_FISH
    add_jacobian(-log_returns)  # the unknowns are numbers of fish
    follows_normal(log_returns[:first], *_EARLY_RETURNS)
    residuals = pm.Deterministic("returns_residual", log_returns[first:] - pt.log(expected + floor))
    sd = priors.sd("returns_sd", vagueness=0.001)
    if survival_model == "constant":
        follows_normal(residuals, 0.0, sd)
    elif survival_model == "random_walk":
        _follows_noisy_walk(inputs, residuals, sd)
    else:
        years, is_early = len(inputs.years) - first, survival_model == "early_change"
        _follows_change_point(residuals, sd, survival.change_point_prior(years, is_early))


def _follows_noisy_walk(inputs: Inputs, residuals: Any, sd: Any) -> None:
    """Normal around a random walk, which is summed out: in its basis the years are independent."""
    variances, vectors = survival.walk_basis(inputs)
    step_sd = pm.Gamma("survival_step_sd", 2, 10)
    in_basis = (vectors * residuals[:, None]).sum(axis=0)
    follows_normal(in_basis, 0.0, pt.sqrt(sd**2 + step_sd**2 * variances))


def _follows_change_point(residuals: Any, sd: Any, log_prior: Floats) -> None:
    """Normal around the decline up to some year, which is summed out, and around zero after it."""
    recent = densities.normal(residuals, 0.0, sd)
    early = densities.normal(residuals, pm.Normal("survival_decline", 0, 1), sd)
    log_weights = pm.Deterministic("change_point", log_prior + pt.cumsum(early - recent))
    densities.add(recent, densities.log_sum_exp(log_weights))


def _draw_shift(inputs: Inputs, posterior: Mapping[str, Any], random: np.random.Generator) -> Any:
    residuals = posterior["returns_residual"]
    if "survival_step_sd" in posterior:
        return survival.draw_walk(
            inputs, residuals, posterior["returns_sd"], posterior["survival_step_sd"], random
        )
    if "change_point" in posterior:
        return survival.draw_change_point(
            posterior["change_point"], posterior["survival_decline"], random
        )
    return np.zeros_like(residuals)
