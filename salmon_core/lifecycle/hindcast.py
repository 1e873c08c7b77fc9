"""Testing the model on years that it has not seen."""

from dataclasses import dataclass

import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.language import _
from salmon_core.lifecycle.basis import fit_job, is_by_origin, origin_projection
from salmon_core.lifecycle.by_origin import inputs as origin_inputs
from salmon_core.lifecycle.zoned.history import History
from salmon_core.lifecycle.zoned.inputs import river_inputs
from salmon_core.lifecycle.zoned.projection import ZonedProjection
from salmon_core.lifecycle.zoned.start import fitted_start
from salmon_core.rivers.schema.river import River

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


def observed_returns(river: River) -> pd.Series:
    if is_by_origin(river):
        by_class = origin_inputs.river_inputs(river)
        return pd.Series(by_class.returns.sum(axis=1), by_class.years)
    inputs = river_inputs(river)
    return pd.Series(inputs.observed_returns(), inputs.years)


def cut_year(river: River) -> int:
    return int(observed_returns(river).dropna().index[-1]) - YEARS


def hindcast_job(river: River) -> Job:
    last = cut_year(river)
    try:
        return fit_job(river, last)
    except InputError as error:
        raise InputError(_("The series is too short to set its last five years aside.")) from error


def hindcast(river: River, fit: Fit) -> Hindcast:
    """Project the years left out; for a zoned river, with the stocking that really took place."""
    observed, last = observed_returns(river), cut_year(river)
    if is_by_origin(river):
        future = origin_projection(river, fit, last).project({}, YEARS)
    else:
        projection = ZonedProjection(fitted_start(History(river_inputs(river, last), fit)))
        actual = {
            year: river_inputs(river).releases(year) for year in range(last + 1, last + YEARS + 1)
        }
        future = projection.project({}, YEARS, actual)
    naive = observed.loc[:last].dropna().iloc[-YEARS:].mean()
    return Hindcast(future.summary.assign(observed=observed, naive=naive))
