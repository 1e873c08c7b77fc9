"""An outlook in words. Each sentence names its date, since next week's will differ."""

from datetime import date

from salmon_core.forecast.wording import RULES as FORECAST_RULES
from salmon_core.forecast.wording import rough
from salmon_core.language import N_, _, day_name, number, percent, probability, whole
from salmon_core.language.doubts import Doubt
from salmon_core.ledger import WARM_RELEASE_DEATHS
from salmon_core.ledger.wording import assumption_sentence
from salmon_core.season.answer import Outlook
from salmon_core.season.timing import GIVEN_SHIFTS
from salmon_core.section import Column, Table

RULES = {**FORECAST_RULES, "close_warm": N_("Closed on warm days")}
SO_FAR = {"counter": N_("Counted by {date}"), "catch": N_("Caught by {date}")}
_OPENINGS = {
    "counter": N_("{river}: {count} fish counted by {date}."),
    "catch": N_("{river}: {count} fish caught by {date}."),
}
_TRIGGERS = {
    "counter": N_("If fewer than {count} fish have passed by {date}, {action}."),
    "catch": N_("If fewer than {count} fish have been caught by {date}, {action}."),
}
_ACTIONS = {"catch_and_release": N_("release all"), "closed": N_("close the fishery")}
_CONFLICTS = {
    "counter": N_(
        "The yearly figure for {year} is {given} fish counted, but the dated rows add up to "
        "{dated}. This outlook uses the dated rows alone: give the count with its date, or "
        "correct the yearly figure."
    ),
    "catch": N_(
        "The yearly figure for {year} is {given} fish caught, but the dated rows add up to "
        "{dated}. This outlook uses the dated rows alone: give the catch with its date, or "
        "correct the yearly figure."
    ),
}
_MUCH = 0.1  # of a season


def outlook_sentence(found: Outlook) -> str:
    run = found.run
    opening = _(
        _OPENINGS[found.series],
        river=found.river.name,
        count=whole(found.so_far),
        date=day_name(found.count.season.last_date),
    )
    ending = _(
        "The {year} run should end near {count} ({low} to {high}).",
        year=found.year,
        count=rough(run["median"]),
        low=rough(run["q025"]),
        high=rough(run["q975"]),
    )
    return f"{opening} {ending}"


def chance_sentence(found: Outlook) -> str:
    if found.p_above is None:
        return _("Without a limit in fish, Salar cannot say whether that is enough.")
    chance = probability(found.p_above)
    return _("Under today's fishing, the chance of reaching the limit is {chance}.", chance=chance)


def large_figures(
    series: str, day: date, so_far: float, run: float, chance: float
) -> dict[str, str]:
    """By title. A `chance` of NaN is left out."""
    found = {_(SO_FAR[series], date=day_name(day)): whole(so_far), _("Likely run"): rough(run)}
    return found | ({_("Chance of reaching the limit"): probability(chance)} if chance >= 0 else {})


def trigger_sentence(found: Outlook) -> str:
    if not (trigger := found.trigger):
        return ""
    if trigger.fish <= round(found.so_far):
        return _(
            "No trigger is needed for {date}: enough fish are already on record.",
            date=day_name(trigger.on),
        )
    return _(
        _TRIGGERS[found.series],
        count=whole(trigger.fish),
        date=day_name(trigger.on),
        action=_(_ACTIONS[trigger.rule]),
    )


def trigger_basis(found: Outlook) -> str:
    text = _(
        "Under the trigger, fishing as today has less than a {wanted} chance of reaching the "
        "limit. A stricter rule may not restore that chance.",
        wanted=percent(1 - found.question.risk),
    )
    return text if found.trigger else ""


def killed_sentence(found: Outlook) -> str:
    if "catch" in found.known.counts:
        text = _("Anglers have killed about {count} fish so far.", count=whole(found.killed))
    elif found.is_fished:
        text = _(
            "No catch of this season is dated. At the usual rate, about {count} fish have been "
            "killed.",
            count=whole(found.killed),
        )
    else:
        return ""
    if (left := found.quota_left) is None:
        return text
    quota = (
        _("That leaves {count} of the quota.")
        if left >= 0
        else _("That is {count} over the quota.")
    )
    return f"{text} {quota.format(count=whole(abs(left)))}"


def warm_sentence(found: Outlook) -> str:
    if not (warm := found.warm_water):
        return ""
    texts, degrees = [], number(found.question.warm)
    if warm.days:
        text = _("The water has been over {degrees} °C on {days:# day|# days}.")
        texts.append(text.format(degrees=degrees, days=warm.days))
    if warm.days and (saved := round(warm.killed)):
        texts.append(_("Closing then would have saved about {count} fish.", count=whole(saved)))
    if found.is_fished and (days := round(warm.days_ahead or 0)):
        text = _("Closing over {degrees} °C would usually lose {days:# more day|# more days}.")
        texts.append(text.format(degrees=degrees, days=days))
    return " ".join(texts)


def warm_basis(found: Outlook) -> str:
    text = _(
        "Over {degrees} °C, {deaths} of released fish are taken to die: a default, from a study "
        "of 18 fish. Days not measured are as warm as in past seasons.",
        degrees=number(found.question.warm),
        deaths=percent(WARM_RELEASE_DEATHS),
    )
    return text if found.warm_water else ""


def rules_table(found: Outlook) -> Table:
    rules, start = found.rules, day_name(found.known.date_of(found.start))
    columns = [
        Column(_("From {date}", date=start), [_(RULES[x.name]) for x in rules]),
        Column(_("Killed in the season"), [x.killed for x in rules], whole),
        Column(_("Fish saved"), [x.saved for x in rules], whole),
        Column(_("Chance of reaching the limit"), [x.p_above for x in rules], probability),
    ]
    return Table(columns[: 3 if found.p_above is None else 4])


