"""Abundance and river status in words."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from salmon_core.abundance.rates import Trend
from salmon_core.language import N_, _, labels, number, percent, signed
from salmon_core.language.labels import label

DIRECTIONS = {1: N_("↗ Rising"), 0: N_("→ No clear trend"), -1: N_("↘ Falling")}


def amount(value: float) -> str:
    """Whole fish up to ten thousand, and three digits beyond."""
    return number(round(value), 4 if value < 10_000 else 3)


def as_precisely_as(summary: Mapping[str, Any]) -> Callable[[float], str]:
    """Writes fish with no digit that the interval makes meaningless: 871 ± 120 is 870."""
    room = min((summary["q975"] - summary["q025"]) / 10, summary["q025"] / 4)
    step = 10 ** math.floor(math.log10(room)) if room >= 1 else 1
    return lambda value: amount(round(value / step) * step)


def interval(summary: Mapping[str, Any], write: Callable[[float], str] | None = None) -> str:
    write = write or as_precisely_as(summary)
    if write(summary["q025"]) == write(summary["q975"]):
        return _("no interval")
    return _(
        "95% interval: {low} to {high}", low=write(summary["q025"]), high=write(summary["q975"])
    )


def abundance_sentence(river: str, stage: str, table: pd.DataFrame) -> str:
    surveyed = table[table["surveyed"]] if table["surveyed"].any() else table
    rows = surveyed[surveyed["year"] == surveyed["year"].max()]
    row = rows.iloc[0]  # the total comes first where there is one
    count = as_precisely_as(row)(row["median"])
    what = labels.unit_after(count, stage)
    if row["group"] != "all":
        what = f"{what} ({label(labels.GROUPS, row['group']).lower()})"
    return _(
        "{river}: about {count} {stage} in {year} ({interval}).",
        river=river,
        count=count,
        stage=what,
        year=row["year"],
        interval=interval(row),
    )


def trend_sentence(trend: Trend | None) -> str:
    if trend is None:
        return _("Too few recent years for a trend.")
    return _(
        "{verdict} over {first}–{last}: {change} a year ({low} to {high}).",
        verdict=_(DIRECTIONS[trend.direction]),
        first=trend.first_year,
        last=trend.last_year,
        change=signed(trend.change, percent),
        low=signed(trend.lower, percent),
        high=signed(trend.upper, percent),
    )


def impossible_rates_sentence(rates: pd.Series) -> str:
    if rates.empty:
        return ""
    return _(
        "Up to {share} of the juveniles seem to return ({years}), which no salmon river reaches. "
        "The adults include strays, or the juveniles are undercounted: do not read these rates as "
        "survival at sea.",
        share=percent(rates.max()),
        years=", ".join(map(str, rates.index)),
    )
