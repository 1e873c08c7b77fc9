"""Projections in words."""

from collections.abc import Sequence

from salmon_core.abundance.provenance import provenance
from salmon_core.abundance.wording import amount, interval
from salmon_core.language import _, about, percent, probability, signed, whole
from salmon_core.language.doubts import Doubt
from salmon_core.ledger.wording import assumed_sentence
from salmon_core.ledger.wording import fishing_sentence as todays_fishing
from salmon_core.lifecycle.answer import Projection, Sufficient, Threshold
from salmon_core.lifecycle.basis import Basis
from salmon_core.lifecycle.levers import Lever, Scenario, assumptions_used, with_defaults
from salmon_core.lifecycle.past.wording import summers_sentence
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.lifecycle.trajectories import FEW_ADULTS
from salmon_core.recruitment.in_force import LimitInForce
from salmon_core.recruitment.wording import (
    in_force_sentence,
    limit_warnings,
    returns_needed_sentence,
)

_WORTH_COUNTING = 0.1


def remarks(basis: Basis, scenario: Scenario) -> list[str]:
    """A projection's assumptions."""
    fishing = todays_fishing(basis.today) if basis.today.fishing.catch_rate else ""
    effect = basis.summer_effect if scenario.get("hot_summers") else None
    return [
        assumed_sentence(basis.river),
        fishing,
        summers_sentence(effect) if effect else "",
        *basis.model.remarks(scenario),
        *basis.cycle.remarks(),
    ]


def projection_warnings(projection: Projection) -> list[str]:
    basis = projection.basis
    found = [*basis_warnings(basis), *scenario_warnings(basis.model, projection.scenario)]
    found += [borrowed_warning(projection), past_start_warning(projection)]
    return list(dict.fromkeys(filter(None, found)))


def threshold_sentence(limit: LimitInForce | None, threshold: Threshold) -> str:
    if threshold.is_limit:
        return returns_needed_sentence(limit)
    other = _("The risk shown is of a number of adults that is not a conservation limit.")
    return f"{other} {in_force_sentence(limit)}"


def basis_warnings(basis: Basis) -> list[str]:
    """The warnings that hold whatever the levers."""
    found = [*basis.cycle.cautions(), *limit_warnings(basis.limit)]
    if basis.is_outdated:
        text = _("This rests on a fit by an earlier model. Today's would give other numbers.")
        found.append(Doubt(text, "saved"))
    if len(rates := basis.impossible_return_rates):
        text = _(
            "Up to {share} of this river's juveniles seem to return ({years}), which no salmon "
            "river reaches. Its adults include strays, or its juveniles are undercounted, so these "
            "scenarios overstate what more juveniles would bring.",
            share=percent(rates.max()),
            years=", ".join(map(str, rates.index)),
        )
        found.append(Doubt(text, "return_rate"))
    quantities = {"slope": _("juveniles for each spawner"), "capacity": _("room for juveniles")}
    for pair in (pair for pair in basis.two_estimates if not pair.agree):
        text = _(
            "The life cycle and the stock-recruitment curve disagree on the {quantity}: {ours} "
            "({our_interval}) against {theirs} ({their_interval}).",
            quantity=quantities[pair.quantity],
            ours=amount(pair.life_cycle["median"]),
            our_interval=interval(pair.life_cycle),
            theirs=amount(pair.curve["median"]),
            their_interval=interval(pair.curve),
        )
        found.append(text)
    return found


def scenario_sentence(projection: Projection, numbers: Sequence[float] = ()) -> str:
    """The `numbers` of a glance stand in for the scenario's own while a lever moves."""
    typical, _risk, _few, low, high = numbers[:5] or projection.glance(projection.scenario).numbers
    chosen = projection.chosen
    years, adults = chosen.years[chosen.settled], typical
    gain = adults - projection.today.settled_median
    if round(adults) == 0:
        text = _("No adult returns in a typical year of {first}–{last}.")
    elif projection.unchanged and abs(gain) < 1e-6:
        text = _(
            "Under today's management, about {adults:# adult returns|# adults return} in a "
            "typical year of {first}–{last}."
        )
    elif round(gain) == 0:
        text = _(
            "In this scenario, about {adults:# adult returns|# adults return} in a typical year "
            "of {first}–{last}, as many as under today's management."
        )
    elif gain > 0:
        text = _(
            "In this scenario, about {adults:# adult returns|# adults return} in a typical year "
            "of {first}–{last}, {gain} more than under today's management."
        )
    else:
        text = _(
            "In this scenario, about {adults:# adult returns|# adults return} in a typical year "
            "of {first}–{last}, {gain} fewer than under today's management."
        )
    text = text.format(first=years[0], last=years[-1], adults=about(adults), gain=about(abs(gain)))
    text = text.replace(f"{years[0]}–{years[0]}", str(years[0]))
    if projection.is_assumed and not projection.unchanged:
        text += " " + _(
            "The change could be from {low} to {high}.", low=signed(low), high=signed(high)
        )
    return f"{text} {projection.assumed}".strip()


def large_figures(projection: Projection, numbers: Sequence[float]) -> dict[str, str]:
    """By title, from the `numbers` of a glance, then today's risk if that has moved too.

    The headline has the gain too, so the risk of losing the stock takes its place.
    """

    def change(before: float, after: float) -> str:
        return " → ".join(dict.fromkeys(map(probability, (before, after))))

    today, year = projection.today, f" ({projection.last_year})"
    typical, risk, few, _low, _high, *moved = numbers
    todays_risk = moved[0] if moved else projection.threshold.last_risk(today)
    found = {_("Adults in a typical year"): about(typical)}
    if not projection.may_be_lost:
        found[_("Against today")] = signed(typical - today.settled_median)
    found[risk_title(projection.threshold) + year] = change(todays_risk, risk)
    return found | (
        {few_title() + year: change(today.few[-1], few)} if projection.may_be_lost else {}
    )


