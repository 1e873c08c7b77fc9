"""The one way from spawners to eggs, or to kilograms of females.

    eggs = spawners × share of females × eggs per female

Each factor is that year's own figure if there is one, else the river's, else a default.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from salmon_core.common.series import DRAWS, EMPTY, Series
from salmon_core.common.summaries import Floats
from salmon_core.ledger.assumptions import (
    EGGS_PER_KG,
    SINGLE,
    Assumption,
    Range,
    assumed,
    drawn,
    given,
    yearly_scores,
)
from salmon_core.ledger.book import Ledger
from salmon_core.ledger.catches import usual_weight
from salmon_core.ledger.drawing import ledger
from salmon_core.ledger.estimates import GROUPS, surveyed_series
from salmon_core.ledger.evidence import evidence
from salmon_core.ledger.grid import CLASSES
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.vocabulary import WEIGHT_CLASSES

RECENT_YEARS = 10
_NOT_ITS_OWN = ("default", "ages")
_USUAL_SPREAD = 0.15  # of eggs per spawner between years, on the log scale, with one year's weight


@dataclass(frozen=True, eq=False)
class Eggs:
    book: Ledger
    by_class: Mapping[str, Floats]  # (year, draw)
    used: Mapping[int, list[Assumption]]  # by year
    own_years: tuple[int, ...]  # that rest on nothing but the river's own figures
    usual_years: tuple[int, ...]  # whose sex or age is not known, and is taken from other years
    on_file: tuple[int, ...]  # whose eggs were given
    without_fish: Series  # the years known only by their eggs

    def series(self, group: str = "all") -> Series:
        found = self.book.summed(self.by_class, group)
        return found.completed_by(self.without_fish) if group == "all" else found

    @cached_property
    def per_spawner(self) -> float | None:
        """Of either sex, over the last ten years: of those that rest on no default, if any do."""
        years = np.array(self.own_years or self.book.years)[-RECENT_YEARS:]
        laid, spawners = (
            x.during(years).medians().sum() for x in (self.series(), self.book.series("spawners"))
        )
        return float(laid / spawners) if laid and spawners else None

    @property
    def rests_on_defaults(self) -> bool:
        used = self.used[max(self.used)] if self.used and not self.own_years else []
        return any(found.source == "default" for found in used)


def eggs_laid(river: River, unit: str = "eggs") -> Eggs:
    """`unit` is `eggs` or `female_kg`."""
    return _laid(river, unit)


def own_eggs(river: River) -> Series:
    """In the years that rest on nothing but the river's own figures."""
    known = any(given(river, "eggs_per_female", group) for group in GROUPS)
    if not (known or len(surveyed_series(river, "eggs"))):
        return EMPTY
    found = eggs_laid(river)
    return found.series().during(np.array([*found.own_years, *found.without_fish.years]))


def eggs_per_spawner(river: River) -> float | None:
    """None unless the river's own figures give it."""
    return (
        eggs_laid(river).per_spawner
        if len(own_eggs(river)) and eggs_laid(river).own_years
        else None
    )


@lru_cache(maxsize=8)
def _laid(river: River, unit: str) -> Eggs:
    book, by_class, is_own, vague = ledger(river), {}, {}, {}
    years = book.years
    used: dict[str, list[list[Assumption]]] = {}
    for group, fish in book.fish.items():
        (share, sexed), (size, sizes) = _female_share(river, group), _per_female(river, unit, group)
        by_class[group] = fish.spawners * (share * size)
        usual = assumed(river, "female_share", group)
        used[group] = [[*([] if own else [usual]), x] for own, x in zip(sexed, sizes, strict=True)]
        by_default = [any(x.source == "default" for x in own) for own in used[group]]
        if (rows := book.classes[group] & by_default & ~sexed).any():
            plain = [own[0].median * own[-1].median * _per_kg(own[-1], unit) for own in used[group]]
            by_class[group] = _centred(by_class[group], fish.spawners, np.array(plain), rows)
        is_own[group] = ~book.classes[group] | [
            all(x.source not in _NOT_ITS_OWN for x in own) for own in used[group]
        ]
        vague[group] = ~is_own[group] & [x.source != "measured" for x in sizes]
    own = np.all([np.ones(len(years), bool), *is_own.values()], axis=0)
    on_file = _on_file(river, years[own]).scaled(1 if unit == "eggs" else 1 / EGGS_PER_KG)
    is_given = np.isin(years, on_file.years) & (unit == "eggs")
    if is_given.any():
        _scale_to(by_class, is_given, on_file.during(years).draws)
    own |= is_given
    # Fish of unknown sex or age are taken to be like those of the years that know better.
    known = own if own.any() else book.is_aged
    vague = {x: rows & ~known & (own.any() or x == "all") for x, rows in vague.items()}
    usual_years = np.any([np.zeros(len(years), bool), *vague.values()], axis=0)
    if not (usual_years.any() and _as_in(book, by_class, known, vague)):
        usual_years[:] = False
    by_year = {
        year: [
            assumption
            for group, has in book.classes.items()
            if has[row] and not (is_given[row] or (usual_years[row] and vague[group][row]))
            for assumption in used[group][row]
        ]
        for row, year in enumerate(years.tolist())
    }
    if usual_years.any():
        last = by_year[int(years[known][-1])]
        by_year |= {year: [*by_year[year], *last] for year in years[usual_years].tolist()}
    return Eggs(
        book,
        by_class,
        by_year,
        tuple(years[own].tolist()),
        tuple(years[usual_years].tolist()),
        tuple(years[is_given].tolist()),
        on_file.where(~np.isin(on_file.years, years)),
    )


