"""What Salar promises of each answer. A new promise is one function and one line of `PROMISES`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from salmon_core.common.summaries import Floats
from trials.asking import Trial

_ROUNDING = 1e-6


@dataclass(frozen=True)
class Promise:
    """The share of rivers on which `happens` is true lies between `least` and `most`."""

    name: str
    happens: Callable[[Any], bool | None]  # None where Salar says nothing of the kind
    least: float = 0
    most: float = 1


def covers(draws: Floats, truth: float, level: float) -> bool:
    low, high = np.quantile(draws, [0.5 - level / 2, 0.5 + level / 2])
    return bool(low * (1 - _ROUNDING) <= truth <= high * (1 + _ROUNDING))


def _status_covers(level: float, trial: Trial) -> bool | None:
    if (year := trial.status.year) is None:
        return None
    return covers(trial.status.attained.draws[-1], trial.simulated.attained(year), level)


def _verdict_is_right(verdict: str, trial: Trial) -> bool | None:
    if (year := trial.status.year) is None or trial.status.verdict != verdict:
        return None
    return (trial.simulated.attained(year) >= 1) == (verdict == "above")


def _forecast_covers(level: float, trial: Trial) -> bool | None:
    if not (forecast := trial.forecast):
        return None
    return covers(forecast.run.total[0], trial.simulated.truth[forecast.year].total("run"), level)


def _spare_catch_misses(trial: Trial) -> bool | None:
    if not ((forecast := trial.forecast) and forecast.spare_catch):
        return None
    fished = trial.simulated.under(forecast.year, quota=forecast.spare_catch)
    return fished.attained(forecast.year) < 1


PROMISES = (
    Promise("status in 95%", partial(_status_covers, 0.95), 0.88, 0.99),
    Promise("status in 50%", partial(_status_covers, 0.5), 0.38, 0.62),
    Promise("“above” right", partial(_verdict_is_right, "above"), least=0.75),
    Promise("“below” right", partial(_verdict_is_right, "below"), least=0.75),
    Promise("forecast in 95%", partial(_forecast_covers, 0.95), 0.88, 0.99),
    Promise("forecast in 50%", partial(_forecast_covers, 0.5), 0.38, 0.62),
    Promise("spare catch misses", _spare_catch_misses, most=0.3),
)
