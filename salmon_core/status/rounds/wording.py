"""A round in words: each river's cells, why its grade moved, and what an editor should know."""

from collections.abc import Callable

from salmon_core.abundance.wording import amount, as_precisely_as, interval
from salmon_core.forecast.wording import rough
from salmon_core.language import N_, _, day_name, percent, probability, signed, whole
from salmon_core.ledger.wording import spans
from salmon_core.status.rounds.answer import Edition, OpenSeason, Round
from salmon_core.status.rounds.entries import Entry, Grading, Part, Previous
from salmon_core.status.settings import RULES, Scheme
from salmon_core.status.wording import (
    five_years_sentence,
    grade_name,
    scheme_title,
    statistic_sentence,
    too_few_years,
)

_CAUSES = {
    "data": N_("Corrected data"),
    "assumptions": N_("A new assumption"),
    "limit": N_("A new limit"),
    "scheme": N_("A new scheme"),
    "method": N_("A change in Salar's method"),
    "editor": N_("The last grade was set on review"),
    "first_grade": N_("Its first grade"),
    "": N_("Little changed"),
}
# If the statistic fell, and if it rose.
_YEARS = {
    "new_year": (
        N_("{count:A poorer year|Poorer years}, {years}"),
        N_("{count:A better year|Better years}, {years}"),
    ),
    "year_left": (
        N_("{count:A better year|Better years}, {years}, left the window"),
        N_("{count:A poorer year|Poorer years}, {years}, left the window"),
    ),
}
# By whether the share is told, and whether the cause is the only one.
_CHANGES = {
    (False, True): N_("{cause}: the chance went from {then} to {now}."),
    (True, True): N_("{cause}: from {then} to {now} of the limit."),
    (False, False): N_("{cause}. In all, the chance went from {then} to {now}."),
    (True, False): N_("{cause}. In all, from {then} to {now} of the limit."),
}
_A_POINT = 0.01
FLAGS = {
    "problem": N_("not graded"),
    "spares_nothing": N_("no catch to spare"),
    "spares_less": N_("too little to spare"),
    "recovering": N_("a better run is forecast"),
    "reopens": N_("reopens"),
    "was_overridden": N_("overridden last time"),
    "old": N_("old count"),
    "lost_grade": N_("review outdated"),
}


def round_sentence(found: Round) -> str:
    entries = found.entries
    listed = ", ".join(
        _("{count} “{grade}”", count=whole(count), grade=grade_name(name))
        if name
        else _("{count} with no grade", count=whole(count))
        for name, count in found.counts.items()
        if count
    )
    text = _(
        "Of {count:# salmon river|# salmon rivers}: {listed}.", count=len(entries), listed=listed
    )
    if not found.has_own_rivers:
        return text
    up, down = (sum(x.moved == way for x in entries) for way in (1, -1))
    moved = _("{up} moved up and {down} down in {year}.", up=up, down=down, year=found.year)
    return f"{text} {moved if up or down else _('No grade moved in {year}.', year=found.year)}"


def large_figures(found: Round) -> dict[str, str]:
    if not (totals := found.totals):
        return {}
    figures = {
        _(
            "Spawners of {count:# river|# rivers} in {year}", count=totals.rivers, year=found.year
        ): amount(totals.spawners),
        _("Needed"): amount(totals.needed),
    }
    if totals.spare_catch is not None:
        figures[_("To spare in {year}", year=found.year + 1)] = amount(totals.spare_catch)
    return figures


def totals_note(found: Round) -> str:
    if not (totals := found.totals):
        return ""
    return _(
        "The totals add up the middle estimates of {count:# river|# rivers} counted in {year}. One "
        "river's surplus does not make up for another's lack.",
        count=totals.rivers,
        year=found.year,
    )


def round_title(found: Round) -> str:
    return _(
        "Salmon rivers: grades for {year}, rules for {season}",
        year=found.year,
        season=found.year + 1,
    )


def state_label(found: Round) -> str:
    if not (edition := found.edition):
        return _("Draft: this round is not closed")
    return _(
        "Edition {number} of {date}",
        number=edition.number,
        date=f"{edition.closed:%Y-%m-%d}",
    )


def closed_sentence(edition: Edition) -> str:
    return _(
        "{name} closed the round of {year} on {date}, as edition {number}.",
        name=edition.closed_by,
        year=edition.year,
        date=f"{edition.closed:%Y-%m-%d}",
        number=edition.number,
    )


