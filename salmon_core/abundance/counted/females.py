"""Spawners as eggs or as kilograms of females, with defaults for what a river does not know."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from salmon_core.abundance.counted.assumptions import (
    EGGS_PER_KG,
    SINGLE,
    Assumption,
    Range,
    assumed,
    drawn,
)
from salmon_core.abundance.counted.evidence import AGES, CLASSES, evidence, usual_weight
from salmon_core.abundance.eggs import spawner_series
from salmon_core.abundance.estimates import SEA_AGES, counted
from salmon_core.abundance.series import EMPTY, Series
from salmon_core.common.summaries import Floats, Integers
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.vocabulary import WEIGHT_CLASSES

_RECENT_YEARS = 10


@dataclass(frozen=True, eq=False)
class Females:
    stock: Series
    per_spawner: float | None  # over the last ten years
    used: list[Assumption]  # in the last year
    by_age: dict[str, float]  # the same as `per_spawner`, for each sea age that is known


@lru_cache(maxsize=16)
def females(river: River, unit: str) -> Females:
    """`unit` is `eggs` or `female_kg`."""
    stock, spawners = EMPTY, EMPTY
    used: list[Assumption] = []
    sums = {age: np.zeros(2) for age in SEA_AGES}  # of their output, and of their spawners
    for fish in filter(None, _spawners_by_class(river)):
        years = next(iter(fish.values())).years
        total, own = np.zeros(next(iter(fish.values())).draws.shape), []
        for group, series in fish.items():
            share = assumed(river, "female_share", group)
            each, size = _per_female(river, unit, group, years)
            total += (laid := series.draws * (drawn(share, years) * each))
            if (age := AGES[CLASSES.index(group)]) in sums:
                sums[age] += [x[-_RECENT_YEARS:].sum() for x in (laid, series.draws)]
            own += [share, size] if series.draws[-1].any() else []
        used = own if years[-1] > max(stock.years, default=0) else used
        stock = stock.completed_by(Series(years, total))
        means = np.sum([x.draws.mean(axis=1) for x in fish.values()], axis=0)
        spawners = spawners.completed_by(
            Series(years, np.broadcast_to(means[:, None], total.shape))
        )
    output, parents = (x.draws[-_RECENT_YEARS:].mean(axis=1).sum() for x in (stock, spawners))
    by_age = {age: float(own[0] / own[1]) for age, own in sums.items() if own.all()}
    return Females(stock, float(output / parents) if output and parents else None, used, by_age)


def _spawners_by_class(river: River) -> list[dict[str, Series]]:
    """Sets of classes that each hold all the spawners of their years, the finest first."""
    found = counted(river)
    sets = [{group: Series(found.years, fish) for group, fish in found.spawners.items()}]
    if len(total := spawner_series(river)) > len(found.years):
        young, old = (spawner_series(river, age) for age in SEA_AGES)
        aged = np.intersect1d(young.years, old.years)
        if len(aged):
            sets.append({"1SW": young.during(aged), "MSW": old.during(aged)})
        sets.append({"all": total})
    return sets


def _per_female(river: River, unit: str, group: str, years: Integers) -> tuple[Floats, Assumption]:
    """Eggs follow from a known weight, and a weight from known eggs, at 1,450 eggs a kilogram."""
    found = evidence(river)
    eggs, weight = (
        assumed(river, "eggs_per_female", group),
        usual_weight(river, found.mean_weight, group),
    )
    knows_eggs, knows_weight = eggs.source != "default", weight.source != "default"
    if unit == "eggs":
        by_eggs = knows_eggs or not (knows_weight or group in WEIGHT_CLASSES)
    else:
        by_eggs = knows_eggs and not knows_weight
    if by_eggs:
        return drawn(eggs, years) / (1 if unit == "eggs" else EGGS_PER_KG), eggs
    weighed = dict(
        zip(found.years.tolist(), found.mean_weight[:, CLASSES.index(group)], strict=True)
    )
    own = np.array([weighed.get(year, np.nan) for year in years.tolist()], SINGLE)[:, None]
    kg = np.where(np.isnan(own), drawn(weight, years), own) if np.isnan(own).any() else own
    if not np.isnan(last := float(own[-1, 0])):
        weight = replace(weight, range=Range.exactly(last), source="measured", years=1)
    return kg * (EGGS_PER_KG if unit == "eggs" else 1), weight
