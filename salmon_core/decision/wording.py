"""A decision in words, and its two tables."""

from collections.abc import Callable, Sequence
from functools import partial

from salmon_core.abundance.wording import amount
from salmon_core.decision.answer import Decision, Row
from salmon_core.language import _, about, number, percent, probability, signed, whole
from salmon_core.lifecycle.answer import YEARS
from salmon_core.lifecycle.saved.wording import levers_text
from salmon_core.lifecycle.weighing import wording as weighing
from salmon_core.lifecycle.weighing.costs import DISCOUNT, WORTH
from salmon_core.lifecycle.wording import few_title
from salmon_core.recruitment.wording import in_force_sentence, returns_needed_sentence
from salmon_core.section import Column, Table


def money(value: float, decision: Decision, write: Callable[[float], str] = number) -> str:
    return f"{write(value)}\u00a0{decision.question.basis.river.settings.currency}".strip()


def headline(decision: Decision) -> str:
    """With all that it must not be read without."""
    question = decision.question
    assumed = levers_text(question.basis.model.levers(), question.assumptions)
    under = _("Every option is judged under: {levers}.", levers=assumed) * bool(
        question.assumptions
    )
    found = [_choice_sentence(decision), under, decision.choice.assumed]
    return " ".join(filter(None, found))


def _choice_sentence(decision: Decision) -> str:
    row = decision.choice
    if decision.compares_hopes:
        return _(
            "No option is named best: these differ in survival, which is a hope and not an action. "
            "Give them all the same survival, and compare them under it."
        )
    if not row.option.scenario:
        text = _("The best compromise is to keep today's management.")
    elif round(row.gain) > 0:
        text = _(
            "“{option}” is the best compromise: about {gain:# more adult|# more adults} a year."
        )
    elif round(row.gain):
        text = _(
            "“{option}” is the best compromise, with about {gain:# adult|# adults} fewer a year."
        )
    else:
        text = _("“{option}” is the best compromise, with as many adults as today.")
    text = text.format(option=row.option.name, gain=about(abs(row.gain)))
    if others := len(decision.tied) - 1:
        text += " " + _("{count:# other option is|# other options are} as good.", count=others)
    if not decision.is_priced and row.option.scenario:
        text = _("Leaving cost aside: {choice}", choice=text)
    short = (
        _("No option brings the river to its limit.")
        if decision.question.budget is None
        else _("No option within the budget brings the river to its limit.")
    )
    return f"{short} {text}" if decision.all_fall_short else text


def large_figures(decision: Decision) -> dict[str, str]:
    row, today = decision.choice, decision.today
    title, risks = risk_title(decision), (decision.risk(x) for x in (today, row))
    found = {_("Adults gained a year"): signed(row.gain)}
    if decision.is_priced:
        cost = (
            "–" if row.price is None else money(row.price, decision, partial(signed, write=number))
        )
        found[_("Cost over today's, in {years} years", years=YEARS)] = cost
    return found | {title: " → ".join(dict.fromkeys(map(probability, risks)))}


def risk_title(decision: Decision) -> str:
    title = few_title() if decision.is_about_loss else _("Risk of missing the limit")
    return f"{title} ({decision.today.outcome.final.years[-1]})"


def shortfall_sentence(decision: Decision) -> str:
    if not decision.all_fall_short:
        return ""
    row, gain = decision.strongest, decision.survival_needed
    text = (
        _(
            "At best, “{option}” gives {adults:# adult|# adults}. Reaching {needed} also needs "
            "survival to rise by about {gain}."
        )
        if gain
        else _(
            "At best, “{option}” gives {adults:# adult|# adults}. Not even a threefold survival "
            "would bring it to {needed}."
        )
    )
    return text.format(
        option=row.option.name, adults=about(row.outcome.typical),
        needed=amount(row.needed), gain=percent(gain or 0),
    )  # fmt: skip


def money_sentence(decision: Decision) -> str:
    if not decision.is_priced:
        return _("Give your prices to see what each option costs.")
    if not (row := decision.next_buy):
        return ""
    return _(
        "With {sum} more, “{option}” would bring {gain:# more adult|# more adults} a year than "
        "today.",
        sum=money((row.outlay or 0) - (decision.question.budget or 0), decision),
        option=row.option.name,
        gain=about(row.gain),
    )


def hatchery_sentence(decision: Decision) -> str:
    row = decision.without_hatchery
    if not (row and row.cost and row.price and row.price < 0):
        return ""
    if row.cost.extra_wild_adults > -1:
        yearly = money(-row.cost.yearly, decision)
        price = _("The hatchery costs {sum} a year.", sum=yearly)
    else:
        each = money(row.price / row.cost.extra_wild_adults, decision, partial(number, digits=2))
        price = _("The hatchery costs about {sum} for each wild adult.", sum=each)
    high, low = (signed(-end) for end in row.wild_interval)
    return f"{price} " + _("It adds {low} to {high} wild adults a year.", low=low, high=high)


def robustness_sentence(decision: Decision) -> str:
    if decision.compares_hopes:
        return ""
    tried = decision.under_doubts
    changed = {x: row for x, row in tried.items() if row.option != decision.choice.option}
    found = [
        _("With {doubt}, the choice would be “{option}”.", doubt=words, option=row.option.name)
        for words, row in changed.items()
    ] or [_("The choice holds with {doubts}.", doubts=listed(list(tried)))] * bool(tried)
    if measured := decision.worth_measuring:
        found.append(_("Measuring {what} is the most likely to change it.", what=measured))
    elif not changed:
        found.append(_("No one measurement is likely to change it."))
    return " ".join(found)


