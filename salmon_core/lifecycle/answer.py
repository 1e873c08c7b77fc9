"""What happens if we act: the answers that pages, commands and reports present."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd
from scipy.special import ndtri

from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import summarise_rows
from salmon_core.fitting.jobs.getting import GetFit, stored_only
from salmon_core.language import _
from salmon_core.ledger import stage_series
from salmon_core.lifecycle import exploration
from salmon_core.lifecycle.basis import Basis, life_cycle, scenario_job
from salmon_core.lifecycle.dams import simple_dams, takes_simple_dams, with_dam, without_dam
from salmon_core.lifecycle.diagram.reach import Reach, reaches
from salmon_core.lifecycle.exploration import Enough
from salmon_core.lifecycle.levers import (
    Frozen,
    Lever,
    Scenario,
    baseline,
    movable,
    prices,
    resolve,
    single_actions,
    stocking_of,
    unmeasured_sentence,
)
from salmon_core.lifecycle.past.hindcast import CUTS, Hindcast, hindcast_jobs, tested
from salmon_core.lifecycle.plausibility import check_plausible
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.lifecycle.shared_levers import (
    ACTIONS_FROM,
    LONGEST_WAIT,
    SUCCESS,
    first_success_that,
    years_waited,
)
from salmon_core.lifecycle.summers import SummerEffect
from salmon_core.lifecycle.trajectories import MAX_YEARS, Threshold, Trajectories
from salmon_core.lifecycle.weighing.costs import Cost, cost_of, wild_adults
from salmon_core.lifecycle.weighing.differences import Difference, difference
from salmon_core.recruitment.in_force import limit_in_force
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.schema.river import River

__all__ = [
    "ACTIONS_FROM", "CUTS", "Basis", "Cost", "Difference", "Glance", "Hindcast", "Projection",
    "Sufficient", "SummerEffect", "Threshold", "has_scenarios", "hindcast", "how_much", "project",
    "published_only", "scenario_basis", "simple_dams", "takes_simple_dams", "too_few", "with_dam",
    "without_dam",
]  # fmt: skip

YEARS, ACCEPTED_RISK = 20, 0.25
NEGLIGIBLE, _MOST_CUTS = 0.05, 50


@dataclass(frozen=True, eq=False)
class Glance:
    """One scenario's quantiles and risks, for the main chart and its large figures."""

    summary: pd.DataFrame
    typical: float
    risk: float  # in the last year
    few: float  # its chance of very few adults
    needed: float
    change: tuple[float, float]  # the 95% interval of its gain

    @property
    def numbers(self) -> list[float]:
        return [self.typical, self.risk, self.few, *self.change]

    @property
    def shape(self) -> list[float]:
        """A few values that pin the chart down."""
        return [self.needed, *self.summary["median"].iloc[[len(self.summary) // 2, -1]]]


@dataclass(frozen=True)
class StockingCheck:
    """A lead that stocking gives, tried under the published breeding successes."""

    lead: float  # in adults of a typical year
    success: float  # the highest that undoes it, else the lowest published
    lead_then: float
    wild_lead: float  # the same, of adults born in the river
    wild_lead_then: float


@dataclass(frozen=True, eq=False)
class Projection:
    """One scenario beside today's management, under the same assumptions and process error."""

    basis: Basis
    scenario: Scenario
    threshold: Threshold
    chosen: Trajectories
    today: Trajectories

    @property
    def unchanged(self) -> bool:
        return self.chosen is self.today

    @property
    def usual(self) -> Scenario:
        return baseline(self.basis.model.levers(), self.scenario)

    @property
    def assumed(self) -> str:
        """What a headline must add, if its effect was never measured on this river."""
        return unmeasured_sentence(self.basis.model.levers(), self.scenario)

    @property
    def is_assumed(self) -> bool:
        return bool(self.assumed)

    @property
    def may_be_lost(self) -> bool:
        return max(self.chosen.few[-1], self.today.few[-1]) >= NEGLIGIBLE

    @cached_property
    def narrowing(self) -> float | None:
        """The share of its interval that would go, were the borrowed figures known."""
        if (borrowed := self.basis.model.borrowed()) is None:
            return None
        years = self.chosen.settled
        outcome = self.chosen.returns[years] - (0 if self.unchanged else self.today.returns[years])
        # On ranks, since the outcome is far from a straight line in those figures.
        *known, scores = ndtri(
            (np.vstack([borrowed, outcome.mean(axis=0)]).argsort().argsort() + 0.5)
            / outcome.shape[1]
        )
        left = scores - np.linalg.lstsq(np.transpose(known), scores)[0] @ np.array(known)
        return float(1 - left.std() / scores.std())

    @property
    def next_season(self) -> int | None:
        """The first year in which anyone could still act, if the actions here start before it."""
        year = date.today().year + 1
        start = self.scenario.get(ACTIONS_FROM, self.chosen.years[0])
        return year if start < year - 1 and year - self.chosen.years[0] <= LONGEST_WAIT else None

    @property
    def last_year(self) -> int:
        return int(self.chosen.years[-1])

    @property
    def yearly(self) -> pd.DataFrame:
        return self.threshold.yearly(self.chosen)

    def glance(self, scenario: Scenario) -> Glance:
        model = self.basis.model
        return _glance(model, frozen(model, scenario), len(self.chosen.years), self.threshold)

    @cached_property
    def difference(self) -> Difference:
        return difference(self.chosen, self.today, self.threshold)

    @property
    def cost(self) -> Cost | None:
        """None until a price is given."""
        gained = float(np.median(wild_adults(self.chosen) - wild_adults(self.today)))
        return scenario_cost(self.basis.model, self.scenario, len(self.chosen.years), gained)

    @property
    def stocking_check(self) -> StockingCheck | None:
        return check_stocking(self.basis.model, self.scenario, self.usual, len(self.chosen.years))

    @cached_property
    def actions(self) -> dict[str, "Projection"]:
        """Each single action in place of this scenario's, those that gain most adults first."""
        years, usual = len(self.chosen.years), self.usual
        found = {
            name: _projection(self.basis, {**usual, **action}, years, self.threshold)
            for name, action in single_actions(self.basis.model.levers(), usual).items()
        }
        return dict(sorted(found.items(), key=lambda item: -item[1].difference.adults))

    @property
    def by_zone(self) -> dict[str, pd.DataFrame]:
        """Spawners."""
        spawners, years = self.chosen.spawners, self.chosen.years
        return {
            zone or _("Whole river"): summarise_rows(spawners[:, index], years)
            for index, zone in enumerate(self.basis.model.zones)
        }

    @property
    def by_origin(self) -> dict[str, pd.DataFrame]:
        returns = self.chosen.returns
        wild = returns * self.chosen.wild_share
        parts = {"wild": wild, "stocked": (returns - wild).clip(0)}
        return {name: summarise_rows(draws, self.chosen.years) for name, draws in parts.items()}

    @cached_property
    def reaches(self) -> tuple[list[Reach], list[Reach]]:
        """In this scenario, then today."""
        model = self.basis.model
        return reaches(model, self.scenario, self.chosen), reaches(model, self.usual, self.today)

    @property
    def movable(self) -> list[Lever]:
        return movable(self.basis.model.levers(), self.scenario)

    def risk_map(self, across: Lever, down: Lever) -> pd.DataFrame:
        years = len(self.chosen.years)
        return exploration.risk_map(
            self.basis.model, self.scenario, across, down, self.threshold, years
        )


@dataclass(frozen=True, eq=False)
class Sufficient:
    """How much of one lever keeps the last year's risk acceptable."""

    lever: Lever
    accepted: float
    found: Enough
    projection: Projection  # at that value, or at the lever's end


def has_scenarios(river: River) -> bool:
    try:
        scenario_job(river)
    except InputError:
        return False
    return True


def published_only(river: River) -> Basis | None:
    """For a river that is known from a study's results, and has no yearly adults."""
    known = len(river.table("parameters")) and not len(stage_series(river, "adults"))
    return scenario_basis(river, stored_only) if known else None


def scenario_basis(river: River, get_fit: GetFit) -> Basis:
    cycle, curve = life_cycle(river), None
    job = cycle.job()
    fit, limit = get_fit(job) if job else None, limit_in_force(river, get_fit)
    with suppress(InputError):  # a comparison that cannot be made yet holds nothing up
        curve = get_fit(recruitment_job(river_pairs(river), RecruitmentModel())) if fit else None
    return Basis(river, cycle, fit, limit, curve)


def too_few(basis: Basis, below: float | None = None) -> Threshold:
    """The user's number of returns, else the limit in force, else a round number under today's."""
    if below is not None:
        check_range("below", below, 0, 1e9)
        return Threshold(below)
    return Threshold.of(basis.limit) or Threshold(
        future(basis.model, {}).round_number_under_median()
    )


def project(
    basis: Basis, given: Mapping[str, float | None], years: int = YEARS, below: float | None = None
) -> Projection:
    """What is not `given` continues today's management."""
    scenario = resolve(basis.model.levers(), given)
    years = horizon(basis.model, scenario, years)
    found = _projection(basis, scenario, years, too_few(basis, below))
    check_plausible(basis.river, float(basis.observed.max()), found.today, found.chosen)
    return found


def scenario_cost(
    model: ScenarioModel, scenario: Scenario, years: int, extra_wild_adults: float = 0
) -> Cost | None:
    levers, waiting = model.levers(), years_waited(scenario, model.last_year)
    own, todays = (model.effort(x, years) for x in (scenario, baseline(levers, scenario)))
    return cost_of(prices(levers, scenario), own, todays, extra_wild_adults, waiting)


def horizon(model: ScenarioModel, scenario: Scenario, years: int = YEARS) -> int:
    """Enough years for so many of them to follow the start of the actions."""
    check_range("years", years, 1, MAX_YEARS)
    return min(years + years_waited(scenario, model.last_year), MAX_YEARS)


def future(model: ScenarioModel, scenario: Scenario, years: int = YEARS) -> Trajectories:
    return _future(model, frozen(model, scenario), years)


def check_stocking(
    model: ScenarioModel, one: Scenario, other: Scenario, years: int = YEARS
) -> StockingCheck | None:
    """None unless the scenario with more hatchery fish is the one with more adults."""
    levers = model.levers()
    if stocking_of(levers, one) == stocking_of(levers, other) or SUCCESS in {*one, *other}:
        return None
    pair = sorted((one, other), key=lambda x: float(future(model, x, years).wild_share.mean()))

    def lead(success: float) -> float:
        stocked, wild = (future(model, {**x, SUCCESS: success}, years) for x in pair)
        return stocked.settled_median - wild.settled_median

    def wild_lead(success: float) -> float:
        stocked, wild = (future(model, {**x, SUCCESS: success}, years) for x in pair)
        return stocked.typical_wild - wild.typical_wild

    if lead(1) <= 0:
        return None
    success = first_success_that(lambda x: lead(x) <= 0)
    return StockingCheck(lead(1), success, lead(success), wild_lead(1), wild_lead(success))


def how_much(projection: Projection, key: str, accepted: float = ACCEPTED_RISK) -> Sufficient:
    check_range("risk", accepted, 0, 1)
    levers = {lever.key: lever for lever in projection.movable}
    check_choice("solve", key, levers)
    basis, scenario, threshold = projection.basis, projection.scenario, projection.threshold
    lever, years = levers[key], len(projection.chosen.years)
    found = exploration.least_sufficient(basis.model, scenario, lever, threshold, accepted, years)
    value = (lever.low if lever.harms else lever.high) if found.value is None else found.value
    at_that = resolve(basis.model.levers(), {**scenario, key: value})
    return Sufficient(lever, accepted, found, _projection(basis, at_that, years, threshold))


def hindcast(river: River, get_fit: GetFit, cuts: int = CUTS) -> Hindcast:
    """Refit up to each of several years, and forecast the five that followed."""
    check_range("cuts", cuts, 1, _MOST_CUTS)
    jobs = hindcast_jobs(river, cuts)
    return tested(river, {year: get_fit(job) for year, job in jobs.items()})


def _projection(basis: Basis, scenario: Scenario, years: int, threshold: Threshold) -> Projection:
    model = basis.model
    today = future(model, baseline(model.levers(), scenario), years)
    return Projection(basis, scenario, threshold, future(model, scenario, years), today)


def frozen(model: ScenarioModel, scenario: Scenario) -> Frozen:
    """The scenario as a cache key, without its prices, which change no projection."""
    levers = model.levers()
    given = resolve(levers, scenario)
    return tuple(sorted(given.items() - prices(levers, given).items()))


@lru_cache(maxsize=12)
def _future(model: ScenarioModel, scenario: Frozen, years: int) -> Trajectories:
    return model.project(dict(scenario), years)


@lru_cache(maxsize=1000)
def _glance(model: ScenarioModel, scenario: Frozen, years: int, threshold: Threshold) -> Glance:
    found = _future(model, scenario, years)
    risk, needed = threshold.last_risk(found), threshold.needed(found)
    today = future(model, baseline(model.levers(), dict(scenario)), years)
    gained = (found.returns[found.settled] - today.returns[found.settled]).mean(axis=0)
    low, high = np.quantile(gained, [0.025, 0.975]).tolist()
    return Glance(
        found.summary, found.settled_median, risk, float(found.few[-1]), needed, (low, high)
    )
