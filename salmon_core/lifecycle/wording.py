"""Projections in words."""

from collections.abc import Sequence

from salmon_core.abundance.provenance import provenance
from salmon_core.abundance.wording import interval
from salmon_core.fitting.fit import Fit
from salmon_core.language import _, number, percent, probability, whole, yearly_risk
from salmon_core.language.told import Told, told
from salmon_core.lifecycle.answer import Projection, Sufficient
from salmon_core.lifecycle.hindcast import Hindcast
from salmon_core.lifecycle.levers import Lever, Scenario, assumptions_used
from salmon_core.lifecycle.protocol import Past, ScenarioModel
from salmon_core.rivers.schema.river import River


def tell(projection: Projection, sufficient: Sufficient | None = None) -> Told:
    basis, scenario = (
        projection.basis,
        (sufficient.projection if sufficient else projection).scenario,
    )
    return told(
        enough_sentence(sufficient) if sufficient else scenario_sentence(projection),
        scenario_warnings(basis.model, scenario),
        [
            risk_sentence(projection),
            *basis.model.remarks(scenario),
            basis_sentence(basis.river, basis.fit),
        ],
    )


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


def basis_sentence(river: River, fit: Fit | None) -> str:
    basis = _("Fitted here.") if fit else _("Rebuilt from published quantiles, not fitted here.")
    return provenance(river, basis)


def assumption_warnings(levers: Sequence[Lever], scenario: Scenario) -> list[str]:
    used = assumptions_used(levers, scenario)
    listed = "; ".join(f"{lever.title} = {_precise(lever, value)}" for lever, value in used)
    return (
        [_("This rests on your assumption, not on data: {assumptions}.", assumptions=listed)]
        if used
        else []
    )


def scenario_warnings(model: ScenarioModel, scenario: Scenario) -> list[str]:
    return assumption_warnings(model.levers(), scenario) + model.cautions(scenario)


def _precise(lever: Lever, value: float) -> str:
    return percent(value, 1) if lever.kind == "share" and value < 0.1 else lever.write(value)


def tell_hindcast(found: Hindcast) -> Told:
    return told(hindcast_sentence(found), notes=[basis_sentence(found.river, found.fit)])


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