def risk_title(threshold: Threshold) -> str:
    if threshold.is_limit:
        return _("Risk of missing the limit")
    return _("Risk of fewer than {count:# adult|# adults}", count=whole(threshold.adults))


def risk_sentence(projection: Projection) -> str:
    threshold = projection.threshold
    return _(
        "{title} in {year}: {risk} (today's management: {today}).",
        title=risk_title(threshold),
        year=projection.last_year,
        risk=probability(threshold.last_risk(projection.chosen)),
        today=probability(threshold.last_risk(projection.today)),
    )


def fishing_sentence(projection: Projection) -> str:
    chosen, today = projection.chosen, projection.today
    if not (chosen.typical_catch or today.typical_catch):
        return ""
    if projection.unchanged:
        text = _("In a typical year anglers catch {caught} fish, of which {killed:# dies|# die}.")
        return text.format(
            caught=about(today.typical_catch or 0), killed=about(today.typical_kill or 0)
        )
    text = _(
        "In a typical year anglers catch {caught} fish, of which {killed:# dies|# die} (today's "
        "management: {caught_today} and {killed_today}).",
        caught=about(chosen.typical_catch or 0),
        killed=about(chosen.typical_kill or 0),
        caught_today=about(today.typical_catch or 0),
        killed_today=about(today.typical_kill or 0),
    )
    if chosen.escapement == 1 or not projection.threshold.is_limit:
        return text
    needed = amount(projection.threshold.needed(chosen))
    return f"{text} " + _(
        "With this fishing, it takes a run of {count} to meet the limit.", count=needed
    )


def enough_sentence(sufficient: Sufficient) -> str:
    lever, found, projection = sufficient.lever, sufficient.found, sufficient.projection
    values = {
        "lever": lever.title,
        "title": risk_title(projection.threshold),
        "year": projection.last_year,
    }
    if found.value is None:
        return _(
            "“{lever}” alone is not enough. {title} in {year}: {risk} or more, above {accepted}.",
            risk=probability(found.risk),
            accepted=percent(sufficient.accepted),
            **values,
        )
    text = (
        _("“{lever}” can go up to {value}. {title} in {year}: {risk}.")
        if lever.harms
        else _("“{lever}” at {value} is enough. {title} in {year}: {risk}.")
    )
    return text.format(value=lever.write(found.value), risk=probability(found.risk), **values)


def basis_sentence(basis: Basis) -> str:
    origin = (
        _("Fitted here.") if basis.fit else _("Rebuilt from published results, not fitted here.")
    )
    return provenance(basis.river, origin, basis.model.last_year)


def assumption_warnings(levers: Sequence[Lever], scenario: Scenario) -> list[str]:
    used = assumptions_used(levers, scenario)
    listed = "; ".join(
        _("{title}: {value}", title=x.title, value=_precise(x, value)) for x, value in used
    )
    return (
        [
            Doubt(
                _("This rests on your assumption, not on data: {assumptions}.", assumptions=listed),
                "assumed",
            )
        ]
        if used
        else []
    )


def scenario_warnings(model: ScenarioModel, scenario: Scenario) -> list[str]:
    levers = model.levers()
    moved = [lever.caution for lever in levers if lever.key in scenario]
    values, titles = with_defaults(levers, scenario), {lever.key: lever.title for lever in levers}
    idle = [
        _(
            "“{lever}” changes nothing while “{other}” is zero.",
            lever=x.title,
            other=titles[x.needs],
        )
        for x in levers
        if x.key in scenario and x.needs and not values[x.needs]
    ]
    found = [*assumption_warnings(levers, scenario), *moved, *idle, *model.cautions(scenario)]
    return list(dict.fromkeys(filter(None, found)))


def _precise(lever: Lever, value: float) -> str:
    return percent(value, 1) if lever.kind == "share" and value < 0.1 else lever.write(value)


def borrowed_warning(projection: Projection) -> str:
    if (share := projection.narrowing) is None:
        return ""
    borrowed = _(
        "With no counts of juveniles, productivity and capacity are borrowed from 13 European "
        "rivers, and updated with this river's returns."
    )
    gain = (
        _(
            "Counts of parr or smolts could narrow the interval by up to {share}.",
            share=percent(round(share, 1)),
        )
        if share >= _WORTH_COUNTING
        else _("Counts would barely narrow this interval, which comes mostly from survival at sea.")
    )
    return Doubt(f"{borrowed} {gain}", "borrowed")


def past_start_warning(projection: Projection) -> str:
    if not projection.next_season or projection.unchanged:
        return ""
    text = _(
        "The data end in {last}, and these actions start the year after.",
        last=projection.basis.model.last_year,
    )
    # A river's own caution may say so already, and better.
    return Doubt(text, "years" if projection.basis.river.settings.caution else "start")


def few_sentence(projection: Projection) -> str:
    if not projection.may_be_lost:
        return ""
    return _(
        "{title} in {year}: {risk} (today's management: {today}).",
        title=few_title(),
        year=projection.last_year,
        risk=probability(projection.chosen.few[-1]),
        today=probability(projection.today.few[-1]),
    )


def few_title() -> str:
    return _("Chance of under {count} adults", count=FEW_ADULTS)
