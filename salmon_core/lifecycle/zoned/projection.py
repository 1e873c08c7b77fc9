"""Running the zoned life cycle forward, with the same random numbers for every scenario."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from salmon_core.common.checks import check_range
from salmon_core.common.summaries import Floats
from salmon_core.language import language
from salmon_core.lifecycle.counts import binomial_quantile
from salmon_core.lifecycle.fishing import as_judged, chosen_fishing
from salmon_core.lifecycle.hatchery import breeding_worth
from salmon_core.lifecycle.levers import Lever, Option, Scenario, with_defaults
from salmon_core.lifecycle.protocol import Recruitment
from salmon_core.lifecycle.survival import survival_factor
from salmon_core.lifecycle.trajectories import MAX_YEARS, Trajectories
from salmon_core.lifecycle.weighing.costs import barrier_price
from salmon_core.lifecycle.zoned import advice, dynamics
from salmon_core.lifecycle.zoned.draws import (
    FEWEST_RETURNS,
    Parameters,
    Releases,
    StartingPoint,
    smolt_lags,
)
from salmon_core.lifecycle.zoned.levers import STAGES, main_dam, planned_releases, zoned_levers

_SINGLE = np.float32  # twice as fast, and far more precise than the data


@dataclass(frozen=True, eq=False)
class _Luck:
    """One year's random effects, as factors."""

    wild: Floats
    fry: Floats
    eggs: Floats
    log_survival: Floats  # where the random walk has got to
    returns: Floats  # includes that walk
    passage: Floats
    passage_scores: Floats


@dataclass(frozen=True, eq=False)
class _Dams:
    """The river as its barriers leave it in one year."""

    area: Floats
    odds: Floats
    smolt_survival: Floats  # (zone, draw)


