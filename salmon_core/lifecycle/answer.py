"""What happens if we act: the answers that pages, commands and reports present."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

import pandas as pd

from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import summarise_rows
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.language import _
from salmon_core.lifecycle import exploration
from salmon_core.lifecycle.basis import Basis, life_cycle, scenario_job
from salmon_core.lifecycle.diagram.reach import Reach, reaches
from salmon_core.lifecycle.exploration import Enough
from salmon_core.lifecycle.hindcast import Hindcast, hindcast_job, tested_on_last_years
from salmon_core.lifecycle.levers import Lever, Scenario, baseline, movable, resolve
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.lifecycle.trajectories import Trajectories
from salmon_core.recruitment.in_force import limit_in_force
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.schema.river import River

__all__ = [
    "Basis", "Hindcast", "Projection", "Sufficient", "has_scenarios", "hindcast", "how_much",
    "project", "scenario_basis", "too_few",
]  # fmt: skip

YEARS, ACCEPTED_RISK = 20, 0.25


@dataclass(frozen=True, eq=False)
class Projection:
    """One scenario beside today's management, under the same assumptions and the same luck."""

    basis: Basis
    scenario: Scenario
    below: float  # too few returning adults
    chosen: Trajectories
    today: Trajectories

    @property
    def unchanged(self) -> bool:
        return self.chosen is self.today

    @property
    def against_the_limit(self) -> bool:
        return self.below == self.basis.returns_needed

    @property
    def last_year(self) -> int:
        return int(self.chosen.years[-1])

    @property
    def yearly(self) -> pd.DataFrame:
        return self.chosen.yearly(self.below)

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
        return reaches(self.basis.model, self.chosen), reaches(self.basis.model, self.today)

    @property
    def movable(self) -> list[Lever]:
        return movable(self.basis.model.levers(), self.scenario)

    def risk_map(self, across: Lever, down: Lever) -> pd.DataFrame:
        years = len(self.chosen.years)
        return exploration.risk_map(
            self.basis.model, self.scenario, across, down, self.below, years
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


def scenario_basis(river: River, get_fit: GetFit) -> Basis:
    cycle, curve = life_cycle(river), None
    job = cycle.job()
    fit, limit = get_fit(job) if job else None, limit_in_force(river, get_fit)
    with suppress(InputError):  # a comparison that cannot be made yet holds nothing up
        curve = get_fit(recruitment_job(river_pairs(river), RecruitmentModel())) if fit else None
    return Basis(river, cycle, fit, limit, curve)


def too_few(basis: Basis) -> int:
    """The returns under which a year counts as a bad one, unless the user gives a number."""
    return basis.returns_needed or _today(basis.model, (), YEARS).round_number_under_median()


def project(
    basis: Basis, given: Mapping[str, float | None], years: int = YEARS, below: float | None = None
) -> Projection:
    """What is not `given` continues today's management."""
    check_range("below", below or 0, 0, 1e9)
    levers = basis.model.levers()
    scenario = resolve(levers, given)
    usual = baseline(levers, scenario)
    today = _today(basis.model, tuple(usual.items()), years)
    chosen = today if scenario == usual else basis.model.project(scenario, years)
    return Projection(basis, scenario, too_few(basis) if below is None else below, chosen, today)


def how_much(projection: Projection, key: str, accepted: float = ACCEPTED_RISK) -> Sufficient:
    check_range("risk", accepted, 0, 1)
    levers = {lever.key: lever for lever in projection.movable}
    check_choice("solve", key, levers)
    basis, scenario, below = projection.basis, projection.scenario, projection.below
    lever, years = levers[key], len(projection.chosen.years)
    found = exploration.least_sufficient(basis.model, scenario, lever, below, accepted, years)
    value = lever.high if found.value is None else found.value
    return Sufficient(
        lever, accepted, found, project(basis, {**scenario, key: value}, years, below)
    )


def hindcast(river: River, get_fit: GetFit) -> Hindcast:
    """Refit without the last five years, and forecast them."""
    return tested_on_last_years(river, get_fit(hindcast_job(river)))


@lru_cache(maxsize=12)
def _today(
    model: ScenarioModel, assumptions: tuple[tuple[str, float], ...], years: int
) -> Trajectories:
    return model.project(dict(assumptions), years)
