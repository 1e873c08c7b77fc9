"""Choosing a river's life cycle, and what its projections rest on."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.lifecycle.by_origin.cycle import OriginLifeCycle
from salmon_core.lifecycle.indicators import Indicator
from salmon_core.lifecycle.protocol import LifeCycle, ScenarioModel
from salmon_core.lifecycle.zoned.cycle import ZonedLifeCycle
from salmon_core.rivers.schema.river import River


def life_cycle(river: River) -> LifeCycle:
    published = len(river.table("parameters")) > 0
    if river.settings.life_cycle_model == "by_origin" and not published:
        return OriginLifeCycle(river)
    return ZonedLifeCycle(river, published)


def scenario_job(river: River) -> Job | None:
    """The fit that the river's scenarios need; None if they are rebuilt from a publication."""
    return life_cycle(river).job()


@dataclass(frozen=True, eq=False)
class Basis:
    """What a river's projections rest on. Get one from `basis_of`, which shares them."""

    river: River
    cycle: LifeCycle
    fit: Fit | None
    seed: int

    @cached_property
    def model(self) -> ScenarioModel:
        return self.cycle.model(self.fit, self.seed)

    @cached_property
    def indicators(self) -> dict[str, Indicator]:
        return self.cycle.indicators(self.fit)

    @property
    def converged(self) -> bool | None:
        return self.fit.convergence.converged if self.fit else None


@lru_cache(maxsize=8)
def basis_of(river: River, fit: Fit | None, seed: int) -> Basis:
    return Basis(river, life_cycle(river), fit, seed)
