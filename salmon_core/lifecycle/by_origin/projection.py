"""Running the life cycle by origin forward, with the same random numbers for every scenario."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri

from salmon_core.common.checks import check_range
from salmon_core.common.summaries import Floats
from salmon_core.language import _, language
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
from salmon_core.lifecycle.by_origin.inputs import SEA_LAGS, stocked_parr
from salmon_core.lifecycle.by_origin.levers import origin_levers, parr_are_pooled, stocked_area
from salmon_core.lifecycle.counts import binomial_quantile, poisson_quantile
from salmon_core.lifecycle.fishing import as_judged, chosen_fishing
from salmon_core.lifecycle.habitat import area_gained
from salmon_core.lifecycle.hatchery import breeding_worth
from salmon_core.lifecycle.levers import Lever, Option, Scenario, with_defaults
from salmon_core.lifecycle.protocol import Recruitment
from salmon_core.lifecycle.summers import surviving_the_summer
from salmon_core.lifecycle.survival import survival_factor
from salmon_core.lifecycle.timing import first_year, years_waited
from salmon_core.lifecycle.trajectories import MAX_YEARS, Trajectories
from salmon_core.lifecycle.weighing.costs import Effort, efforts

TRAJECTORIES = 10_000
_SUMMERS = 1  # their own stream of random numbers
_SINGLE = np.float32
_LOWEST_LOG_SURVIVAL = -60  # keeps a long walk within single precision


@dataclass(frozen=True, eq=False)
class _Luck:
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


class OriginProjection:
    def __init__(
        self,
        history: OriginFit,
        dam: str,
        seed: int = 1,
        today: Today | None = None,
        prices: Scenario | None = None,
    ) -> None:
        self.history, self.dam, self.seed = history, dam, seed
        self.today, self._prices = today or Today(), prices or {}
        self._chosen = np.arange(TRAJECTORIES) % len(history["year_sd"])
        self._luck: list[_Luck] = []
        self._levers: dict[str, list[Lever]] = {}

    @property
    def zones(self) -> Sequence[str]:
        return self.history.inputs.zones

    @property
    def links(self) -> Sequence[tuple[str, int, int]]:
        return [(self.dam, 0, 1), ("", 1, 2)]

    @property
    def last_year(self) -> int:
        return int(self.history.inputs.years[-1])

    def recruitment(self) -> Recruitment:
        """Its slope drifts from year to year, so it has no one value to compare."""
        return Recruitment("parr", parr_capacity(self.history).sum(axis=0), None)

    def levers(self) -> list[Lever]:
        if language() not in self._levers:
            self._levers[language()] = origin_levers(
                self.history, self.zones, self.dam, self.today.fishing, self._prices
            )
        return self._levers[language()]

    def presets(self) -> dict[str, Scenario]:
        return advice.presets(self.history)

    def study_options(self) -> list[Option]:
        return advice.study_options(self.history)

    def doubts(self) -> dict[str, Scenario]:
        return advice.doubts()

    def remarks(self, scenario: Scenario) -> list[str]:
        return advice.remarks(self.history, scenario)

    def cautions(self, scenario: Scenario) -> list[str]:
        return advice.cautions(self.history, scenario)

    def borrowed(self) -> None:
        return None

    def fixed_limit(self) -> float:
        return float(np.median(half_capacity_returns(self.history)))

    def removed(self, scenario: Scenario) -> list[str]:
        return [self.dam] if scenario.get("passage") == 1 else []

    def effort(self, scenario: Scenario, years: int = 20) -> Effort:
        values, calendar = (
            with_defaults(self.levers(), scenario),
            self.last_year + np.arange(1, years + 1),
        )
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
        fecundity = np.array(
            [inputs.constants[f"eggs_per_female_{age}"] for age in ("1SW", "MSW")], _SINGLE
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
        due = deque([cohort(crowded[1], crowded[0]) * last_sea], maxlen=2)
        chosen, room = chosen_fishing(self.today.fishing, values), capacity.sum(axis=0)
        unfished, waiting = chosen.at(catch_rate=0), years_waited(values, self.last_year)
        usual = with_defaults(self.levers(), {})
        gained = (1 + area_gained(values, self.zones, inputs.area) / inputs.area)[:, None]
        returns, shares, limits = np.empty((3, years, TRAJECTORIES), _SINGLE)
        spawners = np.zeros((years, len(capacity), TRAJECTORIES), _SINGLE)
        for step in range(years):
            luck = self._luck_of(step)
            now, fishing = (values, chosen) if step >= waiting else (usual, self.today.fishing)
            escaping, breeding = (
                float(fishing.spawning(x) / unfished.spawning(x)) for x in ("fish", "eggs")
            )
            if self.last_year + 1 + step == first_year(values, "habitat_from"):
                capacity = capacity * gained.astype(_SINGLE)
            if released and step >= waiting:
                parr[1] += poisson_quantile(np.full(TRAJECTORIES, released), luck.stocking_score)
            if now["hot_summers"]:
                parr = parr * surviving_the_summer(now, self._heat(step), None)
            crowded.append(cohort.crowded(parr))
            due.append(cohort(crowded[1], crowded[0]) * (luck.sea * cohort.level(step - waiting)))
            fish = _returning(due, luck, 0)
            born_wild = fish.sum(axis=0)
            if max(weights[1].max() for weights in due) > 0:
                fish += _returning(due, luck, 1)
            run = fish.sum(axis=0, out=returns[step])
            eggs = np.zeros_like(capacity)
            for zone, there in enumerate(_spawners(fish, now, luck)):
                spawners[step, zone] = there.sum(axis=0) * escaping
                eggs[zone] = there[1] * fecundity[0] + there[3] * fecundity[1]
            slope = luck.past_egg_survival if values["steady_egg_survival"] else luck.egg_survival
            share = np.divide(born_wild, run.clip(1, np.inf), out=shares[step])
            uncrowded = eggs * (slope * breeding * breeding_worth(values, share))
            parr = np.zeros_like(parr)
            (uncrowded / (1 + uncrowded / capacity) * luck.parr).sum(axis=0, out=parr[0])
            laid = eggs.sum(axis=0)
            per_egg = run / laid.clip(1, np.inf)
            per_egg[laid == 0] = inputs.returns_per_egg
            limits[step] = room / slope * per_egg
        calendar = inputs.years[-1] + np.arange(1, years + 1)
        future = Trajectories(
            calendar, returns, spawners, shares, limits, fishing=chosen, waiting=waiting
        )
        return as_judged(future, self.today)

    def _heat(self, step: int) -> Floats:
        return np.random.default_rng([self.seed, step, _SUMMERS]).random(TRAJECTORIES, _SINGLE)

    def _spread(self, draws: Floats) -> Floats:
        """One value for each trajectory."""
        return draws[..., self._chosen].astype(_SINGLE, order="C")

    def _luck_of(self, step: int) -> _Luck:
        known = self._luck
        while len(known) <= step:  # replaced, not grown, because visitors share this object
            before = (
                known[-1].log_egg_survival
                if known
                else self._spread(self.history["log_egg_survival"][-1])
            )
            self._luck = known = [*known, self._draw_luck(len(known), before)]
        return known[step]

    def _draw_luck(self, step: int, walk: Floats) -> _Luck:
        history, random = self.history, np.random.default_rng([self.seed, step])

        def normal(*shape: int) -> Floats:
            return random.standard_normal((*shape, TRAJECTORIES), dtype=_SINGLE)

        def chance(name: str) -> Floats:
            constants = history.inputs.constants
            return expit(float(logit(constants[name])) + constants[f"{name}_sd"] * normal())

        step_sd, past = self._spread(history["egg_survival_sd"]), history["log_egg_survival"]
        walked = walk + step_sd * ndtri(random.random(TRAJECTORIES) * ndtr(-walk / step_sd))
        noise = self._spread(history["returns_sd"]) * normal(2, 4)
        walked = np.maximum(walked, _LOWEST_LOG_SURVIVAL).astype(_SINGLE)
        return _Luck(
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
            parr=np.exp(self._spread(history["parr_sd"])[[0, 0, 1]] * normal(3)),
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
        weights[1] *= self._stocked
        return weights

    def level(self, step: int) -> Floats:
        return self._today * survival_factor(self._values, self._gain, step)

    def crowded(self, parr: Floats) -> Floats:
        if not parr[1].max():  # no stocked parr: half the work
            return np.stack([parr[0] * self._thinning(parr[0]), parr[1]])
        if not self._pooled:
            return parr * self._thinning(parr)
        crowded = parr * self._thinning(both := parr[0] + parr[1])
        # A stocked parr never does better than in the emptiest year on record.
        np.multiply(parr[1], self._emptiest, out=crowded[1], where=both < self._fewest_parr)
        return crowded

    def _thinning(self, crowd: Floats) -> Floats:
        return np.exp((self._exponent - 1) * np.log(crowd.clip(1e-9, np.inf)))


def _returning(due: Sequence[Floats], luck: _Luck, origin: int) -> Floats:
    """The adults of one origin, shaped (class, draw)."""
    means = np.empty_like(luck.returns[origin])
    for kind, lag in enumerate(SEA_LAGS):
        np.multiply(due[-1 - lag][origin], luck.returns[origin, kind], out=means[kind])
    return poisson_quantile(means, luck.count_scores[origin], luck.count_levels[origin])


def _spawners(fish: Floats, values: Mapping[str, float], luck: _Luck) -> tuple[Floats, ...]:
    """For each zone reached, (class, draw). Males are taken to move like females of their age."""
    if not (values["fishway"] or values["passage"]):
        return (fish,)
    passing = luck.passing * (values["fishway"] * (1 - values["passage"])) + values["passage"]
    # Paired by sea age, so that what depends on the chance alone is worked out once for both sexes.
    paired = fish.reshape(2, 2, -1)
    at_dam, at_fork = luck.move_scores.reshape(2, *paired.shape)
    above = binomial_quantile(paired, (luck.reaching * passing)[:, None], at_dam)
    main = binomial_quantile(above, luck.staying_in_main, at_fork)
    return tuple(there.reshape(fish.shape) for there in (paired - above, main, above - main))
