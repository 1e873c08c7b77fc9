"""A river's status in words."""

from collections.abc import Sequence

from salmon_core.abundance.eggs import spawner_series
from salmon_core.abundance.provenance import provenance
from salmon_core.abundance.wording import interval
from salmon_core.language import N_, _, chance_in_words, number, percent
from salmon_core.language.told import Told, told
from salmon_core.recruitment.wording import adopted_sentence, in_force_sentence, limit_warnings
from salmon_core.status.answer import RiverStatus

VERDICTS = {
    "above": N_("▲ Above its limit"),
    "uncertain": N_("◆ Close to its limit"),
    "below": N_("▼ Below its limit"),
    "unknown": N_("No verdict"),
}


def tell(status: RiverStatus) -> Told:
    return told(
        verdict_sentence(status),
        limit_warnings(status.limit),
        [
            in_force_sentence(status.limit) if status.limit else "",
            adopted_sentence(status.river),
            *_assumptions(status),
            provenance(status.river, "", status.year or status.river.last_year),
        ],
    )


def verdict_sentence(status: RiverStatus) -> str:
    if status.attainment is None or status.p_above is None:
        return _no_verdict(status)
    summary = status.attainment.summary
    verdicts = {
        "above": N_(
            "{river} was above its conservation limit in {year}, at {share} of it ({interval})."
        ),
        "below": N_(
            "{river} was below its conservation limit in {year}, at {share} of it ({interval})."
        ),
        "uncertain": N_(
            "{river} may or may not have reached its conservation limit in {year}: it stood at "
            "{share} of it ({interval})."
        ),
    }
    text = _(
        verdicts[status.verdict],
        river=status.river.name,
        year=status.year,
        share=percent(summary["median"]),
        interval=interval(summary, percent),
    )
    if summary["q025"] == summary["q975"]:
        return text
    return f"{text} " + _(
        "Chance that it was met: {chance}.", chance=chance_in_words(status.p_above)
    )


def overview_sentence(statuses: Sequence[RiverStatus]) -> str:
    verdicts = [status.verdict for status in statuses]
    return _(
        "In their last surveyed year, rivers below their conservation limit: {below}; close to it: "
        "{uncertain}; above it: {above}; with no verdict: {unknown}.",
        **{verdict: verdicts.count(verdict) for verdict in VERDICTS},
    )


def _no_verdict(status: RiverStatus) -> str:
    river, limit = status.river, status.limit
    if limit is None:
        need = _("it has no conservation limit. Give the official one in the “limits” table.")
    elif not len(spawner_series(river)):
        need = _("it has no yearly numbers of adults, spawners or eggs.")
    elif limit.unit == "eggs_per_m2" and limit.equivalents.area_m2 is None:
        need = _("its limit is in eggs per m², and the “habitat” table gives no area.")
    else:
        need = _(
            "its limit is in eggs, and the “fecundity” table does not turn its adults into eggs."
        )
    return _("{river} has no verdict: {need}", river=river.name, need=need)


def _assumptions(status: RiverStatus) -> list[str]:
    found = []
    if status.from_returns:
        found.append(_("Every returning adult that is not known to be taken counts as a spawner."))
    if (years := status.years_at_the_usual_rate) and status.limit:
        text = _(
            "In {first}–{last}, the spawners' sex or age is not known: their eggs assume the "
            "{rate} a spawner of the other years.",
            first=years[0],
            last=years[-1],
            rate=number(status.limit.equivalents.eggs_per_spawner or 0),
        )
        found.append(text)
    if status.attainment and status.attainment.summary["q025"] == status.attainment.summary["q975"]:
        found.append(_("A stock given without its uncertainty is taken as exact: 0% or 100%."))
    return found
