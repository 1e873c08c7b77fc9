"""In words: how spawners follow from a catch or a count, and what that assumes."""

from collections.abc import Iterable, Sequence

from salmon_core.language import N_, _, labels, number, percent, whole
from salmon_core.language.doubts import Doubt
from salmon_core.language.labels import label
from salmon_core.ledger.assumptions import Assumption, once_each
from salmon_core.ledger.book import Conflict
from salmon_core.ledger.catches import sudden_zeros
from salmon_core.ledger.checks import Total, odd_totals
from salmon_core.ledger.drawing import ledger
from salmon_core.ledger.present import Today
from salmon_core.rivers.schema.catalogue import ASSUMED_SHARES, TABLES
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.spec import local_name

_RECENT_YEARS = 5
MAIN_RATES = ("catch_rate", "counter_efficiency", "spawners_seen", "redds_per_female")
ASSUMPTIONS = {
    "catch_rate": N_("Share of the run that anglers catch"),
    "counter_efficiency": N_("Share of the fish that the counter sees"),
    "spawners_seen": N_("Share of the spawners that are seen"),
    "days_counted": N_("Share of the run that came while the counter was working"),
    "declared_share": N_("Share of the catch that is declared"),
    "caught_below_counter": N_("Share of the catch taken below the counter"),
    "release_deaths": N_("Share of released fish that die"),
    "redds_per_female": N_("Redds dug by a female"),
    "female_share": N_("Share of females"),
    "eggs_per_female": N_("Eggs laid by a female"),
    "weight_kg": N_("Weight of a fish (kg)"),
    "todays_catch_rate": N_("Share of the run that anglers catch today"),
    "todays_release": N_("Share of the catch that is released today"),
    "limit": N_("The limit itself"),
    "chance": N_("Chance in what was caught or counted"),
}
SOURCES = {
    "given": N_("given for this river"),
    "yearly": N_("given for that year"),
    "carried": N_("as in the nearest year that has one"),
    "learned": N_("learned from the years that also have a count"),
    "measured": N_("from the weight of the catch"),
    "ages": N_("between this river's figures for the two sea ages"),
    "effort": N_("given for this river, and adjusted to the days fished"),
    "timing": N_("from the river's usual timing"),
    "default": N_("a default, not measured on this river"),
}
EVIDENCE = {
    "estimated_run": N_("the estimate of the run"),
    "estimated_spawners": N_("the estimate of spawners"),
    "counter": N_("the counter"),
    "spawners": N_("a count of spawners"),
    "redds": N_("the count of redds"),
    "catch": N_("the rod catch"),
}