def scheme_sentences(scheme: Scheme) -> list[str]:
    """Each grade's cut-offs and rule."""
    found = []
    for grade in scheme.grades:
        needs = [_("a chance of at least {chance}", chance=percent(grade.chance))] * bool(
            grade.chance
        )
        needs += [_("at least {share} of the limit", share=percent(grade.share))] * bool(
            grade.share
        )
        values = {"grade": grade_name(grade.name), "rule": _(RULES[grade.rule])}
        found.append(
            _(
                "“{grade}”: {needs}. {rule}.",
                needs=", ".join(needs) or _("any other river"),
                **values,
            )
        )
    return found


def river_labels(own: Grading) -> list[str]:
    """What no chart or export may leave out."""
    holds = {
        _("Simulated data"): own.is_simulated,
        _("Provisional limit"): own.is_provisional,
        _("Default catch rate"): own.has_default_rate,
    }
    return [label for label, is_so in holds.items() if is_so]


def labelled_name(own: Grading) -> str:
    found = [_("simulated")] * (own.is_simulated and "simul" not in own.name.lower())
    found += [_("Provisional limit").lower()] * own.is_provisional
    return f"{own.name} ({', '.join(found)})" if found else own.name


def rule_text(entry: Entry) -> str:
    if entry.quota:
        return _("A quota of {count:# fish|# fish}", count=whole(entry.quota))
    return _(RULES[entry.rule]) if entry.rule else ""


def adopted_sentence(edition: Edition, entry: Entry, with_reason: bool = True) -> str:
    """For the river's own page and report."""
    text = _("Graded “{grade}” for {year}.", grade=grade_name(entry.grade_name), year=edition.year)
    rule = _("Rule for {year}: {rule}.", year=edition.year + 1, rule=rule_text(entry))
    return " ".join(
        filter(None, [text, rule * bool(entry.rule), override_sentence(entry) * with_reason])
    )


def fish_text(own: Grading) -> str:
    """As on the river's own page."""
    return as_precisely_as(own.fish)(own.fish["median"]) if own.fish else ""


def fish_sentence(own: Grading) -> str:
    if not (own.fish and own.needed):
        return ""
    text = (
        _("{count} salmon returned, and {needed:# was|# were} needed")
        if own.stage == "adults"
        else _("{count} salmon spawned, and {needed:# was|# were} needed")
    )
    said = text.format(count=fish_text(own), needed=amount(own.needed))
    sentence, write = _("In {year}, {said}.", year=own.year, said=said), as_precisely_as(own.fish)
    if (low := write(own.fish["q025"])) == (high := write(own.fish["q975"])):
        return sentence
    return f"{sentence} " + _(
        "The fish numbered {low} to {high} (95% interval).", low=low, high=high
    )


def grade_sentences(own: Grading) -> list[str]:
    """How the scheme came to its grade."""
    if own.chance is None or own.share is None:
        return [_why_no_grade(own)]
    found = [statistic_sentence(own.scheme, own.window, own.chance, own.share)]
    if own.five_years_on:
        found.append(five_years_sentence(own.scheme, *own.five_years_on))
    if len(own.window) < own.scheme.years:
        text = _("Only {count} of the scheme's {years} years {count:was|were} surveyed.")
        found.append(text.format(count=len(own.window), years=own.scheme.years))
    return found


def forecast_sentence(entry: Entry) -> str:
    own = entry.grading
    if own.run is None or own.spare_catch is None:
        return ""
    return _(
        "The forecast for {year} is about {count} salmon ({interval}), with {spare} to spare.",
        year=entry.year + 1,
        count=rough(own.run["median"]),
        interval=interval(own.run, rough),
        spare=whole(own.spare_catch),
    )


def season_line(season: OpenSeason) -> str:
    return _(
        "{year} under way: about {count} ({low} to {high}), on {date}.",
        year=season.year,
        count=rough(season.run["median"]),
        low=rough(season.run["q025"]),
        high=rough(season.run["q975"]),
        date=day_name(season.counted_to),
    )


def override_sentence(entry: Entry) -> str:
    if not entry.is_overridden:
        return ""
    worked_out, reason = Entry(entry.year, entry.grading), entry.review.reason
    was = (
        rule_text(worked_out)
        if entry.grade == worked_out.grade
        else grade_name(worked_out.grade_name)
    )
    if not (was and worked_out.grade):
        return _("Set on review: {reason}", reason=reason)
    return _("Set on review, in place of “{was}”: {reason}", was=was, reason=reason)


