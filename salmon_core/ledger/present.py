"""How the river turns a run into spawners today, which is where every look ahead starts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from operator import itemgetter
from typing import Any

import numpy as np

from salmon_core.common.series import DRAWS
from salmon_core.common.summaries import Floats, Integers
from salmon_core.ledger.assumptions import USUAL_MSW_SHARE, assumed, given
from salmon_core.ledger.book import Ledger
from salmon_core.ledger.drawing import ledger
from salmon_core.ledger.eggs import RECENT_YEARS, eggs_laid
from salmon_core.ledger.estimates import SEA_AGES
from salmon_core.ledger.fishing import MOST_CAUGHT, AgeFishing, Fishing
from salmon_core.rivers.schema.river import River

CORRECTIONS = {"catch_rate": "todays_catch_rate", "release": "todays_release"}
_RULE_YEARS, _LOSS_YEARS = 3, 5
# A year under other rules differs by more than this, and by more than chance.
_RATE_RATIO, _RELEASE_GAP, _STANDARD_ERRORS = 1.6, 0.15, 2.5
_FADING = 0.6  # what a year weighs in a forecast's level, against the next
_EXACT = np.ones(1)


@dataclass(frozen=True, eq=False)
class Today:
    """The errors are draws around 1, or a single 1. An assumed rate that is wrong stays wrong."""

    fishing: Fishing = field(default_factory=Fishing)
    years: tuple[int, ...] = ()  # that the fishing is read from
    is_corrected: bool = False  # by the user
    rule: tuple[int, str] | None = None  # a season, and the rule adopted for it
    broodstock_share: float = 0.0  # of the run
    run_error: Floats = field(default_factory=_EXACT.copy)
    rate_error: Floats = field(default_factory=_EXACT.copy)  # of the share caught
    worth_error: Floats = field(default_factory=_EXACT.copy)  # of the eggs of a spawner

    def by_age(self, run: Mapping[str, Floats]) -> dict[str, Floats]:
        """A run in the sea ages of the fishing."""
        if run.keys() == self.fishing.by_age.keys():
            return dict(run)
        return {x.age: x.run_share * np.sum(list(run.values()), axis=0) for x in self.fishing.ages}

    def stock(self, run: Mapping[str, Floats], fishing: Fishing) -> Floats:
        """What a run leaves, in the usual spawners that a limit is counted in."""
        left = (run[x.age] * x.spawning("worth", self.rate_error) for x in fishing.ages)
        return sum(left) * self.worth_error


def today(
    river: River, unit: str = "spawners", last_year: int = 9999, opened: bool = False
) -> Today:
    """`unit` is that of the limit. With a `last_year`, as things stood then.

    With `opened`, as they would stand if the river were opened to fishing.
    """
    return _today(river, unit.removesuffix("_per_m2"), last_year, opened)


def with_eggs(river: River, found: Today) -> Today:
    """For a life cycle, where each sea age breeds by its eggs whatever the limit's unit."""
    eggs = today(river, "eggs").fishing.by_age
    ages = (replace(x, eggs=eggs[x.age].worth if x.age in eggs else 1) for x in found.fishing.ages)
    return replace(found, fishing=Fishing(tuple(ages)))


@lru_cache(maxsize=16)
def _today(river: River, unit: str, last_year: int, opened: bool) -> Today:
    book, is_now = ledger(river), last_year == 9999
    if not len(rows := np.flatnonzero(book.years <= last_year)):
        return Today(_corrected(river, Fishing()), is_corrected=_is_corrected(river))
    recent = rows[book.is_aged[rows] == book.is_aged[rows[-1]]][-RECENT_YEARS:]
    groups = [x for x in SEA_AGES if book.of_age(x)] if book.is_aged[rows[-1]] else ["all"]
    recent = recent if book.is_aged[rows[-1]] else rows[-RECENT_YEARS:]
    laid = eggs_laid(river, unit).by_class if unit in ("eggs", "female_kg") else {}
    sums = _Sums(book, laid)
    recorded = rows[np.isin(book.years[rows], book.catch_recorded)]
    closed = [x for x in book.closed if max(book.years[recorded], default=0) < x <= last_year]
    ruled = recorded[:0] if closed else _under_the_same_rules(sums, recorded, groups)
    rule = _adopted_rule(river, max([0, *book.years[recorded], *closed]), last_year)
    if rule := {"year": 0, "rule": "open"} if opened else rule:
        ruled = _last_open(river, sums, recorded, groups)
    fishing = Fishing(tuple(_age(river, sums, age, recent, ruled) for age in groups))
    fishing = _with_worth(fishing, sums, recent) if laid else fishing
    fishing = _corrected(river, fishing) if is_now else fishing
    if rule:
        fishing = _under_rule(fishing, rule, sums.mean("run", recent) / len(recent))
    is_corrected, losses = is_now and _is_corrected(river), recent[-_LOSS_YEARS:]
    is_assumed = np.array([any(x.is_uncertain for x in book.used[y]) for y in book.years.tolist()])
    last_eggs = eggs_laid(river, unit).used[int(book.years[rows[-1]])] if laid else []
    return Today(
        fishing,
        tuple(closed[-1:] or book.years[ruled].tolist()),
        is_corrected,
        (rule["year"], rule["rule"]) if rule else None,
        _ratio(sums.mean("broodstock", losses), sums.mean("run", losses), 0),
        _run_error(book, sums, rows[-_LOSS_YEARS:], is_assumed),
        sums.error("caught", "run", ruled) if is_assumed[ruled].any() else _EXACT,
        sums.error("eggs", "spawners", recent[-_RULE_YEARS:])
        if any(x.is_uncertain for x in last_eggs)
        else _EXACT,
    )


