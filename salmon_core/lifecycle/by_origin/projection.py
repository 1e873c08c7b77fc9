"""Running the life cycle by origin forward, with the same random numbers for every scenario."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri

from salmon_core.common.checks import check_range
from salmon_core.common.summaries import Floats
from salmon_core.language import _
from salmon_core.ledger import Today
from salmon_core.lifecycle.by_origin import advice
from salmon_core.lifecycle.by_origin.history import (
    OriginFit,
    class_effects,
    early_log_survival,
    half_capacity_returns,
    parr_capacity,
    recent_log_survival,
)
from salmon_core.lifecycle.by_origin.inputs import (
    FEMALE_1SW,
    FEMALE_MSW,
    PARR_SD_OF_ZONE,
    SEA_LAGS,
    stocked_parr,
)
from salmon_core.lifecycle.by_origin.levers import origin_levers, parr_are_pooled, stocked_area
from salmon_core.lifecycle.counts import binomial_quantile, poisson_quantile
from salmon_core.lifecycle.fishing import as_judged, chosen_fishing
from salmon_core.lifecycle.levers import Lever, Scenario, with_defaults
from salmon_core.lifecycle.protocol import Recruitment, ScenarioModel
from salmon_core.lifecycle.shared_levers import (
    area_gained,
    breeding_worth,
    first_year,
    survival_factor,
    years_waited,
)
from salmon_core.lifecycle.summers import surviving_the_summer
from salmon_core.lifecycle.trajectories import MAX_YEARS, Trajectories
from salmon_core.lifecycle.weighing.costs import Effort, efforts

TRAJECTORIES = 10_000
_WILD, _STOCKED = 0, 1  # the origins
_SUMMERS = 1  # their own stream of random numbers
_SINGLE = np.float32
_LOWEST_LOG_SURVIVAL = -60  # keeps a long walk within single precision


@dataclass(frozen=True, eq=False)
class _ProcessError:
    """One year's random effects. Arrays have the draw as their last axis."""

    sea: Floats  # the year's factor
    returns: Floats  # factors, (origin, class, draw)
    count_scores: Floats
    count_levels: Floats  # the same, as probabilities
    reaching: Floats  # the share that goes on to the dam
    passing: Floats  # (sea age, draw)
    staying_in_main: Floats
    move_scores: Floats  # (dam then fork, class, draw)
    log_egg_survival: Floats
    egg_survival: Floats
    past_egg_survival: Floats
    parr: Floats  # factors, (zone, draw)
    stocking_score: Floats


