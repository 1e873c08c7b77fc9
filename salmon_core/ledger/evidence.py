"""What was estimated, counted and caught each year, as arrays of (year, class of fish)."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from math import nan

import numpy as np

from salmon_core.common.series import Series
from salmon_core.common.summaries import Floats, Integers
from salmon_core.ledger.assumptions import Range
from salmon_core.ledger.catches import Catch, rod_catch, with_closures
from salmon_core.ledger.estimates import GROUPS, surveyed_series
from salmon_core.ledger.grid import CLASSES, Grid, Row, each_once
from salmon_core.rivers.schema.river import River

_USUAL_YEARS = 3
_LONGEST_BLANK = 2  # years: after more, a programme or a fishery has stopped


@dataclass(frozen=True, eq=False)
class Count:
    fish: Floats
    rate: Floats  # (year, class, low likely high): the share of the fish that it holds


@dataclass(frozen=True, eq=False)
class Estimate:
    fish: Floats  # medians: of both sea ages where it has them, else of the total
    series: dict[str, Series]  # by group


@dataclass(frozen=True, eq=False)
class Evidence:
    years: Integers
    estimated_run: Estimate
    estimated_spawners: Estimate
    catch: Catch
    counter: Count
    spawners: Count
    redds: Count  # all in the first class
    broodstock: Floats
    removed: Floats  # other than by rod or for the hatchery
    taken_below: Floats  # the counter
    is_usual: np.ndarray  # (those three removals, year): a blank that took the usual figure
    awaiting_a_fit: np.ndarray  # by year: marked fish at a trap will give its run
    days_counted: dict[int, Range]  # by year: the share of the run that came while the counter ran


@lru_cache(maxsize=16)
def evidence(river: River) -> Evidence:
    redds = _usable_redds(river)
    counts = _at_the_entry(river)
    run, spawners = (
        {group: surveyed_series(river, stage, group) for group in GROUPS}
        for stage in ("adults", "spawners")
    )
    fitted = surveyed_series(river, "escapement").years  # our own fit comes before the file
    spawners = {group: x.where(~np.isin(x.years, fitted)) for group, x in spawners.items()}
    recorded = [row["year"] for row in (*river.records("fishery"), *counts, *redds)]
    years = np.unique([*recorded, *run["all"].years, *spawners["all"].years]).astype(int)
    fishery = with_closures(river, years.tolist())
    grid = Grid(years, {row["group"] for row in (*fishery, *counts)})
    marked = [
        x["year"] for x in river.records("trapping") if x["stage"] == "adults" and x["marked"] > 0
    ]
    broodstock, removed, below = (
        _removed(grid, counts, x) for x in ("broodstock", "removed", "catch_below")
    )
    return Evidence(
        years,
        _estimate(grid, run),
        _estimate(grid, spawners),
        rod_catch(river, grid, fishery, _fish(grid, counts, "catch")),
        _count(grid, counts, "passed"),
        _count(grid, counts, "spawned"),
        _redds(grid, redds),
        broodstock[0],
        removed[0],
        below[0],
        np.array([broodstock[1], removed[1], below[1]]),
        np.isin(years, marked),
        {
            row["year"]: Range.of(
                row["days_counted_low"], row["days_counted"], row["days_counted_high"]
            )
            for row in river.records("seasons")
            if row["series"] == "counter" and row["days_counted"] > 0
        },
    )


def _estimate(grid: Grid, series: dict[str, Series]) -> Estimate:
    fish = np.full(grid.shape, nan)
    aged = np.intersect1d(series["1SW"].years, series["MSW"].years)
    for group, own in series.items():
        used = np.isin(own.years, aged, invert=group == "all")
        rows = [grid.row[year] for year in own.years[used].tolist()]
        fish[rows, CLASSES.index(group)] = own.medians()[used]
    return Estimate(fish, series)


def _fish(grid: Grid, rows: list[Row], event: str) -> Floats:
    rows = _totals([row for row in rows if row["event"] == event])
    return grid.of(rows, (row["fish"] for row in rows))


def _removed(grid: Grid, rows: list[Row], event: str) -> tuple[Floats, np.ndarray]:
    """With the years whose blank takes the usual figure, since fish are taken every year."""
    fish, years = each_once(_fish(grid, rows, event)), np.array(list(grid.row))
    known, is_usual = np.flatnonzero(~np.isnan(fish).all(axis=1)), np.zeros(len(years), bool)
    fish = np.nan_to_num(fish)
    for row in np.setdiff1d(np.arange(len(years)), known) if len(known) > 1 else ():
        before, after = known[known < row][-_USUAL_YEARS:], known[known > row]
        if not len(before):
            continue
        last_blank = years[after[0]] - 1 if len(after) else years[-1]
        around = np.r_[before[-2:], after[:1]]
        is_yearly = (np.diff(years[around]) == 1).any() and fish[before[-1]].any()
        if is_yearly and last_blank - years[before[-1]] <= _LONGEST_BLANK:
            fish[row], is_usual[row] = fish[before].mean(axis=0), True
    return fish, is_usual


def _count(grid: Grid, rows: list[Row], event: str) -> Count:
    own = _totals([row for row in rows if row["event"] == event])
    return Count(each_once(_fish(grid, own, event)), grid.rates(own, "efficiency"))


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


def _redds(grid: Grid, rows: list[Row]) -> Count:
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
