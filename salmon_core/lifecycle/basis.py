"""Choosing a river's life cycle, and what its projections rest on."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import pandas as pd

from salmon_core.abundance.rates import impossible_return_rates
from salmon_core.common.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import MODELS, Job
from salmon_core.ledger import Today, stage_series, today
from salmon_core.lifecycle.by_origin.cycle import OriginLifeCycle
from salmon_core.lifecycle.indicators import Indicator
from salmon_core.lifecycle.plausibility import TwoEstimates, two_estimates
from salmon_core.lifecycle.protocol import LifeCycle, ScenarioModel
from salmon_core.lifecycle.summers import SummerEffect
from salmon_core.lifecycle.trajectories import Threshold
from salmon_core.lifecycle.zoned.cycle import ZonedLifeCycle
from salmon_core.recruitment.in_force import LimitInForce
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import histories, load_version


@lru_cache(maxsize=32)
def life_cycle(river: River) -> LifeCycle:
    """The one that the river asks for, unless its data have outgrown it."""
    fitted = ZonedLifeCycle(river)
    if len(river.table("parameters")):
        outgrown = _last_run(river) > (river.settings.recent_last_year or 0)
        return fitted if outgrown and _has_job(fitted) else ZonedLifeCycle(river, published=True)
    if river.settings.life_cycle_model != "by_origin":
        return fitted
    by_origin = OriginLifeCycle(river)
    taken = by_origin.observed_returns().index[-1] if _has_job(by_origin) else 0
    # Years that were there when it was chosen were left out knowingly. Later ones must count.
    outgrown = not taken or _last_run(river) > max(taken, _last_run_when_chosen(river))
    return fitted if outgrown and _has_job(fitted) else by_origin


def life_cycle_of_fit(river: River, fit: Fit | None) -> LifeCycle:
    """The one that made a kept fit, whatever the river would get today."""
    return (
        OriginLifeCycle(river) if OriginLifeCycle.made(fit) else ZonedLifeCycle(river, fit is None)
    )


def scenario_job(river: River) -> Job | None:
    """The fit that the river's scenarios need; None if they are rebuilt from a publication."""
    return life_cycle(river).job()


@dataclass(frozen=True)
class Basis:
    """What a river's projections rest on, and are judged against."""

    river: River
    cycle: LifeCycle
    fit: Fit | None
    limit: LimitInForce | None = None
    curve: Fit | None = None  # the river's default stock-recruitment fit, to compare with
    seed: int = 1

    @property
    def model(self) -> ScenarioModel:
        return _model(self.cycle, self.fit, self.seed, self._unit)

    @property
    def today(self) -> Today:
        return today(self.river, self._unit)

    @property
    def _unit(self) -> str:
        return self.limit.unit if self.limit else "spawners"

    @property
    def indicators(self) -> dict[str, Indicator]:
        return _indicators(self.cycle, self.fit)

    @cached_property
    def summer_effect(self) -> SummerEffect | None:
        return self.cycle.summer_effect(self.fit)

    @property
    def is_borrowed(self) -> bool:
        return self.model.borrowed() is not None

    @property
    def is_outdated(self) -> bool:
        """Whether its fit, kept with a saved scenario, is of a model since corrected."""
        if not (self.fit and isinstance(self.cycle, ZonedLifeCycle)):
            return False
        is_corrected = self.river.settings.life_cycle_priors != "study"
        return is_corrected and self.fit.notes.get("version") != MODELS["life_cycle"][1]

    @property
    def converged(self) -> bool | None:
        return self.fit.convergence.converged if self.fit else None

    @property
    def returns_needed(self) -> int | None:
        """The returning adults that leave the limit's spawners."""
        return int(found.adults) if (found := Threshold.of(self.limit)) else None

    @cached_property
    def observed(self) -> pd.Series:
        """The returns that lead into the projection, or their published mean."""
        adults, settings = stage_series(self.river, "adults"), self.river.settings
        if len(adults):
            return pd.Series(adults.medians(), adults.years)
        last = self.model.last_year
        return pd.Series(
            settings.recent_adults, range(settings.recent_first_year or last, last + 1)
        )

    @cached_property
    def is_observed_yearly(self) -> bool:
        return len(stage_series(self.river, "adults")) > 0

    @property
    def two_estimates(self) -> list[TwoEstimates]:
        return _two_estimates(self.model, self.river, self.curve) if self.curve else []

    @property
    def impossible_return_rates(self) -> pd.Series:
        return impossible_return_rates(self.river)


@lru_cache(maxsize=8)
def _model(cycle: LifeCycle, fit: Fit | None, seed: int, unit: str) -> ScenarioModel:
    return cycle.model(fit, seed, unit)


@lru_cache(maxsize=64)
def _indicators(cycle: LifeCycle, fit: Fit | None) -> dict[str, Indicator]:
    return cycle.indicators(fit)


@lru_cache(maxsize=8)
def _two_estimates(model: ScenarioModel, river: River, curve: Fit) -> list[TwoEstimates]:
    return two_estimates(model.recruitment(), river_pairs(river), curve)


def _has_job(cycle: LifeCycle) -> bool:
    try:
        return cycle.job() is not None
    except InputError:
        return False


def _last_run(river: River) -> int:
    return int(max(stage_series(river, "adults").years, default=0))


def _last_run_when_chosen(river: River) -> int:
    """In the first stored version that asked for the life cycle by origin."""
    versions = map(load_version, histories().get(fold(river.name), []))
    chosen = (x for x in versions if x.settings.life_cycle_model == "by_origin")
    return _last_run(next(chosen, river))