def timing_sentence(found: Outlook) -> str:
    share = percent(found.usual_share)
    if count := len(found.timing.years):
        return _(
            "In {count:# past season|# past seasons}, {share} of the fish came on the days now "
            "on record.",
            count=count,
            share=share,
        )
    return _(
        "By the timing given, {share} of the fish come on the days now on record. A season may be "
        "{days:# day|# days} early or late, by default.",
        share=share,
        days=max(GIVEN_SHIFTS),
    )


def run_sentences(found: Outlook) -> list[str]:
    total, before, basis = found.total, found.run_before, found.basis
    texts = [
        _(
            "The fish on record should end near {count} ({low} to {high}), which is what the "
            "chart shows. The run also holds those that are not seen.",
            count=rough(total["median"]),
            low=rough(total["q025"]),
            high=rough(total["q975"]),
        )
    ]
    if before:
        text = _("Before the season, the forecast was {count} ({low} to {high}).")
        ends = {"count": "median", "low": "q025", "high": "q975"}
        texts.append(text.format(**{x: rough(dict(before)[y]) for x, y in ends.items()}))  # type: ignore[arg-type]
    if len(basis.scales) > 1:
        texts.append(_("Each sea age is followed on its own timing."))
    if basis.pairs:
        text = _(
            "The run follows from this count as it did in {count:# past season|# past seasons}."
        )
        texts.append(text.format(count=basis.pairs))
    return [*texts, *(assumption_sentence(x) for x in basis.used if x.is_uncertain)]


def record_sentence(found: Outlook) -> str:
    if not (skill := found.skill):
        return ""
    return _(
        "On this date in {count:# past season|# past seasons}, the outlook typically missed the "
        "final count by {error}, against {before} before the season. Its 95% interval held in "
        "{covered}.",
        count=skill.seasons,
        error=percent(skill.error),
        before=percent(skill.error_before),
        covered=skill.covered,
    )


def record_table(found: Outlook) -> Table:
    record = found.record
    return Table(
        [
            Column(_("Outlook made on"), [day_name(found.known.date_of(x.day)) for x in record]),
            Column(_("Typical miss"), [x.error for x in record], percent),
            Column(_("Error, against the forecast's"), [x.ratio for x in record], percent),
            Column(_("In its 95% interval"), [f"{x.covered} / {x.seasons}" for x in record]),
        ]
    )


def outlook_labels(found: Outlook) -> list[str]:
    on, used = found.known.on, found.basis.used
    defaults = {x.name for x in used if x.source == "default"}
    said = {
        _("As known on {date}", date=f"{day_name(on)} {on.year}"): found.is_replay,
        _("Timing given, not measured"): not found.timing.years,
        _("Default catch rate"): found.series == "catch" and "catch_rate" in defaults,
        _("Default counter efficiency"): "counter_efficiency" in defaults,
    }
    return [label for label, applies in said.items() if applies]


def outlook_warnings(found: Outlook) -> list[Doubt]:
    last, count = day_name(found.count.season.last_date), found.count
    stale = _(
        "Nothing is on record after {date}, and {share} of a season usually comes in the days "
        "since. Add them before setting a rule.",
        date=last,
        share=percent(found.share_not_entered),
    )
    quiet = _(
        "No fish in the last {days:# day|# days}, when many usually come. If counting or fishing "
        "had stopped, leave those days blank: as zeros they make the outlook too low.",
        days=found.quiet_days,
    )
    missed = _(
        "The record lacks {days:# day|# days}, wholly or in part. Their fish are filled in from "
        "the usual timing, which widens the interval.",
        days=count.days_missed,
    )
    given = _("With under five past seasons by date, this rests on the timing that was given.")
    alone = _("The river has no forecast for this year, so this rests on the count so far alone.")
    by_rod = _(
        "A catch also follows the water and the effort. After a change of rules, it misleads."
    )
    untimed = _("Too few past catches are dated, so fish are taken to be caught as they come in.")
    unrated = _(
        "Anglers are catching fish, but past years give no catch rate, so none is allowed for from "
        "now on. Correct today's fishing."
    )
    unended = _("A week or a month that has not ended is left out, although it has a figure.")
    early = _("It is too early to know more than before the season.")
    untested = _("The river has too few dated seasons to test this outlook on its own past.")
    over = -min(found.quota_left or 0, 0)
    overrun = _(
        "Anglers have killed about {count:# fish|# fish} more than the quota.", count=whole(over)
    )
    doubts = (
        (over, Doubt(overrun, "season", 79)),
        (found.quiet_days, Doubt(quiet, "blank", 78)),
        (found.share_not_entered > _MUCH, Doubt(stale, "blank", 72)),
        ("catch" in found.known.counts and not found.is_fished, Doubt(unrated, "catch_rate", 70)),
        (found.has_open_row, Doubt(unended, "blank")),
        (found.is_too_early, Doubt(early, "season")),
        (not found.timing.years, Doubt(given, "season", 63)),
        (not found.basis.expected, Doubt(alone, "years", 55)),
        (count.days_missed, Doubt(missed, "blank")),
        (found.series == "catch", Doubt(by_rod, "catch_rate", 40)),
        (found.is_fished and not found.has_catch_timing, Doubt(untimed, "model", 24)),
        (not found.skill, Doubt(untested, "record")),
    )
    conflicts = [
        Doubt(
            _(_CONFLICTS[x], year=found.year, given=whole(given), dated=whole(dated)), "season", 85
        )
        for x, (given, dated) in found.conflicts.items()
    ]
    return [*conflicts, *(doubt for applies, doubt in doubts if applies)]
