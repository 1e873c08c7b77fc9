"""The compiled loops that run a tape forwards, and backwards for its gradient.

They share one file because numba's disk cache notices changes only in a function's own file.
"""

import math
from enum import IntEnum
from typing import Any

import numba
import numpy as np
from numba import types

from salmon_core.common.summaries import Floats, Integers

# Without the interpreter lock, so that chains run in parallel; 1/0 is inf, as in NumPy.
_compiled = numba.njit(cache=True, nogil=True, error_model="numpy")
_inlined = numba.njit(cache=True, error_model="numpy", inline="always")
_DOUBLES = types.CPointer(types.double)
HEADER, DRAWN = 4, 3  # a packed tape starts with three sizes, then a count of the draws made
_NOT_FINITE = 3  # a positive status tells nutpie to treat the step as a divergence


class Operation(IntEnum):
    ADD = 0
    SUBTRACT = 1
    MULTIPLY = 2
    DIVIDE = 3
    EXP = 4
    LOG = 5
    LOG1P = 6
    EXPM1 = 7
    SQRT = 8
    SOFTPLUS = 9
    SIGMOID = 10
    GAMMALN = 11
    POWER = 12
    MAXIMUM = 13
    LESS = 14
    EQUAL = 15
    KEEP_IF = 16  # the second operand where the first is true, else 0
    ERFC = 17
    # The second operand of these is a constant, which needs no gradient.
    SHIFT = 18
    SCALE = 19
    POWER_SUM = 20  # that constant is the position of a table among the starting slots


@_compiled
def _digamma(x: float) -> float:
    if not x > 0:
        return math.nan
    total = 0.0
    while x < 10:
        total -= 1 / x
        x += 1
    z = 1 / (x * x)
    tail = z * (1 / 12 - z * (1 / 120 - z * (1 / 252 - z * (1 / 240 - z / 132))))
    return total + math.log(x) - 0.5 / x - tail


@_inlined
def _step(code: int, x: float, y: float) -> tuple[float, float, float]:
    """An operation's value and its derivatives in `x` and `y`."""
    if code == Operation.ADD:
        return x + y, 1.0, 1.0
    if code == Operation.SUBTRACT:
        return x - y, 1.0, -1.0
    if code == Operation.MULTIPLY:
        return x * y, y, x
    if code == Operation.DIVIDE:
        inverse = 1 / y
        return x * inverse, inverse, -x * inverse * inverse
    if code == Operation.EXP:
        value = math.exp(x)
        return value, value, 0.0
    if code == Operation.LOG:
        return math.log(x), 1 / x, 0.0
    if code == Operation.LOG1P:
        return math.log1p(x), 1 / (1 + x), 0.0
    if code == Operation.EXPM1:
        return math.expm1(x), math.exp(x), 0.0
    if code == Operation.SQRT:
        value = math.sqrt(x)
        return value, 0.5 / value, 0.0
    if code == Operation.SOFTPLUS:
        if x < -21:  # under 1e-9, and common: soft bounds are mostly far away
            return 0.0, 0.0, 0.0
        small = math.exp(-abs(x))
        logged = small - 0.5 * small * small if small < 1e-5 else math.log(1 + small)
        return max(x, 0.0) + logged, (1.0 if x > 0 else small) / (1 + small), 0.0
    if code == Operation.SIGMOID:
        small = math.exp(-abs(x))
        large = 1 / (1 + small)
        return large if x > 0 else small * large, small * large * large, 0.0
    if code == Operation.GAMMALN:
        return math.lgamma(x), _digamma(x), 0.0
    if code == Operation.POWER:
        value = x**y
        return value, y * x ** (y - 1), value * math.log(x) if x > 0 else 0.0
    if code == Operation.MAXIMUM:
        return (y, 0.0, 1.0) if y > x or y != y else (x, 1.0, 0.0)
    if code == Operation.LESS:
        return 1.0 if x < y else 0.0, 0.0, 0.0
    if code == Operation.EQUAL:
        return 1.0 if x == y else 0.0, 0.0, 0.0
    if code == Operation.KEEP_IF:
        return (y, 0.0, 1.0) if x != 0 else (0.0, 0.0, 0.0)
    return math.erfc(x), -2 / math.sqrt(math.pi) * math.exp(-x * x), 0.0


def power_sum_table(constants: Floats) -> Floats:
    """Its length, the log of each term, then each term over the one before."""
    ratios = np.exp(np.diff(constants, prepend=constants[0]).clip(max=700))
    return np.concatenate([[len(constants)], constants, ratios])


@_compiled
def power_sum(start: Floats, position: int, slope: float) -> tuple[float, float]:
    """The log of the sum, and its derivative, from the table at `position`."""
    size, factor = int(start[position]), math.exp(slope)
    logs, ratios = start[position + 1 :], start[position + 1 + size :]
    peak, end = 0, size
    while end - peak > 1:
        middle = (peak + end) // 2
        peak, end = (middle, end) if ratios[middle] * factor >= 1 else (peak, middle)
    total, moment, term = 1.0, float(peak), 1.0
    for j in range(peak + 1, size):
        term *= ratios[j] * factor
        total, moment = total + term, moment + j * term
        if term < 1e-15:
            break
    term = 1.0
    for j in range(peak, 0, -1):
        term *= 1 / (ratios[j] * factor)
        total, moment = total + term, moment + (j - 1) * term
        if term < 1e-15:
            break
    return logs[peak] + peak * slope + math.log(total), moment / total


