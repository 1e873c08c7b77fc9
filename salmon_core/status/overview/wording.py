"""The Overview in words."""

from collections.abc import Mapping, Sequence
from datetime import date

import pandas as pd

from salmon_core.abundance.rates import Trend
from salmon_core.abundance.wording import DIRECTIONS
from salmon_core.forecast.wording import rough
from salmon_core.language import N_, _, day_name, labels, percent, probability, signed
from salmon_core.recruitment.wording import basis_name, limit_labels
from salmon_core.rivers.schema.river import River
from salmon_core.status.overview.answer import NextSeason, Row
from salmon_core.status.settings import SCHEMES
from salmon_core.status.wording import VERDICTS

Cell = tuple[str, str]  # a figure, and a smaller line under it
_NAMED, _YEARS_STILL_CURRENT = 3, 3


def overview_sentence(rows: Sequence[Row]) -> str:
    """`rows` are the most urgent first."""
    verdicts = [row.verdict for row in rows]
    counts = {verdict: verdicts.count(verdict) for verdict in VERDICTS}
    texts = {
        "below": N_(
            "{count:# is below its conservation limit|# are below their conservation limit}"
        ),
        "uncertain": N_("{count:# is|# are} uncertain"),
        "above": N_("{count:# is above its limit|# are above their limit}"),
        "unknown": N_("{count:# has|# have} no verdict"),
    }
    listed = ", ".join(_(text, count=counts[name]) for name, text in texts.items() if counts[name])
    sentence = _(
        "Of {count:# salmon river|# salmon rivers}, {listed}.", count=len(rows), listed=listed
    )
    worst = "below" if counts["below"] else "uncertain"
    urgent = [x.name for x in rows if x.verdict == worst and _is_current(x)]
    if len(rows) < 2 or not urgent:
        return sentence
    return f"{sentence} " + _("Look first at {rivers}.", rivers=", ".join(urgent[:_NAMED]))


def _is_current(row: Row) -> bool:
    return not row.is_simulated and (row.year or 0) >= date.today().year - _YEARS_STILL_CURRENT


def study_line(row: Row, river: River) -> str:
    if row.year is None:
        return _("Study to {year}", year=river.settings.recent_last_year or river.last_year)
    return _("Study to {year}", year=row.year) + f"\n{_(VERDICTS[row.verdict])}"


def row_name(row: Row) -> str:
    """With what no chart or export may leave out."""
    found = [_("simulated")] * (row.is_simulated and "simul" not in row.name.lower())
    found += [label.lower() for label in limit_labels(row.limit)]
    return f"{row.name} ({', '.join(found)})" if found else row.name


def row_labels(row: Row) -> list[str]:
    return [*[_("Simulated data")] * row.is_simulated, *limit_labels(row.limit)]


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
    cautions = [_("default catch rate")] * row.has_default_rate + [
        _("simulated")
    ] * row.is_simulated
    return basis_name(row.limit) if row.limit else "", ", ".join(cautions)


def forecast_cell(season: NextSeason | None) -> Cell:
    if season is None:
        return "", _("needs five years")
    if season.is_past:
        return "", _("counts end in {year}", year=season.year - 1)
    run = season.run
    return (
        _(
            "{count} {stage} in {year}",
            count=(count := rough(run["median"])),
            stage=labels.unit_after(count, "adults"),
            year=season.year,
        ),
        _("{low} to {high}", low=rough(run["q025"]), high=rough(run["q975"]))
        + (_(", on {date}", date=day_name(season.counted_to)) if season.counted_to else ""),
    )


def export_table(rows: Sequence[Row], seasons: Mapping[str, NextSeason | None]) -> pd.DataFrame:
    return pd.DataFrame([_exported(row, seasons[row.name]) for row in rows])


def years_table(rows: Sequence[Row]) -> pd.DataFrame:
    records = [
        (row.name, year, _(VERDICTS[verdict])[2:], median, chance, " · ".join(row_labels(row)))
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
        _("Read with"),
    ]
    judged = {_("Compliance scheme"): _("Each year on its own")}
    return pd.DataFrame(records, columns=names).assign(**judged)


def _exported(row: Row, season: NextSeason | None) -> dict[str, object]:
    season = None if season and season.is_past else season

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
        _("Compliance scheme"): _(SCHEMES[row.scheme].title),
        _("Chance that the limit was met"): row.p_above,
        **ends(_("Share of the limit"), row.attainment),
        _("Yearly change"): row.trend and row.trend.change,
        _("Limit"): limit_cell(row)[0],
        _("Limit in spawners"): row.limit and row.limit.equivalents.spawners,
        _("Caution"): limit_cell(row)[1],
        _("Read with"): " · ".join(row_labels(row)),
        _("Year of the forecast"): season and season.year,
        **ends(_("Forecast"), season.run if season else None),
    }
