"""A forecast in words. It names its year, which for old data is no next season."""

from salmon_core.abundance.wording import interval
from salmon_core.forecast.answer import Forecast
from salmon_core.language import N_, _, labels, number, percent, probability, whole
from salmon_core.language.doubts import Doubt
from salmon_core.ledger.wording import assumed_sentence, spans
from salmon_core.ledger.wording import fishing_sentence as todays_fishing
from salmon_core.section import Column, Table

RULES = {
    "closed": N_("Closed"),
    "catch_and_release": N_("Catch and release"),
    "release_msw": N_("Release of MSW fish only"),
    "as_today": N_("As today"),
    "quota": N_("A quota"),
}
_CLUES = {
    "parr": N_("{count:# parr was|# parr were} in the river in {year}"),
    "smolts": N_("{count:# smolt|# smolts} left in {year}"),
    "1SW": N_("about {count} one-sea-winter fish returned in {year}, whose siblings follow"),
}
_SHARPER = {
    "ages": N_("Splitting the run by sea age would sharpen it most."),
    "smolts": N_("Five years of smolt counts would sharpen it most."),
    "latest_smolts": N_("The latest count of smolts would sharpen it most."),
}


def forecast_warnings(found: Forecast) -> list[str]:
    dates = _zeros_warning(found) or _past_warning(found)
    begun = _("The {year} season has begun. This forecast uses none of its fish.", year=found.year)
    has_begun = any(
        found.year in found.river.unfinished.get(x, ()) for x in ("adults", "counter", "catch")
    )
    return [
        Doubt(dates, "dates"),
        Doubt(begun * has_begun, "season"),
        Doubt(_record_warning(found), "record"),
    ]


def run_sentence(found: Forecast) -> str:
    first = found.yearly.iloc[0]
    text = (
        _(
            "{river}'s counts end in {last}. For {year}, they gave a forecast of about {count} "
            "{stage} ({interval})."
        )
        if found.is_past
        else _("{river}: about {count} {stage} {count:is|are} forecast for {year} ({interval}).")
    )
    return text.format(
        last=found.year - 1,
        river=found.river.name,
        count=(count := rough(first["median"])),
        stage=labels.unit_after(count, "adults"),
        year=found.year,
        interval=interval(first, rough),
    )


def rough(fish: float) -> str:
    """A forecast is never good to more than two digits."""
    return number(round(fish), 2)


def chance_sentence(found: Forecast) -> str:
    if not found.seasons:
        return ""
    chance = probability(found.yearly["p_above"].iloc[0])
    return _("Under today's fishing, the chance of reaching the limit is {chance}.", chance=chance)


def spare_sentence(found: Forecast) -> str:
    if found.spare_catch is None:
        return _("Without a limit in fish, Salar cannot say what catch the river can spare.")
    values = {"year": found.year, "wanted": percent(1 - found.question.risk)}
    if found.closure_falls_short:
        chance = probability(found.rules[0].p_above)
        text = (
            _("In {year} the river can spare no catch: it needs its whole run to reach the limit.")
            if chance == values["wanted"]  # by rounding
            else _(
                "In {year} the river can spare no catch: even with the fishery closed, its "
                "chance of reaching the limit is {chance}."
            )
        )
        return text.format(chance=chance, **values)
    return _(
        "In {year} the river can spare {count} fish and keep a {wanted} chance of reaching its "
        "limit.",
        count=whole(found.spare_catch),
        **values,
    )


def by_age_sentence(found: Forecast) -> str:
    if not (by_age := found.spare_catch_by_age) or found.closure_falls_short:
        return ""
    return _(
        "By sea age, the river can spare {young} if only one-sea-winter fish are killed, or "
        "{old} if only older ones are.",
        young=whole(by_age["1SW"]),
        old=whole(by_age["MSW"]),
    )


def safe_rate_sentence(found: Forecast) -> str:
    if not found.seasons or found.spare_catch is None:
        return ""
    rule = found.rule_in_hand
    if round(rule.killed) <= found.spare_catch or rule.p_above < 1 - found.question.risk:
        return ""
    return _(
        "This catch rate kills more on average and is still safe, because it takes fewer fish "
        "from a poor run. A quota does not."
    )


def large_figures(found: Forecast, spare: float, killed: float, chance: float) -> dict[str, str]:
    """By title."""
    return {
        _("Fish to spare in {year}", year=found.year): whole(spare),
        _("Fish killed at this rate"): whole(killed),
        _("Chance of reaching the limit"): probability(chance),
    }


def basis_sentence(found: Forecast) -> str:
    clues = [_(_CLUES[x.stage], count=whole(x.fish), year=x.year) for x in found.run.clues]
    text = (
        _("It rests on the recent runs, and on this: {clues}.", clues="; ".join(clues))
        if clues
        else _("It rests on the recent runs alone.")
    )
    sharper = _(_SHARPER[found.sharpened_by]) if found.sharpened_by else ""
    return " ".join(filter(None, [text, sharper, assumed_sentence(found.river)]))


def record_sentence(found: Forecast) -> str:
    record = found.record
    if record.ratio is None:
        return ""
    return _(
        "Forecast from earlier data only, {covered} of the last {years} runs fell in "
        "{covered:its|their} 95% interval. The error was {ratio} of that of “the same as the last "
        "five years”.",
        covered=record.covered,
        years=len(record.table),
        ratio=percent(record.ratio),
    )


def fishing_sentence(found: Forecast) -> str:
    if not found.seasons:
        return ""
    if not found.fishing.catch_rate:
        return f"{todays_fishing(found.today)} " + _("Give a catch rate to compare the rules.")
    return todays_fishing(found.today)


def rules_table(found: Forecast) -> Table:
    wanted, other_rate = 1 - found.question.risk, found.fishing != found.today.fishing
    names = {**labels.translated(RULES), **({"as_today": _("Today's rules")} if other_rate else {})}
    rules = found.rules
    return Table(
        [
            Column(_("Rule"), [names[x.name] for x in rules]),
            Column(_("Fish caught"), [x.caught for x in rules], whole),
            Column(_("Fish killed"), [x.killed for x in rules], whole),
            Column(_("Chance of reaching the limit"), [x.p_above for x in rules], probability),
            Column(_("Safe"), [_("yes") if x.p_above >= wanted else _("no") for x in rules]),
        ]
    )


def _zeros_warning(found: Forecast) -> str:
    if not (years := found.zeros_left_out):
        return ""
    return _(
        "A count of 0 in {years} is taken as no count, so this is a forecast of {year}. If those "
        "fish really did not return, it is far too high: set no rule by it.",
        years=spans(years),
        year=found.year,
    )


def _past_warning(found: Forecast) -> str:
    text = _(
        "{year} is a season that is over. Add the later years before setting any rule.",
        year=found.year,
    )
    return text if found.is_past else ""


def _record_warning(found: Forecast) -> str:
    if found.record.table.empty:
        return _("The series is too short to test this forecast on the river's own past.")
    return (
        _("On this river, the forecast has done no better than “the same as the last five years”.")
        if (found.record.ratio or 1) >= 1
        else ""
    )
