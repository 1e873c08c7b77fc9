"""The rod catch of each year, and which parts of it are not known."""

from dataclasses import dataclass
from math import nan

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.ledger.assumptions import Assumption, Range, assumed
from salmon_core.ledger.grid import CLASSES, Grid, Row, each_once, is_whole, nearest
from salmon_core.rivers.schema.river import River

_FATES = ("rod_total", "kept", "released")
_USUAL_YEARS = 3
_NEVER_NONE = 30  # a catch of so many fish does not fall to none while anglers go on fishing


@dataclass(frozen=True, eq=False)
class Catch:
    """Arrays are (year, class), unless they say otherwise."""

    caught: Floats  # kept and released; NaN where it is not known
    kept: Floats  # at least so many
    released: Floats
    guessed: Floats  # (kept then released, year, class): what the usual release share added
    released_of_rest: Floats  # where the catch is not known: the share of what it lacks
    rate: Floats  # (year, class, low likely high)
    days: Floats  # by year: the days fished
    by_weight: np.ndarray  # where a catch in kg was turned into fish at the likely weight
    mean_weight: Floats  # of the fish caught, where both their number and weight are given
    closed: np.ndarray  # by year
    is_partial: np.ndarray  # by year: it has figures, but one that matters is blank
    is_recorded: np.ndarray  # by year
    tells_the_run: np.ndarray  # by year

    @property
    def is_blank(self) -> np.ndarray:
        """Not on record, though anglers caught fish in the nearest year that is."""
        fished = (np.nansum(self.caught, axis=1) > 0)[nearest(self.is_recorded)]
        has_any = ((self.kept + self.released) > 0).any(axis=1)
        lacking = ~self.is_recorded & self.is_recorded.any() & (fished | has_any)
        return lacking[:, None] & np.isnan(self.caught)


def with_closures(river: River, years: list[int]) -> list[Row]:
    """The fishery's rows, with the seasons that a rule closed or that were surely not fished."""
    rows = river.records("fishery")
    by_rule = {x["year"] for x in river.records("rules") if x["rule"] == "closed"} & {*years}
    caught = _yearly(rows) if by_rule else {}
    if not (shut := {x for x in by_rule if not caught.get(x)} | {*sudden_zeros(river)}):
        return rows
    blank = dict.fromkeys(river.stored_table("fishery").columns, nan) | {"group": "all"}
    closures = [blank | {"year": year, "rod_closed": "yes"} for year in sorted(shut)]
    return [*(x for x in rows if x["year"] not in shut), *closures]


def sudden_zeros(river: River) -> list[int]:
    """Years of no catch at all after good ones, with no sign that anyone fished."""
    rows, found = river.records("fishery"), []
    usual: list[float] = []
    fished = {x["year"] for x in rows if x["rod_days"] > 0}
    known = {x["year"] for x in rows if x["rod_closed"] == "yes"}
    known |= {x["year"] for x in river.records("rules") if x["rule"] == "closed"}
    for year, fish in sorted(_yearly(rows).items()):
        if fish or year in fished:
            usual = [*usual, fish][-_USUAL_YEARS:]
        elif year not in known and usual and min(usual) >= _NEVER_NONE:
            found.append(year)
    return found


def _yearly(rows: list[Row]) -> dict[int, float]:
    """Roughly each year's catch, for the years that have a figure."""
    found: dict[int, float] = {}
    for row in rows:
        for fish in (row[name + unit] for name in _FATES for unit in ("", "_kg")):
            if fish >= 0:
                found[row["year"]] = max(fish, found.get(row["year"], 0))
    return found


def rod_catch(river: River, grid: Grid, rows: list[Row], listed: Floats) -> Catch:
    """`listed` is the catch of the `counts` table. A catch given in both tables is one catch."""
    fished = [row for row in rows if row["rod_closed"] == "no"]
    shut = grid.of(rows, (0 if row["rod_closed"] == "yes" else nan for row in rows)) == 0
    fish, by_weight, mean_weight = _in_fish(river, grid, fished)
    has_figures = ~np.isnan(fish).all(axis=(0, 2))
    # Fish that were only examined, or listed with the counts, die but do not measure the run.
    examined = (
        np.fmax(x["rod_marked"] + x["rod_unmarked"], np.fmax(x["rod_marked"], x["rod_unmarked"]))
        for x in fished
    )
    if not has_figures.all():
        seen = grid.of(fished, examined)
        others = np.where(np.isnan(seen).all(axis=1, keepdims=True), listed, seen)
        fish[1, ~has_figures] = others[~has_figures]
    fish[:, shut] = 0
    kept, released, guessed, usual = _fates(*_with_fates_shared(fish))
    caught = each_once(kept + released)
    known_released = np.nan_to_num(each_once(released))
    known_kept = np.where(np.isnan(kept + released), each_once(kept), caught - known_released)
    closed = shut.any(axis=1)
    is_recorded = is_whole(caught) | (closed & ~has_figures)
    return Catch(
        caught,
        np.fmax(known_kept, 0),
        known_released,
        guessed,
        np.where(np.isnan(kept) == np.isnan(released), usual, np.isnan(released)),
        grid.rates(rows, "catch_rate"),
        np.fmax.reduce(grid.of(fished, (row["rod_days"] for row in fished)), axis=1),
        by_weight,
        mean_weight,
        closed,
        has_figures & ~is_recorded & ~closed,
        is_recorded,
        has_figures & is_recorded & ~closed,
    )


