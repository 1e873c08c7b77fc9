"""Testing the model on years that it has not seen."""

from dataclasses import dataclass

import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.language import _
from salmon_core.lifecycle.basis import life_cycle
from salmon_core.rivers.schema.river import River

YEARS = 5


@dataclass(frozen=True, eq=False)
class Hindcast:
    river: River
    fit: Fit
    table: pd.DataFrame  # by year: a summary of the forecast, `observed` and `naive`
    observed: pd.Series  # in every year

    @property
    def checked(self) -> pd.DataFrame:
        return self.table.dropna(subset="observed")

    @property
    def coverage(self) -> float:
        return self.covered() / len(self.checked)

    def covered(self, low: str = "q025", high: str = "q975") -> int:
        return int(self.checked["observed"].between(self.checked[low], self.checked[high]).sum())

    def error(self, forecast: str = "median") -> float:
        """The mean absolute error, in fish."""
        return float((self.checked[forecast] - self.checked["observed"]).abs().mean())


def hindcast_job(river: River) -> Job:
    last = _cut_year(river)
    try:
        job = life_cycle(river).job(last)
    except InputError as error:
        raise InputError(_("The series is too short to set its last five years aside.")) from error
    assert job is not None, "a fit up to a given year is never a published one"
    return job


def tested_on_last_years(river: River, fit: Fit) -> Hindcast:
    cycle, last = life_cycle(river), _cut_year(river)
    observed = cycle.observed_returns()
    naive = observed.loc[:last].dropna().iloc[-YEARS:].mean()
    table = cycle.hindcast(fit, last, YEARS).summary.assign(observed=observed, naive=naive)
    return Hindcast(river, fit, table, observed)


def _cut_year(river: River) -> int:
    return int(life_cycle(river).observed_returns().dropna().index[-1]) - YEARS
