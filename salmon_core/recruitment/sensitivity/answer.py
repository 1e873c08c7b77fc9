"""Comparing the models of a study: their limits, their support, and what they agree on."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Convergence, Fit
from salmon_core.fitting.jobs.cache import has_fit, stored_fit
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.fitting.jobs.job import Job
from salmon_core.recruitment.limit import Criterion, Limit, find_limit
from salmon_core.recruitment.pairs import Pairs
from salmon_core.recruitment.posterior import Averaged, Posterior
from salmon_core.recruitment.sensitivity.plan import (
    always_sampled,
    first_models,
    member_job,
    study_job,
)
from salmon_core.recruitment.settings import RecruitmentModel

# A choice -> the settings that it covers.
CHOICES = {
    "curve": ("curve",),
    "prior": ("prior", "kappa_prior"),
    "error": ("error", "regime_year"),
    "measurement_error": ("measurement_error",),
}
_SMALL_DIFFERENCE = 4.0  # in expected log density: under it, models predict alike
_LEAST_WEIGHT = 0.005
_FIRST_DRAWS = 1000  # for a first result: as many as the full grid keeps of each model


@dataclass(frozen=True, eq=False)
class Member:
    model: RecruitmentModel
    posterior: Posterior
    converged: bool
    pointwise: Floats | None  # leave-one-out log densities; None under measurement error
    scores: dict[str, float]
    plausible: bool = False
    weight: float = 0.0


@dataclass(frozen=True, eq=False)
class Sensitivity:
    pairs: Pairs
    criterion: Criterion
    fit: Fit
    members: list[Member]
    limits: list[Limit]
    averaged: Averaged | None
    averaged_limit: Limit | None
    influence: dict[str, float]  # the typical factor by which each choice moves the limit

    @property
    def plausible(self) -> list[tuple[Member, Limit]]:
        return [pair for pair in zip(self.members, self.limits, strict=True) if pair[0].plausible]


def sensitivity(
    pairs: Pairs,
    get_fit: GetFit,
    base: RecruitmentModel | None = None,
    criterion: Criterion | None = None,
    scope: str = "screening",
) -> Sensitivity:
    """Only the plausible ranges and the regime's year are taken from `base`."""
    study = get_fit(study_job(pairs, base or RecruitmentModel(), scope))
    return compare(pairs, study, criterion or Criterion())


def fewest_models(job: Job) -> int:
    return len(first_models(job))


def limits_so_far(pairs: Pairs, study: Job, criterion: Criterion) -> dict[RecruitmentModel, Limit]:
    """While a study runs: the limit under each model that it has sampled, if that converged."""
    keys = {
        model: member_job(study, model).key for model in always_sampled(study, first_models(study))
    }
    found = {
        model: _stored_limit(pairs, model, key, criterion)
        for model, key in keys.items()
        if has_fit(key)
    }
    return {model: limit for model, limit in found.items() if limit}


@lru_cache(maxsize=256)
def _stored_limit(
    pairs: Pairs, model: RecruitmentModel, key: str, criterion: Criterion
) -> Limit | None:
    if not ((fit := stored_fit(key)) and fit.convergence.converged):
        return None
    posterior = Posterior.from_fit(model.curve, pairs.observed(model.regime_year), fit)
    return find_limit(posterior.thinned(_FIRST_DRAWS), criterion, pairs.stock, rough=True)


@lru_cache(maxsize=8)
def compare(pairs: Pairs, study: Fit, criterion: Criterion) -> Sensitivity:
    members = study_members(pairs, study)
    limits = [
        find_limit(member.posterior, criterion, pairs.stock, rough=True) for member in members
    ]
    parts = [(member.weight, member.posterior) for member in members if member.weight]
    averaged = Averaged(parts) if parts else None
    overall = find_limit(averaged, criterion, pairs.stock) if averaged else None
    return Sensitivity(
        pairs,
        criterion,
        study,
        members,
        limits,
        averaged,
        overall,
        _influence(members, limits, pairs.stock),
    )


@lru_cache(maxsize=4)
def study_members(pairs: Pairs, study: Fit) -> list[Member]:
    members, draws = [], {name: study.draws(name) for name in study.posterior}
    for index, entry in enumerate(study.notes["members"]):
        model, convergence = RecruitmentModel(**entry["model"]), Convergence(**entry["convergence"])
        values = {
            name: d[:, index].copy() for name, d in draws.items() if not np.isnan(d[0, index])
        }
        size = min(convergence.bulk_ess, len(values["alpha"]))
        posterior = Posterior(model.curve, pairs.observed(model.regime_year), values, size)
        pointwise = np.array(entry["pointwise"]) if "pointwise" in entry else None
        scores = {
            name: entry[name] for name in ("loo", "waic", "unreliable_years") if name in entry
        }
        members.append(Member(model, posterior, convergence.converged, pointwise, scores))
    return _judged(members)


def stacking_weights(pointwise: Floats) -> Floats:
    """The mixture of models (rows) that best predicts the years (columns), by EM.

    It runs on a page, which ArviZ's `compare` would delay by the 2.5 s that its import takes.
    """
    density = np.exp(pointwise - pointwise.max(axis=0))
    weights = np.full(len(density), 1 / len(density))
    for _step in range(5000):
        weights *= density @ (1 / (weights @ density)) / density.shape[1]
    weights[weights < min(_LEAST_WEIGHT, weights.max())] = 0
    return weights / weights.sum()


def _judged(members: list[Member]) -> list[Member]:
    """A model is plausible unless it predicts clearly worse than the best one."""
    scored = {m.model: m.pointwise for m in members if m.converged and m.pointwise is not None}
    if not scored:
        return members
    pointwise = np.array(list(scored.values()))
    deficit = pointwise[pointwise.sum(axis=1).argmax()] - pointwise
    margin = np.maximum(
        _SMALL_DIFFERENCE, 2 * deficit.std(axis=1, ddof=1) * np.sqrt(deficit.shape[1])
    )
    plausible = dict(zip(scored, (deficit.sum(axis=1) <= margin).tolist(), strict=True))
    weights = dict(zip(scored, stacking_weights(pointwise).tolist(), strict=True))
    return [
        replace(
            member,
            plausible=member.converged
            and plausible.get(replace(member.model, measurement_error=False), False),
            weight=weights.get(member.model, 0.0),
        )
        for member in members
    ]


def _influence(
    members: Sequence[Member], limits: Sequence[Limit], observed: Floats
) -> dict[str, float]:
    """Over pairs of models that differ in one choice alone. No limit counts as a very high one."""
    low, high = observed.min() / 10, observed.max() * 10
    logs = {
        member: np.log(np.clip(limit.stock or high, low, high))
        for member, limit in zip(members, limits, strict=True)
        if member.converged
    }
    influence = {}
    for choice, names in CHOICES.items():
        groups = defaultdict(list)
        for member in logs:
            groups[tuple(v for name, v in vars(member.model).items() if name not in names)].append(
                member
            )
        pairs = [pair for group in groups.values() for pair in combinations(group, 2)]
        pairs = [pair for pair in pairs if all(m.plausible for m in pair)] or pairs
        if pairs:
            influence[choice] = float(np.exp(np.mean([abs(logs[a] - logs[b]) for a, b in pairs])))
    return influence
