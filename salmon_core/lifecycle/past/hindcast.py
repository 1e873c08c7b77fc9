"""Testing the model on years that it has not seen."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.language import _
from salmon_core.lifecycle.basis import life_cycle
from salmon_core.rivers.schema.river import River

YEARS, CUTS = 5, 4


@dataclass(frozen=True, eq=False)
class Hindcast:
    river: River
    fits: Mapping[int, Fit]  # by the last year that each has seen, the latest first
    table: pd.DataFrame  # by `cut` and year: a summary of the forecast, `observed` and `naive`
    observed: pd.Series  # in every year

    @property
    def fit(self) -> Fit:
        """A fit that did not converge, if any did not."""
        return min(self.fits.values(), key=lambda fit: fit.convergence.converged)

    @property
    def by_cut(self) -> dict[int, "Hindcast"]:
        return {
            cut: replace(self, fits={cut: fit}, table=self.table.loc[[cut]])
            for cut, fit in self.fits.items()
        }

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


def hindcast_jobs(river: River, cuts: int = CUTS) -> dict[int, Job]:
    """By cut year: the latest, then others spread evenly back to the first that can be fitted."""
    cycle = life_cycle(river)
    jobs: dict[int, Job] = {}
    counted = cycle.observed_returns().dropna().index
    for year in range(int(counted[-1]) - YEARS, int(counted[0]), -1):
        try:
            job = cycle.job(year)
        except InputError:
            break
        assert job is not None, "a fit up to a given year is never a published one"
        # With too few of its juveniles left, the model would no longer be the river's own.
        if jobs and (cuts == 1 or _is_borrowed(job) != _is_borrowed(next(iter(jobs.values())))):
            break
        if ((counted > year) & (counted <= year + YEARS)).any():
            jobs[year] = job
    if not jobs:
        raise InputError(_("The series is too short to set its last five years aside."))
    chosen = np.array([*jobs])[np.linspace(0, len(jobs) - 1, cuts).round().astype(int)]
    return {year: jobs[year] for year in chosen.tolist()}


def tested(river: River, fits: Mapping[int, Fit]) -> Hindcast:
    cycle = life_cycle(river)
    observed = cycle.observed_returns()
    tables = {
        cut: cycle.hindcast(fit, cut, YEARS).summary.assign(
            observed=observed, naive=observed.loc[:cut].dropna().iloc[-YEARS:].mean()
        )
        for cut, fit in fits.items()
    }
    return Hindcast(river, fits, pd.concat(tables, names=["cut"]), observed)


def _is_borrowed(job: Job) -> bool:
    return "borrowed" in job.data.get("constants", {})
