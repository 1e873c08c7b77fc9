"""Handing a tape to nutpie as a C function, so that chains run without the interpreter.

This fills in nutpie's `CompiledPyMCModel` directly, so it runs only on a release that was tested.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import nutpie

from salmon_core.common.summaries import Floats
from salmon_core.fitting.gradient import kernel
from salmon_core.fitting.gradient.tape import Tape

TESTED_NUTPIE = "0.16.8"


def _pack(tape: Tape) -> np.ndarray:
    """One buffer: three sizes, a count, the starting slots, then the steps."""
    sizes = np.array([len(tape.start), len(tape.steps), tape.outputs[0], 0], dtype=float)
    content = sizes.tobytes() + tape.start.tobytes() + tape.steps.tobytes()
    return np.frombuffer(content + bytes(-len(content) % 8), dtype=float).copy()


def draws_made(target: Any) -> int:
    """By all chains in all runs, tuning included. This nutpie has no callback that tells."""
    return int(target.user_data[kernel.DRAWN])


def sampler_target(tape: Tape, size: int, start: Callable[[int], Floats]) -> Any:
    """A model whose only recorded variable, `point`, is the unconstrained position."""
    if nutpie.__version__ != TESTED_NUTPIE:
        raise NotImplementedError(f"The tape is not tested with nutpie {nutpie.__version__}")
    return nutpie.compile_pymc.CompiledPyMCModel(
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
