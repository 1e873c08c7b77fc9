"""The ocean phase of a stock complex."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict

import numpy as np

from salmon_core.api.result import Presented, records, said
from salmon_core.common.checks import check_range
from salmon_core.common.summaries import Summary
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.language.doubts import Doubt
from salmon_core.ocean import answer as answers
from salmon_core.ocean import section as sections
from salmon_core.ocean import wording as words
from salmon_core.ocean.answer import CatchOptions, Fishery, History, HomeFishery, find_stock

QUANTITIES = ("abundance", "survival", "maturation")


class YearSummary(Summary):
    year: int


class Region(TypedDict):
    name: str
    group: str
    egg_limit: float | None
    abundance: list[YearSummary]  # before the fisheries at sea
    survival: list[YearSummary]  # by the year of the smolts
    maturation: list[YearSummary]


class CatchOption(TypedDict):
    tonnes: float
    year: int
    p_all: float | None
    p_regions: dict[str, float]


class HomeOption(TypedDict):
    home_catch: float  # the share of the returning fish that is killed
    year: int
    p_all: float | None
    p_regions: dict[str, float]


class Ocean(Presented):
    stock: str
    simulated: bool
    converged: bool
    regions: list[Region]
    synchrony: dict[str, list[dict[str, Any]]]  # by rate: each group's `name` and a summary
    break_years: dict[str, list[int]]
    catch_options: list[CatchOption]
    home_options: list[HomeOption]


def ocean(
    source: str | Path,
    *,
    catches: Sequence[float] = (100, 500, 1000),
    fishery: str = "greenland",
    mean_weight: float = Fishery.mean_weight_kg,
    origin_share: float = Fishery.origin_share,
    sharing: float = Fishery.sharing,
    young_share: float = Fishery.young_share,
    synchrony: str = "shared",
    density_dependent: bool | None = None,
    outlook: str = "random_walk",
    mortality: float = 1.0,
    harvest: float = 1.0,
    home_catches: Sequence[float] | None = None,
    save_as: str | None = None,
    refit: bool = False,
) -> Ocean:
    """Fit a stored stock, a file, `our-rivers` or `simulated`, and try yearly catches.

    `catches` are at sea, in tonnes. `home_catches` are shares of the run (default: the recent one).
    `mortality` and `harvest` multiply the assumed rates in the past series, not in the forecast.
    """
    check_range("mortality", mortality, 0.1, 3)
    check_range("harvest", harvest, 0.1, 3)
    stock, file_notes = find_stock(source, waiting(), save_as)
    place, home = Fishery(fishery, mean_weight, origin_share, sharing, young_share), HomeFishery()
    shares = [stock.recent_home_catch] if home_catches is None else home_catches
    for tonnes in catches:
        place.catches(stock, tonnes)  # a wrong option should not wait for the fit
    for share in shares:
        home.spared_at_home(share)
    found = answers.ocean(stock, waiting(refit), synchrony, density_dependent)
    history = found.history_if(mortality, harvest)
    at_sea = found.catch_options(place, catches, outlook)
    rates = QUANTITIES[1:] if found.form == "shared" else ()
    section = sections.stock_section(found, at_sea)
    section = replace(
        section,
        answer=words.abundance_sentence(history),
        doubts=[*(Doubt(label, weight=100) for label in section.labels), *section.doubts],
    )
    return Ocean(
        stock=stock.name,
        simulated=stock.simulated,
        converged=found.fit.convergence.converged,
        regions=_regions(history),
        synchrony={rate: records(found.synchrony(rate).reset_index()) for rate in rates},
        break_years={quantity: history.break_years(quantity) for quantity in QUANTITIES},
        catch_options=_options(at_sea),
        home_options=_options(found.catch_options(home, shares, outlook)),
        **said(section, *map(str, file_notes)),
    )


def _options(options: CatchOptions) -> list[Any]:
    return [
        {
            **{name: row.pop(name) for name in (options.lever.unit, "year", "p_all")},
            "p_regions": row,
        }
        for row in records(options.table)
    ]


def _regions(history: History) -> list[Region]:
    regions = history.stock.regions
    series: Mapping[str, Any] = {quantity: history.summaries(quantity) for quantity in QUANTITIES}
    return [
        Region(
            name=name,
            group=group,
            egg_limit=None if np.isnan(limit) else float(limit),
            abundance=records(series["abundance"][name].reset_index()),
            survival=records(series["survival"][name].reset_index()),
            maturation=records(series["maturation"][name].reset_index()),
        )
        for name, group, limit in zip(regions.names, regions.groups, regions.egg_limit, strict=True)
    ]
