"""Scenarios side by side."""

from collections.abc import Mapping, Sequence

import pandas as pd

from salmon_core.abundance.wording import interval
from salmon_core.common.errors import SalarError
from salmon_core.language import _, number, whole, yearly_risk
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.saved.answer import saved_basis
from salmon_core.lifecycle.saved.records import SavedScenario
from salmon_core.lifecycle.trajectories import Returns
from salmon_core.lifecycle.wording import scenario_warnings


def levers_text(levers: Sequence[Lever], scenario: Scenario) -> str:
    known = {lever.key: lever for lever in levers}
    parts = (
        f"{known[key].title} = {known[key].write(value)}"
        if key in known
        else f"{key} = {number(value, 6)}"
        for key, value in scenario.items()
    )
    return "; ".join(parts) or _("Today's management")


def comparison_sentence(futures: Mapping[str, Returns]) -> str:
    ranked = sorted(futures, key=lambda name: futures[name].settled_median)
    values = {"best": ranked[-1], "most": number(futures[ranked[-1]].settled_median)}
    if len(ranked) == 1:
        return _("“{best}” gives about {most} adults in a typical year.", **values)
    return _(
        "A typical year has from about {fewest} adults (“{worst}”) to {most} (“{best}”).",
        worst=ranked[0],
        fewest=number(futures[ranked[0]].settled_median),
        **values,
    )


def risk_title(below: float) -> str:
    return _("Risk of fewer than {count} adults", count=whole(below))


def comparison_table(futures: Mapping[str, Returns], below: float) -> pd.DataFrame:
    return pd.DataFrame(
        {
            _("Scenario"): name,
            _("Adults in a typical year"): number(future.settled_median),
            _("In the last year"): _last_year(future),
            risk_title(below): yearly_risk(future.risk(below)[-1]),
        }
        for name, future in futures.items()
    )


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


def _last_year(future: Returns) -> str:
    last = future.summary.iloc[-1]
    return f"{future.years[-1]} · {whole(last['median'])} ({interval(last)})"
