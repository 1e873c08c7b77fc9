"""Salar's public functions. Each returns what its command prints with `--json`.

Only the names listed in `__init__.pyi` are public. Their arguments and keys are kept from one
release to the next, and new ones may be added. `answer`, `warnings` and `notes` are prose and may
be reworded. The examples run on the bundled rivers, after `from salmon_core import api`.
"""

import ast
import importlib
from pathlib import Path

# A module is imported at the first use of one of its names, so a command loads only its subject.
_MODULE_OF = {
    name.name: statement.module
    for statement in ast.parse(Path(__file__).with_suffix(".pyi").read_bytes()).body
    if isinstance(statement, ast.ImportFrom)
    for name in statement.names
}
__all__ = sorted(_MODULE_OF)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_MODULE_OF[name]), name)
