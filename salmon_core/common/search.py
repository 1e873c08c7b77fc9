"""A root and a minimum on an interval. `scipy.optimize` would add a fifth to a cached command."""

import math
from collections.abc import Callable

_GOLDEN = (math.sqrt(5) - 1) / 2
_MOST_STEPS = 200


def root(function: Callable[[float], float], start: float, end: float, within: float) -> float:
    """Between two points of opposite signs, by Ridders' method."""
    at_start, at_end, guess = function(start), function(end), math.inf
    if at_start * at_end >= 0:  # the root is at one end, within rounding
        return start if abs(at_start) <= abs(at_end) else end
    for _step in range(_MOST_STEPS):
        middle = (start + end) / 2
        at_middle = function(middle)
        scale = math.copysign(math.sqrt(at_middle**2 - at_start * at_end), at_start)
        before, guess = guess, middle + (middle - start) * at_middle / scale
        if abs(guess - before) < within or not (at_guess := function(guess)):
            break
        if at_guess * at_middle < 0:
            start, at_start, end, at_end = middle, at_middle, guess, at_guess
        elif at_guess * at_start < 0:
            end, at_end = guess, at_guess
        else:
            start, at_start = guess, at_guess
    return guess


def minimum(
    function: Callable[[float], float], low: float, high: float, within: float
) -> tuple[float, float]:
    """Where a function with one dip is lowest, and its value there, by golden sections."""
    best = low + _GOLDEN * (high - low)
    lowest = function(best)
    while abs(high - low) > within:
        other = high - _GOLDEN * (high - low)  # `best` always lies nearer to `high`
        if (value := function(other)) < lowest:
            high, best, lowest = best, other, value
        else:
            low, high = high, other
    return best, lowest
