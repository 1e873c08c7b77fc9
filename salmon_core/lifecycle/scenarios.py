"""Choosing how a river's scenarios are computed."""

from functools import lru_cache

from salmon_core.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.job import Job
from salmon_core.fitting.service import obtain_fit
from salmon_core.lifecycle.levers import ScenarioModel
from salmon_core.lifecycle.zoned.history import History
from salmon_core.lifecycle.zoned.inputs import life_cycle_job, river_inputs
from salmon_core.lifecycle.zoned.projection import ZonedProjection
from salmon_core.lifecycle.zoned.published import rebuild_start
from salmon_core.lifecycle.zoned.start import fitted_start
from salmon_core.tables.river import River


def is_published(river: River) -> bool:
    return len(river.table("parameters")) > 0


def scenario_job(river: River) -> Job | None:
    """The fit that the river's scenarios need; None if they are rebuilt from a publication."""
    return None if is_published(river) else life_cycle_job(river)


def has_scenarios(river: River) -> bool:
    try:
        scenario_job(river)
    except InputError:
        return False
    return True


@lru_cache(maxsize=6)
def scenario_model(river: River, fit: Fit | None) -> ScenarioModel:
    if fit is None:
        return ZonedProjection(rebuild_start(river))
    return ZonedProjection(fitted_start(History(river_inputs(river), fit)))


def obtain_model(river: River, refit: bool = False) -> tuple[ScenarioModel, Fit | None]:
    """For commands, which wait for the fit."""
    job = scenario_job(river)
    fit = obtain_fit(job, refit) if job else None
    return scenario_model(river, fit), fit
