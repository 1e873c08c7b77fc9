"""What was caught and counted each year, as arrays of (year, class of fish). NaN is not known."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import isnan, nan
from typing import Any

import numpy as np

from salmon_core.abundance.counted.assumptions import Assumption, Range, assumed
from salmon_core.common.summaries import Floats, Integers
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.vocabulary import CLASS, SEA_AGE_OF

CLASSES = tuple(CLASS.choices)  # beside the others, "all" holds the fish of no known class
AGES = np.array([SEA_AGE_OF.get(group, group) for group in CLASSES])
Row = dict[str, Any]
_FATES = ("rod_total", "kept", "released")


@dataclass(frozen=True, eq=False)
class Count:
    fish: Floats
    rate: Floats  # (year, class, low likely high): the share of the fish that it holds


@dataclass(frozen=True, eq=False)
class Evidence:
    years: Integers
    catch: Count  # kept and released
    released: Floats
    by_weight: np.ndarray  # where a catch in kg was turned into fish at the likely weight
    mean_weight: Floats  # of the fish caught, where both their number and weight are given
    closed: np.ndarray  # by year
    counter: Count
    spawners: Count
    redds: Count  # all in the first class
    taken: Floats  # other than by rod
    taken_below: Floats  # the counter


@lru_cache(maxsize=16)
def evidence(river: River) -> Evidence:
    fishery, redds = river.records("fishery"), _usable_redds(river)
    counts = _at_the_entry(river)
    years = np.unique([row["year"] for row in (*fishery, *counts, *redds)]).astype(int)
    grid = _Grid(years, {row["group"] for row in (*fishery, *counts)})
    caught, released, by_weight, mean_weight = _rod_catch(river, grid, fishery)
    # A catch given in both tables is one catch.
    rodless = np.isnan(caught).all(axis=1, keepdims=True)
    shut = {row["year"] for row in fishery if row["rod_closed"] == "yes"}
    return Evidence(
        years,
        Count(_each_once(caught), grid.rates(fishery, "catch_rate")),
        np.nan_to_num(_each_once(released)),
        by_weight,
        mean_weight,
        np.isin(years, list(shut)),
        grid.count(counts, "passed"),
        grid.count(counts, "spawned"),
        _redds(grid, redds),
        grid.removed(counts, "broodstock", "removed") + rodless * grid.removed(counts, "catch"),
        grid.removed(counts, "catch_below"),
    )


def usual_weight(river: River, mean_weight: Floats, group: str) -> Assumption:
    """As given; else from the years whose catch was both counted and weighed."""
    found, weights = assumed(river, "weight_kg", group), mean_weight[:, CLASSES.index(group)]
    if len(weights := np.sort(weights[~np.isnan(weights)])) and found.source == "default":
        ends = weights[(np.array([0.1, 0.5, 0.9]) * len(weights)).astype(int)]
        return Assumption("weight_kg", group, Range.of(*ends), "measured", len(weights))
    return found


class _Grid:
    def __init__(self, years: Integers, groups: set[str]) -> None:
        self.shape = len(years), len(CLASSES)
        self.row = {year: at for at, year in enumerate(years.tolist())}
        # With no medium class, small and large salmon are grilse and older fish, as in Canada.
        same = {} if "medium" in groups else SEA_AGE_OF
        self.column = {group: CLASSES.index(same.get(group, group)) for group in CLASSES}

    def of(self, rows: list[Row], values: Iterable[float]) -> Floats:
        found = [[nan] * len(CLASSES) for _year in self.row]
        for row, value in zip(rows, values, strict=True):
            if not isnan(value):
                year, at = found[self.row[row["year"]]], self.column[row["group"]]
                year[at] = value if isnan(year[at]) else year[at] + value
        return np.array(found).reshape(self.shape)

    def rates(self, rows: list[Row], name: str) -> Floats:
        """A rate on the row of all the fish holds for each class that has none."""
        found = np.full((*self.shape, 3), nan)
        for row in (row for row in rows if row[name] > 0):
            ends = row[f"{name}_low"], row[name], row[f"{name}_high"]
            found[self.row[row["year"]], self.column[row["group"]]] = ends
        found = np.where(np.isnan(found), found[:, :, 1:2], found)
        return np.where(np.isnan(found), found[:, :1], found)

    def count(self, rows: list[Row], event: str) -> Count:
        if not (rows := _totals([row for row in rows if row["event"] == event])):
            return Count(np.full(self.shape, nan), np.full((*self.shape, 3), nan))
        fish = _each_once(self.of(rows, (row["fish"] for row in rows)))
        return Count(fish, self.rates(rows, "efficiency"))

    def removed(self, rows: list[Row], *events: str) -> Floats:
        return np.nansum([self.count(rows, event).fish for event in events], axis=0)


def _rod_catch(
    river: River, grid: _Grid, rows: list[Row]
) -> tuple[Floats, Floats, np.ndarray, Floats]:
    """Fish caught and released; where kilograms stood in for them; and their mean weight."""
    rows = [row for row in rows if row["rod_closed"] == "no"]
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
    total, kept, released = _with_fates_shared(fish)
    # A catch that was not split counts as kept.
    released = np.where(np.isnan(released), np.maximum(total - kept, 0), released)
    parts = np.where(np.isnan(kept), released, kept + np.nan_to_num(released))
    caught = np.where(np.isnan(total), parts, total)
    return (
        caught,
        np.where(np.isnan(caught), nan, np.nan_to_num(released)),
        lacking.any(axis=0),
        mean_weight,
    )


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


def _each_once(fish: Floats) -> Floats:
    """Beside its classes, a year's total keeps only the fish that they do not account for."""
    is_split = ~np.isnan(fish[:, 1:]).all(axis=1, keepdims=True)
    rest = fish[:, :1] - np.nansum(fish[:, 1:], axis=1, keepdims=True)
    # A total that its classes add up to says that the classes left blank had no fish.
    blank = (rest <= 0) & is_split & ~np.isnan(fish).all(axis=0) & np.isnan(fish)
    return np.column_stack(
        [np.where(is_split & (rest <= 0), nan, rest), np.where(blank, 0, fish)[:, 1:]]
    )


