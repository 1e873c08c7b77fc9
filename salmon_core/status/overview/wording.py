"""The Overview in words."""

from collections.abc import Mapping, Sequence

import pandas as pd

from salmon_core.abundance.rates import Trend
from salmon_core.abundance.wording import DIRECTIONS
from salmon_core.forecast.wording import rough
from salmon_core.language import _, labels, percent, probability, signed
from salmon_core.recruitment.wording import basis_name
from salmon_core.status.overview.answer import NextSeason, Row
from salmon_core.status.wording import VERDICTS

Cell = tuple[str, str]  # a figure, and a smaller line under it
_NAMED = 3


def overview_sentence(rows: Sequence[Row]) -> str:
    """`rows` are the most urgent first."""
    verdicts = [row.verdict for row in rows]
    counts = _(
        "Below their conservation limit: {below}; uncertain: {uncertain}; above it: {above}.",
        **{verdict: verdicts.count(verdict) for verdict in VERDICTS},
    )
    if unknown := verdicts.count("unknown"):
        counts += " " + _("No verdict: {count}.", count=unknown)
    worst = "below" if "below" in verdicts else "uncertain"
    urgent = [f"{x.name} ({x.year})" for x in rows if x.verdict == worst]
    if len(rows) < 2 or not urgent:
        return counts
    return _("Look first at {rivers}.", rivers=", ".join(urgent[:_NAMED])) + f" {counts}"


def headers() -> list[str]:
    return [
        _("Status"),
        _("Share of the limit"),
        _("Over the years"),
        _("Trend"),
        _("Limit"),
        _("Forecast"),
    ]


def status_cell(row: Row) -> Cell:
    if row.p_above is None:
        return _(VERDICTS[row.verdict]), _("no yearly numbers") if row.limit else _("no limit")
    chance = _("risk: {chance}", chance=probability(1 - row.p_above))
    return _(VERDICTS[row.verdict]), chance


def attainment_cell(row: Row) -> Cell:
    if (found := row.attainment) is None:
        return "", ""
    ends = _("{low} to {high}", low=percent(found["q025"]), high=percent(found["q975"]))
    return (
        _("{share} in {year}", share=percent(found["median"]), year=row.year),
        ends if found["q025"] < found["q975"] else _("no interval"),
    )


def trend_cell(trend: Trend | None) -> Cell:
    if trend is None:
        return "", ""
    return _(DIRECTIONS[trend.direction]), _(
        "{change} a year", change=signed(trend.change, percent)
    )


def limit_cell(row: Row) -> Cell:
    return basis_name(row.limit) if row.limit else "", _(
        "default catch rate"
    ) * row.has_default_rate


def forecast_cell(season: NextSeason | None) -> Cell:
    if season is None:
        return "", _("needs five years")
    run = season.run
    return (
        _(
            "{count} {stage} in {year}",
            count=(count := rough(run["median"])),
            stage=labels.unit_after(count, "adults"),
            year=season.year,
        ),
        _("{low} to {high}", low=rough(run["q025"]), high=rough(run["q975"])),
    )


def export_table(rows: Sequence[Row], seasons: Mapping[str, NextSeason | None]) -> pd.DataFrame:
    return pd.DataFrame([_exported(row, seasons[row.name]) for row in rows])


def years_table(rows: Sequence[Row]) -> pd.DataFrame:
    records = [
        (row.name, year, _(VERDICTS[verdict])[2:], median, chance)
        for row in rows
        for year, verdict, median, chance in zip(
            row.years, row.yearly_verdicts, row.medians, row.yearly_chances, strict=True
        )
    ]
    names = [
        _("River"),
        _("Year"),
        _("Status"),
        _("Share of the limit"),
        _("Chance that the limit was met"),
    ]
    return pd.DataFrame(records, columns=names)


def _exported(row: Row, season: NextSeason | None) -> dict[str, object]:
    def ends(title: str, summary: Mapping[str, object] | None) -> dict[str, object]:
        names = {
            "median": title,
            **{q: f"{title}, {_(labels.COLUMNS[q])}" for q in ("q025", "q975")},
        }
        return {name: summary[key] if summary else None for key, name in names.items()}

    return {
        _("River"): row.name,
        _("Region"): row.region,
        _("Year"): row.year,
        _("Status"): _(VERDICTS[row.verdict]).lstrip("▲◆▼ "),
        _("Chance that the limit was met"): row.p_above,
        **ends(_("Share of the limit"), row.attainment),
        _("Yearly change"): row.trend and row.trend.change,
        _("Limit"): limit_cell(row)[0],
        _("Limit in spawners"): row.limit and row.limit.equivalents.spawners,
        _("Caution"): limit_cell(row)[1],
        _("Year of the forecast"): season and season.year,
        **ends(_("Forecast"), season.run if season else None),
    }
