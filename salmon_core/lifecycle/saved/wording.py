"""Scenarios side by side."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from salmon_core.abundance.wording import interval
from salmon_core.common.errors import SalarError
from salmon_core.language import _, about, number, probability, signed
from salmon_core.language.told import Told, told
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.saved.answer import Comparison, saved_basis
from salmon_core.lifecycle.saved.records import SavedScenario
from salmon_core.lifecycle.trajectories import Returns
from salmon_core.lifecycle.weighing import wording as weighing
from salmon_core.lifecycle.wording import risk_title, scenario_warnings, threshold_sentence


def levers_text(levers: Sequence[Lever], scenario: Scenario) -> str:
    known = {lever.key: lever for lever in levers}
    parts = (
        known[key].say(value) if key in known else f"{key} = {number(value, 6)}"
        for key, value in scenario.items()
    )
    return "; ".join(parts) or _("Today's management")


def tell(found: Comparison) -> Told:
    costs = [found.cost(name) for name in found.futures]
    levers = [x for again in found.projections.values() for x in again.basis.model.levers()]
    stocking = ""
    if check := found.stocking_check:
        pair = _("“{name}” against “{other}”.", name=check[0], other=check[1])
        stocking = f"{pair} {weighing.stocking_sentence(check[2])}"
    return told(
        comparison_sentence(found.futures),
        notes=[
            *_overtakings(found),
            stocking,
            weighing.unpriced_sentence(costs, [*{x.key: x for x in levers}.values()]),
            threshold_sentence(found.limit, found.threshold),
        ],
    )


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


def comparison_table(found: Comparison) -> pd.DataFrame:
    rows, threshold = [], found.threshold
    has_catch = any(x.typical_catch for x in found.futures.values())
    has_cost = any(map(found.cost, found.futures))
    for name, future in found.futures.items():
        row = {_("Scenario"): name, _("Adults in a typical year"): about(future.settled_median)}
        if len(found.projections) > 1:
            gain = found.difference(name, found.reference)
            row[_("Against “{name}”", name=found.reference)] = (
                f"{signed(gain.adults)} ({interval(gain.paired, signed)})" if gain else "–"
            )
            row[_("Chance of a gain")] = probability(gain.p_positive) if gain else "–"
        risk = probability(threshold.last_risk(future))
        row[risk_title(threshold)] = f"{risk} ({future.years[-1]})"
        if has_catch:
            row[_("Fish caught")] = (
                "–" if future.typical_catch is None else about(future.typical_catch)
            )
        if has_cost:
            row |= weighing.cost_cells(found.cost(name))
        rows.append(row)
    return pd.DataFrame(rows)


def _overtakings(found: Comparison) -> Iterator[str]:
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
    found = []
    if earlier := [x.name for x in saved if x.recipe.data_version != version]:
        found.append(
            _(
                "Saved on earlier data, so a difference may come from the data and not from the "
                "levers: {names}.",
                names=", ".join(earlier),
            )
        )
    if unconverged := [x.name for x in saved if x.recipe.converged is False]:
        found.append(
            _("Saved from a fit that did not converge: {names}.", names=", ".join(unconverged))
        )
    concerned: dict[str, list[str]] = {}
    for scenario in saved:
        for text in _cautions(scenario):
            concerned.setdefault(text, []).append(scenario.name)
    return found + [f"{', '.join(names)} – {text}" for text, names in concerned.items()]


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
        return scenario_warnings(saved_basis(saved).model, saved.recipe.levers)
    except SalarError as error:
        return [str(error)]