def listed(items: Sequence[str]) -> str:
    *first, last = items or [""]
    return _("{first} and {last}", first=", ".join(first), last=last) if first else last


def nobodys_choice_sentence(decision: Decision) -> str:
    if any(row in decision.tied for row in decision.favourites):
        return ""
    if any(map(decision.choosing.is_set_aside, decision.favourites)):
        return _(
            "It is nobody's first choice: theirs rest on unproven stocking, or cost others more."
        )
    if decision.all_fall_short and decision.choice.few < min(x.few for x in decision.favourites):
        return _("It is nobody's first choice, but it is the least likely to lose the stock.")
    return _("It is nobody's first choice, but each of those would cost someone else more.")


def method_sentences(decision: Decision) -> list[str]:
    question = decision.question
    worth = _(
        "The payer is taken to give at most {sum} for one more adult{default}.",
        sum=money(question.worth, decision),
        default="" if WORTH in question.prices else " " + _("(a default)"),
    )
    rate = question.prices.get(DISCOUNT)
    return [
        _(
            "The compromise is the option by which the least pleased stakeholder gives up least. "
            "To anglers, a released fish is worth half a kept one."
        ),
        _("Where no option is enough, the chance of losing the stock ranks them first.")
        * decision.all_fall_short,
        _("More stocking comes last until its survival is measured, unless nothing else is enough.")
        * any(x.is_unproven for x in decision.rows),
        worth if decision.is_priced else "",
        _("Costs are discounted at {rate} a year.", rate=percent(rate, 1)) if rate else "",
    ]


def unpriced_warning(decision: Decision) -> str:
    costs = [x.cost for x in decision.every if x.price is None]
    text = weighing.unpriced_sentence(costs, decision.question.basis.model.levers())
    return text and f"{text} " + _("The options that need them come last.")


def limit_sentence(decision: Decision) -> str:
    question = decision.question
    in_force, limit = question.basis.limit, question.threshold.adults
    if question.definition == "moving":
        used = _(
            "Here each future has a limit of its own: the adults that would fill half the river's "
            "capacity for juveniles."
        )
    elif limit == question.basis.returns_needed:
        return returns_needed_sentence(in_force)
    elif limit == question.usual_limit:
        used = _(
            "Options are judged here against {limit:# adult|# adults}, which would fill half the "
            "river's capacity for juveniles.",
            limit=whole(limit),
        )
    else:
        used = _(
            "Options are judged here against your own limit of {limit:# adult|# adults}.",
            limit=whole(limit),
        )
    return f"{used} {in_force_sentence(in_force)}"


def option_table(decision: Decision, rows: Sequence[Row], in_full: bool = False) -> Table:
    def name(row: Row) -> str:
        text = _("{action} (assumed)", action=row.option.name) if row.assumed else row.option.name
        return f"★ {text}" if row in decision.tied and not decision.compares_hopes else text

    def costs(part: str) -> list[float | None]:
        return [None if x.price is None else getattr(x.cost, part) for x in rows]

    signed_money = partial(money, decision=decision, write=partial(signed, write=number))
    catches = [x.outcome.catch for x in rows]
    more = [
        Column(_("Adults in a typical year"), [x.outcome.typical for x in rows], about),
        Column(_("Born in the river"), [x.outcome.typical_wild for x in rows], about),
        *[Column(_("Cost over today's"), costs("extra"), signed_money)] * decision.is_priced,
    ]
    return Table(
        [
            Column(_("Option"), [*map(name, rows)]),
            Column(_("Adults gained a year"), [x.gain for x in rows], signed),
            Column(
                _("95% interval"), [x.interval if x.option.scenario else None for x in rows], signed
            ),
            Column(risk_title(decision), [decision.risk(x) for x in rows], probability),
            *[Column(_("Fish caught"), catches, about)] * any(catches),
            *[Column(_("Cost, once"), costs("once"), signed_money)] * decision.is_priced,
            *[Column(_("Cost, a year"), costs("yearly"), signed_money)] * decision.is_priced,
            *more * in_full,
        ]
    )


def stakeholder_table(decision: Decision) -> Table:
    """What each gives up of what they care about, by taking the compromise for their own choice."""
    choice, people, own = decision.choice, decision.question.stakeholders, decision.favourites

    def given_up(concern: int, of: Callable[[Row], float]) -> list[float | None]:
        return [
            max(of(row) - of(choice), 0) if person.weights[concern] else None
            for person, row in zip(people, own, strict=True)
        ]

    columns = [
        Column(_("Adults given up"), given_up(0, lambda x: x.outcome.typical), about),
        Column(_("Wild adults given up"), given_up(1, lambda x: x.outcome.typical_wild), about),
        Column(_("Catch given up"), given_up(2, lambda x: x.outcome.catch), about),
        Column(_("Kept fish given up"), given_up(2, lambda x: x.outcome.kept), about),
        Column(
            _("Money given up"),
            given_up(3, lambda x: -(x.price or 0)),
            partial(money, decision=decision),
        ),
    ]
    return Table(
        [
            Column(_("Stakeholder"), [x.name for x in people]),
            Column(_("First choice"), [x.option.name for x in own]),
            *(column for column in columns if any(column.values)),
        ]
    )
