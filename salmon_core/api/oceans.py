"""The ocean phase of a stock complex."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypedDict

import numpy as np

from salmon_core.api.result import Result, records
from salmon_core.common.checks import check_range
from salmon_core.common.summaries import Summary
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.ocean import reading
from salmon_core.ocean import wording as words
from salmon_core.ocean.forecast import Fishery, forecast
from salmon_core.ocean.history import History
from salmon_core.ocean.stock import Stock, stock_job, stock_of
from salmon_core.ocean.stored import load_stock, save_stock
from salmon_core.rivers.reading.problems import Problem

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


class Ocean(Result):
    stock: str
    simulated: bool
    converged: bool
    regions: list[Region]
    synchrony: dict[str, list[dict[str, Any]]]  # by rate: each group's `name` and a summary
    break_years: dict[str, list[int]]
    catch_options: list[CatchOption]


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
    save_as: str | None = None,
    refit: bool = False,
) -> Ocean:
    """Fit a stored stock, a file or `simulated`, and try yearly `catches` at sea, in tonnes.

    `mortality` and `harvest` multiply the assumed rates in the past series, not in the forecast.
    """
    check_range("mortality", mortality, 0.1, 3)
    check_range("harvest", harvest, 0.1, 3)
    stock, file_notes = _find_stock(source, save_as)
    place = Fishery(fishery, mean_weight, origin_share, sharing, young_share)
    for tonnes in catches:
        place.catches(stock, tonnes)  # a wrong option should not wait for the fit
    fit = obtain_fit(stock_job(stock, synchrony, density_dependent), refit)
    history, table = (
        History(stock, fit, mortality, harvest),
        words.catch_table(forecast(stock, fit, outlook), place, catches),
    )
    return Ocean(
        stock=stock.name,
        simulated=stock.simulated,
        converged=fit.convergence.converged,
        regions=_regions(history),
        synchrony=_synchrony(stock, fit),
        break_years={quantity: history.break_years(quantity) for quantity in QUANTITIES},
        catch_options=[
            CatchOption(
                tonnes=row.pop("tonnes"),
                year=row.pop("year"),
                p_all=row.pop("p_all"),
                p_regions=row,
            )
            for row in records(table)
        ],
        answer=words.abundance_sentence(history),
        warnings=words.stock_warnings(stock, fit),
        notes=[
            *words.stock_notes(stock, fit),
            *words.catch_notes(stock, place),
            *map(str, file_notes),
        ],
    )


def _find_stock(source: str | Path, save_as: str | None) -> tuple[Stock, list[Problem]]:
    if isinstance(source, str) and not save_as and not Path(source).exists():
        return load_stock(source), []
    tables, notes = reading.read_path(Path(source))
    return save_stock(save_as, tables) if save_as else stock_of(Path(source).stem, tables), notes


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


def _synchrony(stock: Stock, fit: Fit) -> dict[str, list[dict[str, Any]]]:
    rates = QUANTITIES[1:] if fit.notes["synchrony"] == "shared" else ()
    return {
        rate: records(words.synchrony_table(fit, rate, stock.regions.group_names).reset_index())
        for rate in rates
    }
