"""Draws of the run, its removals and the spawners, from the best evidence of each year."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache

import numpy as np

from salmon_core.common.series import DRAWS
from salmon_core.common.summaries import Floats, Integers
from salmon_core.ledger import assumptions
from salmon_core.ledger.assumptions import SINGLE, Assumption, Range
from salmon_core.ledger.book import Conflict, Fish, Ledger
from salmon_core.ledger.catch_rate import (
    CalibrationYears,
    relative_effort,
    released_once,
    unknown_rate,
)
from salmon_core.ledger.catches import usual_weight
from salmon_core.ledger.estimates import SEA_AGES, surveyed_series
from salmon_core.ledger.evidence import Estimate, evidence
from salmon_core.ledger.grid import CLASSES, is_whole, nearest, shared_out
from salmon_core.rivers.schema.river import River

# The best first. An estimate of spawners also corrects those that a counted run would leave.
KINDS = ("estimated_run", "counter", "estimated_spawners", "spawners", "redds", "catch")
_OF_SPAWNERS = ("estimated_spawners", "spawners", "redds")
_COUNTS = ("counter", "spawners", "redds")
_EFFICIENCIES = {"counter": "counter_efficiency", "spawners": "spawners_seen"}
_PRIOR_FISH = 0.5  # Jeffreys's, so that a catch of 0 leaves a small run
_GUESS_LOG_SD = 0.5  # of a part of the catch that is taken from the usual share
_REAL_GAP, _FEW_FISH = 1.25, 10  # two figures closer than this ratio, or this many fish, agree
_DOUBTED = slice(None, None, 3)  # the draws that go to the other of two counts in conflict
_ALL, _GRILSE = CLASSES.index("all"), CLASSES.index("1SW")
_LIKELY = 1  # of a rate's low, likely and high values
_ENTRIES = [field.name for field in fields(Fish)]


@lru_cache(maxsize=8)
def ledger(river: River) -> Ledger:
    return _Drawing(river).ledger() if len(evidence(river).years) else Ledger()


def missed(seen: Floats, share: Floats | float, scores: Floats) -> Floats:
    """The fish not seen, which are negative binomial.

    This is the gamma of the same mean and variance, by Wilson and Hilferty's cube: ten times
    quicker to draw, and the same random numbers serve every river.
    """
    shape = np.maximum((seen + _PRIOR_FISH) * (1 - share), 1e-9)
    spread = (1 / 3) / np.sqrt(shape)
    root = np.maximum(1 + spread * (scores - spread), 0)
    return shape / share * root * root * root


@dataclass(frozen=True, eq=False)
class _Removals:
    """As on record, shared among the classes of one kind of evidence. Each is (year, class)."""

    kept: Floats
    released: Floats
    guessed_kept: Floats
    guessed_released: Floats
    broodstock: Floats
    removed: Floats
    below: Floats


class _Drawing:
    def __init__(self, river: River) -> None:
        self.river, self.found = river, evidence(river)
        self.years, self.catch = self.found.years, self.found.catch
        self.seen = {kind: self._usable(kind) for kind in KINDS}
        self.has = {kind: ~np.isnan(fish) for kind, fish in self.seen.items()}
        self.kind = np.full(len(self.years), "", dtype=object)
        self.classes = np.zeros(self.catch.caught.shape, bool)
        self.counted = np.zeros(self.classes.shape)
        finer = self.has["estimated_spawners"][:, _GRILSE]
        for kind, has in self.has.items():
            rows = (self.kind == "") & has.any(axis=1)
            rows &= ~(finer & has[:, _ALL])  # eggs follow from the spawners' sea ages
            self.kind[rows], self.classes[rows] = kind, has[rows]
            self.counted[rows] = np.nan_to_num(self.seen[kind][rows])
        # Single precision halves the time of hundreds of rivers, but a given figure stays exact.
        self.precision = float if any(x.startswith("estimated") for x in self.kind) else SINGLE
        self.sheets = {
            at: {name: np.zeros((len(self.years), 1), self.precision) for name in _ENTRIES}
            for at in np.flatnonzero(self.classes.any(axis=0)).tolist()
        }
        self.is_blank = self.catch.is_blank
        self.used: dict[int, list[Assumption]] = {year: [] for year in self.years.tolist()}
        self._removals: dict[str, _Removals] = {}

    def ledger(self) -> Ledger:
        is_blank = (self.is_blank & self.classes).any(axis=1)
        # Years whose run and catch are both known come first, to calibrate the catch rate.
        for kinds, wanted in ((KINDS[:-1], ~is_blank), (KINDS, is_blank | (self.kind == "catch"))):
            for kind in kinds:
                for at in self.sheets:
                    chosen = wanted & (self.kind == kind) & self.classes[:, at]
                    if len(rows := np.flatnonzero(chosen)):
                        self._write(at, rows, self._draw(kind, rows, at))
        conflicts = self._compare()
        self._impose("run", self.found.estimated_run)
        self._impose("spawners", self.found.estimated_spawners)
        keep, years = self.kind != "", self.years
        kept = slice(None) if keep.all() else keep
        is_partial = self.catch.is_partial | np.any(
            [~np.isnan(getattr(self.found, kind).fish).all(axis=1) for kind in _COUNTS], axis=0
        )
        surveyed = [
            y
            for x in ("spawners", "escapement", "eggs")
            for y in surveyed_series(self.river, x).years
        ]
        taken = self.catch.kept + self.found.removed, self.found.broodstock, self.found.taken_below
        return Ledger(
            dict(zip(years[keep].tolist(), self.kind[keep], strict=True)),
            {
                CLASSES[at]: Fish(**{name: x[kept] for name, x in sheet.items()})
                for at, sheet in self.sheets.items()
            },
            {CLASSES[at]: self.classes[keep, at] for at in self.sheets},
            {CLASSES[at]: self.counted[keep, at] for at in self.sheets},
            {year: self.used[year] for year in years[keep].tolist()},
            tuple(years[keep & self.catch.is_recorded].tolist()),
            tuple(years[keep & (is_blank | self.catch.guessed.any(axis=(0, 2)))].tolist()),
            tuple(years[~keep & is_partial & ~self.found.awaiting_a_fit].tolist()),
            tuple(years[self.catch.closed].tolist()),
            tuple(years[(self.kind == "estimated_run") & ~np.isin(years, surveyed)].tolist()),
            conflicts,
            dict(zip(years.tolist(), map(tuple, np.sum(taken, axis=2).T.tolist()), strict=True)),
            tuple(years[keep & self.found.is_usual.any(axis=0)].tolist()),
        )

    def _usable(self, kind: str) -> Floats:
        """The fish of one kind of evidence, in the years where it accounts for every class."""
        if kind.startswith("estimated"):
            return getattr(self.found, kind).fish
        fish = self.catch.caught if kind == "catch" else getattr(self.found, kind).fish
        usable = self.catch.tells_the_run if kind == "catch" else is_whole(fish)
        return np.where((usable & ~self.found.awaiting_a_fit)[:, None], fish, np.nan)

    def _write(self, at: int, rows: Integers, fish: Fish) -> None:
        for name in _ENTRIES:
            self._widened(at, name, getattr(fish, name).shape[1])[rows] = getattr(fish, name)

    def _widened(self, at: int, name: str, width: int = DRAWS) -> Floats:
        sheet = self.sheets[at]
        if sheet[name].shape[1] < width:
            sheet[name] = np.repeat(sheet[name], width, axis=1)
        return sheet[name]

    def _draw(self, kind: str, rows: Integers, at: int) -> Fish:
        """One class, in some years of one kind of evidence."""
        known = self._known_removals(kind)
        kept, released = self._declared(known, rows, at)
        broodstock, removed, below = self._taken(known, rows, at)
        taken = broodstock + removed
        if kind == "catch":
            rate = self._catch_rate(rows, at)
            released = released_once(released, rate) if released.any() else released
            fish: Floats = kept + released + missed(kept + released, rate, self._chance(rows, at))
        else:
            fish = self._counted(kind, rows, at)
        is_fished = (kept + released > 0).any(axis=1) | self.is_blank[rows, at]
        # The share of the kill that the evidence has not seen, since it came first.
        unseen: Floats | float = float(kind in _OF_SPAWNERS)
        if kind == "counter":
            unseen = self._assumed("caught_below_counter", rows, at, is_fished)
        if kind != "catch":
            others = taken * (kind in _OF_SPAWNERS)
            kept, released = self._completed(kept, released, fish + others, unseen, rows, at)
        deaths = released * self._assumed("release_deaths", rows, at, released.max(axis=1) > 0)
        killed = kept + deaths
        if kind in _OF_SPAWNERS:
            run = fish + killed + taken + below
            return Fish(run, kept, released, deaths, removed + below, broodstock, fish)
        run = np.maximum(fish + killed * unseen if kind == "counter" else fish, killed + taken)
        left: Floats = run - taken
        if kind == "estimated_run":  # which is the run at the entry, whatever was taken below
            left, below = self._after_the_trap(left, run, rows, at), 0 * below
        spawners = np.maximum(left - killed, 0)
        run = run + below if below.any() else run
        return Fish(run, kept, released, deaths, removed + below, broodstock, spawners)

    def _counted(self, kind: str, rows: Integers, at: int) -> Floats:
        if kind.startswith("estimated"):
            estimate: Estimate = getattr(self.found, kind)
            return estimate.series[CLASSES[at]].during(self.years[rows]).draws
        seen = self.seen[kind][rows, at, None].astype(self.precision)
        if (share := self._efficiency(kind, rows, at)).shape[1] == 1 and (share == 1).all():
            fish = seen
        else:  # a counter may also count a fish twice, or take a sea trout for a salmon
            unseen = missed(seen, np.minimum(share, 1), self._chance(rows, at))
            fish = seen / np.maximum(share, 1) + unseen
        if kind == "counter":
            fish = self._with_days_missed(fish, rows, at)
        if kind == "redds":
            for name in ("redds_per_female", "female_share"):
                fish = fish / self._assumed(name, rows, at, np.ones(len(rows), bool))
        return fish

    def _with_days_missed(self, fish: Floats, rows: Integers, at: int) -> Floats:
        """The fish that came while the counter was out, by the river's usual timing."""
        years, outages = self.years[rows].tolist(), self.found.days_counted
        if outages.keys().isdisjoint(years):
            return fish
        shares = np.ones((len(rows), DRAWS))
        for index, year in (x for x in enumerate(years) if x[1] in outages):
            self._note(
                [rows[index]], Assumption("days_counted", CLASSES[at], outages[year], "timing")
            )
            shares[index] = assumptions.drawn_once(f"days counted {year}", outages[year])
        return fish / shares

    def _after_the_trap(self, left: Floats, run: Floats, rows: Integers, at: int) -> Floats:
        """A trap's model knows of deaths that no table lists. They include any that one does."""
        fitted = surveyed_series(self.river, "escapement", CLASSES[at]).during(self.years[rows])
        left, own = np.array(left), np.isin(self.years[rows], fitted.years)
        if own.any():
            left[own] = np.where(
                left[own] < run[own], np.minimum(left[own], fitted.draws), fitted.draws
            )
        return left

    def _known_removals(self, kind: str) -> _Removals:
        if kind not in self._removals:
            catch, found = self.catch, self.found
            fish = (catch.kept, catch.released, *catch.guessed)
            fish += (found.broodstock, found.removed, found.taken_below)
            shared = (shared_out(x, self.seen[kind]).astype(self.precision) for x in fish)
            self._removals[kind] = _Removals(*shared)
        return self._removals[kind]

    def _taken(self, known: _Removals, rows: Integers, at: int) -> Iterator[Floats]:
        """Broodstock, other removals and fish taken below. A usual figure is uncertain."""
        removals = known.broodstock, known.removed, known.below
        for fish, is_usual in zip(removals, self.found.is_usual[:, rows, None], strict=True):
            scores = assumptions.yearly_scores("taken", self.years[rows]) if is_usual.any() else 0
            yield fish[rows, at, None] * np.exp(_GUESS_LOG_SD * scores * is_usual, dtype=fish.dtype)

    def _declared(self, known: _Removals, rows: Integers, at: int) -> tuple[Floats, Floats]:
        """Fish kept and released, with those that were not declared."""
        kept, released = known.kept[rows, at, None], known.released[rows, at, None]
        factor = 1 / self._assumed("declared_share", rows, at, (kept + released)[:, 0] > 0)
        if (weighed := self.catch.by_weight[rows, at]).any():
            weight = usual_weight(self.river, self.catch.mean_weight, CLASSES[at])
            self._note(rows[weighed], weight)
            error = weight.range.likely / assumptions.drawn(weight, self.years[rows])
            factor = factor * np.where(weighed[:, None], error, 1)
        guessed = known.guessed_kept[rows, at, None], known.guessed_released[rows, at, None]
        if any(x.any() for x in guessed):
            error = np.expm1(_GUESS_LOG_SD * assumptions.yearly_scores("blank", self.years[rows]))
            kept = np.maximum(kept + guessed[0] * error, 0)
            released = released + guessed[1] * error
        return kept * factor, released * factor

    def _completed(
        self,
        kept: Floats,
        released: Floats,
        fish: Floats,
        unseen: Floats | float,
        rows: Integers,
        at: int,
    ) -> tuple[Floats, Floats]:
        """The catch beside a counted run: a fish caught twice is one, and a blank is the usual."""
        if released.any():
            run = fish + kept * unseen
            released = released_once(released, np.minimum((kept + released) / (run + 1), 1))
        if not (blank := self.is_blank[rows, at]).any():
            return kept, released
        rate = np.zeros((len(rows), DRAWS))
        rate[blank] = self._catch_rate(rows[blank], at)
        freed = self.catch.released_of_rest[rows, at, None]
        # The rest of the catch, such that the whole is that share of the run that it implies.
        rest = (rate * (fish + kept * unseen) - kept - released) / (1 - rate * (1 - freed) * unseen)
        rest = np.maximum(rest, 0)
        return kept + rest * (1 - freed), released + rest * freed

    def _compare(self) -> tuple[Conflict, ...]:
        """Each year's evidence against any other that it has. A catch needs its own year's rate."""
        found, used, self.used = [], self.used, {year: [] for year in self.used}
        for kind, has in self.has.items():
            others = has.any(axis=1) & ~np.isin(self.kind, ["", kind])
            if kind == "catch":
                others &= (~np.isnan(self.catch.rate[:, :, _LIKELY]) | ~has).all(axis=1)
            if not len(rows := np.flatnonzero(others)):
                continue
            theirs = {name: np.zeros((len(rows), DRAWS)) for name in ("run", "spawners")}
            for at in np.flatnonzero(has[rows].any(axis=0)).tolist():
                fish = self._draw(kind, rows[has[rows, at]], at)
                for name, total in theirs.items():
                    total[has[rows, at]] += getattr(fish, name)
            ours = self._total("spawners", rows)
            higher = (theirs["spawners"] > ours).mean(axis=1)
            for index in np.flatnonzero((higher < 0.025) | (higher > 0.975)):
                row, both = rows[index], (ours[index], theirs["spawners"][index])
                one, other = (float(np.median(x)) for x in both)
                low, high = sorted((one, other))
                # Two estimates by one analyst differ by the losses that they allow for.
                is_loss = (self.kind[row], kind) == (
                    "estimated_run",
                    "estimated_spawners",
                ) and other < one
                if high > max(_REAL_GAP * low, low + _FEW_FISH) and not is_loss:
                    blend = self.kind[row] in _COUNTS and kind in _COUNTS
                    found.append(
                        Conflict(int(self.years[row]), self.kind[row], one, kind, other, blend)
                    )
                    if kind == "estimated_spawners":  # which is imposed
                        found[-1] = Conflict(
                            int(self.years[row]), kind, other, self.kind[row], one, False
                        )
                    if blend:
                        self._blend(row, {name: x[index] for name, x in theirs.items()})
        self.used = used
        return tuple(sorted(found, key=lambda conflict: conflict.year))

    def _blend(self, row: int, theirs: dict[str, Floats]) -> None:
        for name, draws in theirs.items():
            wanted = self._total(name, np.array([row]))
            wanted[0, _DOUBTED] = draws[_DOUBTED]
            self._scale(name, np.array([row]), wanted)

    def _impose(self, name: str, estimate: Estimate) -> None:
        """An estimate stands as it was given. Sea ages that it lacks keep their proportions."""
        ages = [CLASSES.index(age) for age in SEA_AGES]
        aged = np.flatnonzero(
            ~np.isnan(estimate.fish[:, _GRILSE])
            & self.classes[:, ages].all(axis=1)
            & ~self.classes[:, _ALL]
        )
        for at in ages if len(aged) else ():
            self._widened(at, name)[aged] = (
                estimate.series[CLASSES[at]].during(self.years[aged]).draws
            )
        if len(total := estimate.series["all"]):
            self._scale(name, np.flatnonzero(np.isin(self.years, total.years)), total.draws)

    def _total(self, name: str, rows: Integers) -> Floats:
        return np.zeros((len(rows), DRAWS)) + sum(x[name][rows] for x in self.sheets.values())

    def _scale(self, name: str, rows: Integers, wanted: Floats) -> None:
        total, classes = self._total(name, rows), self.classes[rows].sum(axis=1, keepdims=True)
        if np.array_equal(total, wanted):
            return
        for at in self.sheets:
            sheet, evenly = self._widened(at, name), self.classes[rows, at, None] / classes
            sheet[rows] = wanted * np.where(
                total > 0, sheet[rows] / np.maximum(total, 1e-12), evenly
            )

    def _chance(self, rows: Integers, at: int) -> Floats:
        return assumptions.yearly_scores(f"chance {CLASSES[at]}", self.years[rows])

    def _assumed(self, name: str, rows: Integers, at: int, matters: np.ndarray) -> Floats | float:
        found = assumptions.assumed(self.river, name, CLASSES[at])
        if not matters.any():
            return found.range.likely
        self._note(rows[matters], found)
        return assumptions.drawn(found, self.years[rows])

    def _efficiency(self, kind: str, rows: Integers, at: int) -> Floats:
        rates = getattr(self.found, kind).rate[:, at]
        if kind == "redds":
            return rates[rows, _LIKELY, None]
        name, is_given = _EFFICIENCIES[kind], ~np.isnan(rates[:, _LIKELY])
        usual = assumptions.assumed(self.river, name, CLASSES[at])
        ranges = rates[nearest(is_given)[rows]]
        own = is_given[rows] | (usual.source == "default" and is_given.any())
        for row, ends in zip(rows[own], ranges[own].tolist(), strict=True):
            self._note(
                [row],
                Assumption(
                    name, CLASSES[at], Range(*ends), "yearly" if is_given[row] else "carried"
                ),
            )
        self._note(rows[~own], usual)
        yearly = assumptions.drawn_yearly(name, ranges[own], self.years[rows[own]])
        return _merged(
            own, yearly, assumptions.drawn(usual, self.years[rows[~own]]) if not own.all() else 1
        )

    def _catch_rate(self, rows: Integers, at: int) -> Floats:
        group, rates = CLASSES[at], self.catch.rate[:, at]
        own = ~np.isnan(rates[rows, _LIKELY])
        for row in rows[own]:
            self._note(
                [row], Assumption("catch_rate", group, Range(*rates[row].tolist()), "yearly")
            )
        yearly = assumptions.drawn_yearly("catch_rate", rates[rows[own]], self.years[rows[own]])
        if own.all():
            return yearly
        others, calibration = rows[~own], self._calibration_years(at)
        caught = self.catch.caught[others]
        caught = caught[:, at] if calibration.is_by_class else np.nansum(caught, axis=1)
        caught = caught / assumptions.assumed(self.river, "declared_share", group).range.likely
        found, used = unknown_rate(
            group,
            self.years[others],
            None if self._effort is None else self._effort[others],
            assumptions.given(self.river, "catch_rate", group),
            rates[nearest(~np.isnan(rates[:, _LIKELY]))[others]],
            calibration,
            np.where(self.kind[others] == "catch", caught, np.nan),
        )
        for row, assumption in zip(others, used, strict=True):
            self._note([row], assumption)
        return _merged(own, yearly, found)

    @cached_property
    def _effort(self) -> Floats | None:
        return relative_effort(self.years, self.catch.days)

    def _calibration_years(self, at: int) -> CalibrationYears:
        """From this class where it was both counted and caught apart; else from all the fish."""
        caught = self.catch.caught
        usable = ~np.isin(self.kind, ["", "catch"]) & self.catch.is_recorded & ~self.catch.closed
        usable &= np.nansum(caught, axis=1) > 0
        apart = usable & self.classes[:, at] & ~np.isnan(caught[:, at]) & np.isnan(caught[:, _ALL])
        rows = np.flatnonzero(apart if apart.any() else usable)
        sheets = [self.sheets[at]] if apart.any() else list(self.sheets.values())
        run, kept, released = (
            np.zeros((len(rows), DRAWS)) + sum(sheet[name][rows] for sheet in sheets)
            for name in ("run", "kept", "released")
        )
        effort = None if self._effort is None else self._effort[rows]
        fish = (kept + released).mean(axis=1)
        return CalibrationYears(self.years[rows], fish, run, effort, bool(apart.any()))

    def _note(self, rows: Collection[int], assumption: Assumption) -> None:
        for row in rows:
            self.used[self.years[row]].append(assumption)


def _merged(is_first: np.ndarray, first: Floats, second: Floats | float) -> Floats:
    """The rows of `first` where they are marked, and those of `second` between them."""
    if is_first.all():
        return first
    found = np.empty((len(is_first), max(first.shape[1], *np.shape(second)[1:], 1)), SINGLE)
    found[is_first], found[~is_first] = first, second
    return found
