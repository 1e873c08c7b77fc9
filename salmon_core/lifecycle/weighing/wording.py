"""Differences between scenarios, and their costs, in words."""

from collections.abc import Mapping, Sequence
from functools import partial

from salmon_core.abundance.wording import interval
from salmon_core.language import _, about, number, percent, probability, signed, whole
from salmon_core.lifecycle.answer import Cost, Difference, Projection, StockingCheck
from salmon_core.lifecycle.levers import Lever
from salmon_core.section import Column, Table


def against_today(projection: Projection) -> list[str]:
    found = []
    if not projection.unchanged:
        gain, names = projection.difference, (_("This scenario"), _("Today's management"))
        differs = gain.p_positive or any(gain.paired.values())
        found.append(chance_sentence(gain) if differs else "")
        found.append(overtaking_sentence(gain, *names, projection.last_year))
        found.append(stocking_sentence(projection.stocking_check))
    if not projection.unchanged and (cost := projection.cost):
        found += [cost_sentence(cost), unpriced_sentence([cost], projection.basis.model.levers())]
    return found


def chance_sentence(found: Difference) -> str:
    return _(
        "The chance that it brings more adults than today's management is {chance}. The yearly "
        "difference lies between {low} and {high} (95% interval).",
        chance=probability(found.p_positive),
        low=signed(found.paired["q025"]),
        high=signed(found.paired["q975"]),
    )


def overtaking_sentence(found: Difference, name: str, other: str, last_year: int) -> str:
    if found.falls_behind is None:
        return ""
    values = {"name": name, "other": other, "first": found.falls_behind}
    if found.overtakes:
        text = _("“{name}” is behind “{other}” from {first}, and overtakes it in {year}.")
        return text.format(year=found.overtakes, **values)
    text = _("“{name}” falls behind “{other}” in {first}, and has not caught up by {year}.")
    return text.format(year=last_year, **values)


def stocking_sentence(check: StockingCheck | None) -> str:
    if check is None:
        return ""
    if check.lead_then > 0:
        text = _(
            "Stocking stays ahead if hatchery-born adults breed as poorly as published: at the "
            "lowest figure, {success} of the wild success, its lead of {lead:# adult|# adults} "
            "becomes {then}."
        )
    else:
        text = _(
            "Stocking is ahead only if hatchery-born adults breed well: at a published {success} "
            "of the wild success, its lead of {lead:# adult|# adults} is gone."
        )
    text = text.format(
        success=percent(check.success), lead=about(check.lead), then=about(check.lead_then)
    )
    wild = _(
        "In wild adults alone, the difference goes from {lead} to {then}.",
        lead=signed(check.wild_lead),
        then=signed(check.wild_lead_then),
    )
    return f"{text} {wild}"


def cost_sentence(cost: Cost) -> str:
    text = (
        _("At your prices, it costs {sum} more than today's management over the whole period.")
        if cost.extra > 0
        else _("At your prices, it saves {sum} on today's management over the whole period.")
        if cost.extra
        else _("At your prices, it costs the same as today's management.")
    ).format(sum=number(abs(cost.extra)))
    if each := cost.per_extra_wild_adult:
        text += " " + _("That is {price} for each extra wild adult.", price=number(each, 2))
    return text


def cost_columns(costs: Sequence[Cost | None]) -> list[Column]:
    """None until a price is given."""
    each = [x.per_extra_wild_adult if x else None for x in costs]
    extra = [x.extra if x and x.comparable else None for x in costs]
    return [
        Column(_("Cost over today's"), extra, partial(signed, write=number)),
        Column(_("Cost of an extra wild adult"), each, partial(number, digits=2)),
    ] * any(costs)


def gain_columns(title: str, gains: Sequence[Difference | None]) -> list[Column]:
    ends = [x and (x.paired["q025"], x.paired["q975"]) for x in gains]
    return [
        Column(title, [x and x.adults for x in gains], signed),
        Column(_("95% interval"), ends, signed),
        Column(_("Chance of a gain"), [x and x.p_positive for x in gains], probability),
    ]


def unpriced_sentence(costs: Sequence[Cost | None], levers: Sequence[Lever]) -> str:
    keys = {key for cost in costs if cost for key in cost.unpriced}
    titles = "; ".join(lever.title for lever in levers if lever.key in keys)
    return _("Left out of the cost, since not given: {prices}.", prices=titles) if titles else ""


def helping_sentence(actions: Mapping[str, Projection]) -> str:
    if not actions:
        return _("This river has no action that can be tried on its data alone.")
    gaining = {name: x for name, x in actions.items() if round(x.difference.adults) > 0}
    measured = next((name for name, x in gaining.items() if not x.is_assumed), None)
    found = [_("No action that the data measure brings more adults than today's management.")]
    if measured:
        gain = gaining[measured].difference
        text = _(
            "“{action}” helps most: about {gain:# more adult|# more adults} a year ({interval})."
        )
        values = {"gain": about(gain.adults), "interval": interval(gain.paired, signed)}
        found = [text.format(action=measured, **values)]
    if (first := next(iter(gaining), None)) and first != measured:
        text = _("“{action}” would add {gain}, but only on an assumed figure.")
        found.append(text.format(action=first, gain=about(gaining[first].difference.adults)))
    return " ".join(found)


def action_name(name: str, action: Projection) -> str:
    return _("{action} (assumed)", action=name) if action.is_assumed else name


def helping_notes(actions: Mapping[str, Projection]) -> list[str]:
    if not actions:
        return []
    best = next(iter(actions.values()))
    years = best.chosen.years[best.chosen.settled]
    method = _(
        "Each action is taken alone, against today's management, over {first}–{last}. The risk is "
        "the mean of those years. Bars hold 95% of paired futures.",
        first=years[0],
        last=years[-1],
    )
    unpriced = unpriced_sentence([x.cost for x in actions.values()], best.basis.model.levers())
    return [stocking_sentence(best.stocking_check), unpriced, method]


def helping_table(actions: Mapping[str, Projection]) -> Table:
    gains = [action.difference for action in actions.values()]
    removed = [100 * gain.risk_removed for gain in gains]
    return Table(
        [
            Column(_("Action"), [action_name(*item) for item in actions.items()]),
            *gain_columns(_("Adults gained a year"), gains),
            Column(_("Risk removed, in points"), removed, partial(signed, write=whole)),
            *cost_columns([action.cost for action in actions.values()]),
        ]
    )


def assumed_label(is_assumed: bool) -> str:
    return _("Rests on an assumed figure") if is_assumed else ""
