"""The share of the run that anglers catch: given, calibrated on years with a count, or a default.

A learned rate c is followed as log(−log(1 − c)), to which the log of the days fished adds.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag
from scipy.special import expit

from salmon_core.common.summaries import SCORES, Floats, Integers
from salmon_core.ledger.assumptions import (
    Assumption,
    Range,
    Source,
    drawn,
    drawn_yearly,
    scores,
    yearly_scores,
)

# Norway's rivers, on the logit scale: their mean, and the spread between rivers and between years.
MEAN, BETWEEN_RIVERS, BETWEEN_YEARS = -1.0, 0.9, 0.8
FEWEST_CALIBRATION_YEARS = 3  # to overrule a rate that was only assumed
CAUGHT_TWICE = 0.2  # times the rate: the share of released fish that are caught again
_PRESSURE_MEAN, _PRESSURE_SCALE = -1.16, 0.86  # the same mean and spreads, on the learned scale
_USUAL_NOISE, _WEIGHT_OF_THE_USUAL = 0.35, 2  # between one year and the next; in years
# A year's random step in the rate, and its steady trend. Most of both is a change in effort.
_DRIFT, _DRIFT_AT_KNOWN_EFFORT = (0.1, 0.045), (0.05, 0.015)
# The same for the log of the run, with its spread in the long term and its noise in one year.
_RUN_DRIFT, _RUN_SPREAD, _RUN_NOISE = (0.15, 0.045), 0.8, 0.3
_MOST_CAUGHT = 0.95
_NAME = "catch_rate"


@dataclass(frozen=True, eq=False)
class CalibrationYears:
    """The years whose run and catch are both known."""

    years: Integers
    caught: Floats
    runs: Floats  # (year, draw)
    effort: Floats | None  # as a multiple of the river's usual days fished
    is_by_class: bool  # or of all the fish together

    def __len__(self) -> int:
        return len(self.caught)


def released_once(released: Floats, rate: Floats) -> Floats:
    return released * (1 - CAUGHT_TWICE * rate)


def relative_effort(years: Integers, days: Floats) -> Floats | None:
    """Each year's days fished over their mean. A year without them lies between its neighbours."""
    if (known := days > 0).sum() < 2:
        return None
    return np.interp(years, years[known], days[known]) / days[known].mean()


def unknown_rate(
    group: str,
    years: Integers,
    effort: Floats | None,
    given: Assumption | None,
    carried: Floats,
    calibration: CalibrationYears,
    caught: Floats,
) -> tuple[Floats, list[Assumption]]:
    """For years with no rate of their own. `carried` holds the ranges of the nearest that have.

    `caught` is each year's catch of the fish that `calibration` counts, or NaN.
    """
    if len(calibration) < FEWEST_CALIBRATION_YEARS and not given and not np.isnan(carried).any():
        used = [Assumption(_NAME, group, Range.of(*ends), "carried") for ends in carried]
        return drawn_yearly(_NAME, carried, years), used
    if len(calibration) >= FEWEST_CALIBRATION_YEARS or (len(calibration) and not given):
        rates, source = _learned(calibration, years, effort, caught), "learned"
    elif given:
        rates, source = np.full((len(years), 1), 1.0) * drawn(given, years), "given"
        if effort is None:
            return rates, [given] * len(years)
    else:
        level = MEAN + BETWEEN_RIVERS * scores(_NAME)
        rates, source = expit(level + BETWEEN_YEARS * yearly_scores(_NAME, years)), "default"
        if effort is None:
            ends = Range.of(*expit(MEAN + np.hypot(BETWEEN_RIVERS, BETWEEN_YEARS) * SCORES[::2]))
            return rates, [Assumption(_NAME, group, ends, "default")] * len(years)
    if effort is not None and source != "learned":  # that rate is the one at the usual effort
        rates = 1 - (1 - rates) ** effort[:, None]
    kind: Source = (
        "effort" if source == "given" else "default" if source == "default" else "learned"
    )
    ranges = np.quantile(rates, [0.025, 0.5, 0.975], axis=1).T
    return rates, [Assumption(_NAME, group, Range.of(*x), kind, len(calibration)) for x in ranges]


