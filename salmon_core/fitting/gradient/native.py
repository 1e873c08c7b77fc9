"""Handing a tape to nutpie as a C function, so that chains run without the interpreter.

This fills in nutpie's `CompiledPyMCModel` directly, which is why nutpie's version is capped.
"""

from collections.abc import Callable

import numpy as np
from nutpie.compile_pymc import CompiledPyMCModel

from salmon_core.common.summaries import Floats
from salmon_core.fitting.gradient import kernel
from salmon_core.fitting.gradient.tape import Tape


def _pack(tape: Tape) -> np.ndarray:
    """One buffer: three sizes, the starting slots, then the steps."""
    sizes = np.array([len(tape.start), len(tape.steps), tape.outputs[0]], dtype=float)
    content = sizes.tobytes() + tape.start.tobytes() + tape.steps.tobytes()
    return np.frombuffer(content + bytes(-len(content) % 8), dtype=float).copy()


def sampler_target(tape: Tape, size: int, start: Callable[[int], Floats]) -> CompiledPyMCModel:
    """A model whose only recorded variable, `point`, is the unconstrained position."""
    return CompiledPyMCModel(
        dims={},
        compiled_logp_func=kernel.log_density_callback,
        compiled_expand_func=kernel.keep_point_callback,
        initial_point_func=start,
        shared_data={},
        user_data=_pack(tape),
        n_expanded=size,
        shape_info=(["point"], [slice(0, size)], [(size,)]),
        logp_func=None,
        expand_func=None,
        _n_dim=size,
        _shapes={"point": (size,)},
        _coords={},
    )
