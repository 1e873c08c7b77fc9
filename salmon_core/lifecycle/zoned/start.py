"""The starting point of a fitted river's projections."""

from collections.abc import Mapping
from dataclasses import fields, replace

import numpy as np
from scipy.special import expit

from salmon_core.common.summaries import Floats
from salmon_core.lifecycle.shared_levers import Decline
from salmon_core.lifecycle.zoned.beliefs import (
    EGG_TO_FRY,
    STOCKED_SMOLT_TO_ADULT,
    Belief,
    fry_belief,
    parr_to,
)
from salmon_core.lifecycle.zoned.draws import (
    MOST_RETURNS,
    TRAJECTORIES,
    Parameters,
    Releases,
    StartingPoint,
)
from salmon_core.lifecycle.zoned.history import ZonedFit, fitted_parameters, homing_counts_losses
from salmon_core.lifecycle.zoned.inputs import Inputs

RECENT = slice(-5, None)
_EARLY_YEARS = 10
_TIMES_THE_BEST = (
    2  # survival drifts freely down, but not far above the best that the river has had
)

_ENOUGH_EXAMINED = 100  # adults told apart by origin: their share is then known to ten points


def _examined(marked: Mapping[str, list[float]]) -> float:
    return sum(sum(marked.get(origin, ())) for origin in ("stocked", "wild"))


def fitted_start(history: ZonedFit, size: int = TRAJECTORIES) -> StartingPoint:
    inputs, parameters = history.inputs, fitted_parameters(history)

    def spread(draws: Floats) -> Floats:
        """Each posterior draw starts several trajectories."""
        return np.ascontiguousarray(draws[..., np.arange(size) % draws.shape[-1]], dtype=np.float32)

    shift, cohorts = history["survival_shift"], slice(-max(inputs.lags), None)
    if "survival_decline" in history:
        declines, today = history["survival_decline"], np.zeros_like(shift[-1])
    else:
        early = shift[: min(_EARLY_YEARS, len(shift) // 2)].mean(axis=0)
        declines, today = early - shift[-1], shift[-1]
    smolt_survival = inputs.constants["smolt_survival"]
    known = {
        "fry": inputs.fry.any(),
        "eggs": inputs.eggs.any(),
        "smolts": smolt_survival is not None or inputs.smolts.any(),
    }
    study = inputs.is_study
    returns = np.median(history["returns"], axis=1)
    drawn = Parameters(**{f.name: spread(getattr(parameters, f.name)) for f in fields(Parameters)})
    last_run = 1.0 if study or inputs.exact[-1, 0] != 0 else 0.0  # the fit keeps half a fish
    return StartingPoint(
        inputs.network,
        drawn if study else _with_published_stocking(drawn, inputs),
        int(inputs.years[-1]),
        inputs.lags,
        inputs.area[-1],
        _recent_releases(inputs),
        Decline(float(declines.mean()), float((declines > 0).mean())),
        spread(today),
        spread(history["wild"][cohorts]),
        spread(history["stocked"][cohorts]),
        spread(history["spawners"][-1] * last_run),
        frozenset(stage for stage in known if known[stage]),
        inputs.stocked_smolts(),
        float(max(MOST_RETURNS, 20 * returns.max())),
        homing_counts_losses(history),
        inputs.constants["juvenile_stage"],
        uncrowded_eggs=float(inputs.eggs.sum(axis=1).max()) if study else 0.0,
        barrier_figures=history.fit.notes.get("barriers", {}),
        study_priors=study,
        is_borrowed=inputs.is_borrowed,
        has_marked_adults=_examined(inputs.constants.get("marked", {})) >= _ENOUGH_EXAMINED,
        best_survival=np.inf if study else spread(shift.max(axis=0) + np.log(_TIMES_THE_BEST)),
    )


def _with_published_stocking(fitted: Parameters, inputs: Inputs) -> Parameters:
    """A stage that was never stocked keeps the prior that it would have had in the fit."""
    random = np.random.default_rng(0)

    def prior(belief: Belief) -> Floats:
        return random.normal(*belief, len(fitted.survival)).astype(np.float32)

    fry = expit(prior(fry_belief())) * parr_to(inputs.constants["juvenile_stage"])
    fry = fitted.fry_slope if fitted.fry_slope.any() else fry
    eggs, smolts = fry * expit(prior(EGG_TO_FRY)), np.exp(prior(STOCKED_SMOLT_TO_ADULT))
    # A later stage is worth at least an earlier one.
    smolts = np.maximum(smolts, fry * fitted.survival * np.exp(fitted.fry_sd**2 / 2))
    is_known = fitted.smolt_return.any() or inputs.constants["smolt_survival"] is not None
    return replace(
        fitted,
        fry_slope=fry,
        egg_survival=fitted.egg_survival if inputs.eggs.any() else eggs,
        smolt_return=fitted.smolt_return if is_known else smolts,
    )


def _recent_releases(inputs: Inputs) -> Releases:
    fry = inputs.fry[RECENT]
    influenced = (fry * inputs.fry_share[RECENT]).sum(axis=0) / np.maximum(fry.sum(axis=0), 1)
    return Releases(
        fry.mean(axis=0),
        np.where(influenced > 0, influenced, 1.0),
        inputs.eggs[RECENT].mean(axis=0),
        float(inputs.smolts[RECENT].mean()),
        float(inputs.broodstock[RECENT].mean()),
    )
