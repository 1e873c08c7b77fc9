"""No more fish can be killed above a counter than went past it."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from salmon_core.language import _, whole
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.schema.river import River

_TAKEN = ("catch", "broodstock", "removed")


def check_killed(river: River) -> None:
    counts = [
        row
        for row in river.records("counts")
        if (row["stage"], row["place"], row["minimum"]) == ("adults", "", "no")
    ]
    if not (passed := [row for row in counts if row["event"] == "passed"]):
        return
    usual = {row["assumption"]: row["likely"] for row in river.records("assumptions")}
    known = [row["efficiency"] for row in passed if row["efficiency"] > 0]
    efficiency = usual.get("counter_efficiency", min(known, default=1))
    counted = _by_year((row, row["fish"]) for row in passed)
    run = _by_year(
        (row, row["fish"] / (row["efficiency"] if row["efficiency"] > 0 else efficiency))
        for row in passed
    )
    kept = _by_year(
        (
            row,
            row["kept"] if row["kept"] >= 0 else row["rod_total"] - np.nan_to_num(row["released"]),
        )
        for row in river.records("fishery")
    )
    catch, *others = (
        _by_year((row, row["fish"]) for row in counts if row["event"] == event) for event in _TAKEN
    )
    problems = []
    for year, fish in run.items():
        rods = max(
            kept.get(year, 0) * (1 - usual.get("caught_below_counter", 0)), catch.get(year, 0)
        )
        if (killed := rods + sum(taken.get(year, 0) for taken in others)) > fish:
            text = _(
                "In {year}, more fish were killed ({killed}) than were counted ({counted}). Check "
                "both, give the counter's efficiency, or say what share of the catch is taken "
                "below the counter.",
                year=year,
                killed=whole(killed),
                counted=whole(counted[year]),
            )
            problems.append(Problem(text, river.name))
    if problems:
        raise DataError(problems)


def _by_year(rows: Iterable[tuple[dict, float]]) -> dict[int, float]:
    """A year's total row, or the sum of its parts if that is more."""
    sums: dict[int, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for row, fish in rows:
        is_part = any(row.get(name, "all") != "all" for name in ("group", "sex", "origin"))
        sums[row["year"]][is_part] += np.nan_to_num(fish)
    return {year: max(both) for year, both in sums.items()}
