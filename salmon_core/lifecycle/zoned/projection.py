"""Running the zoned life cycle forward, with the same random numbers for every scenario."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cache, partial

import numpy as np

from salmon_core.common.checks import check_range
from salmon_core.common.summaries import Floats
from salmon_core.ledger import Fishing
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
class _ProcessError:
    """One year's random effects, as factors."""

    wild: Floats
    fry: Floats
    eggs: Floats
    log_survival: Floats  # where the random walk has got to
    returns: Floats  # includes that walk
    passage: Floats
    passage_scores: Floats
    heat: Floats  # the summer's rank, from 0 to 1
    run_score: Floats  # normal scores, for whole fish
    escape_score: Floats


@dataclass(frozen=True, eq=False)
class _Dams:
    """The river as its barriers leave it in one year."""

    area: Floats
    odds: Floats
    smolt_survival: Floats  # (zone, draw)


class ZonedProjection(ScenarioModel[StartingPoint, _ProcessError]):
    def __init__(self, start: StartingPoint, seed: int = 1) -> None:
        super().__init__(start, advice, seed)
        self.start, self.zones, self.last_year = start, start.network.zones, start.last_year
        self.links = [(x.name, x.below, x.above) for x in start.network.barriers]
        single = {
            f.name: getattr(start.parameters, f.name).astype(_SINGLE) for f in fields(Parameters)
        }
        self._parameters = Parameters(**single)

    def _declare_levers(self) -> list[Lever]:
        return zoned_levers(self.start)

    def measurable(self) -> dict[str, Floats]:
        return advice.measurable(self.start)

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

    def borrowed(self) -> Floats | None:
        found = self.start.parameters
        in_adults = found.wild_slope * found.survival, found.carrying_capacity * found.survival
        return np.log([*in_adults, found.survival]) if self.start.is_borrowed else None

    def removed(self, scenario: Scenario) -> list[str]:
        values = with_defaults(self.levers(), scenario)
        return [x for x in self.start.network.barrier_names if min(self._eased(values, x)) == 1]

    def effort(self, scenario: Scenario, years: int = 20) -> Effort:
        start, values = self.start, with_defaults(self.levers(), scenario)
        calendar, planned = self._calendar(years), planned_releases(start, values)
        is_changed = calendar >= first_year(values, "stocking_from")
        stocked = {
            stage: np.where(
                is_changed, *(np.sum(getattr(x, stage)) for x in (planned, start.recent))
            )
            for stage in STAGES
        }
        changed = [self._changed_dams(values, year) for year in calendar.tolist()]
        dams = {
            name: np.mean(self._eased(values, name)) * np.array([name in x for x in changed])
            for name in start.network.barrier_names or [""]
        }
        gained = area_gained(values, start.network.zones, start.area).sum()
        restored = gained * (calendar >= first_year(values, "habitat_from"))
        return efforts(calendar, stocked, dams, main_dam(start), restored)

    def project(
        self, scenario: Scenario, years: int = 20, actual: Mapping[int, Releases] | None = None
    ) -> Trajectories:
        """`actual` gives the releases of some years, in place of what the levers say."""
        check_range("years", years, 1, MAX_YEARS)
        start, values = self.start, with_defaults(self.levers(), scenario)
        parameters, planned = self._assumed(values), planned_releases(start, values)
        river_as = cache(partial(self._dams, values))
        cohorts = dynamics.Cohorts(start.lags, start.homing_counts_losses)
        for born in zip(start.wild, start.stocked, strict=True):
            cohorts.add(
                born[0].astype(_SINGLE), born[1].astype(_SINGLE), river_as((), False).smolt_survival
            )
        spawners, smolts, results = start.spawners.astype(_SINGLE), dict(start.smolts_at_sea), []
        calendar = self._calendar(years)
        chosen = chosen_fishing(start.today.fishing, values)
        for ahead, year in enumerate(calendar.tolist()):
            error = self._process_error(ahead)
            is_restored = year >= first_year(values, "habitat_from")
            river = river_as(self._changed_dams(values, year), is_restored)
            releases = planned if year >= first_year(values, "stocking_from") else start.recent
            releases = (actual or {}).get(year, releases)
            smolts[year] = releases.smolts
            wild, stocked = self._juveniles(parameters, river.area, spawners, releases, error)
            if values["hot_summers"] and year >= first_year(values):
                summer = surviving_the_summer(values, error.heat, start.hot_summer_loss)
                wild, stocked = wild * summer, stocked * summer
            cohorts.add(wild, stocked, river.smolt_survival)
            natal, wild, leaving = cohorts.returning()
            due = _smolts_due(start, smolts, year)
            expected = parameters.survival * leaving + due * parameters.smolt_return
            if ahead < len(start.forecast):
                more = due - _smolts_due(start, start.smolts_at_sea, year)
                returns = self._as_forecast(
                    ahead, more * parameters.smolt_return * error.returns, values
                )
            else:
                returns = self._returning(expected * error.returns, values, year, error)
            fishing = chosen if year >= first_year(values) else start.today.fishing
            escaping = self._escaping(returns, start.surviving(fishing), releases, error)
            spawners = self._spread(escaping, natal, river, error)
            wild_share = parameters.survival * wild / np.maximum(expected, 1e-9)
            results.append((returns, spawners, wild_share))
            spawners = self._breeding(spawners, fishing, breeding_worth(values, wild_share))
        returns, spawners, wild_share = map(np.array, zip(*results, strict=True))
        future = Trajectories(
            calendar, returns, spawners, wild_share, np.broadcast_to(self._limits(), returns.shape),
            fishing=chosen, waiting=years_waited(values, start.last_year),
        )  # fmt: skip
        kept = planned.broodstock / start.recent.broodstock if start.recent.broodstock else 1
        spared = start.today.broodstock_share * (1 - kept)
        return as_judged(future, start.today, next(iter(start.forecast), None), spared)

    def _returning(
        self, expected: Floats, values: Scenario, year: int, error: _ProcessError
    ) -> Floats:
        start, recovery = self.start, self._recovery(values, year)
        if start.study_priors:
            return np.rint(np.clip(expected * recovery, FEWEST_RETURNS, start.most_returns))
        mean = (expected * recovery).clip(0, start.most_returns) + values["strays"]
        return poisson_quantile(mean, error.run_score)

    def _as_forecast(self, ahead: int, from_more_smolts: Floats, values: Scenario) -> Floats:
        """The forecast knows the fish already born best, so its draws stand for the model's own."""
        run = np.sum(list(self.start.forecast[ahead].values()), axis=0)
        run = np.resize(run, len(from_more_smolts)).astype(_SINGLE) + from_more_smolts
        return np.rint(
            run.clip(0) * self._recovery(values, self.last_year + 1 + ahead) + values["strays"]
        )

    def _escaping(
        self, returns: Floats, surviving: float, releases: Releases, error: _ProcessError
    ) -> Floats:
        """A hatchery takes at most half of the fish that anglers leave."""
        if surviving == 1 and not releases.broodstock:
            return returns
        left = returns * surviving
        if not self.start.study_priors:
            left = binomial_quantile(returns, np.full(1, surviving, _SINGLE), error.escape_score)
        return np.rint(left - np.minimum(float(releases.broodstock), left / 2))

    def _breeding(self, spawners: Floats, fishing: Fishing, worth: Floats | float) -> Floats:
        """In usual wild spawners. With no sea ages here, a kill of the older fish acts on eggs."""
        fertility = float(fishing.spawning("eggs") / max(fishing.spawning("fish"), 1e-9))
        if self.start.study_priors:  # where no zone is ever left empty
            return np.maximum(spawners * (fertility * worth), 1)
        return spawners * ((spawners.sum(axis=0) > 1) * _SINGLE(fertility) * worth)  # it takes two

    def _limits(self) -> Floats:
        """For each draw, the returns whose spawners would give half of today's capacity."""
        start = self.start
        spawners = (
            start.area.sum() * start.parameters.carrying_capacity / start.parameters.wild_slope
        )
        return spawners / (1 - start.share_lost)

    def _assumed(self, values: Scenario) -> Parameters:
        keys = {
            "fry_slope": "fry_survival",
            "egg_survival": "eggs_survival",
            "smolt_return": "smolts_survival",
        }
        like = self._parameters.survival
        assumed = {
            name: np.full_like(like, values[key]) for name, key in keys.items() if key in values
        }
        return replace(self._parameters, **assumed)

    def _recovery(self, values: Scenario, year: int) -> float:
        full = values.get("survival_gain", np.exp(self.start.decline.log_size))
        return float(
            survival_factor(
                values, full ** values["survival"], year - first_year(values, "survival_from")
            )
        )

    def _changed_dams(self, values: Scenario, year: int) -> tuple[str, ...]:
        names, first = self.start.network.barrier_names or ("",), values["passage_from"]
        own = (name for name in names if year >= values.get(f"passage_from:{name}", first))
        return tuple(own) if year >= first_year(values) else ()

    def _eased(self, values: Scenario, dam: str) -> list[float]:
        """The share of its effect that is removed upstream, then downstream."""
        both = values["passage" if dam == main_dam(self.start) else f"passage:{dam}"]
        return [values.get(f"{way}:{dam}", both) for way in ("upstream", "downstream")]

    def _dams(self, values: Scenario, changed: tuple[str, ...], is_restored: bool) -> _Dams:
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
        if is_restored:
            area += area_gained(values, network.zones, self.start.area)
        return _Dams(area, odds, survival)

    def _juveniles(
        self,
        parameters: Parameters,
        area: Floats,
        spawners: Floats,
        releases: Releases,
        error: _ProcessError,
    ) -> tuple[Floats, Floats]:
        """Wild, then stocked."""
        fry, eggs, influenced = (
            x.astype(_SINGLE)[:, None] for x in (releases.fry, releases.eggs, releases.fry_share)
        )
        crowd = partial(dynamics.median_juveniles, parameters, area, spawners)
        from_fry = fry * parameters.fry_slope
        from_eggs = eggs * parameters.egg_survival if eggs.any() else _SINGLE(0)
        if not self.start.study_priors:
            wild, surviving = crowd(released := from_fry * influenced + from_eggs)
            return wild * error.wild, released * surviving * error.fry
        uncrowded: Floats | float = 0
        if self.start.uncrowded_eggs:
            uncrowded, from_eggs = from_eggs * error.eggs, _SINGLE(0)
        wild, surviving = crowd(released := from_fry + from_eggs, wild_first=True)
        return wild * error.wild, released * surviving * error.fry * influenced + uncrowded

    def _spread(self, adults: Floats, natal: Floats, river: _Dams, error: _ProcessError) -> Floats:
        """Move the adults upstream, barrier by barrier."""
        network, weight = self.start.network, self._parameters.habitat_weight
        fish = np.zeros((len(network.zones), len(adults)), dtype=_SINGLE)
        fish[0] = adults
        for index, barrier in enumerate(network.barriers):
            share = dynamics.passing_share(barrier, river.area, natal, weight)
            chance = dynamics.shift_odds(share, river.odds[index] * error.passage[index])
            score = error.passage_scores[index]
            fish[barrier.above] = binomial_quantile(fish[barrier.below], chance, score)
            fish[barrier.below] -= fish[barrier.above]
        return fish

    def _draw_process_error(self, step: int, before: _ProcessError | None) -> _ProcessError:
        parameters, random = self._parameters, np.random.default_rng([self.seed, step + 1])
        zones = dynamics.zone_factors(self.start.network, parameters)

        def noise(sd: Floats, like: Floats) -> Floats:
            return sd * random.standard_normal(like.shape, dtype=_SINGLE) if sd.any() else sd

        walk = before.log_survival if before else self.start.survival_shift
        walk = (walk + noise(parameters.survival_step_sd, walk)).astype(_SINGLE)
        wild = zones * np.exp(noise(parameters.wild_sd, zones))
        is_shared = not self.start.study_priors and np.array_equal(
            parameters.fry_sd, parameters.wild_sd
        )
        return _ProcessError(
            wild=wild,
            fry=wild if is_shared else zones * np.exp(noise(parameters.fry_sd, zones)),
            eggs=np.exp(noise(parameters.egg_sd, zones)),
            log_survival=walk,
            returns=np.exp(
                np.minimum(walk, self.start.best_survival) + noise(parameters.returns_sd, walk)
            ),
            passage=np.exp(noise(parameters.passage_sd, parameters.passage_sd)),
            passage_scores=random.standard_normal(parameters.passage_sd.shape, dtype=_SINGLE),
            heat=random.random(walk.shape, dtype=_SINGLE),
            run_score=random.standard_normal(walk.shape, dtype=_SINGLE),
            escape_score=random.standard_normal(walk.shape, dtype=_SINGLE),
        )


def _smolts_due(start: StartingPoint, stocked: Mapping[int, float], year: int) -> float:
    """The stocked smolts due back that year. Later releases are like the recent ones."""
    return sum(
        share * stocked.get(year - lag, start.recent.smolts * (year - lag > start.last_year))
        for lag, share in smolt_lags(start.lags).items()
    )
