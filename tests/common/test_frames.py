import math

import numpy as np
import pytest

from salmon_core.abundance.answer import surveyed_river
from salmon_core.common.frames import Frame, frames_along, numbers_at
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.lifecycle.answer import project, scenario_basis


def frame_of(number):
    return Frame({}, [number])


def test_frames_gather_where_the_chart_bends_or_a_number_appears():
    assert list(frames_along(lambda x: frame_of(100 * 2**x), 0, 1, 0.01, 0)) == [0, 0.5, 1]
    frames = frames_along(lambda x: frame_of(math.nan if x < 0.37 else 5), 0, 1, 0.01, 1)
    assert math.isnan(numbers_at(frames, 0.36)[0]) and numbers_at(frames, 0.37) == [5]


@pytest.mark.parametrize(
    ("river", "key", "step"),
    [("Allier", "stocking", 0.05), ("Scorff", "catch_rate", 0.01), ("Nivelle", "stocking", 800)],
)
def test_a_preview_is_within_three_per_cent(river, key, step):
    found = project(scenario_basis(surveyed_river(river), stored_only), {})
    lever = next(x for x in found.basis.model.levers() if x.key == key)

    def frame(value):
        glance = found.glance({key: value})
        medians = glance.summary["median"].tolist()
        return Frame({}, [glance.typical, glance.risk], glance.shape), [glance.typical, *medians]

    chosen = frames_along(lambda x: frame(x)[0], lever.low, lever.high, step, lever.default)
    frames = {value: Frame({}, frame(value)[1]) for value in chosen}
    for value in step * np.linspace(1, lever.high // step, 9).round():
        (typical, *medians), (exact, *years) = numbers_at(frames, value), frame(value)[1]
        assert typical == pytest.approx(exact, rel=0.03, abs=1)
        assert medians == pytest.approx(years, abs=0.03 * max(years))
