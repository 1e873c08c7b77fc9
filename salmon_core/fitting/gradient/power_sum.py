"""One operation for the sums that remove a count from a likelihood."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pytensor.tensor as pt
from pytensor.gradient import disconnected_grad
from pytensor.graph.basic import Apply
from pytensor.graph.op import Op
from pytensor.graph.rewriting.basic import node_rewriter
from pytensor.tensor.rewriting.basic import register_canonicalize
from scipy.special import logsumexp

from salmon_core.common.summaries import Floats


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


@register_canonicalize
@node_rewriter([LogPowerSum])
def spell_out_power_sum(_graph: Any, node: Any) -> list[Any]:
    """For a model that is compiled: the same sum in operations that PyTensor can differentiate."""
    terms = node.op.constants + np.arange(len(node.op.constants)) * node.inputs[0]
    largest = disconnected_grad(terms.max())
    return [largest + pt.log(pt.exp(terms - largest).sum())]
