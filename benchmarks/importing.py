"""Importing a simulated survey, counter and region, as the command line does."""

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


def write_passages(rows: int, path: Path) -> None:
    """One row for each fish, each at its own second, over twenty years."""
    random = np.random.default_rng(2)
    seconds = np.sort(random.integers(0, 20 * 365 * 86_400, rows))
    passages = {
        "Date": (pd.Timestamp("2001") + pd.to_timedelta(seconds, "s")).strftime(
            "%d/%m/%Y %H:%M:%S"
        ),
        "Station": "Moulin neuf",
        "Espèce": random.choice(["Saumon atlantique", "Truite de mer", "Alose"], rows),
        "Sens": random.choice(["montaison", "dévalaison"], rows, p=[0.9, 0.1]),
        "Taille (cm)": random.integers(40, 100, rows),
        "Effectif": 1,
    }
    pd.DataFrame(passages).to_csv(path, index=False, sep=";")


def write_catches(rivers: int, path: Path) -> None:
    names = [f"River {number}" for number in range(rivers)]
    levels = {"river": names, "year": range(1993, 2025), "group": ["1SW", "MSW"]}
    catches = pd.MultiIndex.from_product(levels.values(), names=levels).to_frame()
    kept, released = np.random.default_rng(3).poisson([[80], [20]], (2, len(catches)))
    rates = {"catch_rate_low": 0.2, "catch_rate": 0.3, "catch_rate_high": 0.45}
    catches.assign(kept=kept, released=released, **rates).to_csv(path, index=False)


def status_of_daily_counts() -> None:
    """Dated rows are summed when they are stored, so they should cost a verdict nothing."""
    days, path = pd.date_range("1985", "2024-12-31"), home() / "counts.csv"
    timing = np.exp(-(((days.day_of_year - 190) / 40) ** 2))
    daily = pd.Series(np.random.default_rng(4).poisson(12 * timing), days, name="Counter")
    yearly = daily.groupby(days.year).sum()
    times = []
    for river, counts in (("Date", daily), ("Year", yearly)):
        counts.to_csv(path, index_label=river)
        measured("import", str(path), "--river", river)
        path.write_text("Year,Conservation limit (spawners)\n1985,600")
        measured("import", str(path), "--river", river)
        times.append(min(measured("status", river)[0] for _repeat in range(3)))
    show("status of 40 years of daily counts", times[0], "s")
    show("status of daily counts, against yearly totals", times[0] / times[1], "times", 1.1)


def main() -> None:
    histories()
    status_of_daily_counts()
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
    write_passages(1_000_000, paths[1])
    seconds, memory = measured("import", str(paths[1]), "--river", "Counter", "--net")
    show("1,000,000 counter passages", seconds, "s", 8)
    show("1,000,000 counter passages, peak memory", memory, "MB", 1000)
    write_catches(255, paths[1])
    show("255 rivers of 32 years in one file", measured("import", str(paths[1]))[0], "s", 30)


if __name__ == "__main__":
    main()
