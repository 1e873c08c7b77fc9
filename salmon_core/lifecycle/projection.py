"""Running the zoned life cycle forward, with the same random numbers for every scenario."""

from dataclasses import dataclass, fields, replace
from functools import reduce

import numpy as np

from salmon_core.checks import check_range
from salmon_core.errors import InputError
from salmon_core.lifecycle import dynamics
from salmon_core.lifecycle.draws import Parameters, StartingPoint
from salmon_core.lifecycle.levers import SURVIVAL_RAMP_YEARS, Levers, find_name
from salmon_core.lifecycle.trajectories import MAX_YEARS, Trajectories
from salmon_core.locale import _
from salmon_core.summaries import Floats

FEWEST_RETURNS, MOST_RETURNS = 3, 30_000  # the study's bounds on a year's run
_SINGLE = np.float32  # twice as fast, and far more precise than the data


@dataclass(frozen=True, eq=False)
class _Luck:
    """One year's random effects, as factors."""

    wild: Floats
    fry: Floats
    returns: Floats
    passage: Floats
    passage_scores: Floats


class ZonedProjection:
    def __init__(self, start: StartingPoint, seed: int = 1) -> None:
        self.start, self.seed = start, seed
        single = {f.name: getattr(start.parameters, f.name) for f in fields(Parameters)}
        self._parameters = replace(
            start.parameters, **{name: value.astype(_SINGLE) for name, value in single.items()}
        )
        self._luck: dict[int, _Luck] = {}

    def project(self, levers: Levers, years: int = 20) -> Trajectories:
        check_range("years", years, 1, MAX_YEARS)
        start, parameters = self.start, self._parameters
        upstream, downstream = self._passage_shares(levers)
        odds = np.exp((1 - upstream) * parameters.passage_offset)
        today = parameters.downstream_survival
        before, after = (
            dynamics.downstream_survival(start.network, survival)
            for survival in (today, today + downstream * (1 - today))
        )
        area, fry = start.area.astype(_SINGLE), (levers.stocking * start.recent_fry).astype(_SINGLE)
        born, wild_leaving, leaving = [], [], []

        def add_cohort(wild: Floats, stocked: Floats, survival: Floats) -> None:
            born.append(wild + stocked)
            wild_leaving.append((wild * survival).sum(axis=0))
            leaving.append((born[-1] * survival).sum(axis=0))

        for wild, stocked in zip(start.wild, start.stocked, strict=True):
            add_cohort(wild.astype(_SINGLE), stocked.astype(_SINGLE), before)
        spawners, results = start.spawners.astype(_SINGLE), []
        for step in range(1, years + 1):
            luck = self._luck_of(step)
            wild, stocked = dynamics.median_juveniles(parameters, area, spawners, fry)
            add_cohort(wild * luck.wild, stocked * luck.fry, after)
            natal, wild_pool, pool = (
                reduce(np.add, (cohorts[-1 - lag] for lag in start.lags))
                for cohorts in (born, wild_leaving, leaving)
            )
            survival = parameters.survival * (self._recovery(levers, step) / len(start.lags))
            returns = np.rint(np.clip(pool * survival * luck.returns, FEWEST_RETURNS, MOST_RETURNS))
            spawners = self._spread(returns, natal, odds * luck.passage, luck.passage_scores)
            results.append((returns, spawners, wild_pool / np.maximum(pool, 1e-9)))
            spawners = np.maximum(spawners, 1)  # as in the study: no zone is ever left empty
        calendar = start.last_year + np.arange(1, years + 1)
        return Trajectories(calendar, *(np.array(part) for part in zip(*results, strict=True)))

    def _recovery(self, levers: Levers, step: int) -> float:
        ramp = min(step, SURVIVAL_RAMP_YEARS) / SURVIVAL_RAMP_YEARS
        return float(1 + np.expm1(levers.survival * self.start.survival_decline) * ramp)

    def _spread(self, returns: Floats, natal: Floats, odds: Floats, scores: Floats) -> Floats:
        """Move the adults upstream, barrier by barrier."""
        network, weight = self.start.network, self._parameters.habitat_weight
        fish = np.zeros((len(network.zones), len(returns)), dtype=_SINGLE)
        fish[0] = returns
        for index, barrier in enumerate(network.barriers):
            habitat = dynamics.habitat_share(barrier, self.start.area)
            share = weight * habitat + (1 - weight) * dynamics.natal_share(barrier, natal)
            chance = dynamics.shift_odds(share, odds[index])
            fish[barrier.above] = dynamics.binomial_quantile(
                fish[barrier.below], chance, scores[index]
            )
            fish[barrier.below] -= fish[barrier.above]
        return fish

    def _passage_shares(self, levers: Levers) -> Floats:
        """Shaped (direction, barrier, 1)."""
        network = self.start.network
        shares = np.zeros((2, len(network.barriers), 1), dtype=_SINGLE)
        for passage in levers.passage:
            if not network.barriers:
                raise InputError(_("This river has no barrier, so passage cannot be changed."))
            index = find_name(passage.barrier or network.main_dam, network.barrier_names)
            shares[:, index, 0] = passage.upstream, passage.downstream
        return shares

    def _luck_of(self, step: int) -> _Luck:
        # Seeded by year, so that a longer projection begins like a shorter one.
        if step not in self._luck:
            parameters, random = self._parameters, np.random.default_rng([self.seed, step])
            zones = dynamics.zone_factors(self.start.network, parameters)

            def scores(like: Floats) -> Floats:
                return random.standard_normal(like.shape, dtype=_SINGLE)

            self._luck[step] = _Luck(
                wild=zones * np.exp(parameters.wild_sd * scores(zones)),
                fry=zones * np.exp(parameters.fry_sd * scores(zones)),
                returns=np.exp(parameters.returns_sd * scores(parameters.returns_sd)),
                passage=np.exp(parameters.passage_sd * scores(parameters.passage_sd)),
                passage_scores=scores(parameters.passage_sd),
            )
        return self._luck[step]