class OriginProjection(ScenarioModel[OriginFit, _ProcessError]):
    def __init__(
        self,
        history: OriginFit,
        dam: str,
        seed: int = 1,
        today: Today | None = None,
        prices: Scenario | None = None,
    ) -> None:
        super().__init__(history, advice, seed)
        self.history, self.dam = history, dam
        self.zones, self.last_year = history.inputs.zones, int(history.inputs.years[-1])
        self.links = [(dam, 0, 1), ("", 1, 2)]
        self.today, self._prices = today or Today(), prices or {}
        self._chosen = np.arange(TRAJECTORIES) % len(history["year_sd"])

    def recruitment(self) -> Recruitment:
        """Its slope drifts from year to year, so it has no one value to compare."""
        return Recruitment("parr", parr_capacity(self.history).sum(axis=0), None)

    def _declare_levers(self) -> list[Lever]:
        return origin_levers(self.history, self.zones, self.dam, self.today.fishing, self._prices)

    def fixed_limit(self) -> float:
        return float(np.median(half_capacity_returns(self.history)))

    def removed(self, scenario: Scenario) -> list[str]:
        return [self.dam] if scenario.get("passage") == 1 else []

    def effort(self, scenario: Scenario, years: int = 20) -> Effort:
        values, calendar = with_defaults(self.levers(), scenario), self._calendar(years)
        acting = calendar >= first_year(values)
        gained = area_gained(values, self.zones, self.history.inputs.area).sum()
        return efforts(
            calendar, {"fry": values["stocking"] * acting}, {self.dam: values["passage"] * acting},
            self.dam, gained * (calendar >= first_year(values, "habitat_from")),
        )  # fmt: skip

    def measurable(self) -> dict[str, Floats]:
        return {_("the survival of stocked fry"): self._spread(self.history["stocked_effect"])}

    def project(self, scenario: Scenario, years: int = 20) -> Trajectories:
        check_range("years", years, 1, MAX_YEARS)
        history, values = self.history, with_defaults(self.levers(), scenario)
        inputs, capacity = history.inputs, self._spread(parr_capacity(history))
        eggs_1sw, eggs_msw = (
            _SINGLE(inputs.constants[f"eggs_per_female_{age}"]) for age in ("1SW", "MSW")
        )
        released = _SINGLE(
            stocked_parr(inputs.constants, values["stocking"], stocked_area(history))
        )
        *older, parr = (
            np.full((TRAJECTORIES, 2), pair, _SINGLE).T.copy()
            for pair in zip(inputs.wild[-5:], inputs.stocked[-5:], strict=True)
        )
        cohort = _Cohorts(self, values)
        crowded = deque(map(cohort.crowded, older), maxlen=len(older))
        last_sea = np.exp(self._spread(history["year_effect"][-1]))
        due = deque([cohort(younger=crowded[1], older=crowded[0]) * last_sea], maxlen=2)
        chosen, room = chosen_fishing(self.today.fishing, values), capacity.sum(axis=0)
        unfished, waiting = chosen.at(catch_rate=0), years_waited(values, self.last_year)
        usual = with_defaults(self.levers(), {})
        gained = (1 + area_gained(values, self.zones, inputs.area) / inputs.area)[:, None]
        returns, shares, limits = np.empty((3, years, TRAJECTORIES), _SINGLE)
        spawners = np.zeros((years, len(capacity), TRAJECTORIES), _SINGLE)
        for step in range(years):
            error = self._process_error(step)
            now, fishing = (values, chosen) if step >= waiting else (usual, self.today.fishing)
            escaping, breeding = (
                float(fishing.spawning(x) / unfished.spawning(x)) for x in ("fish", "eggs")
            )
            if self.last_year + 1 + step == first_year(values, "habitat_from"):
                capacity = capacity * gained.astype(_SINGLE)
            if released and step >= waiting:
                parr[_STOCKED] += poisson_quantile(
                    np.full(TRAJECTORIES, released), error.stocking_score
                )
            if now["hot_summers"]:
                parr = parr * surviving_the_summer(now, self._heat(step), None)
            crowded.append(cohort.crowded(parr))
            due.append(
                cohort(younger=crowded[1], older=crowded[0])
                * (error.sea * cohort.level(step - waiting))
            )
            fish = _returning(due, error, _WILD)
            born_wild = fish.sum(axis=0)
            if max(weights[_STOCKED].max() for weights in due) > 0:
                fish += _returning(due, error, _STOCKED)
            run = fish.sum(axis=0, out=returns[step])
            eggs = np.zeros_like(capacity)
            for zone, adults in enumerate(_spawners(fish, now, error)):
                spawners[step, zone] = adults.sum(axis=0) * escaping
                eggs[zone] = adults[FEMALE_1SW] * eggs_1sw + adults[FEMALE_MSW] * eggs_msw
            slope = error.past_egg_survival if values["steady_egg_survival"] else error.egg_survival
            share = np.divide(born_wild, run.clip(1, np.inf), out=shares[step])
            uncrowded = eggs * (slope * breeding * breeding_worth(values, share))
            parr = np.zeros_like(parr)
            (uncrowded / (1 + uncrowded / capacity) * error.parr).sum(axis=0, out=parr[_WILD])
            laid = eggs.sum(axis=0)
            per_egg = run / laid.clip(1, np.inf)
            per_egg[laid == 0] = inputs.returns_per_egg
            limits[step] = room / slope * per_egg
        calendar = self._calendar(years)
        future = Trajectories(
            calendar, returns, spawners, shares, limits, fishing=chosen, waiting=waiting
        )
        return as_judged(future, self.today)

    def _heat(self, step: int) -> Floats:
        return np.random.default_rng([self.seed, step, _SUMMERS]).random(TRAJECTORIES, _SINGLE)

    def _spread(self, draws: Floats) -> Floats:
        """One value for each trajectory."""
        return draws[..., self._chosen].astype(_SINGLE, order="C")

    def _draw_process_error(self, step: int, before: _ProcessError | None) -> _ProcessError:
        history, random = self.history, np.random.default_rng([self.seed, step])

        def normal(*shape: int) -> Floats:
            return random.standard_normal((*shape, TRAJECTORIES), dtype=_SINGLE)

        def chance(name: str) -> Floats:
            constants = history.inputs.constants
            return expit(float(logit(constants[name])) + constants[f"{name}_sd"] * normal())

        step_sd, past = self._spread(history["egg_survival_sd"]), history["log_egg_survival"]
        walk = before.log_egg_survival if before else self._spread(past[-1])
        walked = walk + step_sd * ndtri(random.random(TRAJECTORIES) * ndtr(-walk / step_sd))
        noise = self._spread(history["returns_sd"]) * normal(2, 4)
        walked = np.maximum(walked, _LOWEST_LOG_SURVIVAL).astype(_SINGLE)
        return _ProcessError(
            sea=np.exp(self._spread(history["year_sd"]) * normal()),
            returns=np.exp(self._spread(class_effects(history)) + noise),
            count_scores=(scores := normal(2, 4)),
            count_levels=ndtr(scores),
            reaching=1 - chance("staying_below"),
            passing=np.stack([chance("passing_1SW"), chance("passing_MSW")]),
            staying_in_main=chance("upper_split"),
            move_scores=normal(2, 4),
            log_egg_survival=walked,
            egg_survival=np.exp(walked),
            past_egg_survival=np.exp(
                past[random.integers(len(past), size=TRAJECTORIES), self._chosen].astype(_SINGLE)
            ),
            parr=np.exp(self._spread(history["parr_sd"])[PARR_SD_OF_ZONE] * normal(3)),
            stocking_score=normal(),
        )


