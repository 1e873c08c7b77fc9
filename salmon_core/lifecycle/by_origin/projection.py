"""Running the life cycle by origin forward, with the same random numbers for every scenario."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri

from salmon_core.abundance.fishing import Fishing
from salmon_core.common.checks import check_range
from salmon_core.common.summaries import Floats
from salmon_core.language import language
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
from salmon_core.lifecycle.fishing import chosen_fishing, escapement
from salmon_core.lifecycle.hatchery import breeding_worth
from salmon_core.lifecycle.levers import Lever, Option, Scenario, with_defaults
from salmon_core.lifecycle.protocol import Recruitment
from salmon_core.lifecycle.survival import survival_factor
from salmon_core.lifecycle.trajectories import MAX_YEARS, Trajectories

TRAJECTORIES = 10_000
_SINGLE = np.float32
_LOWEST_LOG_SURVIVAL = -60  # keeps a long walk within single precision


@dataclass(frozen=True, eq=False)
class _Luck:
    sea: Floats  # the year's effect on the log scale
    returns: Floats  # factors, (origin, class, draw)
    count_scores: Floats
    reaching: Floats  # the share that goes on to the dam
    passing: Floats  # (class, draw)
    staying_in_main: Floats
    move_scores: Floats  # (dam then fork, class, draw)
    log_egg_survival: Floats
    past_log_egg_survival: Floats
    parr: Floats  # factors, (zone, draw)
    stocking_score: Floats


class OriginProjection:
    def __init__(
        self, history: OriginFit, dam: str, seed: int = 1, fishing: Fishing | None = None
    ) -> None:
        self.history, self.dam, self.seed = history, dam, seed
        self.fishing = fishing or Fishing()  # today's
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
            self._levers[language()] = origin_levers(self.history, self.dam, self.fishing)
        return self._levers[language()]

    def presets(self) -> dict[str, Scenario]:
        return advice.presets(self.history)

    def actions(self) -> list[Option]:
        return advice.actions(self.history)

    def doubts(self) -> dict[str, Scenario]:
        return advice.doubts()

    def remarks(self, scenario: Scenario) -> list[str]:
        return advice.remarks(self.history, scenario)

    def cautions(self, scenario: Scenario) -> list[str]:
        return advice.cautions(self.history, scenario)

    def fixed_limit(self) -> float:
        return float(np.median(half_capacity_returns(self.history)))

    def removed(self, scenario: Scenario) -> list[str]:
        return [self.dam] if scenario.get("passage") == 1 else []

    def effort(self, scenario: Scenario, years: int = 20) -> dict[str, float]:
        values = with_defaults(self.levers(), scenario)
        return {"cost_fry": values["stocking"] * years, "cost_barrier": values["passage"]}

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
        parr = [
            np.full((TRAJECTORIES, 2), pair, _SINGLE).T.copy()
            for pair in zip(inputs.wild[-5:], inputs.stocked[-5:], strict=True)
        ]
        cohort = _Cohorts(self, values)
        due = [cohort(parr[1], parr[0]) * np.exp(self._spread(history["year_effect"][-1]))]
        fishing, results = chosen_fishing(values), []
        escaping = escapement(fishing, self.fishing)
        for step in range(years):
            luck = self._luck_of(step)
            if released:
                parr[-1][1] += poisson_quantile(
                    np.full(TRAJECTORIES, released), luck.stocking_score
                )
            due.append(cohort(parr[-3], parr[-4]) * np.exp(luck.sea + cohort.level(step)))
            fish = np.zeros_like(luck.returns)
            for origin in (
                origin for origin in (0, 1) if due[-1][origin].any() or due[-2][origin].any()
            ):
                means = np.stack([due[-1 - lag][origin] for lag in SEA_LAGS]) * luck.returns[origin]
                fish[origin] = poisson_quantile(means, luck.count_scores[origin])
            spawners, returns = _spawners(fish.sum(axis=0), values, luck), fish.sum(axis=(0, 1))
            eggs = spawners[:, 1] * fecundity[0] + spawners[:, 3] * fecundity[1]
            slope = np.exp(
                luck.past_log_egg_survival
                if values["steady_egg_survival"]
                else luck.log_egg_survival
            )
            share = fish[0].sum(axis=0) / np.maximum(returns, 1)
            uncrowded = eggs * (slope * escaping * breeding_worth(values, share))
            wild = (uncrowded / (1 + uncrowded / capacity) * luck.parr).sum(axis=0)
            parr.append(np.stack([wild, np.zeros_like(wild)]))
            per_egg = np.where(
                eggs.any(axis=0), returns / np.maximum(eggs.sum(axis=0), 1), inputs.returns_per_egg
            )
            spawning = spawners.sum(axis=1) * min(escaping, 1)
            results.append((returns, spawning, share, capacity.sum(axis=0) / slope * per_egg))
        calendar = inputs.years[-1] + np.arange(1, years + 1)
        parts = (np.array(part) for part in zip(*results, strict=True))
        return Trajectories(calendar, *parts, fishing=fishing, escapement=escaping)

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
        return _Luck(
            sea=self._spread(history["year_sd"]) * normal(),
            returns=np.exp(self._spread(class_effects(history)) + noise),
            count_scores=normal(2, 4),
            reaching=1 - chance("staying_below"),
            passing=np.stack([chance("passing_1SW"), chance("passing_MSW")])[SEA_LAGS],
            staying_in_main=chance("upper_split"),
            move_scores=normal(2, 4),
            log_egg_survival=np.maximum(walked, _LOWEST_LOG_SURVIVAL).astype(_SINGLE),
            past_log_egg_survival=past[
                random.integers(len(past), size=TRAJECTORIES), self._chosen
            ].astype(_SINGLE),
            parr=np.exp(self._spread(history["parr_sd"])[[0, 0, 1]] * normal(3)),
            stocking_score=normal(),
        )


class _Cohorts:
    """From two years of parr, shaped (origin, draw), to the weight of each origin's returns."""

    def __init__(self, projection: OriginProjection, values: Mapping[str, float]) -> None:
        history, spread = projection.history, projection._spread
        self._values, self._exponent = values, spread(history["parr_exponent"])
        self._fewest_parr = _SINGLE((history.inputs.wild + history.inputs.stocked).min())
        self._pooled = parr_are_pooled(history, values)
        young = spread(history["young_smolt_share"])
        self._ages = young**self._exponent, (1 - young) ** self._exponent
        self._stocked = values.get("stocked_survival") or np.exp(spread(history["stocked_effect"]))
        self._base = spread(recent_log_survival(history)) * (
            0.0 if values["average_survival"] else 1.0
        )
        self._gain = np.exp(
            values["survival"] * np.maximum(spread(early_log_survival(history)) - self._base, 0)
        )

    def __call__(self, younger: Floats, older: Floats) -> Floats:
        weights = self._ages[0] * self._crowded(younger) + self._ages[1] * self._crowded(older)
        weights[1] *= self._stocked
        return weights

    def level(self, step: int) -> Floats:
        return self._base + np.log(survival_factor(self._values, self._gain, step))

    def _crowded(self, parr: Floats) -> Floats:
        crowd = parr
        if self._pooled:  # and a stocked parr never does better than in the emptiest year on record
            crowd = np.stack([parr.sum(axis=0), np.maximum(parr.sum(axis=0), self._fewest_parr)])
        return parr * np.exp((self._exponent - 1) * np.log(np.maximum(crowd, 1e-9)))


def _spawners(fish: Floats, values: Mapping[str, float], luck: _Luck) -> Floats:
    """Shaped (zone, class, draw). Males are taken to move like the females of their age."""
    above = main = np.zeros_like(fish)
    if values["fishway"] or values["passage"]:
        through = values["fishway"] * luck.passing
        above = binomial_quantile(
            fish, luck.reaching * (through + values["passage"] * (1 - through)), luck.move_scores[0]
        )
        main = binomial_quantile(above, luck.staying_in_main, luck.move_scores[1])
    return np.stack([fish - above, main, above - main])
