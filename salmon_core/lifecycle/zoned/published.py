"""A starting point rebuilt from a study's published quantiles, for a river without its data."""

from collections.abc import Callable
from dataclasses import fields

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from salmon_core.common.errors import InputError, MissingDataError
from salmon_core.common.series import shuffled_scores
from salmon_core.common.summaries import QUANTILES, SCORES, Floats, through_quantiles
from salmon_core.language import _
from salmon_core.ledger import stage_series
from salmon_core.lifecycle.shared_levers import Decline
from salmon_core.lifecycle.zoned import dynamics
from salmon_core.lifecycle.zoned.draws import TRAJECTORIES, Parameters, Releases, StartingPoint
from salmon_core.lifecycle.zoned.network import Network, build_network, network_links, zone_areas
from salmon_core.rivers.schema.river import River

_RECENT_YEARS = 5
_SHARES = ("fry_slope", "survival", "habitat_weight", "downstream_survival")
_NOT_PUBLISHED = ("egg_survival", "egg_sd", "survival_step_sd")
_UNBOUNDED = ("zone_effect", "passage_offset", "survival_decline")
# The value at a barrier for which the study gives none; None where it must give one.
_BY_BARRIER = {"passage_offset": None, "passage_sd": None, "downstream_survival": 1.0}


def rebuild_start(river: River, seed: int = 1, size: int = TRAJECTORIES) -> StartingPoint:
    settings, network = river.settings, build_network(**network_links(river))
    adults, last_year = recent_run(river)
    area = zone_areas(river, network, np.array([last_year or 0]))[0]
    if not (adults and last_year and area[0]):
        raise MissingDataError(
            _(
                "Published parameters need “recent_adults” and “recent_last_year” in the "
                "“settings” table, and the area of each zone in the “habitat” table."
            ),
            "settings",
            "habitat",
        )
    random = np.random.default_rng(seed)
    parameters = _draw_parameters(river, network, random, size)
    spawners = np.zeros((len(network.zones), size))
    spawners[0] = adults
    for barrier, offset in zip(network.barriers, parameters.passage_offset, strict=True):
        chance = dynamics.shift_odds(dynamics.habitat_share(barrier, area), np.exp(offset))
        spawners[barrier.above] = spawners[barrier.below] * chance
        spawners[barrier.below] -= spawners[barrier.above]
    recent_fry = river.table("zones").set_index("zone")["recent_fry"]
    fry = recent_fry.reindex(list(network.zones)).fillna(0).to_numpy()
    released = fry[:, None] * parameters.fry_slope
    wild, surviving = dynamics.median_juveniles(
        parameters, area, spawners, released, wild_first=True
    )

    lags = range(settings.first_return_lag or 3, (settings.last_return_lag or 5) + 1)

    def cohorts(median: Floats, sd: Floats) -> Floats:
        noise = sd * random.standard_normal((max(lags), *median.shape))
        return median * dynamics.zone_factors(network, parameters) * np.exp(noise)

    return StartingPoint(
        network,
        parameters,
        last_year,
        dict.fromkeys(lags, 1 / len(lags)),
        area,
        Releases(fry, np.ones_like(fry), np.zeros_like(fry), settings.recent_smolts or 0.0),
        _decline(river.table("parameters")),
        np.zeros(size),
        cohorts(wild, parameters.wild_sd),
        cohorts(released * surviving, parameters.fry_sd),
        spawners,
        frozenset({"fry", "smolts"} if settings.stocked_smolt_survival else {"fry"}),
        study_priors=True,
    )


def _draw_parameters(
    river: River, network: Network, random: np.random.Generator, size: int
) -> Parameters:
    rows = river.table("parameters").set_index(["parameter", "barrier"]).sort_index()
    scores = _correlated_scores(list(rows.index), river.table("correlations"), random, size)

    def draw(name: str, barrier: str = "") -> Floats:
        if (name, barrier) not in scores:
            if _BY_BARRIER.get(name) is None:
                label = f"{name} {barrier}".strip()
                text = _("The “parameters” table has no row for “{name}”.", name=label)
                raise MissingDataError(text, "parameters")
            return np.full(size, _BY_BARRIER[name])
        forward, back = _scale(name)
        with np.errstate(all="ignore"):
            known = forward(rows.loc[(name, barrier), list(QUANTILES)].to_numpy(dtype=float))
        if not np.isfinite(known).all():
            raise InputError(_("The quantiles of “{name}” are outside its range.", name=name))
        return back(through_quantiles(scores[name, barrier], SCORES, known))

    def draw_all(name: str) -> Floats:
        if name == "smolt_return":
            return np.full(size, river.settings.stocked_smolt_survival or 0.0)
        if name in _NOT_PUBLISHED:
            return np.zeros(size)
        if name not in _BY_BARRIER:
            return draw(name)
        return np.array([draw(name, barrier) for barrier in network.barrier_names]).reshape(
            -1, size
        )

    return Parameters(**{field.name: draw_all(field.name) for field in fields(Parameters)})


def _scale(name: str) -> tuple[Callable[[Floats], Floats], Callable[[Floats], Floats]]:
    if name in _UNBOUNDED:
        return np.asarray, np.asarray
    return (logit, expit) if name in _SHARES else (np.log, np.exp)


def _correlated_scores(
    labels: list[tuple[str, str]],
    correlations: pd.DataFrame,
    random: np.random.Generator,
    size: int,
) -> dict[tuple[str, str], Floats]:
    matrix = np.eye(len(labels))
    try:
        for row in correlations.itertuples():
            first = labels.index((row.parameter, ""))
            second = labels.index((row.other_parameter, row.other_barrier))
            matrix[first, second] = matrix[second, first] = row.correlation
        scores = np.linalg.cholesky(matrix) @ random.standard_normal((len(labels), size))
    except ValueError as error:
        raise InputError(
            _("The “correlations” table names an unknown parameter, or contradicts itself.")
        ) from error
    return dict(zip(labels, scores, strict=True))


def _decline(parameters: pd.DataFrame) -> Decline:
    """The study recovers the same, mean, decline in every draw."""
    rows = parameters[parameters["parameter"] == "survival_decline"]
    if rows.empty:
        return Decline(0.0, 0.0)
    quantiles = rows.iloc[0][list(QUANTILES)].to_numpy(dtype=float)
    draws = through_quantiles(shuffled_scores("decline"), SCORES, quantiles)
    return Decline(float(rows["mean"].fillna(rows["median"]).iloc[0]), float((draws > 0).mean()))


def recent_run(river: River) -> tuple[float | None, int | None]:
    """The mean run that projections start from, and its last year. The latest figures win."""
    settings, adults = river.settings, stage_series(river, "adults")
    if len(adults) and adults.years[-1] > (settings.recent_last_year or 0):
        return float(adults.medians()[-_RECENT_YEARS:].mean()), int(adults.years[-1])
    return settings.recent_adults, settings.recent_last_year