class _Cohorts:
    """From two years of `crowded` parr, shaped (origin, draw), to each origin's weight."""

    def __init__(self, projection: OriginProjection, values: Mapping[str, float]) -> None:
        history, spread = projection.history, projection._spread
        self._values, self._exponent = values, spread(history["parr_exponent"])
        self._fewest_parr = _SINGLE((history.inputs.wild + history.inputs.stocked).min())
        self._emptiest = self._thinning(np.full(1, self._fewest_parr))
        self._pooled = parr_are_pooled(history, values)
        young = spread(history["young_smolt_share"])
        self._ages = young**self._exponent, (1 - young) ** self._exponent
        self._stocked = values.get("stocked_survival") or np.exp(spread(history["stocked_effect"]))
        base = spread(recent_log_survival(history)) * (0.0 if values["average_survival"] else 1.0)
        self._today = np.exp(base)
        self._gain = np.exp(
            values["survival"] * np.maximum(spread(early_log_survival(history)) - base, 0)
        )

    def __call__(self, younger: Floats, older: Floats) -> Floats:
        weights = self._ages[0] * younger + self._ages[1] * older
        weights[_STOCKED] *= self._stocked
        return weights

    def level(self, step: int) -> Floats:
        return self._today * survival_factor(self._values, self._gain, step)

    def crowded(self, parr: Floats) -> Floats:
        if not parr[_STOCKED].max():  # no stocked parr: half the work
            return np.stack([parr[_WILD] * self._thinning(parr[_WILD]), parr[_STOCKED]])
        if not self._pooled:
            return parr * self._thinning(parr)
        crowded = parr * self._thinning(both := parr[_WILD] + parr[_STOCKED])
        # A stocked parr never does better than in the emptiest year on record.
        np.multiply(
            parr[_STOCKED], self._emptiest, out=crowded[_STOCKED], where=both < self._fewest_parr
        )
        return crowded

    def _thinning(self, crowd: Floats) -> Floats:
        return np.exp((self._exponent - 1) * np.log(crowd.clip(1e-9, np.inf)))


def _returning(due: Sequence[Floats], error: _ProcessError, origin: int) -> Floats:
    """The adults of one origin, shaped (class, draw)."""
    means = np.empty_like(error.returns[origin])
    for kind, lag in enumerate(SEA_LAGS):
        np.multiply(due[-1 - lag][origin], error.returns[origin, kind], out=means[kind])
    return poisson_quantile(means, error.count_scores[origin], error.count_levels[origin])


def _spawners(
    fish: Floats, values: Mapping[str, float], error: _ProcessError
) -> tuple[Floats, ...]:
    """For each zone reached, (class, draw). Males are taken to move like females of their age."""
    if not (values["fishway"] or values["passage"]):
        return (fish,)
    passing = error.passing * (values["fishway"] * (1 - values["passage"])) + values["passage"]
    # Paired by sea age, so that what depends on the chance alone is worked out once for both sexes.
    paired = fish.reshape(2, 2, -1)
    at_dam, at_fork = error.move_scores.reshape(2, *paired.shape)
    above = binomial_quantile(paired, (error.reaching * passing)[:, None], at_dam)
    main = binomial_quantile(above, error.staying_in_main, at_fork)
    return tuple(there.reshape(fish.shape) for there in (paired - above, main, above - main))
