"""The ways of looking at one scenario."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from pages.widgets.levers import choose_scenario, choose_threshold
from salmon_core.abundance.figures import series_figure
from salmon_core.language import _, labels, whole
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.answer import (
    ACCEPTED_RISK,
    Basis,
    Projection,
    how_much,
    project,
    too_few,
)
from salmon_core.lifecycle.diagram.figures import river_figure
from salmon_core.lifecycle.figures import fan_figure, risk_by_year_figure, risk_map_figure
from salmon_core.lifecycle.levers import Lever, baseline


@dataclass(frozen=True)
class Scene:
    projection: Projection
    top: Any  # where the answer goes
    main: Any  # the chart
    bottom: Any  # and the rest

    @property
    def river(self) -> str:
        return self.projection.basis.river.name

    def show(self, sentence: str, figure: Any, name: str) -> None:
        with self.top:
            text.answer(sentence)
        with self.main:
            results.chart(figure, name, sentence)


def choose_projection(basis: Basis, threshold_shown: bool = True) -> Projection:
    """Show the main levers, and project what they and the link say."""
    name = basis.river.name
    scenario = choose_scenario(basis.model.levers(), name)
    below = choose_threshold(name, too_few(basis), st.slider if threshold_shown else None)
    return project(basis, scenario, below=below)


def returns(scene: Scene) -> None:
    chosen, today = scene.projection.chosen, scene.projection.today
    scene.show(
        words.scenario_sentence(scene.projection),
        fan_figure(chosen, today, scene.projection.below),
        "returns",
    )
    with scene.bottom:
        risk = words.risk_sentence(scene.projection)
        limit = scene.projection.basis.limit
        text.paragraph(risk, words.threshold_sentence(limit, scene.projection.against_the_limit))
        results.chart(risk_by_year_figure(chosen, today, scene.projection.below), "risk", risk)
        results.folded_table(scene.projection.yearly, scene.river, "scenario")


def river(scene: Scene) -> None:
    chosen, usual = scene.projection.reaches
    with scene.top:
        text.answer(words.scenario_sentence(scene.projection))
    with scene.main:
        table = pd.DataFrame(
            {"zone": [zone.name for zone in chosen]}
            | {
                "reaching": [zone.reaching for zone in chosen],
                "spawning": [zone.spawning for zone in chosen],
            }
        )
        results.chart(
            river_figure(chosen, usual),
            "river",
            words.scenario_sentence(scene.projection),
            with_data=False,
        )
        text.caption(_("Each figure is a median over the same years, so they need not add up."))
        results.download(table, scene.river, "river")


def zones_and_origins(scene: Scene) -> None:
    zones, origins = scene.projection.by_zone, scene.projection.by_origin
    listed = "; ".join(f"{zone} {whole(rows['median'].iloc[-1])}" for zone, rows in zones.items())
    sentence = _(
        "Typical spawners in {year}: {zones}.", year=scene.projection.last_year, zones=listed
    )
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
    levers = scene.projection.movable
    with scene.main:
        left, right = st.columns(2)
        with left:
            across = _choose_lever("across", _("Across"), levers)
        with right:
            down = _choose_lever("down", _("Up"), [lever for lever in levers if lever != across])
    risks = scene.projection.risk_map(across, down)
    values = {"count": whole(scene.projection.below), "year": scene.projection.last_year}
    sentence = _(
        "The risk of fewer than {count} adults in {year}, with the other levers as set.", **values
    )
    scene.show(sentence, risk_map_figure(risks, across, down, _("Risk")), "risk-map")
    _warn_of_assumptions(scene, across, down)


def enough(scene: Scene) -> None:
    with scene.main:
        left, right = st.columns(2)
        with left:
            lever = _choose_lever("solve", _("How much of"), scene.projection.movable)
        with right:
            accepted = links.share(
                "max_risk", _("Keeps the risk under"), ACCEPTED_RISK, 0.01, 0.99, step=0.01
            )
    sufficient = how_much(scene.projection, lever.key, accepted)
    at_best = sufficient.projection
    figure = risk_by_year_figure(at_best.chosen, at_best.today, at_best.below)
    scene.show(words.enough_sentence(sufficient), figure, "enough")
    _warn_of_assumptions(scene, lever)


def _choose_lever(name: str, title: str, levers: list[Lever]) -> Lever:
    key = links.choice(name, title, {lever.key: lever.title for lever in levers}, levers[0].key)
    return next(lever for lever in levers if lever.key == key)


def _warn_of_assumptions(scene: Scene, *varied: Lever) -> None:
    levers = scene.projection.basis.model.levers()
    moved = {
        lever.key: lever.high for lever in varied if lever.key not in scene.projection.scenario
    }
    with scene.main:
        text.warnings(
            words.assumption_warnings(
                levers, {**baseline(levers, scene.projection.scenario), **moved}
            )
        )
