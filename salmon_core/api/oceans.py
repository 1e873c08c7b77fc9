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
    """Abundance and survival at sea of a stock complex, and its chances under yearly catches.

    Args:
        source: A stored stock, a file or folder, `our-rivers` or `simulated`.
        catches: The catches at sea to try, in tonnes a year.
        fishery: Where they are taken: `greenland` or `faroes`.
        mean_weight: Of a fish caught there, in kg.
        origin_share: The share of European fish at Greenland, or of wild fish at the Faroes.
        sharing: This fishery's part of a total that other nations share.
        young_share: The share of fish in their first winter, at the Faroes.
        synchrony: How the regions are linked: `shared`, `correlated` or `independent`.
        density_dependent: Whether smolts level off as eggs rise. By default, only if simulated.
        outlook: Future survival follows a `random_walk`, or the `fitted` process.
        mortality: Multiplies the natural mortality in the past series, not in the forecast.
        harvest: Multiplies the harvest rates, likewise.
        home_catches: The shares of the run killed at home to try. By default, the recent one.
        save_as: Store the file's stock under this name.
        refit: Fit again, ignoring stored fits.

    Example:
        >>> found = api.ocean("simulated", catches=[200])
        >>> sorted({option["tonnes"] for option in found["catch_options"]})
        [0.0, 200.0]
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
