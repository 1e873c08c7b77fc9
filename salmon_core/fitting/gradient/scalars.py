"""PyTensor's element-wise operations, in terms of the kernel's."""

import math
from collections.abc import Sequence
from functools import partial, reduce

import numpy as np

from salmon_core.common.summaries import Integers
from salmon_core.fitting.gradient.kernel import Operation
from salmon_core.fitting.gradient.tape import Recorder

_DIRECT = {
    "Add": Operation.ADD, "Sub": Operation.SUBTRACT, "Mul": Operation.MULTIPLY,
    "TrueDiv": Operation.DIVIDE, "Pow": Operation.POWER, "Exp": Operation.EXP,
    "Log": Operation.LOG, "Log1p": Operation.LOG1P, "Expm1": Operation.EXPM1,
    "Sqrt": Operation.SQRT, "Softplus": Operation.SOFTPLUS, "Sigmoid": Operation.SIGMOID,
    "GammaLn": Operation.GAMMALN, "Erfc": Operation.ERFC, "Maximum": Operation.MAXIMUM,
    "ScalarMaximum": Operation.MAXIMUM, "LT": Operation.LESS, "EQ": Operation.EQUAL,
    "AND": Operation.MULTIPLY, "OR": Operation.MAXIMUM,
}  # fmt: skip


def record_elementwise(recorder: Recorder, name: str, operands: Sequence[Integers]) -> Integers:
    """Record the scalar operation whose PyTensor class is `name`."""
    if name in _DIRECT:
        record = partial(recorder.record, _DIRECT[name])
        return reduce(record, operands) if len(operands) > 1 else record(operands[0])

    def do(name: str, *operands: Integers | float) -> Integers:
        slots = [recorder.constants(x) if isinstance(x, float) else x for x in operands]
        return record_elementwise(recorder, name, slots)

    x, y = operands[0], operands[-1]
    match name:
        case "Identity" | "Cast":
            return x
        case "Second":
            return np.broadcast_arrays(x, y)[1]
        case "Neg":
            return do("Sub", 0.0, x)
        case "Sqr":
            return do("Mul", x, x)
        case "Reciprocal":
            return do("TrueDiv", 1.0, x)
        case "Abs":
            return do("Maximum", x, do("Neg", x))
        case "Sign":
            return do("Sub", do("LT", 0.0, x), do("LT", x, 0.0))
        case "Minimum" | "ScalarMinimum":
            return do("Neg", do("Maximum", do("Neg", x), do("Neg", y)))
        case "Clip":
            return do("Minimum", do("Maximum", x, operands[1]), y)
        case "Tanh":
            return do("Sub", do("Mul", 2.0, do("Sigmoid", do("Mul", 2.0, x))), 1.0)
        case "Log1mexp":
            return do("Log", do("Neg", do("Expm1", x)))
        case "Invert":
            return do("EQ", x, 0.0)
        case "GT":
            return do("LT", y, x)
        case "LE":
            return do("Invert", do("LT", y, x))
        case "GE":
            return do("Invert", do("LT", x, y))
        case "NEQ":
            return do("Invert", do("EQ", x, y))
        case "IsNan":
            return do("NEQ", x, x)
        case "IsInf":
            return do("EQ", do("Abs", x), math.inf)
        case "Switch":
            chosen = recorder.record(Operation.KEEP_IF, x, operands[1])
            return do("Add", chosen, recorder.record(Operation.KEEP_IF, do("Invert", x), y))
    raise NotImplementedError(f"The tape has no scalar operation {name}")