@dataclass(frozen=True, eq=False)
class _Sums:
    """Entries of the ledger, added over some of its years."""

    book: Ledger
    eggs: Mapping[str, Floats]
    _added: dict[tuple[str, bytes, str], Floats] = field(default_factory=dict)

    def draws(self, entry: str, rows: Integers, group: str = "all") -> Floats:
        if (key := (entry, rows.tobytes(), group)) not in self._added:
            self._added[key] = self._add(entry, rows, group)
        return self._added[key]

    def _add(self, entry: str, rows: Integers, group: str) -> Floats:
        parts = {"caught": ("kept", "released"), "rod_kill": ("kept", "release_deaths")}
        total = np.zeros(DRAWS)
        for name, fish in self.book.of_age(group).items():
            for part in parts.get(entry, (entry,)):
                total += (self.eggs[name] if part == "eggs" else getattr(fish, part))[rows].sum(
                    axis=0
                )
        return total

    def mean(self, entry: str, rows: Integers, group: str = "all") -> float:
        return float(self.draws(entry, rows, group).mean())

    def medians(self, entry: str, rows: Integers, group: str) -> float:
        """Of each year, as its ledger shows them. Skewed runs have a larger median once added."""
        return sum(float(np.median(self.draws(entry, row, group))) for row in rows[:, None])

    def share(self, part: str, whole: str, rows: Integers, group: str = "all") -> Floats:
        return self.draws(part, rows, group) / np.maximum(self.draws(whole, rows, group), 1e-9)

    def error(self, part: str, whole: str, rows: Integers) -> Floats:
        share = self.share(part, whole, rows)
        return share / middle if (middle := np.median(share)) else _EXACT

    def for_age(self, rows: Integers, group: str) -> str:
        """A year without sea ages tells only of all the fish together."""
        return group if self.book.is_aged[rows].all() else "all"


def _age(river: River, sums: _Sums, age: str, recent: Integers, ruled: Integers) -> AgeFishing:
    losses, caught_as = recent[-_LOSS_YEARS:], sums.for_age(ruled, age)
    left = sums.mean("run", losses, age) - sums.mean("rod_kill", losses, age)
    caught, run = (sums.medians(entry, ruled, caught_as) for entry in ("caught", "run"))
    return AgeFishing(
        age,
        min(_ratio(caught, run, 0), MOST_CAUGHT),
        _ratio(sums.mean("released", ruled, caught_as), sums.mean("caught", ruled, caught_as), 0),
        assumed(river, "release_deaths", age).median,
        (sums.mean("run", recent, age) + 1e-9)
        / (sums.mean("run", recent) + 1e-9 * (1 + (age != "all"))),
        float(np.clip(_ratio(sums.mean("spawners", losses, age), left, 1), 0.01, 1)),
    )


def _with_worth(fishing: Fishing, sums: _Sums, recent: Integers) -> Fishing:
    """The usual spawner is the mean of those that recent years' anglers left."""
    eggs, spawners, run, killed = (
        np.array([sums.mean(entry, recent, x.age) for x in fishing.ages])
        for entry in ("eggs", "spawners", "run", "rod_kill")
    )
    left = (run - killed) * [x.surviving for x in fishing.ages]
    if not (eggs.all() and spawners.all() and left.all()):
        return fishing
    worth = eggs / spawners / np.average(eggs / spawners, weights=left)
    return Fishing(
        tuple(replace(x, worth=w) for x, w in zip(fishing.ages, worth.tolist(), strict=True))
    )


