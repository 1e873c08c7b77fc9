"""Calculators on the thesis's eight regions, which need no series and no fit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats
from salmon_core.ocean import cycle
from salmon_core.ocean.regions import thesis_regions, thesis_table

__all__ = ["Cohort", "cohort", "regions_at_a_glance", "thesis_table"]

GREENLAND_FISH = 1000


@dataclass(frozen=True, eq=False)
class Cohort:
    """One year of a region's smolts, unfished."""

    at_sea: float
    young: float
    old: float
    eggs: float
    equilibrium_eggs: float  # with density dependence
    curves: tuple[Floats, Floats, Floats]  # eggs, and their smolts without and with crowding


def cohort(
    region: int, smolts: float, survival: float, maturation: float, mortality: float
) -> Cohort:
    regions, at_sea = thesis_regions(), smolts * survival
    young, old = cycle.returning(
        regions, at_sea * maturation, at_sea * (1 - maturation), np.zeros(4), mortality
    )
    eggs = np.linspace(0, 3, 60)[:, None] * regions.mean_eggs
    proportional, crowded = (cycle.smolts_of(regions, eggs, dense) for dense in (False, True))
    return Cohort(
        at_sea,
        young[region],
        old[region],
        at_sea * cycle.eggs_per_survivor(regions, maturation, mortality)[region],
        cycle.equilibrium_eggs(regions, survival, maturation, mortality)[region],
        (eggs[:, region], proportional[:, region], crowded[:, region]),
    )


def regions_at_a_glance() -> pd.DataFrame:
    """The losses are those to `GREENLAND_FISH` European fish caught there."""
    regions, usual = thesis_regions(), thesis_table()["maturation"].to_numpy()
    returns, eggs = cycle.greenland_losses(regions, GREENLAND_FISH)
    return pd.DataFrame(
        {
            "name": regions.names,
            "maturation": usual,
            "replacement_survival": cycle.replacement_survival(regions, usual),
            "returns_lost": returns,
            "eggs_lost": eggs,
        }
    )