def range_text(found: Assumption) -> str:
    name, ends, is_rough = found.name, found.range, found.is_centred
    low, likely, high = (
        percent(x) if name in ASSUMED_SHARES else number(x, digits + (x > 1000))
        for x, digits in zip(ends, (2, 3, 2) if is_rough else (3, 3, 3), strict=True)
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
    for year, kind in ledger(river).bases.items():
        if kind != "estimate":
            years.setdefault(kind, []).append(year)
    parts = [f"{_(EVIDENCE[kind])} ({spans(own)})" for kind, own in years.items()]
    return _(
        "Adults and spawners are worked out from {evidence}.", evidence="; ".join(parts)
    ) * bool(parts)


def ledger_warnings(river: River) -> list[str]:
    """One that concerns only years long past is slight."""
    book, last = ledger(river), river.last_year or 0

    def doubt(text: str, kind: str, years: Sequence[int]) -> str:
        is_recent = max(years, default=0) > last - _RECENT_YEARS
        return Doubt(text, kind, None if is_recent else 0)

    def by_default(name: str) -> list[int]:
        return [
            year
            for year, used in book.used.items()
            if any(x.name == name and x.source == "default" for x in used)
        ]

    found = [
        doubt(_conflict(book.conflicts), "conflict", [x.year for x in book.conflicts]),
        doubt(_odd_total(totals := odd_totals(river)), "conflict", [x.year for x in totals]),
    ]
    for kind, years, text in (
        ("years", [year for own in river.unfinished.values() for year in own if year < last], N_(
            "Left out, since the season was not followed to its end: {years}."
        )),
        ("blank", book.incomplete, N_(
            "Left out, since a figure that matters is blank: {years}. Write 0 if there were no "
            "such fish."
        )),
        ("dates", sudden_zeros(river), N_(
            "The rod catch falls to 0 at once in {years}, which is taken as a closed fishery. If "
            "anglers did fish, give the days fished."
        )),
        ("blank", book.catch_assumed, N_(
            "The rod catch is blank, or partly so, in {years}: the river's usual kill is assumed, "
            "with its uncertainty. Write 0 if there was none."
        )),
        ("blank", book.removals_assumed, N_(
            "Broodstock or another yearly removal is blank in {years}: the river's usual figure is "
            "assumed, with its uncertainty. Write 0 if there was none."
        )),
        ("catch_rate", by_default("catch_rate"), N_(
            "No catch rate is given for {years}, so that of Norwegian rivers is used: about a "
            "quarter of the run, but anything from 3% to 80%. A local rate would sharpen these "
            "numbers most."
        )),
        ("counter_efficiency", by_default("counter_efficiency"), N_(
            "The counter has no efficiency for {years}, so it is taken to count 80% to 110% of the "
            "fish. Give its own for a sharper answer."
        )),
        ("spawners_seen", by_default("spawners_seen"), N_(
            "The count of spawners has no efficiency for {years}, so it is taken to see 60% to "
            "110% of the fish. Give its own for a sharper answer."
        )),
    ):  # fmt: skip
        found.append(doubt(_(text, years=spans(years)) if years else "", kind, years))
    return list(filter(None, found))


def _conflict(conflicts: Sequence[Conflict]) -> str:
    if not conflicts:
        return ""
    last = conflicts[-1]
    text = _(
        "The evidence disagrees in {years}. For {year}, {used} gives {ours:# spawner|# spawners}, "
        "and {other} gives {theirs}.",
        years=spans(x.year for x in conflicts),
        year=last.year,
        used=_(EVIDENCE[last.used]),
        ours=whole(last.spawners),
        other=_(EVIDENCE[last.other]),
        theirs=whole(last.other_spawners),
    )
    outcome = _("The interval takes in both.") if last.is_blended else _("The first is used.")
    return f"{text} {outcome}"


def _odd_total(totals: Sequence[Total]) -> str:
    if not totals:
        return ""
    last = max(totals, key=lambda total: total.year)
    return _(
        "A total is not the sum of its parts in {years}. In {year}, “{table}” has a total of "
        "{total} for parts that make {parts}. Check which is right.",
        years=spans(x.year for x in totals),
        year=last.year,
        table=local_name(TABLES[last.table]),
        total=whole(last.given),
        parts=whole(last.parts),
    )


def assumed_sentence(river: River) -> str:
    """For a look ahead, the rates that its past runs rest on."""
    used = ledger(river).used
    last = used[max(used)] if used else []
    if not (rates := once_each([x for x in last if x.is_uncertain and x.name in MAIN_RATES])):
        return ""
    text = _("The runs rest on an assumed rate, which widens the interval.")
    return " ".join([text, *map(assumption_sentence, rates)])


def assumption_sentence(used: Assumption) -> str:
    return _(
        "{assumption}: {value}, {source}.",
        assumption=assumption_name(used),
        value=range_text(used),
        source=label(SOURCES, used.source),
    )


def fishing_sentence(found: Today) -> str:
    """Today's fishing, and where it comes from."""
    fishing = found.fishing
    if found.rule and found.rule[1] == "closed":
        return _("The fishery is closed, by the rule for {year}.", year=found.rule[0])
    if not fishing.catch_rate:
        is_known = found.years or found.is_corrected
        return _("Today anglers take no fish.") if is_known else _("No rod catch is on record.")
    ages = fishing.ages if len({(x.catch_rate, x.release) for x in fishing.ages}) > 1 else ()
    texts = {
        "all": N_("{rate} of the run, and release {release} of that catch"),
        "1SW": N_("{rate} of the one-sea-winter fish, and release {release} of that catch"),
        "MSW": N_("{rate} of the older fish, and release {release} of that catch"),
    }
    parts = [
        _(texts[age], rate=percent(x.catch_rate), release=percent(x.release))
        for age, x in (fishing.by_age if ages else {"all": fishing}).items()
    ]
    source = (
        _("under the rule for {year}", year=found.rule[0])
        if found.rule
        else _("as given for this river")
        if found.is_corrected
        else _("as in {years}", years=spans(found.years))
    )
    return _(
        "Today anglers catch {catches} ({source}). It is assumed that {deaths} of released fish "
        "die.",
        catches="; ".join(parts),
        source=source,
        deaths=percent(fishing.release_deaths),
    )


def spans(years: Iterable[int]) -> str:
    """Such as "2001–2004, 2007"."""
    known = set(years)
    firsts, lasts = (sorted(y for y in known if y + step not in known) for step in (-1, 1))
    return ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in zip(firsts, lasts, strict=True))
