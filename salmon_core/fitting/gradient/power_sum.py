"""One operation for the sums that remove a count from a likelihood."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numba
import numpy as np
import pytensor.tensor as pt
from pytensor.graph.basic import Apply
from pytensor.graph.op import Op
from scipy.special import logsumexp

from salmon_core.common.summaries import Floats
from salmon_core.fitting.gradient.kernel import power_sum, power_sum_table


class LogPowerSum(Op):
    """log Σ exp(constants[j] + j × slope). On a tape it visits only the terms that matter, from
    the largest outwards, so the constants must be concave."""

    def __init__(self, constants: Floats) -> None:
        if (np.diff(constants, 2) > 1e-9).any():
            raise ValueError("The constants of a power sum must be concave")
        self.constants = constants

    def make_node(self, *inputs: Any) -> Apply[Any]:
        return Apply(self, [pt.as_tensor(inputs[0])], [pt.dscalar()])

    def perform(self, node: Any, inputs: Sequence[Any], output_storage: Any) -> None:
        terms = self.constants + np.arange(len(self.constants)) * inputs[0]
        output_storage[0][0] = np.asarray(logsumexp(terms))

    def grad(self, inputs: Sequence[Any], output_grads: Sequence[Any]) -> list[Any]:
        return [output_grads[0] * _MeanCount(self.constants)(inputs[0])]


class _MeanCount(Op):
    """The derivative of that sum: the mean of j, weighted by its terms."""

    def __init__(self, constants: Floats) -> None:
        self.constants = constants

    def make_node(self, *inputs: Any) -> Apply[Any]:
        return Apply(self, [pt.as_tensor(inputs[0])], [pt.dscalar()])

    def perform(self, node: Any, inputs: Sequence[Any], output_storage: Any) -> None:
        table = power_sum_table(self.constants)
        output_storage[0][0] = np.asarray(power_sum(table, 0, float(inputs[0]))[1])


@cache
def teach_compiler() -> None:
    """Give both operations to PyTensor's Numba backend, whose import the tape is spared."""
    from pytensor.link.numba.dispatch import numba_funcify

    @numba_funcify.register(LogPowerSum)
    @numba_funcify.register(_MeanCount)
    def compiled(op: LogPowerSum | _MeanCount, **_context: Any) -> Any:
        table, wanted = power_sum_table(op.constants), int(isinstance(op, _MeanCount))
        return numba.njit(lambda slope: np.asarray(power_sum(table, 0, slope.item())[wanted]))