def _totals(rows: list[Row]) -> list[Row]:
    """A total row stands for its parts by sex, origin and age."""

    def is_total(row: Row) -> bool:
        return row["sex"] == row["origin"] == "all" and not row["age"]

    whole = {(row["year"], row["group"]) for row in rows if is_total(row)}
    return [row for row in rows if is_total(row) or (row["year"], row["group"]) not in whole]


def _at_the_entry(river: River) -> list[Row]:
    """Counts of the whole river. Its only counter is its entry, unless that is at a barrier."""
    rows = [x for x in river.records("counts") if x["stage"] == "adults" and x["minimum"] == "no"]
    counters = {row["place"] for row in rows if row["event"] == "passed"}
    entry = counters if len(counters) == 1 and "barriers" not in river.tables else set()
    return [x for x in rows if not x["place"] or (x["event"] == "passed" and x["place"] in entry)]


def _usable_redds(river: River) -> list[Row]:
    """Redds that a trap's model or a life cycle reads zone by zone are left to it."""
    is_zoned = "barriers" in river.tables and {"counts", "estimates"} & set(river.tables)
    if river.settings.redd_zones or is_zoned:
        return []
    return [x for x in river.records("redds") if x["redds"] >= 0 and x["share_surveyed"] != 0]


def _redds(grid: _Grid, rows: list[Row]) -> Count:
    """A zone that was not visited counts as not surveyed, at its usual number of redds."""
    zones: dict[str, dict[int, tuple[float, float]]] = defaultdict(dict)
    for row in rows:
        share = row["share_surveyed"] if row["share_surveyed"] > 0 else 1.0
        zones[row["zone"]][row["year"]] = row["redds"], share
    whole = zones.pop("", {})
    usual = {
        zone: np.mean([n / share for n, share in x.values()]) + 0.5 for zone, x in zones.items()
    }
    for year in {year for own in zones.values() for year in own} - set(whole):
        visited = {zone: own[year] for zone, own in zones.items() if year in own}
        seen, expanded = np.sum([(n, n / share) for n, share in visited.values()], axis=0)
        within = seen / expanded if expanded else np.mean([share for _n, share in visited.values()])
        whole[year] = seen, within * sum(map(usual.__getitem__, visited)) / sum(usual.values())
    found = Count(np.full(grid.shape, nan), np.full((*grid.shape, 3), nan))
    for year, (seen, share) in whole.items():
        found.fish[grid.row[year], 0], found.rate[grid.row[year], 0] = seen, share
    return found
