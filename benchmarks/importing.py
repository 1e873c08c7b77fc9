"""Importing a simulated electrofishing survey, as the command line does."""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import measured, show
from salmon_core.common.paths import home
from salmon_core.rivers.store.rivers import histories


def write_survey(rows: int, path: Path) -> None:
    random, index = np.random.default_rng(1), np.arange(rows)
    survey = {"year": 1975 + index % 50, "station": [f"S{station}" for station in index // 50]}
    survey |= {"area_m2": random.uniform(50, 900, rows).round(1)}
    survey |= {"pass1": random.poisson(30, rows), "pass2": random.poisson(9, rows)}
    pd.DataFrame(survey).to_csv(path, index=False, sep=";", decimal=",")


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
