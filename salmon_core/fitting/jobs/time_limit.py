"""How long a fit may sample, so that none holds the queue, a command or a cluster for ever."""

import math
import os
import time
from collections.abc import Mapping
from typing import Any

from salmon_core.common.errors import FitError, InputError
from salmon_core.fitting.jobs.job import Job, plain
from salmon_core.fitting.jobs.progress import Report, Stage
from salmon_core.language import _, number

_DEFAULT_MINUTES = 2.0
# Multiples of the smallest fit's allowance, by model or by a study's scope.
_WEIGHTS = {
    "recruitment": 1,
    "ocean_process": 2,
    "screening": 15,
    "full": 90,
    "life_cycle": 15,
    "life_cycle_by_origin": 15,
    "ocean": 15,
}
_SURVEY_WEIGHT, _SLOW_ERRORS_WEIGHT = 5, 3
_USUAL_VALUES, _USUAL_ITERATIONS = 2000, 20_000


class OutOfTime(FitError):
    def __init__(self, seconds: float) -> None:
        super().__init__(out_of_time_message(seconds))
        self.seconds = seconds


def out_of_time_message(seconds: float) -> str:
    return _(
        "The fit was stopped at its time limit of {minutes:# minute|# minutes}. Check its data for "
        "repeated or mistyped values. On a slow machine, raise SALAR_FIT_MINUTES.",
        minutes=number(seconds / 60, 2),
    )


def time_limit(job: Job) -> float:
    """In seconds. It grows with the model, its data and its draws."""
    weight = _WEIGHTS.get(job.settings.get("scope", job.model), _SURVEY_WEIGHT)
    if job.model == "recruitment" and job.settings.get("error", "iid") != "iid":
        weight *= _SLOW_ERRORS_WEIGHT
    iterations = job.sampler.chains * (job.sampler.tune + job.sampler.draws)
    size = (1 + _count(plain(job.data)) / _USUAL_VALUES) * max(iterations / _USUAL_ITERATIONS, 1)
    return 60 * smallest_allowance() * weight * size


def smallest_allowance() -> float:
    """In minutes."""
    try:
        minutes = float(os.environ.get("SALAR_FIT_MINUTES") or _DEFAULT_MINUTES)
    except ValueError:
        minutes = math.nan
    if not minutes > 0:
        raise InputError(_("SALAR_FIT_MINUTES must be a number of minutes above zero."))
    return minutes


def limited(report: Report, seconds: float) -> Report:
    """A report that stops its fit once that has sampled for so long.

    Compiling does not count, nor does the time inside `report`, where other fits may pass.
    """
    spent, sampling_since = 0.0, None

    def checked(stage: Stage, detail: str = "") -> None:
        nonlocal spent, sampling_since
        is_sampling = stage in (Stage.SAMPLING, Stage.RETRYING)
        if sampling_since is not None:
            spent += time.monotonic() - sampling_since
        if is_sampling and spent > seconds:
            raise OutOfTime(seconds)
        report(stage, detail)
        sampling_since = time.monotonic() if is_sampling else None

    return checked


def _count(data: Any) -> int:
    if isinstance(data, Mapping):
        data = list(data.values())
    return sum(map(_count, data)) if isinstance(data, list) else 1
