"""Rows of a table as arrays of (year, class of fish). NaN is not known."""

from collections.abc import Iterable
from math import isnan, nan
from typing import Any

import numpy as np

from salmon_core.common.summaries import Floats, Integers
from salmon_core.rivers.schema.vocabulary import CLASS, SEA_AGE_OF

CLASSES = tuple(CLASS.choices)  # beside the others, "all" holds the fish of no known class
AGES = np.array([SEA_AGE_OF.get(group, group) for group in CLASSES])
Row = dict[str, Any]


class Grid:
    def __init__(self, years: Integers, groups: set[str]) -> None:
        self.shape = len(years), len(CLASSES)
        self.row = {year: at for at, year in enumerate(years.tolist())}
        # With no medium class, small and large salmon are grilse and older fish, as in Canada.
        same = {} if "medium" in groups else SEA_AGE_OF
        self.column = {group: CLASSES.index(same.get(group, group)) for group in CLASSES}

    def of(self, rows: list[Row], values: Iterable[float]) -> Floats:
        if not rows:
            return np.full(self.shape, nan)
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


def each_once(fish: Floats) -> Floats:
    """Beside its classes, a year's total keeps only the fish that they do not account for."""
    is_split = ~np.isnan(fish[:, 1:]).all(axis=1, keepdims=True)
    rest = fish[:, :1] - np.nansum(fish[:, 1:], axis=1, keepdims=True)
    # A total that its classes add up to says that the classes left blank had no fish.
    blank = (rest <= 0) & is_split & ~np.isnan(fish).all(axis=0) & np.isnan(fish)
    return np.column_stack(
        [np.where(is_split & (rest <= 0), nan, rest), np.where(blank, 0, fish)[:, 1:]]
    )


def is_whole(fish: Floats) -> np.ndarray:
    """The years with a total, or with every sea age or weight class that other years have."""
    has = ~np.isnan(fish)
    kinds = (has[:, 1:3], has[:, 3:])
    full = [kind.any(axis=1) & (kind == kind.any(axis=0)).all(axis=1) for kind in kinds]
    return has[:, 0] | full[0] | full[1]


def shared_out(fish: Floats, seen: Floats) -> Floats:
    """Fish of a class that was not counted apart go to its sea age, else to all, in proportion."""
    has = ~np.isnan(seen)
    shared, sizes = fish * has, np.nan_to_num(seen) + 1e-9
    for at in np.flatnonzero((fish * ~has).any(axis=0)):
        kin = has & (AGES[at] == AGES)
        weights = sizes * np.where(kin.any(axis=1)[:, None], kin, has)
        total = np.maximum(weights.sum(axis=1, keepdims=True), 1e-12)
        shared += (fish * ~has)[:, at, None] * (weights / total)
    return shared


def nearest(is_known: np.ndarray) -> Integers:
    """For each row, the last known one up to it, else the first. Itself if none is known."""
    rows, known = np.arange(len(is_known)), np.flatnonzero(is_known)
    return known[np.maximum(np.searchsorted(known, rows, "right") - 1, 0)] if len(known) else rows
