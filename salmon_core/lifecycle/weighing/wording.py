"""Differences between scenarios, and their costs, in words."""

from collections.abc import Mapping, Sequence

import pandas as pd

from salmon_core.abundance.wording import interval
from salmon_core.language import _, about, number, percent, probability, signed, whole
from salmon_core.lifecycle.answer import Cost, Difference, Projection, StockingCheck
from salmon_core.lifecycle.levers import Lever


def against_today(projection: Projection) -> list[str]:
    found = []
    if not projection.unchanged:
        gain, names = projection.difference, (_("This scenario"), _("Today's management"))
        differs = gain.p_positive or any(gain.paired.values())
        found.append(chance_sentence(gain) if differs else "")
        found.append(overtaking_sentence(gain, *names, projection.last_year))
        found.append(stocking_sentence(projection.stocking_check))
    if cost := projection.cost:
        found += [cost_sentence(cost), unpriced_sentence([cost], projection.basis.model.levers())]
    return found


def chance_sentence(found: Difference) -> str:
    return _(
        "With the same luck in both, the chance that it brings more adults than today's management "
        "is {chance}; the yearly difference runs from {low} to {high} in 95% of futures.",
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
    text = _(
        "At your prices it costs {total} in all ({extra} against today's management), for "
        "{wild:# wild adult|# wild adults} over the whole period.",
        total=number(cost.total),
        extra=signed(cost.extra, number),
        wild=signed(cost.extra_wild_adults),
    )
    if each := cost.per_extra_wild_adult:
        text += " " + _("That is {price} for each extra wild adult.", price=number(each, 2))
    return text


def cost_cells(cost: Cost | None) -> dict[str, str]:
    each = cost.per_extra_wild_adult if cost else None
    total = f"{'≥ ' * bool(cost.unpriced)}{number(cost.total)}" if cost else "–"
    return {
        _("Total cost"): total,
        _("Cost of an extra wild adult"): number(each, 2) if each else "–",
    }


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


def assumed_sentence() -> str:
    return _("That rests on an assumed figure, not on this river's data.")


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


def helping_table(actions: Mapping[str, Projection]) -> pd.DataFrame:
    def points(share: float) -> str:
        return signed(100 * share, whole)

    rows = []
    for name, action in actions.items():
        gain = action.difference
        rows.append(
            {
                _("Action"): action_name(name, action),
                _(
                    "Adults gained a year"
                ): f"{signed(gain.adults)} ({interval(gain.paired, signed)})",
                _("Chance of a gain"): probability(gain.p_positive),
                _("Risk removed, in points"): (
                    f"{points(gain.risk_removed)} ({interval(gain.paired_risk, points)})"
                ),
                **(cost_cells(cost) if (cost := action.cost) else {}),
            }
        )
    return pd.DataFrame(rows)
