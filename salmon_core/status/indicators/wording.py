"""The management plan's indicators in words."""

from collections.abc import Mapping

import pandas as pd

from salmon_core.language import N_, _, number, percent, probability, whole
from salmon_core.lifecycle.answer import Basis
from salmon_core.lifecycle.indicators import Indicator

_TITLES = {
    "population_level": N_("Returns against a half-full river's"),
    "wild_renewal": N_("Wild returns for each parent"),
    "wild_share": N_("Wild share of juveniles"),
    "conservation": N_("Chance that poor juvenile years were rare"),
}
_SURE = 0.05
# No tick or cross: those would be read as the river's verdict.
_VERDICTS = {
    "met": N_("on target"),
    "not_met": N_("under target"),
    "uncertain": N_("too close to call"),
    "unknown": N_("not known"),
}


def indicator_cell(name: str, indicator: Indicator) -> str:
    verdict = _(_VERDICTS[indicator.verdict])
    if indicator.value is None:
        return verdict
    writers = {
        "population_level": whole,
        "wild_renewal": lambda x: number(x, 2),
        "wild_share": percent,
    }
    write = writers.get(name, probability)
    text = _(
        "{verdict}: {value}, for a target of {threshold} ({first}–{last})",
        verdict=verdict,
        value=write(indicator.value),
        threshold=write(indicator.threshold),
        first=indicator.first_year or "",
        last=indicator.last_year,
    )
    if indicator.p_met is None or not _SURE <= indicator.p_met <= 1 - _SURE:
        return text
    return f"{text}. " + _("Chance that it was met: {chance}.", chance=probability(indicator.p_met))


def indicator_cells(indicators: Mapping[str, Indicator]) -> dict[str, str]:
    return {_(_TITLES[name]): indicator_cell(name, found) for name, found in indicators.items()}


def title() -> str:
    return _("The Loire plan's indicators")


def indicator_lines(basis: Basis | None) -> list[str]:
    if basis is None:
        return []
    cells = (f"{name} · {text}" for name, text in indicator_cells(basis.indicators).items())
    return [explanation(), *cells]


def unfitted_note() -> str:
    return _(
        "The Loire plan's indicators need the life cycle, which is not fitted on these data. "
        "--indicators waits for it."
    )


def explanation() -> str:
    return _(
        "The indicators of the Loire's plan (PLAGEPOMI) come from the life cycle and cover five "
        "years. Their targets are not conservation limits, and they do not change the verdict. A "
        "poor juvenile year is one under a quarter of the river's capacity; rare is 2 in 10 at "
        "most. Where the data do not show that capacity, the indicators that need it are not known."
    )


def indicator_table(basis: Basis) -> pd.DataFrame:
    return pd.DataFrame(indicator_cells(basis.indicators).items(), columns=[title(), _("Result")])