def usual_weight(river: River, mean_weight: Floats, group: str) -> Assumption:
    """As given; else from the years whose catch was both counted and weighed."""
    found, weights = assumed(river, "weight_kg", group), mean_weight[:, CLASSES.index(group)]
    if len(weights := np.sort(weights[~np.isnan(weights)])) and found.source == "default":
        ends = weights[(np.array([0.1, 0.5, 0.9]) * len(weights)).astype(int)]
        return Assumption("weight_kg", group, Range.of(*ends), "measured", len(weights))
    return found


def _in_fish(river: River, grid: Grid, rows: list[Row]) -> tuple[Floats, np.ndarray, Floats]:
    """The total, kept and released; where kilograms stood in for them; and their mean weight."""
    fish, kg = (
        np.array([grid.of(rows, [row[name + unit] for row in rows]) for name in _FATES])
        for unit in ("", "_kg")
    )
    # The total is the best guide to the weight; else the kept and the released together.
    is_both = (fish > 0) & (kg > 0)
    is_both[1:] &= ~is_both[0]
    number, weight = (np.where(is_both, x, 0).sum(axis=0) for x in (fish, kg))
    mean_weight = weight / np.where(number > 0, number, nan)
    lacking = np.isnan(fish) & ~np.isnan(kg)
    lacking[0] &= np.isnan(fish[1:]).all(axis=0)
    for at in np.flatnonzero(lacking.any(axis=(0, 1))):
        usual = usual_weight(river, mean_weight, CLASSES[at]).range.likely
        fish[..., at] = np.where(lacking[..., at], kg[..., at] / usual, fish[..., at])
    return fish, lacking.any(axis=0), mean_weight


def _with_fates_shared(fish: Floats) -> Floats:
    """Fish kept or released that are given only in total go to the classes, in proportion."""
    total, kept, released = fish
    for year in np.flatnonzero(~np.isnan(fish[1:, :, 0]).all(axis=0)):
        sizes = np.fmax.reduce(fish[:, year, 1:]) + 1e-9
        for own, other in ((kept, released), (released, kept)):
            if own[year, 0] >= 0 and np.isnan(own[year, 1:]).all() and np.nansum(sizes):
                own[year, 1:] = own[year, 0] * sizes / np.nansum(sizes)
                if np.isnan(other[year, 0]) and np.isnan(total[year, 0]):
                    own[year, 0] = nan  # this row was no total of the catch
    return fish


def _fates(total: Floats, kept: Floats, released: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Fish kept and released, what was guessed of each, and the usual share released.

    A blank takes the usual share where it is the smaller part of the catch. Else it stays unknown.
    """
    released = np.where(np.isnan(released), np.maximum(total - kept, 0), released)
    kept = np.where(np.isnan(total), kept, np.fmax(kept, np.maximum(total - released, 0)))
    has_figure = ~(np.isnan(total) & np.isnan(kept) & np.isnan(released))
    # Beside a total of its year, what a blank hides is among the fish of no class.
    is_totalled = ~np.isnan(total[:, :1]) & has_figure[:, 1:].any(axis=1, keepdims=True)
    is_totalled = np.tile(is_totalled, len(CLASSES))
    is_totalled[:, 0] |= has_figure[:, 1:].any(axis=1)
    before_any_release = ~np.maximum.accumulate(released > 0, axis=0)
    released[np.isnan(released) & has_figure & (before_any_release | is_totalled)] = 0
    kept = np.where(np.isnan(kept), np.maximum(total - released, 0), kept)
    kept[np.isnan(kept) & ~np.isnan(released) & (~(kept > 0).any(axis=0) | is_totalled)] = 0
    usual, guessed = _usual_release(kept, released), np.zeros((2, *kept.shape))
    unsplit = ~np.isnan(total) & np.isnan(released)
    released[unsplit], kept[unsplit] = (total * usual)[unsplit], (total * (1 - usual))[unsplit]
    moved = np.minimum(kept, released)[unsplit]
    guessed[:, unsplit] = -moved, moved
    for at, (own, other, share) in enumerate(
        ((kept, released, 1 - usual), (released, kept, usual))
    ):
        small = np.isnan(own) & ~np.isnan(other) & (share <= 0.5)
        own[small] = guessed[at, small] = other[small] * share[small] / (1 - share[small])
    return kept, released, guessed, usual


def _usual_release(kept: Floats, released: Floats) -> Floats:
    """In each class's last three years that give both fates; before those, in its first."""
    caught, usual = kept + released, np.zeros(kept.shape)
    is_split = caught > 0
    for at in np.flatnonzero(is_split.any(axis=0)):
        rows = is_split[:, at]
        recent = [
            np.convolve(fish[rows, at], np.ones(_USUAL_YEARS))[: rows.sum()]
            for fish in (released, caught)
        ]
        usual[:, at] = (recent[0] / recent[1])[np.maximum(np.cumsum(rows) - 1, 0)]
    if (classes := is_split.any(axis=0)).any():  # a class with no record is like the others
        usual[:, ~classes] = usual[:, classes].mean(axis=1, keepdims=True)
    return usual