def _under_the_same_rules(sums: _Sums, recorded: Integers, groups: list[str]) -> Integers:
    """The last year with a catch on record, and up to two before it that were fished alike."""
    ruled = recorded[-1:]
    for row in recorded[-_RULE_YEARS:-1][::-1]:
        both = np.append(row, ruled)
        if not all(_alike(sums, both[:1], ruled, sums.for_age(both, age)) for age in groups):
            break
        ruled = both
    return ruled


def _alike(sums: _Sums, earlier: Integers, later: Integers, group: str) -> bool:
    run, caught, released = (
        np.array([sums.mean(entry, rows, group) for rows in (earlier, later)])
        for entry in ("run", "caught", "released")
    )
    rates = np.log((caught + 0.5) / (run + 1))
    if np.ptp(rates) > max(
        np.log(_RATE_RATIO), _STANDARD_ERRORS * np.sqrt((1 / (caught + 0.5)).sum())
    ):
        return False
    if not caught.all():
        return True
    pooled = released.sum() / caught.sum()
    by_chance = _STANDARD_ERRORS * np.sqrt(pooled * (1 - pooled) * (1 / caught).sum())
    return bool(np.ptp(released / caught) <= max(_RELEASE_GAP, by_chance))


def _corrected(river: River, fishing: Fishing) -> Fishing:
    """A figure for all the fish moves the sea ages in proportion. One for a sea age sets it."""
    for name, key in CORRECTIONS.items():
        most, whole = MOST_CAUGHT if name == "catch_rate" else 1.0, given(river, key)
        if whole and (whole.source == "given" or "all" in fishing.by_age):
            fishing = fishing.at(**{name: min(whole.range.likely, most)})
        for age in SEA_AGES:
            if own := given(river, key, age, exactly=True):
                fishing = fishing.where(age, **{name: min(own.range.likely, most)})
    return fishing


def _adopted_rule(river: River, last_recorded: int, last_year: int) -> dict[str, Any] | None:
    """The latest whose season has no catch on record yet."""
    return max(
        (x for x in river.records("rules") if last_recorded < x["year"] <= last_year),
        key=itemgetter("year"),
        default=None,
    )


def _last_open(river: River, sums: _Sums, recorded: Integers, groups: list[str]) -> Integers:
    """The last seasons with a catch that no rule held back, which a new rule starts from."""
    held_back = [x["year"] for x in river.records("rules") if x["rule"] != "open"]
    fished = np.array([row for row in recorded if sums.mean("caught", row[None])], dtype=int)
    free = fished[~np.isin(sums.book.years[fished], held_back)]
    return _under_the_same_rules(sums, free if len(free) else fished, groups)


def _under_rule(fishing: Fishing, rule: Mapping[str, Any], usual_run: float) -> Fishing:
    if rule["rule"] in ("open", "closed"):
        return fishing if rule["rule"] == "open" else fishing.at(catch_rate=0)
    if rule["rule"] == "release_msw" and "MSW" in fishing.by_age:
        return fishing.where("MSW", release=1.0)
    if rule["rule"] == "release_msw":
        return fishing.at(release=1 - (1 - fishing.released) * (1 - USUAL_MSW_SHARE))
    run = rule["expected_run"] if rule["expected_run"] > 0 else max(usual_run, 1)
    if rule["rule"] == "catch_and_release" or not rule["quota"] > 0:
        return fishing.at(release=1)
    # A quota is taken in full, as in the forecast. Anglers release what they catch beyond it.
    killed, deaths = min(rule["quota"] / run, MOST_CAUGHT), min(fishing.release_deaths, 0.99)
    caught = min(max(fishing.caught, killed), killed / max(deaths, 1e-9))
    return fishing.at(caught, min((1 - killed / caught) / (1 - deaths), 1))


def _is_corrected(river: River) -> bool:
    return any(row["assumption"] in CORRECTIONS.values() for row in river.records("assumptions"))


def _run_error(book: Ledger, sums: _Sums, rows: Integers, is_assumed: np.ndarray) -> Floats:
    """Of the level of the last runs. An estimate's own error is part of a forecast's noise."""
    weights = _FADING ** np.arange(len(rows))[::-1]
    logs = np.zeros(1)
    for row, weight in zip(rows, weights / weights.sum(), strict=True):
        if is_assumed[row] and book.evidence[int(book.years[row])] != "estimated_run":
            logs = logs + weight * np.log1p(sums.draws("run", np.array([row])))
    return np.exp(logs - np.median(logs))


def _ratio(part: float, whole: float, otherwise: float) -> float:
    return part / whole if whole > 1e-6 else otherwise