def _learned(
    calibration: CalibrationYears, years: Integers, effort: Floats | None, caught: Floats
) -> Floats:
    """The rate drifts, so it is the less sure the further a year is from the calibration years.

    The run drifts too. So a lasting change in the catch is shared between the two, and not all put
    down to the run.
    """
    # Draw by draw, so that a counter's uncertain efficiency passes on to the rate.
    shares = np.minimum((calibration.caught[:, None] + 0.5) / (calibration.runs + 1), _MOST_CAUGHT)
    pressures = np.log(-np.log1p(-shares)) - _PRESSURE_MEAN
    if effort is not None and calibration.effort is not None:
        pressures -= np.log(calibration.effort)[:, None]
    by_chance = 1 / (calibration.caught + 0.5)
    steps = np.diff(np.median(pressures, axis=1)) ** 2 - (by_chance[1:] + by_chance[:-1])
    noise = (max(steps.sum() / 2, 0) + _WEIGHT_OF_THE_USUAL * _USUAL_NOISE**2) / (
        len(steps) + _WEIGHT_OF_THE_USUAL
    )
    drift = _DRIFT if effort is None else _DRIFT_AT_KNOWN_EFFORT
    seen = ~np.isnan(caught)
    changes, of_the_run = _catch_changes(calibration, years[seen], caught[seen], pressures)
    if effort is not None:
        changes -= np.log(effort[seen])[:, None]
    known = np.concatenate([calibration.years, years[seen]])
    among = _covariance(known, known, drift) + block_diag(np.diag(by_chance), of_the_run)
    across = _covariance(known, years, drift)
    weights = np.linalg.solve(among + noise * np.eye(len(known)), across).T
    unexplained = _covariance(years[:1], years[:1], drift)[0] - (weights * across.T).sum(axis=1)
    pressure = _PRESSURE_MEAN + weights @ np.vstack([pressures, changes])
    pressure += np.sqrt(unexplained)[:, None] * scores(_NAME)
    pressure += np.sqrt(noise) * yearly_scores(_NAME, years)
    if effort is not None:
        pressure += np.log(effort)[:, None]
    return np.minimum(-np.expm1(-np.exp(pressure)), _MOST_CAUGHT)


def _catch_changes(
    calibration: CalibrationYears, years: Integers, caught: Floats, pressures: Floats
) -> tuple[Floats, Floats]:
    """The pressure that each catch implies if the run is unchanged, and its error's covariance."""
    level = pressures.mean(axis=0) - np.log(calibration.caught + 0.5).mean()
    level += 0 if calibration.effort is None else np.log(calibration.effort).mean()
    both = np.concatenate([calibration.years, years])
    against_then = np.hstack(
        [np.full((len(years), len(calibration)), -1 / len(calibration)), np.eye(len(years))]
    )
    runs = _covariance(both, both, _RUN_DRIFT, _RUN_SPREAD) + _RUN_NOISE**2 * np.eye(len(both))
    error = against_then @ runs @ against_then.T + np.diag(1 / (caught + 0.5))
    return level + np.log(caught + 0.5)[:, None], error


def _covariance(
    first: Integers,
    second: Integers,
    drift: tuple[float, float],
    spread: float = _PRESSURE_SCALE * BETWEEN_RIVERS,
) -> Floats:
    """Of one river's level in two years. Over a short gap, it changes by its steps and its trend.

    The steps fade exponentially and the trend as a bell, so that far from any calibration year the
    level is as unknown as that of a new river.
    """
    gap, (step, trend), half = np.abs(first[:, None] - second), drift, spread**2 / 2
    return half * (np.exp(-gap * step**2 / (2 * half)) + np.exp(-((gap * trend) ** 2) / (2 * half)))
