"""The ledger by year, and one year of it step by step."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from salmon_core.common.errors import InputError, MissingDataError
from salmon_core.common.summaries import Floats
from salmon_core.language import _
from salmon_core.ledger import (
    EGGS_PER_KG,
    GROUPS,
    Assumption,
    Today,
    eggs_laid,
    ledger,
    today,
)
from salmon_core.recruitment.in_force import limit_by_year
from salmon_core.status.answer import RiverStatus

ENTRIES = (
    "run", "killed", "kept", "release_deaths", "other_removals", "broodstock", "other_losses",
    "spawners",
)  # fmt: skip
_REMOVALS = ("kept", "release_deaths", "other_removals", "broodstock", "other_losses")
Sign = Literal["", "+", "−", "×", "÷", "="]


@dataclass(frozen=True)
class Step:
    name: str
    sign: Sign  # how it acts on the line before; none where a sum starts
    by_class: Mapping[str, float]  # medians
    total: float | None = None  # none for a rate that differs between classes
    source: str = ""  # of a rate


@dataclass(frozen=True, eq=False)
class Sums:
    status: RiverStatus
    year: int

    @property
    def evidence(self) -> str:
        return ledger(self.status.river).evidence[self.year]

    @property
    def today(self) -> Today:
        limit = self.status.limit
        return today(self.status.river, limit.unit if limit else "spawners")

    @cached_property
    def yearly(self) -> dict[str, dict[str, pd.DataFrame]]:
        """By group and entry, a summary of each year."""
        book, eggs = ledger(self.status.river), eggs_laid(self.status.river)
        found = {
            group: {x: book.series(x, group) for x in ENTRIES} | {"eggs": eggs.series(group)}
            for group in GROUPS
        }
        return {
            group: {name: x.during(book.years).summary() for name, x in own.items()}
            for group, own in found.items()
            if len(own["run"])
        }

    @cached_property
    def steps(self) -> list[Step]:
        return list(_Year(self.status, self.year).steps())


def years_with_fish(status: RiverStatus) -> list[int]:
    return ledger(status.river).years.tolist()


def sums(status: RiverStatus, year: int | None = None) -> Sums:
    """Of the latest year, unless one is given."""
    if not (years := years_with_fish(status)):
        text = _(
            "{river} has no yearly numbers of adults: a rod catch, a counter or redds would do.",
            river=status.river.name,
        )
        raise MissingDataError(text, "estimates")
    if year is not None and year not in years:
        raise InputError(
            _("{river} has no numbers of adults for {year}.", river=status.river.name, year=year)
        )
    return Sums(status, year or years[-1])


def _lopsided(worked_out: Mapping[str, float], result: Step) -> Iterator[Step]:
    """The median of a product is not the product of medians, so a calculator needs the gap."""
    gaps = {x: result.by_class[x] - fish for x, fish in worked_out.items()}
    if any(abs(gap) >= max(1, 0.01 * result.by_class[x]) for x, gap in gaps.items()):
        total = sum(gaps.values())
        sign = 1 if total > 0 else -1
        by_class = {x: sign * gap for x, gap in gaps.items()}
        yield Step("lopsided", "+" if total > 0 else "−", by_class, abs(total))


class _Year:
    def __init__(self, status: RiverStatus, year: int) -> None:
        self.status, self.year, self.book = status, year, ledger(status.river)
        self.row = self.book.years.tolist().index(year)
        self.classes = [name for name, has in self.book.classes.items() if has[self.row]]
        self.kind, self.used = self.book.evidence[year], self.book.used[year]

    def steps(self) -> Iterator[Step]:
        of_spawners = self.kind in ("estimated_spawners", "spawners", "redds")
        start, end = ("spawners", "run") if of_spawners else ("run", "spawners")
        if self.kind.startswith("estimated"):
            yield self._entry(start, "")
        else:
            yield from self._from_the_record(self._entry(start, "="))
        removals = (self._entry(name, "+" if of_spawners else "−") for name in _REMOVALS)
        yield from (step for step in removals if abs(step.total or 0) >= 0.5)
        yield self._entry(end, "=")
        if of_spawners:
            yield self._entry("spawners", "")
        counts_eggs = self.status.egg_unit
        if not counts_eggs:
            yield from self._against_the_limit()
            if self.year in self.status.attained.years:
                yield self._entry("spawners", "")
        yield from self._eggs(counts_eggs or "eggs")
        if counts_eggs:
            yield from self._against_the_limit()

    def _from_the_record(self, result: Step) -> Iterator[Step]:
        counted = {name: float(self.book.counted[name][self.row]) for name in self.classes}
        yield (first := Step(f"counted_{self.kind}", "", counted, sum(counted.values())))
        names = {
            "catch": ("declared_share", "catch_rate"),
            "counter": ("counter_efficiency", "days_counted"),
            "spawners": ("spawners_seen",),
            "redds": ("redds_per_female", "female_share"),
        }[self.kind]
        rates = [self._rate(name, "÷", self.used) for name in names]
        rates = [
            x
            for x in rates
            if x.name not in ("declared_share", "days_counted") or {*x.by_class.values()} != {1}
        ]
        fish = {
            x: first.by_class[x] / np.prod([r.by_class[x] for r in rates]) for x in self.classes
        }
        if self.kind == "catch":
            *declared, rate = rates
            yield from declared
            caught = self._entry("caught", "=")
            twice = {x: fish[x] * rate.by_class[x] - caught.by_class[x] for x in self.classes}
            if sum(twice.values()) >= 0.5:
                yield from (Step("caught_twice", "−", twice, sum(twice.values())), caught)
                fish = {x: caught.by_class[x] / rate.by_class[x] for x in self.classes}
            yield rate
        else:
            yield from rates
        if self.kind == "redds":
            surveyed = fish["all"] / max(result.by_class["all"], 1e-9)
            if 0 < surveyed < 0.97:
                yield Step("share_surveyed", "÷", {"all": surveyed})
                fish = dict(result.by_class)
        is_below = any(x.name == "caught_below_counter" and x.range.likely for x in self.used)
        if nets := self.book.taken[self.year][2] * (self.kind == "catch"):
            shares = {x: fish[x] / max(sum(fish.values()), 1e-9) for x in self.classes}
            yield Step("taken_below", "+", {x: nets * share for x, share in shares.items()}, nets)
            fish = {x: fish[x] + nets * share for x, share in shares.items()}
        elif self.kind == "counter" and (is_below or self.book.taken[self.year][2]):
            below = {x: result.by_class[x] - fish[x] for x in self.classes}
            yield Step("taken_below", "+", below, sum(below.values()))
            fish = dict(result.by_class)
        yield from _lopsided(fish, result)
        yield result

    def _eggs(self, unit: str) -> Iterator[Step]:
        laid, spawners = eggs_laid(self.status.river, unit), self._entry("spawners", "")
        eggs, used = self._medians(unit, "=", laid.by_class), laid.used[self.year]
        each = {x: eggs.by_class[x] / max(spawners.by_class[x], 1e-9) for x in self.classes}
        sizes = {x.name for x in used} - {"female_share"}
        if len(sizes) != 1 or self.year in laid.usual_years:
            yield from (Step(f"{unit}_per_spawner", "×", each), eggs)
            return
        size = self._rate(sizes.pop(), "×", used)
        by_weight = [
            Step("eggs_per_kg", "×" if unit == "eggs" else "÷", dict.fromkeys(each, EGGS_PER_KG))
        ]
        by_weight *= (size.name == "weight_kg") == (unit == "eggs")
        if any(x.name == "female_share" for x in used):
            yield self._rate("female_share", "×", used)
        else:  # the year's own fish were sexed
            factor = EGGS_PER_KG ** (len(by_weight) * (1 if unit == "eggs" else -1))
            yield Step("female_share", "×", {x: each[x] / size.by_class[x] / factor for x in each})
        yield from (size, *by_weight, eggs)

    def _against_the_limit(self) -> Iterator[Step]:
        status, limit = self.status, self.status.limit
        if not limit or self.year not in status.attained.years:
            return
        own = limit_by_year(status.river, limit, np.array([self.year]))[0] * np.median(
            limit.factors
        )
        unit = status.egg_unit or limit.unit
        if limit.unit == "adults":
            yield self._entry("run", "")
        area = limit.equivalents.area_m2 if limit.unit == "eggs_per_m2" else None
        yield Step(f"limit_{unit}", "÷", {}, float(own * (area or 1)))
        yield Step("attainment", "=", {}, float(status.years["median"].loc[self.year]))

    def _entry(self, name: str, sign: Sign) -> Step:
        return self._medians(
            name, sign, {x: getattr(self.book.fish[x], name) for x in self.classes}
        )

    def _medians(self, name: str, sign: Sign, by_class: Mapping[str, Floats]) -> Step:
        draws = {x: by_class[x][self.row] for x in self.classes}
        total = float(np.median(sum(draws.values())))
        return Step(name, sign, {x: float(np.median(own)) for x, own in draws.items()}, total)

    def _rate(self, name: str, sign: Sign, used: list[Assumption]) -> Step:
        """The middle of its range, which is what the median of the result rests on."""
        own = {x.group: x for x in used if x.name == name}
        values = {x: own[x].median if x in own else 1.0 for x in self.classes}
        return Step(name, sign, values, source=next((x.source for x in own.values()), ""))
