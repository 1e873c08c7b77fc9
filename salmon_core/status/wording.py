"""A river's status in words."""

from collections.abc import Sequence

from salmon_core.abundance.wording import interval
from salmon_core.language import _, chance_in_words, labels, number, percent
from salmon_core.language.labels import label
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import RiverStatus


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
