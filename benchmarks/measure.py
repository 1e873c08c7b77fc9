"""Timing and printing."""

import os
import statistics
import subprocess
import time
from collections.abc import Callable

from benchmarks.harness import SALAR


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
    print(f"{what:<72}{value:>10.4g} {unit:<6}{verdict}", flush=True)


def measured(*arguments: str) -> tuple[float, float]:
    """Seconds from launch to exit, and peak megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [*SALAR, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"salar {arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6
