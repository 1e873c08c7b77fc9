"""A chart at a few values of a slider, chosen so that a browser can draw the values between."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.common.theme import Plot

_FEW_FISH, _SMALL_SHARE = 40, 0.5  # errors of smaller values are measured against these
_FAR_OFF = 0.2


@dataclass(frozen=True)
class Effort:
    """A stretch is halved while its middle is missed by more than the `tolerance`. Keeping that
    middle as well leaves about a quarter of the error."""

    tolerance: float
    most_frames: int


SPARING = Effort(0.05, 20)  # where each frame costs a projection
THOROUGH = Effort(0.02, 24)


@dataclass(frozen=True, eq=False)
class Frame:
    """The frames of one slider have the same traces, with the same number of points."""

    plot: Plot
    numbers: Sequence[float]  # for the words around the chart; NaN where there is none
    watched: Sequence[float] = ()  # like `numbers`, these decide where more frames are needed

    @cached_property
    def drawn(self) -> dict[str, Any]:
        found = {
            axis: [np.array(trace[axis], dtype=float) for trace in self.plot["data"]]
            for axis in "xy"
        }
        return found | {"range": self.plot["layout"]["yaxis"]["range"]}

    @property
    def values(self) -> Floats:
        return np.array([*self.numbers, *self.watched], dtype=float)


def frames_along(
    frame_at: Callable[[float], Frame],
    low: float,
    high: float,
    step: float,
    now: float,
    effort: Effort = SPARING,
) -> dict[float, Frame]:
    """In order, from `low` to `high`, and exact at `now`."""
    found = {value: frame_at(value) for value in sorted({low, now, high})}
    errors = dict.fromkeys(pairwise(found), np.inf)
    while errors and len(found) < effort.most_frames:
        # A long stretch first, or a steep end would take every frame.
        left, right = worst = max(
            errors, key=lambda ends: min(errors[ends], _FAR_OFF) * (ends[1] - ends[0])
        )
        middle = round(low + step * round(((left + right) / 2 - low) / step), 9)
        del errors[worst]
        if left < middle < right:
            found[middle], share = frame_at(middle), (middle - left) / (right - left)
            one, exact, other = (found[x].values for x in (left, middle, right))
            floor = np.where(np.abs(exact) <= 1, _SMALL_SHARE, _FEW_FISH)
            missed = np.abs(between(one, other, share) - exact) / np.maximum(np.abs(exact), floor)
            unchecked = np.isnan(one + other)  # then the middle proves nothing
            for half, end in (((left, middle), one), ((middle, right), other)):
                doubtful = (unchecked | np.isnan(exact)) & ~(np.isnan(end) & np.isnan(exact))
                if (error := float(np.max([*np.nan_to_num(missed), *doubtful]))) > effort.tolerance:
                    errors[half] = error
    return dict(sorted(found.items()))


def numbers_at(frames: dict[float, Frame], value: float) -> list[float]:
    known = list(frames)
    right = min(max(int(np.searchsorted(known, value)), 1), len(known) - 1)
    low, high = known[right - 1], known[right]
    one, other = (np.array(frames[x].numbers, dtype=float) for x in (low, high))
    return between(one, other, (value - low) / (high - low)).tolist()


def between(one: Floats, other: Floats, share: float) -> Floats:
    """On a scale that is logarithmic for fish and linear for shares. `live.js` does the same."""
    mixed = np.sinh((1 - share) * np.arcsinh(one) + share * np.arcsinh(other))
    return np.where(np.isnan(mixed), one if share < 0.5 else other, mixed)
