"""Figures that contradict each other. Those that cannot be stored are refused with a question."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from math import isnan

import numpy as np

from salmon_core.language import _, whole
from salmon_core.ledger.assumptions import assumed
from salmon_core.ledger.evidence import evidence
from salmon_core.ledger.grid import CLASSES, nearest, shared_out
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.spec import local_name

_ROUNDING = {"estimates": 0.05}  # medians do not add up exactly


@dataclass(frozen=True)
class Total:
    table: str
    year: int
    given: float
    parts: float

    @property
    def adds_up(self) -> bool:
        return abs(self.given - self.parts) <= 0.5 + _ROUNDING.get(self.table, 0) * self.given


def refusals(before: River, after: River) -> list[str]:
    """Why a change cannot be stored."""
    tables = ("fishery", "counts", "estimates", "assumptions")
    if all(before.tables.get(name) is after.tables.get(name) for name in tables):
        return []
    # What was stored before these checks must not block other corrections.
    old = set(_more_killed_than_counted(before))
    killed = [text for text in _more_killed_than_counted(after) if text not in old]
    return [*_outdated_totals(before, after), *killed]


def odd_totals(river: River) -> list[Total]:
    """Those under their parts; and those over them, on a river whose totals mostly add up."""
    by_kind: dict[tuple, list[Total]] = defaultdict(list)
    for (*kind, _year), total in _totals(river).items():
        by_kind[tuple(kind)].append(total)
    return [
        total
        for own in by_kind.values()
        for total in own
        if not total.adds_up
        and (total.given < total.parts or 2 * sum(x.adds_up for x in own) > len(own))
    ]


def _outdated_totals(before: River, after: River) -> Iterator[str]:
    for key, old in _totals(before).items():
        new = _totals(after).get(key)
        if new and old.adds_up and not new.adds_up and new.given == old.given:
            yield _(
                "In {year}, the figures of “{table}” now add up to {parts}, but their total still "
                "says {total}. Which is right? Give the total again with them, or empty it.",
                year=new.year,
                table=local_name(TABLES[new.table]),
                parts=whole(new.parts),
                total=whole(new.given),
            )


@lru_cache(maxsize=8)
def _totals(river: River) -> dict[tuple, Total]:
    """Each total that stands beside its parts, under what it is a total of and its year."""
    found: dict[tuple, Total] = {}
    sums: dict[tuple, dict[str, float]] = defaultdict(dict)
    for row in river.records("fishery"):
        year, fates = row["year"], row["kept"] + row["released"]
        if not isnan(fates + row["rod_total"]):
            found["fates", row["group"], year] = Total("fishery", year, row["rod_total"], fates)
        either = fates if not isnan(fates) else np.fmax(row["kept"], row["released"])
        caught = either if isnan(row["rod_total"]) and row["group"] != "all" else row["rod_total"]
        for name, fish in (
            ("caught", caught),
            ("kept", row["kept"]),
            ("released", row["released"]),
        ):
            sums["fishery", name, year][row["group"]] = fish
    for table, value, names in (
        ("counts", "fish", ("stage", "event", "place", "sex", "origin", "age", "year")),
        ("estimates", "median", ("stage", "zone", "sex", "origin", "year")),
    ):
        for row in river.records(table):
            sums[(table, *map(row.get, names))][row["group"]] = row[value]
    for key, groups in sums.items():
        total, parts = groups.pop("all", np.nan), [x for x in groups.values() if not isnan(x)]
        if not isnan(total) and len(parts) > 1:
            found[key] = Total(key[0], key[-1], total, sum(parts))
    return found


def _more_killed_than_counted(river: River) -> Iterator[str]:
    """No more fish can be killed above a counter than went past it."""
    if not any(row["event"] == "passed" for row in river.records("counts")):
        return
    found = evidence(river)
    counter = found.counter
    seen, above = np.ones((2, *counter.fish.shape))
    for at, group in enumerate(CLASSES):
        rates, usual = counter.rate[:, at, 1], assumed(river, "counter_efficiency", group)
        if usual.source == "default":
            rates = rates[nearest(~np.isnan(rates))]
        seen[:, at] = np.where(np.isnan(rates), usual.range.likely, rates)
        declared, below = (
            assumed(river, x, group).range.likely
            for x in ("declared_share", "caught_below_counter")
        )
        above[:, at] = (1 - below) / declared
    kept = shared_out(found.catch.kept, counter.fish) * above
    killed = (kept + found.broodstock + found.removed).sum(axis=1)
    is_counted = ~np.isnan(counter.fish).all(axis=1)
    for row in np.flatnonzero(
        is_counted & (killed > np.nansum(counter.fish / seen, axis=1) + 1e-6)
    ):
        yield _(
            "In {year}, more fish were killed ({killed}) than were counted ({counted}). Check "
            "both, give the counter's efficiency, or say what share of the catch is taken "
            "below the counter.",
            year=found.years[row],
            killed=whole(killed[row]),
            counted=whole(np.nansum(counter.fish[row])),
        )
