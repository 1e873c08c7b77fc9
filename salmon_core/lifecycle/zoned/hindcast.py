"""Testing the model on years that it has not seen."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from salmon_core.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.job import Job
from salmon_core.lifecycle.zoned.history import History
from salmon_core.lifecycle.zoned.inputs import life_cycle_job, river_inputs
from salmon_core.lifecycle.zoned.projection import ZonedProjection
from salmon_core.lifecycle.zoned.start import fitted_start
from salmon_core.locale import _
from salmon_core.tables.river import River

YEARS = 5


@dataclass(frozen=True, eq=False)
class Hindcast:
    table: pd.DataFrame  # by year: a summary of the forecast, `observed` and `naive`

    @property
    def checked(self) -> pd.DataFrame:
        return self.table.dropna(subset="observed")

    def covered(self, low: str = "q025", high: str = "q975") -> int:
        return int(self.checked["observed"].between(self.checked[low], self.checked[high]).sum())

    def error(self, forecast: str = "median") -> float:
        """The mean absolute error, in fish."""
        return float((self.checked[forecast] - self.checked["observed"]).abs().mean())


def cut_year(river: River) -> int:
    inputs = river_inputs(river)
    return int(inputs.years[np.isfinite(inputs.observed_returns())][-1]) - YEARS


def hindcast_job(river: River) -> Job:
    last = cut_year(river)
    try:
        return life_cycle_job(river, last)
    except InputError as error:
        raise InputError(_("The series is too short to set its last five years aside.")) from error


def hindcast(river: River, fit: Fit) -> Hindcast:
    """Project the years left out, with the stocking that really took place."""
    inputs, last = river_inputs(river), cut_year(river)
    projection = ZonedProjection(fitted_start(History(river_inputs(river, last), fit)))
    actual = {year: inputs.releases(year) for year in range(last + 1, last + YEARS + 1)}
    observed = pd.Series(inputs.observed_returns(), inputs.years)
    naive = observed.loc[:last].dropna().iloc[-YEARS:].mean()
    return Hindcast(
        projection.project({}, YEARS, actual).summary.assign(observed=observed, naive=naive)
    )
