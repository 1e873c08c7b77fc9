"""Recording scalar operations, leaving out the constant, the repeated and the unused."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from salmon_core.common.summaries import Floats, Integers
from salmon_core.fitting.gradient import kernel
from salmon_core.fitting.gradient.kernel import Operation

_ADD, _SUBTRACT, _MULTIPLY, _DIVIDE = 0, 1, 2, 3  # plain integers are faster than the enumeration
_POWER, _KEEP_IF = Operation.POWER.value, Operation.KEEP_IF.value
_SHIFT, _SCALE = Operation.SHIFT.value, Operation.SCALE.value


@dataclass(frozen=True, eq=False)
class Tape:
    """Slots hold the inputs, then the constants and tables, then the result of each step."""

    start: Floats  # the slots before the first step
    steps: Integers  # rows of operation, first operand, second operand
    outputs: Integers

    def value_and_gradient(self, point: Floats) -> tuple[float, Floats]:
        """Of the first output."""
        gradient, output = np.empty_like(point), int(self.outputs[0])
        return kernel.value_and_gradient(self.steps, self.start, output, point, gradient), gradient

    def evaluate(self, points: Floats) -> Floats:
        """Every output at each row of `points`."""
        return kernel.values(self.steps, self.start, self.outputs, np.ascontiguousarray(points))


class Recorder:
    """Hands out slots, which are integers. Slots 0 to `inputs` − 1 are the unknowns."""

    def __init__(self, inputs: int) -> None:
        self._inputs = self._count = inputs
        self._constants: dict[int, float] = {}
        self._constant_slots: dict[float, int] = {}
        self._steps: dict[tuple[int, int, int], int] = {}
        # Slot -> (base, scale, shift), so that a chain of constants becomes at most two steps.
        self._affine: dict[int, tuple[int, float, float]] = {}
        self._tables: dict[int, Floats] = {}
        self.zero, self.one = self._constant(0.0), self._constant(1.0)

    def constants(self, values: ArrayLike) -> Integers:
        array = np.asarray(values, dtype=float)
        slots = [self._constant(value) for value in array.ravel().tolist()]
        return np.array(slots, dtype=np.int64).reshape(array.shape)

    def values(self, slots: Integers) -> Floats:
        """Of slots that hold constants."""
        return np.array([self._constants[slot] for slot in slots.ravel().tolist()]).reshape(
            slots.shape
        )

    def record(self, operation: Operation, first: ArrayLike, second: ArrayLike = -1) -> Integers:
        """Apply an operation to arrays of slots, with broadcasting."""
        left, right = np.broadcast_arrays(first, second)
        code = operation.value
        pairs = zip(left.ravel().tolist(), right.ravel().tolist(), strict=True)
        slots = [self._step(code, x, x if y < 0 else y) for x, y in pairs]
        return np.array(slots, dtype=np.int64).reshape(left.shape)

    def power_sum(self, slope: int, constants: Floats) -> Integers:
        table = self._new_slot()
        self._tables[table] = kernel.power_sum_table(constants)
        return np.array(self._emit(Operation.POWER_SUM.value, slope, table))

    def finish(self, outputs: Integers) -> Tape:
        needed = np.zeros(self._count, dtype=bool)
        needed[outputs] = True
        kept = []
        for (code, x, y), slot in reversed(self._steps.items()):
            if needed[slot]:
                needed[x] = needed[y] = True
                kept.append((slot, code, x, y))
        rows = np.array(kept[::-1], dtype=np.int64).reshape(-1, 4)
        rows = rows[np.lexsort((rows[:, 1], np.array(self._depths(rows))))]
        constants = {slot: value for slot, value in self._constants.items() if needed[slot]}
        tables = {slot: table for slot, table in self._tables.items() if needed[slot]}
        named = np.array([*range(self._inputs), *constants, *tables], dtype=np.int64)
        positions = len(named) + np.cumsum([0, *map(len, tables.values())])[:-1]
        start = np.concatenate(
            [np.zeros(self._inputs), [*constants.values()], positions, *tables.values()]
        )
        moved = np.zeros(self._count, dtype=np.int64)
        moved[named], moved[rows[:, 0]] = np.arange(len(named)), len(start) + np.arange(len(rows))
        steps = np.column_stack([rows[:, 1], moved[rows[:, 2]], moved[rows[:, 3]]])
        return Tape(start, np.ascontiguousarray(steps, dtype=np.uint32), moved[outputs])

    def _depths(self, rows: Integers) -> list[int]:
        """Steps of equal depth do not depend on each other, so they can be grouped by operation."""
        depth = [0] * self._count
        for slot, _code, x, y in rows.tolist():
            depth[slot] = 1 + max(depth[x], depth[y])
        return [depth[slot] for slot in rows[:, 0].tolist()]

    def _constant(self, value: float) -> int:
        slot = self._constant_slots.get(value)
        if slot is None:
            slot = self._constant_slots[value] = self._new_slot()
            self._constants[slot] = value
        return slot

    def _new_slot(self) -> int:
        self._count += 1
        return self._count - 1

    def _step(self, code: int, x: int, y: int) -> int:
        if x in self._constants or y in self._constants:
            shortcut = self._simplify(code, x, y)
            if shortcut is not None:
                return shortcut
        if code <= _SUBTRACT and (x in self._affine or y in self._affine):
            shortcut = self._factor_out(code, x, y)
            if shortcut is not None:
                return shortcut
        if x > y and code in (_ADD, _MULTIPLY):
            x, y = y, x
        return self._emit(code, x, y)

    def _emit(self, code: int, x: int, y: int) -> int:
        slot = self._steps.get((code, x, y))
        if slot is None:
            slot = self._steps[code, x, y] = self._new_slot()
        return slot

    def _simplify(self, code: int, x: int, y: int) -> int | None:
        left, right = self._constants.get(x), self._constants.get(y)
        if code == _MULTIPLY and (left == 0 or right == 0):  # a mask removes its term altogether
            return self.zero
        if left is not None and right is not None:
            return self._constant(kernel.apply(code, left, right))
        if code == _KEEP_IF and (left is not None or right == 0):
            return y if left else self.zero
        if code == _POWER and right in (1, 2):
            return x if right == 1 else self._step(_MULTIPLY, x, x)
        unknown, known = (x, right) if right is not None else (y, left or 0.0)
        if code == _ADD:
            return self._linear(unknown, 1, known)
        if code == _SUBTRACT:
            return self._linear(x, 1, -known) if right is not None else self._linear(y, -1, known)
        if code == _MULTIPLY:
            return self._linear(unknown, known, 0)
        return self._linear(x, 1 / right, 0) if code == _DIVIDE and right else None

    def _linear(self, x: int, scale: float, shift: float) -> int:
        base, inner_scale, inner_shift = self._affine.get(x, (x, 1.0, 0.0))
        scale, shift = scale * inner_scale, scale * inner_shift + shift
        slot = base
        if scale != 1:
            slot = self._emit(_SCALE, slot, self._constant(scale))
        if shift != 0:
            slot = self._emit(_SHIFT, slot, self._constant(shift))
        if slot != base:
            self._affine[slot] = base, scale, shift
        return slot

    def _factor_out(self, code: int, x: int, y: int) -> int | None:
        """Move a shared scale past a sum, so that it is applied once to the total."""
        left, left_scale, left_shift = self._affine.get(x, (x, 1.0, 0.0))
        right, right_scale, right_shift = self._affine.get(y, (y, 1.0, 0.0))
        if abs(left_scale) != abs(right_scale):
            return None
        sign = 1 if code == _ADD else -1
        inner = _ADD if left_scale == sign * right_scale else _SUBTRACT
        return self._linear(
            self._emit(inner, left, right), left_scale, left_shift + sign * right_shift
        )
