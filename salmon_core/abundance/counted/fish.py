"""Draws of the run and the spawners, from the best evidence of each year."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from salmon_core.abundance.counted import assumptions
from salmon_core.abundance.counted.assumptions import SINGLE, Assumption, Range
from salmon_core.abundance.counted.catch_rate import Lessons, released_once, unknown_rate
from salmon_core.abundance.counted.evidence import AGES, CLASSES, Count, evidence, usual_weight
from salmon_core.abundance.series import DRAWS, EMPTY, Series
from salmon_core.common.summaries import Floats, Integers
from salmon_core.rivers.schema.river import River

METHODS = ("counter", "spawners", "redds", "catch")  # the best first
_EFFICIENCIES = {"counter": "counter_efficiency", "spawners": "spawners_seen"}
_PRIOR_FISH = 0.5  # Jeffreys's, so that a catch of 0 leaves a small run


@dataclass(frozen=True, eq=False)
class Counted:
    """The dictionaries are by class of fish, and every series has all the `years`."""

    methods: dict[int, str] = field(default_factory=dict)
    run: dict[str, Floats] = field(default_factory=dict)  # (year, draw); 0 in a year without it
    spawners: dict[str, Floats] = field(default_factory=dict)
    classes: dict[str, np.ndarray] = field(default_factory=dict)  # the years that have each
    used: dict[int, list[Assumption]] = field(default_factory=dict)  # by year
    caught: dict[int, tuple[float, float]] = field(default_factory=dict)  # kept, released once
    incomplete: tuple[int, ...] = ()  # years left out, since a class of fish is blank

    @property
    def years(self) -> Integers:
        return np.array(list(self.methods), dtype=int)

    def series(self, stage: str, group: str) -> Series:
        """A sea age is known only in the years when every fish has its class."""
        fish = self.run if stage == "adults" else self.spawners
        parts = [x for name, x in fish.items() if group in ("all", AGES[CLASSES.index(name)])]
        if not parts:
            return EMPTY
        total = Series(self.years, sum(parts[1:], parts[0].astype(float)))
        return total if group == "all" or "all" not in fish else total.where(~self.classes["all"])


def counted_fish(river: River, known: Mapping[str, Series], left_out: Collection[int]) -> Counted:
    """`known` holds the surveyed runs by sea age, which teach the catch rate as a count does."""
    return _Drawing(river, known, left_out).counted()


def missed(seen: Floats, share: Floats, scores: Floats) -> Floats:
    """The fish not seen, which are negative binomial.

    This is the gamma of the same mean and variance, by Wilson and Hilferty's cube: ten times
    quicker to draw, and the same random numbers serve every river.
    """
    shape = np.maximum((seen + _PRIOR_FISH) * (1 - share), 1e-9)
    spread = (1 / 3) / np.sqrt(shape)
    root = np.maximum(1 + spread * (scores - spread), 0)
    return shape / share * root * root * root


class _Drawing:
    def __init__(
        self, river: River, known: Mapping[str, Series], left_out: Collection[int]
    ) -> None:
        self.river, self.known, self.found = river, known, evidence(river)
        self.years = self.found.years
        self.counts: dict[str, Count] = {name: getattr(self.found, name) for name in METHODS}
        self.method = np.full(len(self.years), "", dtype=object)
        self.seen = np.full(self.found.released.shape, np.nan)
        is_open = ~np.isin(self.years, list(left_out))
        self.is_partial = np.zeros(len(self.years), dtype=bool)
        for name, count in self.counts.items():
            usable = is_open & (self.method == "") & ~(self.found.closed & (name == "catch"))
            self.is_partial |= usable & ~np.isnan(count.fish).all(axis=1)
            rows = usable & _is_whole(count.fish)
            self.method[rows], self.seen[rows] = name, count.fish[rows]
        self.has = ~np.isnan(self.seen)
        self.caught, self.released, self.taken, self.below = (
            _shared_out(np.nan_to_num(fish), self.seen).astype(SINGLE)
            for fish in (
                self.found.catch.fish,
                self.found.released,
                self.found.taken,
                self.found.taken_below,
            )
        )
        columns = np.flatnonzero(self.has.any(axis=0)).tolist()
        self.run, self.spawners = (
            {at: np.zeros((len(self.years), DRAWS), SINGLE) for at in columns}
            for _stage in range(2)
        )
        self.anglers = np.zeros((len(self.years), 2))
        self.used: dict[int, list[Assumption]] = {year: [] for year in self.years.tolist()}

    def counted(self) -> Counted:
        for name in METHODS:  # counts first, since they teach the catch rate
            for at in self.run:
                if len(rows := np.flatnonzero(self.has[:, at] & (self.method == name))):
                    self.run[at][rows], self.spawners[at][rows] = self._draw(name, rows, at)
        keep = self.method != ""
        years = self.years[keep].tolist()
        return Counted(
            dict(zip(years, self.method[keep], strict=True)),
            {CLASSES[at]: fish[keep] for at, fish in self.run.items()},
            {CLASSES[at]: fish[keep] for at, fish in self.spawners.items()},
            {CLASSES[at]: self.has[keep, at] for at in self.run},
            {year: self.used[year] for year in years},
            {
                year: (kept, released)
                for year, (kept, released), is_known in zip(
                    years, self.anglers[keep].tolist(), self._has_catch()[keep], strict=True
                )
                if is_known
            },
            tuple(self.years[self.is_partial & ~keep].tolist()),
        )

    def _draw(self, method: str, rows: Integers, at: int) -> tuple[Floats, Floats]:
        """The run and the spawners of one class, in the years of one method."""
        kept, released = self._catch(rows, at)
        below, taken = self.below[rows, at, None], self.taken[rows, at, None]
        chance = assumptions.yearly_scores(f"chance {CLASSES[at]}", self.years[rows])
        if method == "catch":
            share = self._catch_rate(rows, at)
            released = released_once(released, share) if released.any() else released
            seen = kept + released
        else:
            seen, share = (
                self.seen[rows, at, None].astype(SINGLE),
                self._efficiency(method, rows, at),
            )
        fish = seen + missed(seen, share, chance)
        if method == "redds":
            for name in ("redds_per_female", "female_share"):
                fish = fish / self._assumed(name, rows, at, self.has[rows, at])
        if method != "catch" and released.any():
            run = fish + kept * (method != "counter")
            released = released_once(released, np.minimum((kept + released) / (run + 1), 1))
        self.anglers[rows] += np.column_stack([kept.mean(axis=1), released.mean(axis=1)])
        killed = kept + released * self._assumed("release_deaths", rows, at, released[:, 0] > 0)
        if method in ("spawners", "redds"):
            return fish + killed + taken + below, fish
        if method == "counter":
            fish = fish + kept * self._assumed("caught_below_counter", rows, at, kept[:, 0] > 0)
        return fish + below, np.maximum(fish - (killed + taken), 0)

    def _catch(self, rows: Integers, at: int) -> tuple[Floats, Floats]:
        """Fish kept and released, whether or not they were declared."""
        caught, released = self.caught[rows, at, None], self.released[rows, at, None]
        factor = 1 / self._assumed("declared_share", rows, at, caught[:, 0] > 0)
        if (weighed := self.found.by_weight[rows, at]).any():
            weight = usual_weight(self.river, self.found.mean_weight, CLASSES[at])
            self._note(rows[weighed], weight)
            error = weight.range.likely / assumptions.drawn(weight, self.years[rows])
            factor = factor * np.where(weighed[:, None], error, 1)
        return np.maximum(caught - released, 0) * factor, released * factor

    def _assumed(self, name: str, rows: Integers, at: int, matters: np.ndarray) -> Floats:
        found = assumptions.assumed(self.river, name, CLASSES[at])
        if not matters.any():
            return np.full((1, 1), found.range.likely, SINGLE)
        self._note(rows[matters], found)
        return assumptions.drawn(found, self.years[rows])

    def _efficiency(self, method: str, rows: Integers, at: int) -> Floats:
        rates = self.counts[method].rate[:, at]
        if method == "redds":
            return rates[rows, 1:2]
        name = _EFFICIENCIES[method]
        usual, ranges = assumptions.assumed(self.river, name, CLASSES[at]), rates[rows]
        lacking = np.isnan(ranges[:, 1])
        is_carried = usual.source == "default" and not np.isnan(rates).all()
        ranges[lacking] = _nearest(rates, rows[lacking]) if is_carried else usual.range
        for row, ends, is_usual in zip(rows, ranges.tolist(), lacking, strict=True):
            source = ("carried" if is_carried else usual.source) if is_usual else "yearly"
            self._note([row], Assumption(name, CLASSES[at], Range(*ends), source))
        return assumptions.drawn_yearly(name, ranges, self.years[rows])

    def _catch_rate(self, rows: Integers, at: int) -> Floats:
        group, rates = CLASSES[at], self.found.catch.rate[:, at]
        own = ~np.isnan(rates[rows, 1])
        for row in rows[own]:
            self._note(
                [row], Assumption("catch_rate", group, Range(*rates[row].tolist()), "yearly")
            )
        yearly = assumptions.drawn_yearly("catch_rate", rates[rows[own]], self.years[rows[own]])
        if own.all():
            return yearly
        found, others = np.empty((len(rows), DRAWS), SINGLE), rows[~own]
        given = assumptions.given(self.river, "catch_rate", group)
        found[own] = yearly
        found[~own], used = unknown_rate(
            group, self.years[others], given, _nearest(rates, others), self._lessons(at)
        )
        self._note(others, used)
        return found

    def _lessons(self, at: int) -> Lessons:
        """From this class where it was counted apart; else from all the fish together."""
        catch = self.found.catch.fish
        is_counted = ~np.isin(self.method, ["", "catch"])
        fished = _is_whole(catch) & (np.nansum(catch, axis=1) > 0) & ~self.found.closed
        declared = assumptions.assumed(self.river, "declared_share", CLASSES[at]).range.likely
        for columns, age in (([at], CLASSES[at]), (list(range(len(CLASSES))), "all")):
            if columns == [0]:
                continue
            surveyed = self.known.get(age, EMPTY).by_year()
            runs = {row: surveyed[y] for row, y in enumerate(self.years.tolist()) if y in surveyed}
            for row in np.flatnonzero(is_counted & self.has[:, columns].any(axis=1)):
                runs[int(row)] = np.sum(
                    [self.run[x][row] for x in columns if x in self.run], axis=0
                )
            if rows := [x for x in runs if fished[x] and not np.isnan(catch[x, columns]).all()]:
                draws = np.array([runs[row] for row in rows])
                caught, released = (
                    np.nansum(fish[rows][:, columns], axis=1) / declared
                    for fish in (catch, self.found.released)
                )
                rate = np.minimum(caught / (draws.mean(axis=1) + 1), 1)
                return Lessons(caught - released + released_once(released, rate), draws)
        return Lessons(np.empty(0), np.empty((0, DRAWS)))

    def _has_catch(self) -> np.ndarray:
        return self.found.closed | ~np.isnan(self.found.catch.fish).all(axis=1)

    def _note(self, rows: Collection[int], assumption: Assumption) -> None:
        for row in rows:
            self.used[self.years[row]].append(assumption)


def _is_whole(fish: Floats) -> np.ndarray:
    """The years with a total, or with every sea age or weight class that other years have."""
    has = ~np.isnan(fish)
    kinds = (has[:, 1:3], has[:, 3:])
    full = [kind.any(axis=1) & (kind == kind.any(axis=0)).all(axis=1) for kind in kinds]
    return has[:, 0] | full[0] | full[1]


def _shared_out(fish: Floats, seen: Floats) -> Floats:
    """Fish of a class that was not counted apart go to its sea age, else to all, in proportion."""
    has = ~np.isnan(seen)
    shared, sizes = fish * has, np.nan_to_num(seen) + 1e-9
    for at in np.flatnonzero((fish * ~has).any(axis=0)):
        kin = has & (AGES[at] == AGES)
        weights = sizes * np.where(kin.any(axis=1)[:, None], kin, has)
        total = np.maximum(weights.sum(axis=1, keepdims=True), 1e-12)
        shared += (fish * ~has)[:, at, None] * weights / total
    return shared


def _nearest(rates: Floats, rows: Integers) -> Floats:
    """The ranges of the last earlier year that has one, else of the first. NaN if none has."""
    known = np.flatnonzero(~np.isnan(rates[:, 1]))
    return rates[known[np.maximum(np.searchsorted(known, rows) - 1, 0)] if len(known) else rows]
