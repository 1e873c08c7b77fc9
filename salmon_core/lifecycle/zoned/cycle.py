"""A zoned river behind the `LifeCycle` protocol, fitted or rebuilt from a publication."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from salmon_core.common.errors import MissingDataError
from salmon_core.common.summaries import Floats, summarise, summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.forecast.runs import coming_runs
from salmon_core.language import _, number, whole
from salmon_core.ledger import Today, eggs_per_spawner, stage_series, today, with_eggs
from salmon_core.lifecycle.indicators import Indicator
from salmon_core.lifecycle.protocol import History, Past
from salmon_core.lifecycle.summers import SummerEffect, summer_effect
from salmon_core.lifecycle.trajectories import Returns
from salmon_core.lifecycle.zoned.beliefs import FRY_FOR_A_PARR, USUAL_EGGS_PER_SPAWNER
from salmon_core.lifecycle.zoned.history import ZonedFit, against_expected
from salmon_core.lifecycle.zoned.indicators import fitted_indicators, published_indicators
from salmon_core.lifecycle.zoned.inputs import life_cycle_job, river_inputs
from salmon_core.lifecycle.zoned.lags import assumed_lags_sentence
from salmon_core.lifecycle.zoned.network import closed_areas, has_area
from salmon_core.lifecycle.zoned.projection import ZonedProjection
from salmon_core.lifecycle.zoned.published import rebuild_start, recent_run
from salmon_core.lifecycle.zoned.replay import SHARE_YEARS, never_stocked, was_stocked
from salmon_core.lifecycle.zoned.start import fitted_start
from salmon_core.rivers.schema.river import River


@dataclass(frozen=True)
class ZonedLifeCycle:
    river: River
    published: bool = False  # its futures start from a study's quantiles, and need no fit

    def job(self, last_year: int | None = None) -> Job | None:
        return None if self.published and not last_year else life_cycle_job(self.river, last_year)

    def observed_returns(self) -> pd.Series:
        inputs = river_inputs(self.river)
        return pd.Series(inputs.observed_returns(), inputs.years)

    def model(self, fit: Fit | None, seed: int = 1, unit: str = "spawners") -> ZonedProjection:
        start = fitted_start(self._history(fit)) if fit else rebuild_start(self.river, seed)
        # A fit stops when the last cohort of a lost stock was due. Nothing has come back since.
        last_year = max(start.last_year, self._last_run if fit else 0)
        is_lost = not (start.spawners.any() or start.wild.any() or start.stocked.any())
        effect = self.summer_effect(fit)
        start = replace(
            start,
            closed_area=closed_areas(self.river, start.network),
            today=with_eggs(self.river, today(self.river, unit)),
            last_year=last_year,
            forecast=[]
            if start.study_priors or is_lost
            else self._forecast(last_year, min(start.lags)),
            has_area=has_area(self.river),
            hot_summer_loss=np.resize(effect.loss, len(start.survival_shift)) if effect else None,
            prices=self.river.settings.prices,
        )
        return ZonedProjection(start, seed)

    @property
    def _last_run(self) -> int:
        return int(max(stage_series(self.river, "adults").years, default=0))

    def remarks(self) -> list[str]:
        if self.published:
            return []
        parr = _("A stocked parr counts as {count} stocked fry.", count=number(FRY_FOR_A_PARR))
        has_parr = (self.river.table("stocking")["stage"] == "parr").any()
        stage = river_inputs(self.river).constants["juvenile_stage"]
        return [assumed_lags_sentence(self.river, stage), parr if has_parr else ""]

    def summer_effect(self, fit: Fit | None) -> SummerEffect | None:
        if fit is None or river_inputs(self.river).is_borrowed:
            return None
        return summer_effect(self.river, against_expected(self._history(fit)))

    def _forecast(self, last_year: int, years: int) -> list[dict[str, Floats]]:
        """By sea age, each run that no action can still change through its juveniles."""
        try:
            coming = coming_runs(self.river)
        except MissingDataError:
            return []
        rows = np.flatnonzero((coming.years > last_year) & (coming.years <= last_year + years))
        found = [{age: x[row] for age, x in coming.by_age.items()} for row in rows]
        return found if last_year + 1 in coming.years else []

    def cautions(self) -> list[str]:
        river, found = self.river, []
        if river.settings.life_cycle_model == "by_origin" and not self.published:
            found.append(
                _(
                    "The life cycle by origin cannot take the latest years, which lack eggs and "
                    "wild parr by zone. These scenarios use the zoned life cycle, whose levers "
                    "differ."
                )
            )
        if self.published and recent_run(river)[1] != river.settings.recent_last_year:
            found.append(
                _(
                    "The projection starts from the mean of the last five runs, but survival is "
                    "still the study's. Add parr or smolts to fit it to the recent years."
                )
            )
        if not (
            self.published or river.settings.life_cycle_priors == "study" or eggs_per_spawner(river)
        ):
            text = _(
                "No eggs per female are on record, so the fit starts from {eggs:# egg|# eggs} a "
                "spawner.",
                eggs=whole(USUAL_EGGS_PER_SPAWNER),
            )
            found.append(text)
        return found

    def indicators(self, fit: Fit | None) -> dict[str, Indicator]:
        if fit:
            return fitted_indicators(
                self._history(fit),
                area_known=len(self.river.table("habitat")) > 0
                and not self._history(fit).inputs.is_borrowed,
            )
        settings = self.river.settings
        years = settings.recent_first_year, settings.recent_last_year
        return published_indicators(rebuild_start(self.river), settings.recent_adults or 0.0, years)

    def past(self, fit: Fit) -> Past:
        history = self._history(fit)
        years = history.inputs.years
        series = {"fitted": summarise_rows(history["returns"], years)}
        if not was_stocked(history):
            return Past("stocking", series, None, len(years))
        replay = never_stocked(history)
        series["never_stocked"] = summarise_rows(replay.returns, years)
        return Past(
            "stocking", series, summarise(replay.stocking_share), min(SHARE_YEARS, len(years))
        )

    def hindcast(self, fit: Fit, last_year: int, years: int) -> Returns:
        """With the stocking that really took place."""
        later = range(last_year + 1, last_year + years + 1)
        inputs = river_inputs(self.river)
        actual = {year: inputs.releases(year) for year in later if year in inputs.years}
        start = fitted_start(self._history(fit, last_year))
        then = today(self.river, last_year=last_year)
        start = replace(start, today=Today(then.fishing, broodstock_share=then.broodstock_share))
        return ZonedProjection(start).project({}, years, actual)

    def _history(self, fit: Fit, last_year: int | None = None) -> ZonedFit:
        return History(river_inputs(self.river, last_year), fit)