class ZonedProjection:
    def __init__(self, start: StartingPoint, seed: int = 1) -> None:
        self.start, self.seed = start, seed
        single = {
            f.name: getattr(start.parameters, f.name).astype(_SINGLE) for f in fields(Parameters)
        }
        self._parameters = Parameters(**single)
        self._luck: dict[int, _Luck] = {}
        self._levers: dict[str, list[Lever]] = {}

    @property
    def zones(self) -> Sequence[str]:
        return self.start.network.zones

    @property
    def links(self) -> Sequence[tuple[str, int, int]]:
        return [(x.name, x.below, x.above) for x in self.start.network.barriers]

    @property
    def last_year(self) -> int:
        return self.start.last_year

    def levers(self) -> list[Lever]:
        if language() not in self._levers:
            self._levers[language()] = zoned_levers(self.start)
        return self._levers[language()]

    def presets(self) -> dict[str, Scenario]:
        return advice.presets(self.start)

    def actions(self) -> list[Option]:
        return advice.actions(self.start)

    def doubts(self) -> dict[str, Scenario]:
        return advice.doubts(self.start)

    def cautions(self, scenario: Scenario) -> list[str]:
        return advice.cautions(self.start, scenario)

    def fixed_limit(self) -> float:
        return float(np.median(self._limits()))

    def recruitment(self) -> Recruitment:
        start = self.start
        area = start.area @ dynamics.zone_factors(start.network, start.parameters)
        return Recruitment(
            start.juvenile_stage,
            area * start.parameters.carrying_capacity,
            start.parameters.wild_slope * area / start.area.sum(),
        )

    def remarks(self, scenario: Scenario) -> list[str]:
        return advice.remarks(self.start, scenario)

    def removed(self, scenario: Scenario) -> list[str]:
        values = with_defaults(self.levers(), scenario)
        return [x for x in self.start.network.barrier_names if min(self._eased(values, x)) == 1]

    def effort(self, scenario: Scenario, years: int = 20) -> dict[str, float]:
        start, values = self.start, with_defaults(self.levers(), scenario)
        end, planned = start.last_year + years, planned_releases(start, values)
        changed = np.clip(end + 1 - values["stocking_from"], 0, years)
        found = {}
        for stage in STAGES:
            before, after = (np.sum(getattr(x, stage)) for x in (start.recent, planned))
            found[f"cost_{stage}"] = float(before * (years - changed) + after * changed)
        for name in start.network.barrier_names or [""]:
            share = np.mean(self._eased(values, name)) * (name in self._changed_dams(values, end))
            found[barrier_price(name, main_dam(start))] = float(share)
        return found

    def project(
        self, scenario: Scenario, years: int = 20, actual: Mapping[int, Releases] | None = None
    ) -> Trajectories:
        """`actual` gives the releases of some years, in place of what the levers say."""
        check_range("years", years, 1, MAX_YEARS)
        start, values = self.start, with_defaults(self.levers(), scenario)
        parameters, planned = self._assumed(values), planned_releases(start, values)
        dams: dict[tuple[str, ...], _Dams] = {(): self._dams(values, ())}
        cohorts = dynamics.Cohorts(start.lags, start.homing_counts_losses)
        for wild, stocked in zip(start.wild, start.stocked, strict=True):
            cohorts.add(wild.astype(_SINGLE), stocked.astype(_SINGLE), dams[()].smolt_survival)
        spawners, smolts, results = start.spawners.astype(_SINGLE), dict(start.smolts_at_sea), []
        calendar = start.last_year + np.arange(1, years + 1)
        fishing = chosen_fishing(start.today.fishing, values)
        surviving = start.surviving(fishing)
        # The model has no sea ages, so a kill that picks the older fish acts through breeding.
        fertility = float(fishing.spawning("eggs") / max(fishing.spawning("fish"), 1e-9))
        for year in calendar.tolist():
            luck, changed = self._luck_of(year), self._changed_dams(values, year)
            river = dams.get(changed) or dams.setdefault(changed, self._dams(values, changed))
            releases = planned if year >= values["stocking_from"] else start.recent
            releases = (actual or {}).get(year, releases)
            smolts[year] = releases.smolts
            cohorts.add(
                *self._juveniles(parameters, river.area, spawners, releases, luck),
                river.smolt_survival,
            )
            natal, wild, leaving = cohorts.returning()
            hatchery = sum(
                w * smolts.get(year - lag, 0.0) for lag, w in smolt_lags(start.lags).items()
            )
            hatchery *= values.get("smolts_survival", start.smolt_survival)
            expected = parameters.survival * leaving + float(hatchery)
            returns: Any = expected * luck.returns
            if year == calendar[0] and start.first_run:
                returns = _as_forecast(returns, start.first_run)
            returns = returns * self._recovery(values, year)
            returns = np.rint(np.clip(returns, FEWEST_RETURNS, start.most_returns))
            spawners = self._spread(_escaping(returns, surviving, releases), natal, river, luck)
            wild_share = parameters.survival * wild / np.maximum(expected, 1e-9)
            results.append((returns, spawners, wild_share))
            # As in the study, no zone is ever left empty.
            spawners = np.maximum(spawners * (fertility * breeding_worth(values, wild_share)), 1)
        returns, spawners, wild_share = map(np.array, zip(*results, strict=True))
        limits = np.broadcast_to(self._limits(), returns.shape)
        future = Trajectories(calendar, returns, spawners, wild_share, limits, fishing=fishing)
        return as_judged(future, start.today, start.first_run)

    def _limits(self) -> Floats:
        """For each draw, the returns whose spawners would give half of today's capacity."""
        start = self.start
        spawners = (
            start.area.sum() * start.parameters.carrying_capacity / start.parameters.wild_slope
        )
        return spawners / (1 - start.share_lost)

    def _assumed(self, values: Scenario) -> Parameters:
        keys = {"fry_slope": "fry_survival", "egg_survival": "eggs_survival"}
        like = self._parameters.survival
        assumed = {
            name: np.full_like(like, values[key]) for name, key in keys.items() if key in values
        }
        return replace(self._parameters, **assumed)

    def _recovery(self, values: Scenario, year: int) -> float:
        full = values.get("survival_gain", np.exp(self.start.decline.log_size))
        return float(
            survival_factor(values, full ** values["survival"], year - int(values["survival_from"]))
        )

    def _changed_dams(self, values: Scenario, year: int) -> tuple[str, ...]:
        names, first = self.start.network.barrier_names or ("",), values["passage_from"]
        return tuple(name for name in names if year >= values.get(f"passage_from:{name}", first))

    def _eased(self, values: Scenario, dam: str) -> list[float]:
        """The share of its effect that is removed upstream, then downstream."""
        both = values.get(f"passage:{dam}", values["passage"] * (dam == main_dam(self.start)))
        return [values.get(f"{way}:{dam}", both) for way in ("upstream", "downstream")]

    def _dams(self, values: Scenario, changed: tuple[str, ...]) -> _Dams:
        network, parameters = self.start.network, self._parameters
        shares = np.zeros((2, len(network.barriers), 1), dtype=_SINGLE)
        for index, name in enumerate(network.barrier_names):
            shares[:, index, 0] = self._eased(values, name) if name in changed else 0
        offset, today = parameters.passage_offset, parameters.downstream_survival
        # Where fish pass more readily than habitat predicts, there is nothing to remove.
        odds = np.exp(offset - shares[0] * np.minimum(offset, 0))
        survival = dynamics.downstream_survival(network, today + shares[1] * (1 - today))
        area = self.start.area.astype(_SINGLE)
        closed = np.broadcast_to(self.start.closed_area, len(area))
        for index, barrier in enumerate(network.barriers):
            if closed[barrier.above] and area[barrier.below]:  # nothing has measured its odds
                area[barrier.above], odds[index] = shares[0, index, 0] * closed[barrier.above], 1
        if not network.barriers and changed:
            loss = values["smolt_loss"]
            area *= 1 + values["passage"] * values["habitat_gain"]
            survival *= 1 + values["passage"] * loss / (1 - loss)
        return _Dams(area, odds, survival)

    def _juveniles(
        self,
        parameters: Parameters,
        area: Floats,
        spawners: Floats,
        releases: Releases,
        luck: _Luck,
    ) -> tuple[Floats, Floats]:
        """Wild, then stocked. Eggs and fry share the room that the wild fish leave."""
        fry, eggs = (x.astype(_SINGLE)[:, None] for x in (releases.fry, releases.eggs))
        from_fry, influenced = (
            fry * parameters.fry_slope,
            releases.fry_share.astype(_SINGLE)[:, None],
        )
        if not eggs.any():
            wild, surviving = dynamics.median_juveniles(parameters, area, spawners, from_fry)
            return wild * luck.wild, from_fry * surviving * luck.fry * influenced
        from_eggs = eggs * parameters.egg_survival
        if self.start.uncrowded_eggs:
            wild, surviving = dynamics.median_juveniles(parameters, area, spawners, from_fry)
            stocked = from_fry * surviving * luck.fry * influenced + from_eggs * luck.eggs
            return wild * luck.wild, stocked
        wild, surviving = dynamics.median_juveniles(
            parameters, area, spawners, from_fry + from_eggs
        )
        return wild * luck.wild, (from_fry + from_eggs) * surviving * luck.fry * influenced

    def _spread(self, adults: Floats, natal: Floats, river: _Dams, luck: _Luck) -> Floats:
        """Move the adults upstream, barrier by barrier."""
        network, weight = self.start.network, self._parameters.habitat_weight
        fish = np.zeros((len(network.zones), len(adults)), dtype=_SINGLE)
        fish[0] = adults
        for index, barrier in enumerate(network.barriers):
            share = dynamics.passing_share(barrier, river.area, natal, weight)
            chance = dynamics.shift_odds(share, river.odds[index] * luck.passage[index])
            score = luck.passage_scores[index]
            fish[barrier.above] = binomial_quantile(fish[barrier.below], chance, score)
            fish[barrier.below] -= fish[barrier.above]
        return fish

    def _luck_of(self, year: int) -> _Luck:
        # Seeded by year, so that a longer projection begins like a shorter one.
        if year not in self._luck:
            step, parameters = year - self.start.last_year, self._parameters
            random = np.random.default_rng([self.seed, step])
            zones = dynamics.zone_factors(self.start.network, parameters)

            def noise(sd: Floats, like: Floats) -> Floats:
                return sd * random.standard_normal(like.shape, dtype=_SINGLE) if sd.any() else sd

            walk = self._luck[year - 1].log_survival if step > 1 else self.start.survival_shift
            walk = (walk + noise(parameters.survival_step_sd, walk)).astype(_SINGLE)
            self._luck[year] = _Luck(
                wild=zones * np.exp(noise(parameters.wild_sd, zones)),
                fry=zones * np.exp(noise(parameters.fry_sd, zones)),
                eggs=np.exp(noise(parameters.egg_sd, zones)),
                log_survival=walk,
                returns=np.exp(walk + noise(parameters.returns_sd, walk)),
                passage=np.exp(noise(parameters.passage_sd, parameters.passage_sd)),
                passage_scores=random.standard_normal(parameters.passage_sd.shape, dtype=_SINGLE),
            )
        return self._luck[year]


def _as_forecast(returns: Floats, by_age: Mapping[str, Floats]) -> Floats:
    """The forecast knows next season best, so its draws take the place of the model's own."""
    return np.resize(np.sum(list(by_age.values()), axis=0), len(returns)).astype(_SINGLE)


def _escaping(returns: Floats, surviving: float, releases: Releases) -> Floats:
    if surviving == 1 and not releases.broodstock:
        return returns
    left = returns * surviving
    return np.rint(left - np.minimum(float(releases.broodstock), left / 2))
