"""The ways of looking at one scenario."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from pages.scenarios import following
from pages.shell import links
from pages.widgets import results, text
from pages.widgets.levers import choose_scenario, choose_threshold
from pages.widgets.slides import add_slide_button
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
    saved: str | None = None  # the scenario whose data and fit are in use

    @property
    def river(self) -> str:
        return self.projection.basis.river.name

    def offer_slide(self, kind: str, **more: Any) -> None:
        projection, threshold = self.projection, self.projection.threshold
        usual = threshold == too_few(projection.basis)
        add_slide_button(
            self.river, kind, levers=dict(projection.scenario), saved=self.saved,
            below=None if usual else threshold.adults, **more,
        )  # fmt: skip

    def show(self, sentence: str, figure: Any, name: str) -> None:
        with self.top:
            text.answer(sentence)
        with self.main:
            results.chart(figure, name, sentence)


def choose_projection(basis: Basis, threshold_shown: bool = True) -> Projection:
    """Show the main levers, and project what they and the link say."""
    name = basis.river.name
    scenario = choose_scenario(basis.model.levers(), name)
    usual = round(too_few(basis).adults)
    below = choose_threshold(name, usual, st.slider if threshold_shown else None)
    return project(basis, scenario, below=below)


def returns(scene: Scene) -> Callable[[], None]:
    projection = scene.projection
    with scene.top:
        text.answer(sentence := words.scenario_sentence(projection))
    with scene.main:
        following.show_figures(projection)
        place, buttons = st.container(), results.button_row()
        with buttons:
            wide = links.switch("wide", _("Show 95% of futures"))
        with place:
            figure = fan_figure(projection, wide)
            results.chart(figure, "returns", sentence, buttons=buttons)
        with buttons:
            scene.offer_slide("scenario", wide=wide)
    with scene.bottom:
        risk = words.risk_sentence(projection)
        text.paragraph(risk, words.threshold_sentence(projection.basis.limit, projection.threshold))
        results.chart(risk_by_year_figure(projection), "risk", risk)
        results.folded_table(projection.yearly, scene.river, "scenario")
    return partial(following.follow_levers, projection, "returns", wide)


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
        with results.button_row():
            results.download(table, scene.river, "river")
            scene.offer_slide("diagram")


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
    sentence = _(
        "{title} in {year}, with the other levers as set.",
        title=words.risk_title(scene.projection.threshold),
        year=scene.projection.last_year,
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
    figure = risk_by_year_figure(sufficient.projection)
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
