"""A stock-recruitment fit, and the limit that it suggests, in words."""

from salmon_core.abundance.wording import amount, interval
from salmon_core.language import _, labels, number, percent, probability
from salmon_core.language.labels import label
from salmon_core.recruitment.answer import LimitAnswer
from salmon_core.recruitment.limit import Criterion, Limit
from salmon_core.recruitment.pairs import Pairs
from salmon_core.recruitment.settings import RecruitmentModel, has_expert_ranges


def large_figures(answer: LimitAnswer, candidate: float, risk: float) -> dict[str, str]:
    """By title. A `candidate` that the data do not locate is NaN."""
    located, pairs = candidate == candidate, answer.pairs
    spawners = answer.spawners_per_unit
    value = stock_text(pairs, candidate) if located else _("not located")
    if located and spawners:
        value = _("{count:# spawner|# spawners}", count=amount(candidate * spawners))
    found = {_("Limit that the data suggest"): value}
    title = (
        _("Risk at the limit in force")
        if located
        else _("Risk at the limit in force (mostly assumed)")
    )
    return found | ({title: probability(risk)} if risk == risk else {})


def risk_in_force_sentence(answer: LimitAnswer) -> str:
    if (risk := answer.risk_in_force) is None:
        return ""
    if answer.limit.extrapolated:
        text = _(
            "At that stock the risk of low recruitment is {risk}, a figure that is mostly assumed."
        )
        return text.format(risk=probability(risk))
    return _("At that stock, the risk of low recruitment is {risk}.", risk=probability(risk))


def left_out_sentence(answer: LimitAnswer) -> str:
    if not (years := answer.years_left_out):
        return ""
    return _(
        "The spawners of {first}–{last} are left out of the curve. To include them, give their "
        "eggs (or the share of females) and the wild juveniles that followed.",
        first=years[0],
        last=years[-1],
    )


def error_name(error: str) -> str:
    return " + ".join(label(labels.ERRORS, part) for part in error.split("+"))


def model_name(model: RecruitmentModel) -> str:
    levels = dict.fromkeys([model.prior, model.kappa_prior or model.prior])
    prior = "/".join(_("flat") if level == "uniform" else percent(float(level)) for level in levels)
    parts = [label(labels.CURVES, model.curve), error_name(model.error), prior]
    return " · ".join(parts + [_("measurement error")] * model.measurement_error)


def stock_text(pairs: Pairs, stock: float) -> str:
    unit = "" if pairs.stock_unit == "other" else label(labels.UNITS, pairs.stock_unit)
    return f"{number(stock)} {unit}".strip()


def capacity_sentence(answer: LimitAnswer) -> str:
    pairs, capacity = answer.pairs, answer.parameters["kappa"]
    return _(
        "At its best stock, a typical year yields about {value} {unit} ({interval}).",
        value=number(capacity["median"], 2),
        unit=label(labels.UNITS, pairs.recruits_unit),
        interval=interval(capacity, lambda value: number(value, 2)),
    )


def limit_sentence(
    pairs: Pairs,
    criterion: Criterion,
    limit: Limit,
    in_force: bool = False,
    spawners: float | None = None,
) -> str:
    risk, lowest = percent(criterion.risk), percent(limit.lowest_risk, 1)
    if limit.stock is None and limit.lowest_risk_stock is None:
        return _(
            "No limit at this risk: however large the stock, the risk stays above {risk}. "
            "It levels off at {lowest}.",
            risk=risk,
            lowest=lowest,
        )
    if limit.stock is None:
        return _(
            "No limit at this risk: no stock brings it down to {risk}. The lowest risk is "
            "{lowest}, at {stock}.",
            risk=risk,
            lowest=lowest,
            stock=stock_text(pairs, limit.lowest_risk_stock or 0),
        )
    if limit.extrapolated:
        return _(
            "The data do not locate a limit: it would lie outside the stocks seen so far ({low} "
            "to {high}).",
            low=number(pairs.stock.min()),
            high=stock_text(pairs, pairs.stock.max()),
        )
    stock = stock_text(pairs, limit.stock)
    if spawners and pairs.stock_unit != "spawners":
        stock = _("{count:# spawner|# spawners}", count=amount(spawners)) + f" ({stock})"
    if in_force:
        return _("The conservation limit, fitted here, is {stock}.", stock=stock)
    return _("The data suggest a candidate limit of {stock}.", stock=stock)


def criterion_sentence(criterion: Criterion) -> str:
    return _(
        "A fitted limit is the smallest stock with at most a {risk} risk of a poor year: one "
        "with under {share} of the young fish that the river can hold.",
        risk=percent(criterion.risk),
        share=percent(criterion.threshold),
    )


def limit_remarks(pairs: Pairs, limit: Limit) -> list[str]:
    remarks = []
    if limit.upper_crossing is not None:
        remarks.append(
            _(
                "Above {stock}, crowding makes the risk too high again.",
                stock=stock_text(pairs, limit.upper_crossing),
            )
        )
    if limit.imprecise and limit.noise_range:
        low, high = limit.noise_range
        remarks.append(
            _(
                "The risk curve is nearly flat here: sampling noise alone could put the limit "
                "anywhere from {low} to {high}.",
                low=number(low, 2),
                high=stock_text(pairs, float(f"{high:.2g}")) if high else _("no limit at all"),
            )
        )
    return remarks


def conversion_sentence(answer: LimitAnswer) -> str:
    found, parts = answer.equivalents, []
    if found.eggs and found.area_m2 and answer.pairs.stock_unit == "eggs_per_m2":
        text = _(
            "The fitted figure makes {eggs:# egg|# eggs} on {area} m².",
            eggs=number(found.eggs),
            area=number(found.area_m2, 6),
        )
        parts.append(text)
    if found.spawners and found.eggs_per_spawner and answer.pairs.stock_unit != "spawners":
        parts.append(
            _(
                "It takes about {spawners:# spawner|# spawners} of both sexes, at the recent "
                "{rate:# egg|# eggs} each.",
                spawners=amount(found.spawners),
                rate=number(found.eggs_per_spawner),
            )
        )
    return " ".join(parts)


def pairs_remarks(pairs: Pairs) -> list[str]:
    remarks = [
        _(
            "Fitted here to {count:# spawning year|# spawning years}, {first} to {last}.",
            count=len(pairs.years),
            first=pairs.years[0],
            last=pairs.years[-1],
        )
    ]
    if pairs.derived:
        remarks.append(_("The pairs are made from the river's adult and juvenile estimates."))
    if pairs.derived and pairs.river and len(pairs.river.table("stock_recruitment")):
        remarks.append(_("Its stored stock-recruitment pairs are fewer, and are not used."))
    if pairs.from_returns:
        remarks.append(
            _("Every returning adult that is not known to be taken counts as a spawner.")
        )
    if pairs.zero_years:
        years = ", ".join(map(str, pairs.zero_years))
        remarks.append(_("Left out for a zero stock or recruitment: {years}.", years=years))
    return remarks


def prior_sentence(pairs: Pairs, model: RecruitmentModel) -> str:
    filled = model.filled(pairs)
    alpha, kappa = (
        " – ".join(map(number, bounds or ())) for bounds in (filled.alpha_range, filled.kappa_range)
    )
    ranges = _("Plausible ranges: α {alpha}, κ {kappa}.", alpha=alpha, kappa=kappa)
    if model.alpha_range and model.kappa_range:
        return ranges
    if has_expert_ranges(pairs):
        origin = _("The defaults are the expert ranges of Flais (2022).")
    else:
        origin = _("The defaults follow the scale of the data: they are not expert knowledge.")
    return f"{ranges} {origin}"
