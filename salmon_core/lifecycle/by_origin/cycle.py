"""A river followed by origin, behind the `LifeCycle` protocol."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from salmon_core.common.summaries import summarise, summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.language import _
from salmon_core.ledger import stage_series, today, with_eggs
from salmon_core.lifecycle.by_origin.history import (
    RECENT_YEARS,
    OriginFit,
    early_log_survival,
    origin_indicators,
    recent_log_survival,
)
from salmon_core.lifecycle.by_origin.inputs import life_cycle_job, river_inputs
from salmon_core.lifecycle.by_origin.projection import OriginProjection
from salmon_core.lifecycle.indicators import Indicator
from salmon_core.lifecycle.protocol import History, Past
from salmon_core.lifecycle.trajectories import Returns
from salmon_core.rivers.schema.river import River


@dataclass(frozen=True)
class OriginLifeCycle:
    river: River

    def job(self, last_year: int | None = None) -> Job:
        return life_cycle_job(self.river, last_year)

    @staticmethod
    def made(fit: Fit | None) -> bool:
        return fit is not None and "parr_exponent" in fit.posterior

    def cautions(self) -> list[str]:
        last, adults = river_inputs(self.river).years[-1], stage_series(self.river, "adults").years
        if not len(later := adults[adults > last]):
            return []
        text = _(
            "The adults of {first}–{last} are left out: this life cycle needs eggs and wild parr "
            "by zone. To include them, choose the zoned life cycle in the river's settings.",
            first=later[0],
            last=later[-1],
        )
        return [text]

    def remarks(self) -> list[str]:
        return []

    def summer_effect(self, fit: Fit | None) -> None:
        return None

    def observed_returns(self) -> pd.Series:
        inputs = river_inputs(self.river)
        return pd.Series(inputs.returns.sum(axis=1), inputs.years)

    def model(self, fit: Fit | None, seed: int = 1, unit: str = "spawners") -> OriginProjection:
        dam = self.river.settings.dam or _("the dam")
        return OriginProjection(
            self._history(fit),
            dam,
            seed,
            with_eggs(self.river, today(self.river, unit)),
            self.river.settings.prices,
        )

    def indicators(self, fit: Fit | None) -> dict[str, Indicator]:
        return origin_indicators(self._history(fit))

    def past(self, fit: Fit) -> Past:
        history = self._history(fit)
        survival = summarise_rows(np.exp(history["year_effect"][1:]), history.inputs.years)
        left = np.exp(recent_log_survival(history) - early_log_survival(history))
        return Past("survival", {"survival": survival}, summarise(left), RECENT_YEARS)

    def hindcast(self, fit: Fit, last_year: int, years: int) -> Returns:
        return OriginProjection(self._history(fit, last_year), "").project({}, years)

    def _history(self, fit: Fit | None, last_year: int | None = None) -> OriginFit:
        assert fit is not None, "this life cycle always has a job"
        return History(river_inputs(self.river, last_year), fit)
