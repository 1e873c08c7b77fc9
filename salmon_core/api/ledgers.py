"""A river's fish, year by year."""

from dataclasses import asdict
from typing import TypedDict, cast

import pandas as pd

from salmon_core.abundance.answer import surveyed_river
from salmon_core.api.result import FishingEntry, Presented, fishing_entry, said
from salmon_core.common.summaries import Summary
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.status.answer import river_status
from salmon_core.status.section import sums_section
from salmon_core.status.sums.answer import sums


class LedgerYear(TypedDict):
    year: int
    run: Summary  # killed + broodstock + other_losses + spawners
    killed: Summary  # kept + release_deaths + other_removals
    kept: Summary
    release_deaths: Summary
    other_removals: Summary
    broodstock: Summary
    other_losses: Summary
    spawners: Summary
    eggs: Summary


class StepEntry(TypedDict):
    name: str
    sign: str
    by_class: dict[str, float]
    total: float | None
    source: str


class Ledgered(Presented):
    river: str
    data_version: int
    years: list[LedgerYear]
    by_age: dict[str, list[LedgerYear]]  # the years in which every fish has its sea age
    year: int
    steps: list[StepEntry]  # that year's sum
    todays_fishing: FishingEntry


def ledger(river: str, *, year: int | None = None) -> Ledgered:
    """Each year's run, removals, spawners and eggs, and how one year was worked out.

    Args:
        river: A stored river's name. Case and accents are ignored.
        year: The year whose `steps` are given. By default, the latest.

    Example:
        >>> first = api.ledger("Scorff")["years"][0]
        >>> first["year"], first["spawners"]["median"] < first["run"]["median"]
        (1994, True)
    """
    found = sums(river_status(surveyed_river(river), waiting()), year)
    by_age = {age: _years(x) for age, x in found.yearly.items()}
    return Ledgered(
        river=found.status.river.name,
        data_version=found.status.river.version,
        years=by_age.pop("all"),
        by_age=by_age,
        year=found.year,
        steps=[cast(StepEntry, asdict(step)) for step in found.steps],
        todays_fishing=fishing_entry(found.today),
        **said(sums_section(found)),
    )


def _years(entries: dict[str, pd.DataFrame]) -> list[LedgerYear]:
    rows = {name: table.astype(float).to_dict("index") for name, table in entries.items()}
    return [
        cast(LedgerYear, {"year": year, **{name: own[year] for name, own in rows.items()}})
        for year in rows["run"]
    ]
