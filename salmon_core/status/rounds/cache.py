"""Gradings kept on disk under their inputs, so that a new server lists all rivers at once."""

import hashlib
import json
from contextlib import suppress
from datetime import date
from functools import cache, lru_cache
from pathlib import Path

from salmon_core.common.paths import atomic_path, home, state_folder
from salmon_core.status.rounds.entries import Grading


def key_of(*inputs: object) -> str:
    """A limit in force depends on the calendar year too."""
    return hashlib.sha256(repr((_release(), date.today().year, inputs)).encode()).hexdigest()[:32]


def kept_gradings(year: int, scheme: str) -> dict[str, Grading]:
    """Shared between visitors, who add to it."""
    return _read(home() / "gradings" / _file_name(year, scheme))


def keep_gradings(year: int, scheme: str, keys: set[str]) -> None:
    """Drop all others, and write the file. A disk that refuses only costs time."""
    kept = kept_gradings(year, scheme)
    for key in kept.keys() - keys:
        del kept[key]
    with (
        suppress(OSError),
        atomic_path(state_folder("gradings") / _file_name(year, scheme)) as file,
    ):
        file.write_text(json.dumps(kept, default=vars), encoding="utf-8")


def _file_name(year: int, scheme: str) -> str:
    return f"{year}-{hashlib.sha256(scheme.encode()).hexdigest()[:12]}.json"


@lru_cache(maxsize=8)
def _read(file: Path) -> dict[str, Grading]:
    try:
        return {key: Grading.of(x) for key, x in json.loads(file.read_bytes()).items()}
    except Exception:  # absent, damaged or from another release: all are worked out again
        return {}


@cache
def _release() -> str:
    """Changes with any source file, which the version number does not."""
    files = sorted(Path(__file__).parents[2].rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