def _centred(eggs: Floats, spawners: Floats, each: Floats, rows: np.ndarray) -> Floats:
    """With the median that the stated figures give, which lopsided spawners would pull away."""
    ours, fish = (Series(np.flatnonzero(rows), x[rows]).medians() for x in (eggs, spawners))
    eggs[rows] *= np.where(ours > 0, fish * each[rows] / np.maximum(ours, 1e-9), 1)[:, None]
    return eggs


def _per_kg(size: Assumption, unit: str) -> float:
    """The factor from the size of a female to the unit."""
    return float(EGGS_PER_KG) ** ((unit == "eggs") - (size.name == "eggs_per_female"))


def _on_file(river: River, own_years: np.ndarray) -> Series:
    """The eggs of our own fit come before those on file, unless the river prefers the file."""
    eggs, fitted = surveyed_series(river, "eggs"), surveyed_series(river, "escapement").years
    if river.settings.preferred_series == "on_file":
        return eggs
    return eggs.where(~np.isin(eggs.years, np.intersect1d(fitted, own_years)))


def _scale_to(by_class: dict[str, Floats], rows: np.ndarray, wanted: Floats) -> None:
    parts = {group: eggs[rows] + 1e-9 for group, eggs in by_class.items()}
    total = sum(parts.values())
    for group, part in parts.items():
        by_class[group] = _full(by_class[group])
        by_class[group][rows] = wanted * (part / total)


def _as_in(
    book: Ledger, by_class: dict[str, Floats], known: np.ndarray, vague: Mapping[str, np.ndarray]
) -> bool:
    """Give the `vague` fish the eggs per spawner of the last `known` years, if those had any."""
    laid, spawners = (
        x.draws[known][-RECENT_YEARS:]
        for x in (book.summed(by_class, "all"), book.series("spawners"))
    )
    if not (rows := (laid.mean(axis=1) > 0) & (spawners.mean(axis=1) > 0)).any():
        return False
    logs = np.log(laid[rows].mean(axis=1) / spawners[rows].mean(axis=1))
    spread = np.sqrt((len(logs) * logs.var() + _USUAL_SPREAD**2) / len(logs))
    for group, own in vague.items():
        parents = book.fish[group].spawners[known][-RECENT_YEARS:]
        is_seen = group != "all" and parents.sum(axis=0).all()  # else like all the fish together
        eggs, fish = (
            (by_class[group][known][-RECENT_YEARS:], parents) if is_seen else (laid, spawners)
        )
        each = eggs.sum(axis=0) / np.maximum(fish.sum(axis=0), 1e-9)
        error = np.exp(spread * yearly_scores("eggs each", book.years[own]))
        by_class[group] = _full(by_class[group])
        by_class[group][own] = book.fish[group].spawners[own] * each * error
    return True


def _full(draws: Floats) -> Floats:
    return np.array(np.broadcast_to(draws, (len(draws), DRAWS)), dtype=float)


def _female_share(river: River, group: str) -> tuple[Floats | float, np.ndarray]:
    """And the years in which it is that of the fish sexed at a trap."""
    years = ledger(river).years
    share = drawn(usual := assumed(river, "female_share", group), years)
    if usual.is_uncertain:  # then the sexes of a year's few fish are a matter of chance too
        fish, likely = ledger(river).fish[group].spawners[:, ::50].mean(axis=1), usual.range.likely
        spread = np.sqrt((1 - likely) / (max(likely, 0.05) * (fish + 1))).astype(SINGLE)[:, None]
        share = np.minimum(share * np.exp(spread * yearly_scores(f"sexes {group}", years)), 1)
    females = surveyed_series(river, "females", group).during(years)
    if (sexed := np.isin(years, females.years)).any():
        escaped = surveyed_series(river, "escapement", group).during(females.years)
        share = np.full((len(years), DRAWS), share)
        share[sexed] = females.draws / np.maximum(escaped.draws, 1e-9)
    return share, sexed


def _per_female(river: River, unit: str, group: str) -> tuple[Floats | float, list[Assumption]]:
    """Eggs follow from a known weight, and a weight from known eggs, at 1,450 eggs a kilogram."""
    found, years = evidence(river), ledger(river).years
    eggs = assumed(river, "eggs_per_female", group)
    weight = usual_weight(river, found.catch.mean_weight, group)
    knows_eggs, knows_weight = eggs.source != "default", weight.source != "default"
    if unit == "eggs":
        by_eggs = knows_eggs or not (knows_weight or group in WEIGHT_CLASSES)
    else:
        by_eggs = knows_eggs and not knows_weight
    if by_eggs:
        return drawn(eggs, years) / (1 if unit == "eggs" else EGGS_PER_KG), [eggs] * len(years)
    weighed = found.catch.mean_weight[np.isin(found.years, years), CLASSES.index(group)]
    own = weighed.astype(SINGLE)[:, None]
    kg = np.where(np.isnan(own), drawn(weight, years), own) if np.isnan(own).any() else own
    used = [
        weight if x != x else replace(weight, range=Range.exactly(x), source="measured", years=1)
        for x in weighed.tolist()
    ]
    return kg * (EGGS_PER_KG if unit == "eggs" else 1), used
