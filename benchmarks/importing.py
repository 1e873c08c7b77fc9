"""Importing a simulated electrofishing survey, as the command line does."""

import os
import subprocess
import time
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import SALAR
from benchmarks.measure import show
from salmon_core.paths import home
from salmon_core.store.rivers import histories


def write_survey(rows: int, path: Path) -> None:
    random, index = np.random.default_rng(1), np.arange(rows)
    survey = {"year": 1975 + index % 50, "station": [f"S{station}" for station in index // 50]}
    survey |= {"area_m2": random.uniform(50, 900, rows).round(1)}
    survey |= {"pass1": random.poisson(30, rows), "pass2": random.poisson(9, rows)}
    pd.DataFrame(survey).to_csv(path, index=False, sep=";", decimal=",")


def measured(*arguments: str) -> tuple[float, float]:
    """Seconds from launch to exit, and peak megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen([*SALAR, *arguments], stdout=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"salar {arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def main() -> None:
    histories()
    paths = [home() / name for name in ("small.csv", "large.csv", "small.xlsx")]
    write_survey(100_000, paths[0])
    small, memory = measured("import", str(paths[0]), "--river", "Small")
    show("100,000 rows of CSV", small, "s", 5)
    show("100,000 rows of CSV, peak memory", memory, "MB", 500)
    measured("export", "Small", "-o", str(paths[2]))
    show("100,000 rows of xlsx", measured("import", str(paths[2]), "--river", "Sheet")[0], "s", 5)
    write_survey(1_000_000, paths[1])
    large, memory = measured("import", str(paths[1]), "--river", "Large")
    show("1,000,000 rows of CSV, against 100,000", large / small, "times", 12)
    show("1,000,000 rows of CSV, peak memory", memory, "MB")


if __name__ == "__main__":
    main()
