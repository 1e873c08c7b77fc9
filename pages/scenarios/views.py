"""The ways of looking at one scenario."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.scenarios import following
from pages.shell import links
from pages.widgets import results, sections, text
from pages.widgets.levers import choose_scenario, choose_threshold
from pages.widgets.slides import add_slide_button
from salmon_core.abundance.figures import series_figure
from salmon_core.language import _, about, labels
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.answer import (
    ACCEPTED_RISK,
    Basis,
    Projection,
    how_much,
    project,
    too_few,
)
from salmon_core.lifecycle.figures import risk_by_year_figure, risk_map_figure
from salmon_core.lifecycle.levers import Lever, baseline
from salmon_core.lifecycle.section import diagram_section, enough_section, scenario_section
from salmon_core.section import Section


@dataclass(frozen=True)
class Scene:
    projection: Projection
    top: Any  # where the answer goes
    main: Any  # the chart
    bottom: Any  # and the rest
    saved: str | None = None  # the scenario whose data and fit are in use
    doubts: Sequence[str] = ()  # of that scenario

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

    def show(self, section: Section, name: str, with_data: bool = True) -> Any:
        """Returns the row of buttons under the chart."""
        section = replace(section, doubts=[*self.doubts, *section.doubts])
        with self.top:
            text.answer(section.answer)
        with self.bottom:
            sections.folds(section, self.river, name)
        with self.main:
            return sections.body(section, name, with_data=with_data)

    def other(self, answer: str, figure: go.Figure, *varied: Lever, **more: Any) -> Section:
        """Another look, which rests on all that the scenario does, and on what is `varied`."""
        levers, scenario = self.projection.basis.model.levers(), self.projection.scenario
        moved = {lever.key: lever.high for lever in varied if lever.key not in scenario}
        assumed = words.assumption_warnings(levers, {**baseline(levers, scenario), **moved})
        section = scenario_section(self.projection)
        return replace(
            section, answer=answer, figures={}, draw=lambda: figure,
            doubts=[*assumed, *section.doubts], **more,
        )  # fmt: skip


def choose_projection(basis: Basis, threshold_shown: bool = True) -> Projection:
    """Show the main levers, and project what they and the link say."""
    name = basis.river.name
    scenario = choose_scenario(basis.model.levers(), name)
    usual = round(too_few(basis).adults)
    below = choose_threshold(name, usual, st.slider if threshold_shown else None)
    return project(basis, scenario, below=below)


def returns(scene: Scene) -> Callable[[], None]:
    projection = scene.projection
    wide = links.current("wide", False, links.is_on)
    section = scenario_section(projection, wide)
    with scene.show(section, "returns"):
        links.switch("wide", _("Show 95% of futures"))
        scene.offer_slide("scenario", wide=wide)
    with scene.main:
        text.caption(section.gist)
    with scene.bottom, (folded := results.fold(_("The risk, year by year"), "risk")):
        if folded.open:
            results.chart(risk_by_year_figure(projection), "risk", words.risk_sentence(projection))
    return partial(following.follow_levers, projection, "returns", wide)


def river(scene: Scene) -> None:
    section = replace(diagram_section(scene.projection), figures={})
    with scene.show(section, "river", with_data=False):
        scene.offer_slide("diagram")
        text.caption(section.gist)


def zones_and_origins(scene: Scene) -> None:
    zones, origins = scene.projection.by_zone, scene.projection.by_origin
    listed = "; ".join(f"{zone} {about(rows['median'].iloc[-1])}" for zone, rows in zones.items())
    sentence = _(
        "Typical spawners in {year}: {zones}.", year=scene.projection.last_year, zones=listed
    )
    numbers = {
        _("Zones"): pd.concat(zones, names=["zone"]).reset_index(),
        _("Returns by origin"): pd.concat(origins, names=["origin"]).reset_index(),
    }
    figure = series_figure(zones, _("Spawners (fish)"))
    scene.show(scene.other(sentence, figure, numbers=numbers), "zones")
    with scene.main:
        named = {labels.label(labels.ORIGINS, origin): rows for origin, rows in origins.items()}
        results.chart(
            series_figure(named, _("Returning adults (fish)")), "origins", _("Returns by origin")
        )
        text.caption(_("The offspring of stocked fish count as born in the river."))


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
    figure = risk_map_figure(risks, across, down, _("Risk"))
    scene.show(scene.other(sentence, figure, across, down), "risk-map")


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
    scene.show(replace(enough_section(scene.projection, sufficient), figures={}), "enough")


def _choose_lever(name: str, title: str, levers: list[Lever]) -> Lever:
    key = links.choice(name, title, {lever.key: lever.title for lever in levers}, levers[0].key)
    return next(lever for lever in levers if lever.key == key)