def reason_line(entry: Entry) -> str:
    """Why the grade is not, or is still, the last round's."""
    own, before = entry.grading, entry.grading.previous
    if entry.grade != own.grade:
        return _("Set on review: {reason}", reason=entry.review.reason)
    if own.problem or not before or before.cause == "no_grade":
        return _why_no_grade(own)
    if before.cause == "no_new_year":
        return _("No count since {year}.", year=own.year)
    part = next((x for x in before.parts if x.cause == before.cause), None)
    cause = _part_name(part, before) if part else _(_CAUSES[before.cause])
    then, now = (before.share, own.share) if before.by_share else (before.chance, own.chance)
    write: Callable[[float], str] = percent if before.by_share else probability
    if then is None or now is None or write(then) == write(now):
        return f"{cause}."
    effect = (part.share if before.by_share else part.chance) if part else 0
    if abs(effect) < _A_POINT and before.cause:  # it moved the grade, and not the figures
        return f"{cause}."
    text = _CHANGES[before.by_share, abs(now - then - effect) < _A_POINT]
    return _(text, cause=cause, then=write(then), now=write(now))


def last_round_sentence(own: Grading) -> str:
    if not ((before := own.previous) and before.grade):
        return ""
    text = (
        _("It was “{grade}” in {year}.")
        if before.was_closed
        else _("The same scheme gives “{grade}” for {year}.")
    )
    return text.format(grade=grade_name(before.grade), year=before.year)


def parts_sentence(own: Grading) -> str:
    """The causes, in points that add up to the change."""
    if not (before := own.previous) or len(before.parts) < 2:
        return ""
    total, shown = (before.share if before.by_share else before.chance) or 0, []
    for part in before.parts:  # each is a difference of rounded totals, or they would not add up
        then, total = total, total + (part.share if before.by_share else part.chance)
        if points := round(100 * total) - round(100 * then):
            shown.append(f"{_part_name(part, before)} ({signed(points, whole)})")
    return (
        _("What each cause added, in points: {parts}.", parts="; ".join(shown))
        if len(shown) > 1
        else ""
    )


def flag_sentences(entry: Entry) -> list[str]:
    own = entry.grading
    texts = {
        "spares_nothing": N_(
            "The grade looks back at {years}, and the forecast looks ahead to {season}. That run "
            "may be too small to spare any catch and keep a 75% chance of the limit."
        ),
        "spares_less": N_(
            "The grade looks back at {years}, and the forecast looks ahead to {season}. This rule "
            "kills more than that run can spare with a 75% chance of the limit."
        ),
        "recovering": N_(
            "The grade looks back at {years}, and the forecast looks ahead to {season}. That run "
            "should pass the limit, with fish to spare."
        ),
        "reopens": N_("This fishery was closed last season, and this rule reopens it."),
        "was_overridden": N_(
            "Its last grade or rule was set on review, which does not carry over."
        ),
        "old": N_("Its last count is of {last}, so the grade may be out of date."),
        "lost_grade": N_("The grade given on review is not in this scheme, and is not used."),
    }
    values = {"years": spans(own.window), "season": entry.year + 1, "last": own.year}
    return [_(texts[flag], **values) for flag in entry.flags if flag in texts]


def difference_lines(found: Round) -> list[str]:
    return [_difference(old, new) for old, new in found.differences]


def _difference(old: Entry | None, new: Entry | None) -> str:
    if not (old and new):
        name = (old or new).name  # type: ignore[union-attr]
        return _("{river} was removed.", river=name) if old else _("{river} was added.", river=name)
    aspects: dict[str, Callable[[Entry], str]] = {
        _("Name"): lambda x: x.name,
        _("Compliance scheme"): lambda x: scheme_title(x.grading.scheme),
        _("Grade"): lambda x: grade_name(x.grade_name),
        _("Rule"): rule_text,
        _("Chance"): lambda x: "" if x.grading.chance is None else probability(x.grading.chance),
        _("Spawners"): lambda x: fish_text(x.grading),
        _("Needed"): lambda x: amount(x.grading.needed) if x.grading.needed else "",
        _("To spare"): lambda x: whole(x.grading.spare_catch or 0),
        _("Reason"): lambda x: x.review.reason,
        _("Data version"): lambda x: str(x.grading.version),
    }
    changes = [
        f"{title.lower()} {write(old) or '–'} → {write(new) or '–'}"
        for title, write in aspects.items()
        if write(old) != write(new)
    ]
    said = "; ".join(changes) or _("small changes in its figures or cut-offs")
    return _("{title}: {value}", title=new.name, value=said)


def _part_name(part: Part, before: Previous) -> str:
    if part.cause not in _YEARS:
        return _(_CAUSES[part.cause])
    if not part.years:
        return _("Rates learned from later years")
    rose = (part.share if before.by_share else part.chance) > 0
    return _(_YEARS[part.cause][rose], years=spans(part.years), count=len(part.years))


def _why_no_grade(own: Grading) -> str:
    if own.problem:
        return own.problem
    if own.years:
        return too_few_years(own.scheme, len(own.window))
    return (
        _("No count to set against its limit.") if own.limit else _("It has no conservation limit.")
    )
