"""The share of the run that anglers catch: as given, taught by years with a count, or a default."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from salmon_core.abundance.counted.assumptions import (
    Assumption,
    Range,
    drawn,
    drawn_yearly,
    scores,
    yearly_scores,
)
from salmon_core.common.summaries import SCORES, Floats, Integers

# Norway's rivers, on the logit scale: their mean, and the spread between rivers and between years.
MEAN, BETWEEN_RIVERS, BETWEEN_YEARS = -1.0, 0.9, 0.8
ENOUGH_TO_TEACH = 3  # years, to overrule a rate that was only assumed
CAUGHT_TWICE = 0.2  # times the rate: the share of released fish that are caught again
_WEIGHT_OF_THE_DEFAULT = 1  # in years, on the spread between years
_NAME = "catch_rate"


@dataclass(frozen=True, eq=False)
class Lessons:
    """The years whose run and catch are both known."""

    caught: Floats
    runs: Floats  # (year, draw)

    def __len__(self) -> int:
        return len(self.caught)


def released_once(released: Floats, rate: Floats) -> Floats:
    return released * (1 - CAUGHT_TWICE * rate)


def unknown_rate(
    group: str, years: Integers, given: Assumption | None, carried: Floats, lessons: Lessons
) -> tuple[Floats, Assumption]:
    """For years with no rate of their own. `carried` holds the ranges of the nearest that have."""
    if len(lessons) < ENOUGH_TO_TEACH and given:
        return drawn(given, years), given
    if len(lessons) < ENOUGH_TO_TEACH and not np.isnan(carried).any():
        last = Assumption(_NAME, group, Range.of(*carried[-1]), "carried")
        return drawn_yearly(_NAME, carried, years), last
    level, spread = _learned(lessons)
    rates = expit(level + spread * yearly_scores(_NAME, years))
    ends = Range.of(*expit(level.mean() + np.hypot(level.std(), spread) * SCORES[::2]))  # 95%
    return rates, Assumption(_NAME, group, ends, "learned" if lessons else "default", len(lessons))


def _learned(lessons: Lessons) -> tuple[Floats, float]:
    """Draws of the river's mean logit, and the spread between its years."""
    if not (count := len(lessons)):
        return MEAN + BETWEEN_RIVERS * scores(_NAME), BETWEEN_YEARS
    # Draw by draw, so that a counter's uncertain efficiency passes on to the rate.
    logits = logit(np.minimum((lessons.caught[:, None] + 0.5) / (lessons.runs + 1), 0.95))
    squares = count * np.median(logits, axis=1).var() + _WEIGHT_OF_THE_DEFAULT * BETWEEN_YEARS**2
    variance = squares / (count - 1 + _WEIGHT_OF_THE_DEFAULT)
    own, prior = count / variance, 1 / BETWEEN_RIVERS**2
    level = (own * logits.mean(axis=0) + prior * MEAN) / (own + prior)
    return level + scores(_NAME) / np.sqrt(own + prior), float(np.sqrt(variance))
