"""Making the main chart of a scenario follow its sliders."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from pages.widgets import levers, live, text
from salmon_core.common.frames import Frame
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.answer import Projection, Threshold, too_few
from salmon_core.lifecycle.figures import fan_plot
from salmon_core.lifecycle.levers import Scenario, with_defaults


def follow_levers(
    projection: Projection,
    chart: str,
    wide: bool,
    threshold: bool = True,
    only: Collection[str] = (),
) -> None:
    known, scenario = projection.basis.model.levers(), projection.scenario
    values = with_defaults(known, scenario)

    def moved(key: str, value: float) -> Frame:
        return _frame(projection, {**scenario, key: value}, wide)

    sliders = [
        live.Slider(
            text.plain(lever.title), lever.low, lever.high, levers.step_of(lever),
            values[lever.key], partial(moved, lever.key), lambda _value, x: _words(projection, x),
        )
        for lever in levers.shown_sliders(known, scenario, only)
    ]  # fmt: skip
    live.follow(chart, [*sliders, _threshold_slider(projection, wide)] if threshold else sliders)


def _threshold_slider(projection: Projection, wide: bool) -> live.Slider:
    usual, now = too_few(projection.basis), projection.threshold.adults

    def under(adults: float) -> Projection:
        return replace(projection, threshold=usual if adults == usual.adults else Threshold(adults))

    def frame(adults: float) -> Frame:
        found = _frame(under(adults), projection.scenario, wide)
        return Frame(found.plot, [*found.numbers, under(adults).glance(projection.usual).risk])

    return live.Slider(
        levers.threshold_label(), 0, levers.threshold_end(round(usual.adults), now), 1, now, frame,
        lambda adults, numbers: _words(under(adults), numbers),
    )  # fmt: skip


def _frame(projection: Projection, scenario: Scenario, wide: bool) -> Frame:
    found = projection.glance(scenario)
    return Frame(fan_plot(projection, wide, scenario), found.numbers, found.shape)


def _words(projection: Projection, numbers: Sequence[float]) -> live.Words:
    figures = words.large_figures(projection, numbers)
    return live.Words(figures, words.scenario_sentence(projection, numbers))
