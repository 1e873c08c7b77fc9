"""Unrolling a PyTensor graph onto a tape.

A tensor that depends on the unknowns is an array of slots. Indexing, reshaping and joining then
cost nothing: PyTensor's own Python implementation simply moves the slot numbers around.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from pytensor.compile.builders import OpFromGraph
from pytensor.compile.sharedvalue import SharedVariable
from pytensor.graph.basic import Constant
from pytensor.raise_op import CheckAndRaise
from pytensor.tensor.elemwise import CAReduce, Elemwise

from salmon_core.common.summaries import Integers
from salmon_core.fitting.gradient.power_sum import LogPowerSum
from salmon_core.fitting.gradient.scalars import record_elementwise
from salmon_core.fitting.gradient.tape import Recorder

# Operations that only move values -> the positions of the inputs that hold those values.
_MOVES = {
    **dict.fromkeys(
        ("DimShuffle", "Reshape", "Subtensor", "AdvancedSubtensor", "AdvancedSubtensor1", "Alloc",
         "SpecifyShape", "TensorFromScalar", "ScalarFromTensor", "ViewOp", "DeepCopyOp",
         "JoinDims", "SplitDims"),
        slice(0, 1),
    ),
    "Join": slice(1, None),
    "MakeVector": slice(None),
}  # fmt: skip
_UPDATES = ("IncSubtensor", "AdvancedIncSubtensor", "AdvancedIncSubtensor1")


@dataclass(frozen=True, eq=False)
class Slots:
    numbers: Integers


class Tracer:
    def __init__(self, recorder: Recorder, known: Mapping[Any, Any]) -> None:
        self._recorder = recorder
        self._known = dict(known)  # variable -> `Slots`, or a plain value

    def slots(self, variable: Any) -> Integers:
        return self._as_slots(self.value(variable))

    def value(self, variable: Any) -> Any:
        pending = [variable]  # a stack: graphs are deeper than Python's recursion limit
        while pending:
            current = pending[-1]
            if current in self._known:
                pending.pop()
            elif isinstance(current, Constant):
                self._known[current] = current.data
            elif isinstance(current, SharedVariable):
                self._known[current] = current.get_value(borrow=True)
            else:
                pending += self._visit(current.owner)
        return self._known[variable]

    def _visit(self, node: Any) -> list[Any]:
        """Evaluate a node, or return the inputs that it still waits for."""
        # Transforms keep parameters within bounds, so PyMC's checks of them are left out.
        is_check = isinstance(node.op, CheckAndRaise)
        inputs = node.inputs[:1] if is_check else node.inputs
        if missing := [variable for variable in inputs if variable not in self._known]:
            return missing
        operands = [self._known[variable] for variable in inputs]
        results = operands if is_check else self._apply(node, operands)
        self._known.update(zip(node.outputs, results, strict=True))
        return []

    def _apply(self, node: Any, operands: list[Any]) -> Sequence[Any]:
        op, name = node.op, type(node.op).__name__
        if isinstance(op, OpFromGraph):
            inner = Tracer(self._recorder, dict(zip(op.inner_inputs, operands, strict=True)))
            return [inner.value(output) for output in op.inner_outputs]
        if not any(isinstance(operand, Slots) for operand in operands):
            if isinstance(op, Elemwise) and node.outputs[0].dtype in ("float16", "float32"):
                # PyTensor would take the logarithm of a small integer in half precision.
                slots = self._compute(node, [self._as_slots(operand) for operand in operands])
                return [self._recorder.values(slots)]
            return _perform(node, operands)
        if name in ("Shape", "Shape_i"):
            return _perform(node, [operands[0].numbers])
        if name in _MOVES:
            return [Slots(self._move(node, operands, _MOVES[name]))]
        if name in _UPDATES:
            return [Slots(self._update(node, operands))]
        return [Slots(self._compute(node, [self._as_slots(operand) for operand in operands]))]

    def _compute(self, node: Any, operands: list[Integers]) -> Integers:
        op, name = node.op, type(node.op).__name__
        if isinstance(op, Elemwise):
            kind = type(op.scalar_op).__name__
            source, target = node.inputs[0].dtype, node.outputs[0].dtype
            if kind == "Cast" and source == "float64" and target != "float64":
                raise NotImplementedError("The tape holds only double-precision values")
            return record_elementwise(self._recorder, kind, operands)
        if isinstance(op, CAReduce):
            return self._reduce(type(op.scalar_op).__name__, operands[0], op.axis)
        if isinstance(op, LogPowerSum):
            return self._recorder.power_sum(int(operands[0]), op.constants)
        if name == "CumOp" and op.mode == "add":
            sums = list(np.moveaxis(operands[0], op.axis or 0, 0))
            for index in range(1, len(sums)):
                sums[index] = record_elementwise(self._recorder, "Add", sums[index - 1 : index + 1])
            return np.moveaxis(np.array(sums), 0, op.axis or 0)
        raise NotImplementedError(f"The tape has no operation {op}")

    def _reduce(self, kind: str, slots: Integers, axes: Sequence[int] | None) -> Integers:
        axes = range(slots.ndim) if axes is None else axes
        slots = np.moveaxis(slots, list(axes), range(len(axes)))
        rest = slots.shape[len(axes) :]
        if not slots.size:
            return np.full(
                rest, self._recorder.one if kind in ("Mul", "AND") else self._recorder.zero
            )
        slots = slots.reshape(-1, *rest)
        while len(slots) > 1:  # by halves, so that no step waits for the one before
            half = len(slots) // 2
            paired = record_elementwise(
                self._recorder, kind, [slots[:half], slots[half : 2 * half]]
            )
            slots = np.concatenate([paired, slots[2 * half :]])
        return np.asarray(slots[0])

    def _move(self, node: Any, operands: list[Any], positions: slice) -> Integers:
        operands = list(operands)
        operands[positions] = [
            self._as_slots(operand).astype(float) for operand in operands[positions]
        ]
        return np.asarray(_perform(node, operands)[0]).astype(np.int64)

    def _update(self, node: Any, operands: list[Any]) -> Integers:
        if node.op.set_instead_of_inc:
            return self._move(node, operands, slice(0, 2))
        target, additions = (self._as_slots(operand) for operand in operands[:2])
        if len(operands) != 3 or target.ndim != 1 or np.ndim(operands[2]) != 1:
            raise NotImplementedError("The tape adds only into a vector, by a vector of indices")
        totals = target.copy()
        indices, additions = np.broadcast_arrays(operands[2], additions)
        while len(indices):  # one addition for each distinct index, until none is left
            places, firsts = np.unique(indices, return_index=True)
            summands = [totals[places], additions[firsts]]
            totals[places] = record_elementwise(self._recorder, "Add", summands)
            indices, additions = np.delete(indices, firsts), np.delete(additions, firsts)
        return totals

    def _as_slots(self, value: Any) -> Integers:
        return value.numbers if isinstance(value, Slots) else self._recorder.constants(value)


def _perform(node: Any, operands: Sequence[Any]) -> list[Any]:
    storage: list[list[Any]] = [[None] for _output in node.outputs]
    with np.errstate(all="ignore"):
        node.op.perform(node, operands, storage)
    return [cell[0] for cell in storage]
