"""The management plan's indicators in words."""

from collections.abc import Mapping

from salmon_core.language import N_, _, chance_in_words, number, percent, probability, whole
from salmon_core.lifecycle.indicators import Indicator

_TITLES = {
    "population_level": N_("Population level"),
    "wild_renewal": N_("Wild renewal"),
    "wild_share": N_("Wild share of juveniles"),
    "conservation": N_("Conservation"),
}
_SURE = 0.05
_VERDICTS = {
    "met": N_("✓ met"),
    "not_met": N_("✗ not met"),
    "uncertain": N_("? uncertain"),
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
    return f"{text}. " + _(
        "Chance that it was met: {chance}.", chance=chance_in_words(indicator.p_met)
    )


def indicator_cells(indicators: Mapping[str, Indicator]) -> dict[str, str]:
    return {_(_TITLES[name]): indicator_cell(name, found) for name, found in indicators.items()}


def status_sentence(river: str, indicators: Mapping[str, Indicator]) -> str:
    verdicts = [indicator.verdict for indicator in indicators.values()]
    return _(
        "{river}: indicators met: {met}; not met: {missed}; uncertain or not known: {other}.",
        river=river,
        met=verdicts.count("met"),
        missed=verdicts.count("not_met"),
        other=verdicts.count("uncertain") + verdicts.count("unknown"),
    )


def explanation() -> str:
    return _(
        "These are the indicators of the Loire's plan (PLAGEPOMI), averaged over five years. "
        "Population level: returns against those of a river at half its juvenile capacity. Wild "
        "renewal: river-born returns for each parent. Conservation: the probability that at most "
        "2 years in 10 had wild juveniles under a quarter of capacity. The first and last rest on "
        "the estimated capacity, which is uncertain where a river was never full."
    )
