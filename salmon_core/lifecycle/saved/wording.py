"""Scenarios side by side."""

from collections.abc import Iterator, Mapping, Sequence

from salmon_core.common.errors import SalarError
from salmon_core.language import _, about, number, probability
from salmon_core.language.doubts import Doubt, weightiest_first
from salmon_core.ledger.wording import spans
from salmon_core.lifecycle.answer import future
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.saved.answer import Comparison, matches, saved_basis
from salmon_core.lifecycle.saved.records import SavedScenario
from salmon_core.lifecycle.trajectories import Returns
from salmon_core.lifecycle.weighing import wording as weighing
from salmon_core.lifecycle.wording import risk_title, scenario_warnings
from salmon_core.section import Column, Table


def levers_text(levers: Sequence[Lever], scenario: Scenario) -> str:
    known = {lever.key: lever for lever in levers}
    parts = (
        known[key].say(value) if key in known else f"{key} = {number(value, 6)}"
        for key, value in scenario.items()
    )
    return "; ".join(parts) or _("Today's management")


def comparison_sentence(futures: Mapping[str, Returns]) -> str:
    ranked = sorted(futures, key=lambda name: futures[name].settled_median)
    values = {"best": ranked[-1], "most": about(futures[ranked[-1]].settled_median)}
    if len(ranked) == 1:
        return _("“{best}” gives about {most:# adult|# adults} in a typical year.", **values)
    return _(
        "A typical year has from about {fewest:# adult|# adults} (“{worst}”) to {most} (“{best}”).",
        worst=ranked[0],
        fewest=about(futures[ranked[0]].settled_median),
        **values,
    )


def comparison_table(found: Comparison) -> Table:
    names, futures, threshold = [*found.futures], found.futures.values(), found.threshold
    gains = [found.difference(name, found.reference) for name in names]
    years = spans(int(x.years[-1]) for x in futures)
    catches, risks = [x.typical_catch for x in futures], [*map(threshold.last_risk, futures)]
    titles = [
        weighing.action_name(x, found.projections[x]) if x in found.projections else x
        for x in names
    ]
    return Table(
        [
            Column(_("Scenario"), titles),
            Column(_("Adults in a typical year"), [x.settled_median for x in futures], about),
            *weighing.gain_columns(_("Against “{name}”", name=found.reference), gains) * any(gains),
            Column(f"{risk_title(threshold)} ({years})", risks, probability),
            *[Column(_("Fish caught"), catches, about)] * any(catches),
            *weighing.cost_columns([*map(found.cost, names)]),
        ]
    )


def overtakings(found: Comparison) -> Iterator[str]:
    """Each crossing of two medians."""
    for name, other in found.pairs:
        if (gain := found.difference(name, other)) and gain.overtakes:
            yield weighing.overtaking_sentence(gain, name, other, gain.overtakes)


def record_sentence(saved: SavedScenario) -> str:
    recipe = saved.recipe
    text = _(
        "Saved on {date}, from data version {version} with seed {seed}.",
        date=saved.created.date().isoformat(),
        version=recipe.data_version,
        seed=recipe.seed,
    )
    return f"{text} {_('Fit')} {recipe.fit[:8]}." if recipe.fit else text


def saved_warnings(saved: Sequence[SavedScenario], version: int) -> list[str]:
    found: list[str] = []
    if earlier := [x.name for x in saved if x.recipe.data_version != version]:
        text = _(
            "Saved on earlier data, so a difference may come from the data and not from the "
            "levers: {names}.",
            names=", ".join(earlier),
        )
        found.append(Doubt(text, "saved"))
    if unconverged := [x.name for x in saved if x.recipe.converged is False]:
        text = _("Saved from a fit that did not converge: {names}.", names=", ".join(unconverged))
        found.append(Doubt(text, "fit"))
    concerned: dict[str, list[str]] = {}
    for scenario in saved:
        for text in _cautions(scenario):
            concerned.setdefault(text, []).append(scenario.name)
    return found + [
        Doubt(f"{', '.join(concerned[x])} – {x}", x.kind) for x in weightiest_first(concerned)
    ]


def saved_description(saved: SavedScenario) -> str:
    try:
        levers = saved_basis(saved).model.levers()
    except SalarError:
        levers = []
    return (
        f"{levers_text(levers, saved.recipe.levers)}. {record_sentence(saved)} {saved.note}".strip()
    )


def _cautions(saved: SavedScenario) -> list[str]:
    try:
        basis = saved_basis(saved)
        found = scenario_warnings(basis.model, saved.recipe.levers)
        if basis.is_outdated or not matches(saved, future(basis.model, saved.recipe.levers)):
            text = _("These are the numbers as saved. Today's model would give others.")
            found.append(Doubt(text, "saved"))
        return found
    except SalarError as error:
        return [str(error)]