@_compiled
def apply(code: int, x: float, y: float) -> float:
    return _step(code, x, y)[0]


@_compiled
def _forward(steps: Integers, start: Floats, point: Floats) -> tuple[Floats, Floats]:
    """Each slot's value, and its two derivatives where they are not obvious.

    Steps come in runs of one operation. The commonest have loops of their own, with no branching.
    """
    first, step = np.uint64(len(start)), np.uint64(0)
    value, slope = np.empty(len(start) + len(steps)), np.empty((len(steps), 2))
    for slot in range(len(start)):
        value[slot] = point[slot] if slot < len(point) else start[slot]
    while step < len(steps):
        code, end = steps[step, 0], step + np.uint64(1)
        while end < len(steps) and steps[end, 0] == code:
            end += np.uint64(1)
        if code == Operation.ADD or code == Operation.SHIFT:
            for i in range(step, end):
                value[first + i] = value[steps[i, 1]] + value[steps[i, 2]]
        elif code == Operation.SUBTRACT:
            for i in range(step, end):
                value[first + i] = value[steps[i, 1]] - value[steps[i, 2]]
        elif code == Operation.MULTIPLY or code == Operation.SCALE:
            for i in range(step, end):
                value[first + i] = value[steps[i, 1]] * value[steps[i, 2]]
        elif code == Operation.POWER_SUM:
            for i in range(step, end):
                summed = power_sum(start, int(value[steps[i, 2]]), value[steps[i, 1]])
                value[first + i], slope[i, 0], slope[i, 1] = summed[0], summed[1], 0.0
        else:
            for i in range(step, end):
                found = _step(code, value[steps[i, 1]], value[steps[i, 2]])
                value[first + i], slope[i, 0], slope[i, 1] = found
        step = end
    return value, slope


@_compiled
def value_and_gradient(
    steps: Integers, start: Floats, output: int, point: Floats, gradient: Floats
) -> float:
    """The value of slot `output`; its gradient is written into `gradient`."""
    value, slope = _forward(steps, start, point)
    adjoint, first = np.zeros(len(value)), np.uint64(len(start))
    adjoint[output] = 1.0
    for back in range(len(steps) - 1, -1, -1):
        i = np.uint64(back)
        code, x, y, weight = steps[i, 0], steps[i, 1], steps[i, 2], adjoint[first + i]
        if weight == 0:  # so that a branch not taken cannot leak its NaN
            continue
        if code == Operation.SHIFT:
            adjoint[x] += weight
        elif code == Operation.SCALE:
            adjoint[x] += weight * value[y]
        elif code == Operation.ADD:
            adjoint[x] += weight
            adjoint[y] += weight
        elif code == Operation.SUBTRACT:
            adjoint[x] += weight
            adjoint[y] -= weight
        elif code == Operation.MULTIPLY:
            adjoint[x] += weight * value[y]
            adjoint[y] += weight * value[x]
        else:
            adjoint[x] += weight * slope[i, 0]
            if slope[i, 1] != 0:
                adjoint[y] += weight * slope[i, 1]
    for slot in range(len(point)):
        gradient[slot] = adjoint[slot]
    return value[output]


@_compiled
def values(steps: Integers, start: Floats, outputs: Integers, points: Floats) -> Floats:
    found = np.empty((len(points), len(outputs)))
    for index in range(len(points)):
        value = _forward(steps, start, points[index])[0]
        for position in range(len(outputs)):
            found[index, position] = value[outputs[position]]
    return found


@numba.cfunc(types.int64(types.uint64, _DOUBLES, _DOUBLES, _DOUBLES, types.voidptr), cache=True)
def log_density_callback(size: int, point: Any, gradient: Any, value: Any, packed: Any) -> int:
    sizes = numba.carray(packed, HEADER, np.float64)
    slots, count, output = int(sizes[0]), int(sizes[1]), int(sizes[2])
    start = numba.carray(packed, HEADER + slots, np.float64)[HEADER:]
    offset = 2 * (HEADER + slots)
    steps = numba.carray(packed, offset + 3 * count, np.uint32)[offset:].reshape(count, 3)
    slopes = numba.carray(gradient, size)
    value[0] = total = value_and_gradient(steps, start, output, numba.carray(point, size), slopes)
    for slope in slopes:
        total += slope
    return 0 if math.isfinite(total) else _NOT_FINITE


@numba.cfunc(types.int64(types.uint64, types.uint64, _DOUBLES, _DOUBLES, types.voidptr), cache=True)
def keep_point_callback(size: int, _kept_size: int, point: Any, kept: Any, packed: Any) -> int:
    numba.carray(packed, HEADER, np.float64)[DRAWN] += 1  # unlocked: it only shows progress
    for index in range(size):
        kept[index] = point[index]
    return 0
