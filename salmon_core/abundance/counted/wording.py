"""In words: how spawners follow from a catch or a count, and what that assumes."""

from collections.abc import Iterable

from salmon_core.abundance.counted.assumptions import Assumption, Range
from salmon_core.abundance.estimates import counted
from salmon_core.language import N_, _, labels, number, percent
from salmon_core.language.labels import label
from salmon_core.rivers.schema.catalogue import ASSUMED_SHARES
from salmon_core.rivers.schema.river import River

ASSUMPTIONS = {
    "catch_rate": N_("Share of the run that anglers catch"),
    "counter_efficiency": N_("Share of the fish that the counter sees"),
    "spawners_seen": N_("Share of the spawners that are seen"),
    "declared_share": N_("Share of the catch that is declared"),
    "caught_below_counter": N_("Share of the catch taken below the counter"),
    "release_deaths": N_("Share of released fish that die"),
    "redds_per_female": N_("Redds dug by a female"),
    "female_share": N_("Share of females"),
    "eggs_per_female": N_("Eggs laid by a female"),
    "weight_kg": N_("Weight of a fish (kg)"),
    "limit": N_("The limit itself"),
    "chance": N_("Chance in what was caught or counted"),
}
SOURCES = {
    "given": N_("given for this river"),
    "yearly": N_("given for that year"),
    "carried": N_("as in the nearest year that has one"),
    "learned": N_("learned from the years that also have a count"),
    "measured": N_("from the weight of the catch"),
    "default": N_("a default, not measured on this river"),
}
_METHODS = {
    "counter": N_("the counter"),
    "spawners": N_("a count of spawners"),
    "redds": N_("redds"),
    "catch": N_("the rod catch"),
}


def range_text(name: str, ends: Range) -> str:
    low, likely, high = (
        percent(x) if name in ASSUMED_SHARES else number(x, 4 if x > 1000 else 3) for x in ends
    )
    return (
        likely
        if low == high
        else _("{likely} ({low} to {high})", likely=likely, low=low, high=high)
    )


def assumption_name(found: Assumption) -> str:
    name = label(ASSUMPTIONS, found.name)
    return name if found.group == "all" else f"{name}, {label(labels.CLASSES, found.group).lower()}"


def evidence_sentence(river: River) -> str:
    years: dict[str, list[int]] = {}
    for year, method in counted(river).methods.items():
        years.setdefault(method, []).append(year)
    parts = [f"{_(_METHODS[method])} ({spans(own)})" for method, own in years.items()]
    return _(
        "Adults and spawners are worked out from {evidence}.", evidence="; ".join(parts)
    ) * bool(parts)


def counted_warnings(river: River) -> list[str]:
    found, warnings = counted(river), []

    def by_default(name: str) -> str:
        return spans(
            year
            for year, used in found.used.items()
            if any(x.name == name and x.source == "default" for x in used)
        )

    for name, text in (
        ("catch_rate", N_(
            "No catch rate is given for {years}, so that of Norwegian rivers is used: about a "
            "quarter of the run, but anything from 3% to 80%. A local rate would sharpen these "
            "numbers most."
        )),
        ("counter_efficiency", N_(
            "The counter has no efficiency for {years}, so it is taken to see every fish."
        )),
        ("spawners_seen", N_(
            "The count of spawners has no efficiency for {years}, so it is taken to see every fish."
        )),
    ):  # fmt: skip
        if years := by_default(name):
            warnings.append(_(text, years=years))
    if found.incomplete:
        text = _(
            "Left out, since a sea age or weight class is blank: {years}. Write 0 if there were "
            "no such fish.",
            years=spans(found.incomplete),
        )
        warnings.append(text)
    return warnings


def spans(years: Iterable[int]) -> str:
    """Such as "2001–2004, 2007"."""
    known = set(years)
    firsts, lasts = (sorted(y for y in known if y + step not in known) for step in (-1, 1))
    return ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in zip(firsts, lasts, strict=True))
