"""The ways of looking at one scenario."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import pandas as pd
import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from pages.widgets.levers import choose_threshold
from salmon_core.abundance.figures import series_figure
from salmon_core.language import _, labels, whole
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.basis import Basis, usual_threshold
from salmon_core.lifecycle.exploration import least_sufficient, movable, risk_map
from salmon_core.lifecycle.figures import fan_figure, risk_by_year_figure, risk_map_figure
from salmon_core.lifecycle.levers import Lever, Scenario, ScenarioModel, baseline
from salmon_core.lifecycle.reach import reaches
from salmon_core.lifecycle.river_figure import river_figure
from salmon_core.lifecycle.trajectories import Trajectories


@dataclass(frozen=True)
class Scene:
    river: str
    model: ScenarioModel
    scenario: Scenario
    below: float
    top: Any  # where the answer goes
    main: Any  # the chart
    bottom: Any  # and the rest

    @classmethod
    def of(
        cls,
        basis: Basis,
        scenario: Scenario,
        top: Any,
        main: Any,
        side: Any,
        bottom: Any = None,
        threshold_shown: bool = True,
    ) -> "Scene":
        name, model = basis.river.name, basis.model
        with side:
            below = choose_threshold(
                name, usual_threshold(today(model, ())), st.slider if threshold_shown else None
            )
        return cls(name, model, scenario, below, top, main, bottom)

    @property
    def sentence(self) -> str:
        return words.scenario_sentence(self.chosen, self.today, self.scenario == self.usual)

    @cached_property
    def chosen(self) -> Trajectories:
        return self.today if self.scenario == self.usual else self.model.project(self.scenario)

    @cached_property
    def usual(self) -> Scenario:
        return baseline(self.model.levers(), self.scenario)

    @cached_property
    def today(self) -> Trajectories:
        return today(self.model, tuple(self.usual.items()))

    def show(self, sentence: str, figure: Any, name: str) -> None:
        with self.top:
            text.answer(sentence)
        with self.main:
            results.chart(figure, name, sentence)


def returns(scene: Scene) -> None:
    chosen, today = scene.chosen, scene.today
    scene.show(scene.sentence, fan_figure(chosen, today, scene.below), "returns")
    with scene.bottom:
        risk = words.risk_sentence(chosen, today, scene.below)
        text.paragraph(risk)
        results.chart(risk_by_year_figure(chosen, today, scene.below), "risk", risk)
        results.folded_table(words.yearly_table(chosen, scene.below), scene.river, "scenario")


def river(scene: Scene) -> None:
    chosen, usual = (reaches(scene.model, future) for future in (scene.chosen, scene.today))
    with scene.top:
        text.answer(scene.sentence)
    with scene.main:
        table = pd.DataFrame(
            {"zone": [zone.name for zone in chosen]}
            | {
                "reaching": [zone.reaching for zone in chosen],
                "spawning": [zone.spawning for zone in chosen],
            }
        )
        results.chart(river_figure(chosen, usual), "river", scene.sentence, with_data=False)
        text.caption(_("Each figure is a median over the same years, so they need not add up."))
        results.download(table, scene.river, "river")


def zones_and_origins(scene: Scene) -> None:
    zones, origins = words.by_zone(scene.chosen, scene.model.zones), words.by_origin(scene.chosen)
    listed = "; ".join(f"{zone} {whole(rows['median'].iloc[-1])}" for zone, rows in zones.items())
    sentence = _("Typical spawners in {year}: {zones}.", year=scene.chosen.years[-1], zones=listed)
    scene.show(sentence, series_figure(zones, _("Spawners (fish)")), "zones")
    with scene.bottom:
        results.folded_table(pd.concat(zones, names=["zone"]).reset_index(), scene.river, "zones")
        text.subheading(_("Returns by origin"))
        named = {labels.label(labels.ORIGINS, origin): rows for origin, rows in origins.items()}
        results.chart(
            series_figure(named, _("Returning adults (fish)")), "origins", _("Returns by origin")
        )
        text.caption(_("The offspring of stocked fish count as born in the river."))
        results.folded_table(
            pd.concat(origins, names=["origin"]).reset_index(), scene.river, "origins"
        )


def two_levers(scene: Scene) -> None:
    levers = movable(scene.model, scene.scenario)
    with scene.main:
        left, right = st.columns(2)
        with left:
            across = _choose_lever("across", _("Across"), levers)
        with right:
            down = _choose_lever("down", _("Up"), [lever for lever in levers if lever != across])
    risks = risk_map(scene.model, scene.scenario, across, down, scene.below)
    values = {"count": whole(scene.below), "year": scene.chosen.years[-1]}
    sentence = _(
        "The risk of fewer than {count} adults in {year}, with the other levers as set.", **values
    )
    scene.show(sentence, risk_map_figure(risks, across, down, _("Risk")), "risk-map")
    _warn_of_assumptions(scene, across, down)


def how_much(scene: Scene) -> None:
    with scene.main:
        left, right = st.columns(2)
        with left:
            lever = _choose_lever("solve", _("How much of"), movable(scene.model, scene.scenario))
        with right:
            accepted = links.share(
                "max_risk", _("Keeps the risk under"), 0.25, 0.01, 0.99, step=0.01
            )
    found = least_sufficient(scene.model, scene.scenario, lever, scene.below, accepted)
    sentence = words.enough_sentence(
        lever, found, scene.below, accepted, int(scene.chosen.years[-1])
    )
    at_best = {**scene.scenario, lever.key: lever.high if found.value is None else found.value}
    scene.show(
        sentence,
        risk_by_year_figure(scene.model.project(at_best), scene.today, scene.below),
        "enough",
    )
    _warn_of_assumptions(scene, lever)


def _choose_lever(name: str, title: str, levers: list[Lever]) -> Lever:
    key = links.choice(name, title, {lever.key: lever.title for lever in levers}, levers[0].key)
    return next(lever for lever in levers if lever.key == key)


def _warn_of_assumptions(scene: Scene, *varied: Lever) -> None:
    moved = {lever.key: lever.high for lever in varied if lever.key not in scene.scenario}
    with scene.main:
        text.warnings(words.assumption_warnings(scene.model.levers(), {**scene.usual, **moved}))


@lru_cache(maxsize=12)
def today(model: ScenarioModel, assumptions: tuple[tuple[str, float], ...]) -> Trajectories:
    return model.project(dict(assumptions))
