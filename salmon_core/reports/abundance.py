"""Abundance and river status in words."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd

from salmon_core import labels
from salmon_core.abundance.rates import Trend
from salmon_core.abundance.status import RiverStatus
from salmon_core.labels import label
from salmon_core.locale import _, chance_in_words, number, percent
from salmon_core.tables.river import River


def amount(value: float) -> str:
    """Whole fish up to ten thousand, and three digits beyond."""
    return number(round(value), 4 if value < 10_000 else 3)


def interval(summary: Mapping[str, Any], write: Callable[[float], str] = amount) -> str:
    if write(summary["q025"]) == write(summary["q975"]):
        return _("no interval")
    return _(
        "95% interval: {low} to {high}", low=write(summary["q025"]), high=write(summary["q975"])
    )


def abundance_sentence(river: str, stage: str, table: pd.DataFrame) -> str:
    surveyed = table[table["surveyed"]] if table["surveyed"].any() else table
    rows = surveyed[surveyed["year"] == surveyed["year"].max()]
    row = rows.iloc[0]  # the total comes first where there is one
    what = label(labels.UNITS, stage)
    if row["group"] != "all":
        what = f"{what} ({label(labels.GROUPS, row['group']).lower()})"
    return _(
        "{river}: about {count} {stage} in {year} ({interval}).",
        river=river,
        count=amount(row["median"]),
        stage=what,
        year=row["year"],
        interval=interval(row),
    )


def trend_sentence(trend: Trend | None) -> str:
    if trend is None:
        return _("Too few recent years for a trend.")
    verdicts = {1: _("↗ Rising"), 0: _("→ No clear trend"), -1: _("↘ Falling")}
    return _(
        "{verdict} over {first}–{last}: {change} a year ({low} to {high}).",
        verdict=verdicts[trend.direction],
        first=trend.first_year,
        last=trend.last_year,
        change=_signed(trend.change),
        low=_signed(trend.lower),
        high=_signed(trend.upper),
    )


def attainment_sentence(status: RiverStatus) -> str:
    if status.attainment is None or status.p_limit_met is None:
        return _("Egg deposition against a limit is not known.")
    summary = status.attainment.summary
    text = _(
        "Stock in {year}: {share} of the {limit} ({interval}).",
        year=status.attainment.year,
        limit=_("adopted limit") if adopted_sentence(status.river) else _("official limit"),
        share=percent(summary["median"]),
        interval=interval(summary, percent),
    )
    if summary["q025"] == summary["q975"]:
        return text
    chance = _("Chance that it was met: {chance}.", chance=chance_in_words(status.p_limit_met))
    return f"{text} {chance}"


def adopted_sentence(river: River) -> str:
    adopted = river.table("adopted_limit")
    if adopted.empty:
        return ""
    row = adopted.iloc[-1]
    text = _(
        "Adopted limit: {limit} {unit}, from data version {version} ({model}).",
        limit=number(row["limit"]),
        unit=label(labels.UNITS, row["unit"]),
        version=number(row["data_version"]),
        model=row["model"],
    )
    outside = _("It lies outside the observed stocks.") if row["outside_observed"] == "yes" else ""
    return f"{text} {outside}".strip()


def overview_sentence(statuses: Sequence[RiverStatus]) -> str:
    known = [status for status in statuses if status.p_limit_met is not None]
    if not known:
        return _("No river has both an egg deposition and a conservation limit.")
    return _(
        "Rivers that probably met their conservation limit in their last known year: "
        "{met} of {known}.",
        met=sum((status.p_limit_met or 0) >= 0.5 for status in known),
        known=len(known),
    )


def _signed(change: float) -> str:
    text = percent(abs(change))
    return text if round(100 * change) == 0 else ("+" if change > 0 else "−") + text
