"""Timing and printing."""

import statistics
import time
from collections.abc import Callable


def seconds(action: Callable[[], object], repeats: int = 1) -> float:
    """The median time of an action."""
    times = []
    for _repeat in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def show(what: str, value: float, unit: str, target: float | None = None) -> None:
    verdict = "" if target is None else f"{'within' if value <= target else 'MISSES'} {target:g}"
    print(f"{what:<72}{value:>10.3g} {unit:<6}{verdict}", flush=True)
