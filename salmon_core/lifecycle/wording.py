"""Projections in words."""

from collections.abc import Sequence

from salmon_core.abundance.provenance import provenance
from salmon_core.abundance.wording import amount, interval
from salmon_core.language import _, number, percent, probability, whole, yearly_risk
from salmon_core.language.told import Told, told
from salmon_core.lifecycle.answer import Projection, Sufficient
from salmon_core.lifecycle.basis import Basis
from salmon_core.lifecycle.hindcast import Hindcast
from salmon_core.lifecycle.levers import Lever, Scenario, assumptions_used
from salmon_core.lifecycle.protocol import Past, ScenarioModel
from salmon_core.recruitment.in_force import LimitInForce
from salmon_core.recruitment.wording import (
    in_force_sentence,
    limit_warnings,
    returns_needed_sentence,
)


def tell(projection: Projection, sufficient: Sufficient | None = None) -> Told:
    basis, scenario = (
        projection.basis,
        (sufficient.projection if sufficient else projection).scenario,
    )
    return told(
        enough_sentence(sufficient) if sufficient else scenario_sentence(projection),
        [*basis_warnings(basis), *scenario_warnings(basis.model, scenario)],
        [
            risk_sentence(projection),
            threshold_sentence(basis.limit, projection.against_the_limit),
            *basis.model.remarks(scenario),
            basis_sentence(basis),
        ],
    )


def threshold_sentence(limit: LimitInForce | None, against_the_limit: bool) -> str:
    if against_the_limit:
        return returns_needed_sentence(limit)
    other = _("The risk shown is of a number of adults that is not a conservation limit.")
    return f"{other} {in_force_sentence(limit)}"


def basis_warnings(basis: Basis) -> list[str]:
    """Those that hold whatever the levers."""
    found = [*basis.cycle.cautions(), *limit_warnings(basis.limit)]
    if len(rates := basis.impossible_return_rates):
        text = _(
            "Up to {share} of this river's juveniles seem to return ({years}), which no salmon "
            "river reaches. Its adults include strays, or its juveniles are undercounted, so these "
            "scenarios overstate what more juveniles would bring.",
            share=percent(rates.max()),
            years=", ".join(map(str, rates.index)),
        )
        found.append(text)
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


def scenario_sentence(projection: Projection) -> str:
    chosen = projection.chosen
    years = chosen.years[chosen.settled]
    values = {"first": years[0], "last": years[-1], "adults": number(chosen.settled_median)}
    if projection.unchanged:
        return _(
            "Under today's management, about {adults} adults return in a typical year of "
            "{first}–{last}.",
            **values,
        )
    return _(
        "In this scenario, about {adults} adults return in a typical year of {first}–{last}, "
        "against {today} under today's management.",
        today=number(projection.today.settled_median),
        **values,
    )


def risk_sentence(projection: Projection) -> str:
    below = projection.below
    return _(
        "The risk of fewer than {count} adults in {year} is {risk} (today's management: {today}).",
        count=whole(below),
        year=projection.last_year,
        risk=yearly_risk(projection.chosen.risk(below)[-1]),
        today=probability(projection.today.risk(below)[-1]),
    )


def enough_sentence(sufficient: Sufficient) -> str:
    lever, found = sufficient.lever, sufficient.found
    values = {
        "lever": lever.title,
        "count": whole(sufficient.projection.below),
        "year": sufficient.projection.last_year,
    }
    if found.value is None:
        return _(
            "“{lever}” alone is not enough: the risk of fewer than {count} adults in {year} stays "
            "at {risk} or more, above {accepted}.",
            risk=probability(found.risk),
            accepted=percent(sufficient.accepted),
            **values,
        )
    return _(
        "“{lever}” at {value} is enough: the risk of fewer than {count} adults in {year} is then "
        "{risk}.",
        value=lever.write(found.value),
        risk=yearly_risk(found.risk),
        **values,
    )


def past_sentence(past: Past) -> str:
    if past.share is None:
        return _("This river has no record of stocking.")
    values = {"share": percent(past.share["median"]), "interval": interval(past.share, percent)}
    if past.subject == "survival":
        return _(
            "In the last five years fitted, parr-to-adult survival was {share} of its early level "
            "({interval}).",
            **values,
        )
    return _(
        "About {share} of the last {years} years' returns are owed to stocking, descendants "
        "included ({interval}).",
        years=past.years,
        **values,
    )


def basis_sentence(basis: Basis) -> str:
    origin = (
        _("Fitted here.") if basis.fit else _("Rebuilt from published quantiles, not fitted here.")
    )
    return provenance(basis.river, origin, basis.model.last_year)


def assumption_warnings(levers: Sequence[Lever], scenario: Scenario) -> list[str]:
    used = assumptions_used(levers, scenario)
    listed = "; ".join(f"{lever.title} = {_precise(lever, value)}" for lever, value in used)
    return (
        [_("This rests on your assumption, not on data: {assumptions}.", assumptions=listed)]
        if used
        else []
    )


def scenario_warnings(model: ScenarioModel, scenario: Scenario) -> list[str]:
    levers = model.levers()
    moved = [lever.caution for lever in levers if lever.key in scenario]
    found = [*assumption_warnings(levers, scenario), *moved, *model.cautions(scenario)]
    return list(dict.fromkeys(filter(None, found)))


def _precise(lever: Lever, value: float) -> str:
    return percent(value, 1) if lever.kind == "share" and value < 0.1 else lever.write(value)


def tell_hindcast(found: Hindcast) -> Told:
    return told(
        hindcast_sentence(found),
        notes=[provenance(found.river, _("Fitted here."), int(found.checked.index[-1]))],
    )


def hindcast_sentence(found: Hindcast) -> str:
    return _(
        "Of {years} years that the model had not seen, {wide} fell in its 95% interval and "
        "{narrow} "
        "in its 50% interval. It missed by {error} fish on average; “the same as the last five "
        "years” missed by {naive}.",
        years=len(found.checked),
        wide=found.covered(),
        narrow=found.covered("q25", "q75"),
        error=whole(found.error()),
        naive=whole(found.error("naive")),
    )
