"""Choosing how a river's scenarios are computed."""

from dataclasses import dataclass
from functools import lru_cache

from salmon_core.common.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.language import _
from salmon_core.lifecycle.by_origin import inputs as origin_inputs
from salmon_core.lifecycle.by_origin.history import History as OriginHistory
from salmon_core.lifecycle.by_origin.projection import OriginProjection
from salmon_core.lifecycle.levers import ScenarioModel
from salmon_core.lifecycle.trajectories import Returns
from salmon_core.lifecycle.zoned.history import History
from salmon_core.lifecycle.zoned.inputs import life_cycle_job, river_inputs
from salmon_core.lifecycle.zoned.projection import ZonedProjection
from salmon_core.lifecycle.zoned.published import rebuild_start
from salmon_core.lifecycle.zoned.start import fitted_start
from salmon_core.rivers.schema.river import River


def is_published(river: River) -> bool:
    return len(river.table("parameters")) > 0


def is_by_origin(river: River) -> bool:
    return river.settings.life_cycle_model == "by_origin"


def scenario_job(river: River) -> Job | None:
    """The fit that the river's scenarios need; None if they are rebuilt from a publication."""
    return None if is_published(river) else fit_job(river)


def fit_job(river: River, last_year: int | None = None) -> Job:
    return (origin_inputs.life_cycle_job if is_by_origin(river) else life_cycle_job)(
        river, last_year
    )


def has_scenarios(river: River) -> bool:
    try:
        scenario_job(river)
    except InputError:
        return False
    return True


@dataclass(frozen=True)
class Basis:
    """What a river's projections rest on."""

    river: River
    fit: Fit | None
    seed: int = 1

    @property
    def model(self) -> ScenarioModel:
        return _model(self)


@lru_cache(maxsize=8)
def _model(basis: Basis) -> ScenarioModel:
    river, fit = basis.river, basis.fit
    if fit is None:
        return ZonedProjection(rebuild_start(river, basis.seed), basis.seed)
    if is_by_origin(river):
        return origin_projection(river, fit, seed=basis.seed)
    return ZonedProjection(fitted_start(History(river_inputs(river), fit)), basis.seed)


def usual_threshold(today: Returns) -> int:
    """A round number somewhat under today's run, for “too few adults”."""
    return max(int(float(f"{0.7 * today.settled_median:.1g}")), 5)


def origin_projection(
    river: River, fit: Fit, last_year: int | None = None, seed: int = 1
) -> OriginProjection:
    history = OriginHistory(origin_inputs.river_inputs(river, last_year), fit)
    return OriginProjection(history, river.settings.dam or _("the dam"), seed)


def obtain_model(river: River, refit: bool = False) -> tuple[ScenarioModel, Fit | None]:
    """For commands, which wait for the fit."""
    job = scenario_job(river)
    fit = obtain_fit(job, refit) if job else None
    return Basis(river, fit).model, fit
