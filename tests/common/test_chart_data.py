import numpy as np
import pandas as pd
import pytest

from salmon_core.abundance.figures import series_figure
from salmon_core.common import theme
from salmon_core.common.chart_data import figure_table
from salmon_core.common.theme import enlarged, resized, stamped
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.lifecycle.diagram.reach import reaches
from salmon_core.rivers.store.rivers import load_river


def test_a_chart_gives_back_its_numbers_and_its_label():
    summary = pd.DataFrame({"q025": [1, 2], "median": [3, 4], "q975": [5, 6]}, [2000, 2001])
    table = figure_table(stamped(series_figure({"A & B": summary}, "Fish"), "Simulated"))
    assert list(table) == ["Year", "A & B · Fish", "A & B · Lower", "A & B · Upper", "Source"]
    assert table.to_numpy().tolist() == [[2000, 3, 1, 5, "Simulated"], [2001, 4, 2, 6, "Simulated"]]


def test_a_fan_has_one_row_for_a_year_and_its_limit_in_each():
    ahead = pd.DataFrame({"q025": [1, 2], "q975": [8, 9]}, [2003, 2004])
    traces = [
        theme.band(ahead, "Futures"),
        theme.observed_line(pd.Series([5, 7], [2000, 2002]), "Seen"),
        theme.level_line([2000, 2004], 6, "Limit"),
    ]
    table = figure_table(theme.figure(theme.labelled_plot(traces, traces[2:], "Fish", 10)))
    assert table.fillna(0).to_dict("list") == {
        "Year": [2000, 2001, 2002, 2003, 2004],
        "Futures · Lower": [0, 0, 0, 1, 2],
        "Futures · Upper": [0, 0, 0, 8, 9],
        "Seen · Fish": [5, 0, 7, 0, 0],
        "Limit · Fish": [6] * 5,
    }


def test_points_that_share_no_axis_are_all_kept():
    traces = [theme.points([1, 1, 2], [3, 4, 5], "Years"), theme.line([0, 9], [0, 6], "Curve")]
    assert figure_table(theme.chart(traces, "Eggs", "Parr"))["Parr"].tolist() == [3, 4, 5, 0, 6]


def test_the_diagram_counts_the_fish_past_each_barrier():
    model = scenario_basis(load_river("Allier"), waiting()).model
    future = model.project({"passage": 1})
    entry, middle, top = reaches(model, {"passage": 1}, future)
    assert (entry.reaching, top.barrier, top.below) == (future.settled_median, "Poutès", 1)
    assert middle.reaching == np.median(future.spawners[6:, 1:].sum(axis=1))
    assert top.reaching > 1.5 * reaches(model, {}, model.project({}))[2].reaching
    assert top.removed and not middle.removed


@pytest.mark.parametrize("resize", [resized, enlarged])
def test_a_chart_is_the_same_whether_it_is_stamped_or_resized_first(resize):
    summary = pd.DataFrame({"q025": 1, "median": 2, "q975": 3}, [2020, 2021])
    figure, stamp = series_figure({"Fish": summary}, "Fish"), "A stamp of several lines · " * 5
    one, other = resize(stamped(figure, stamp), 300), stamped(resize(figure, 300), stamp)
    assert one.to_json() == other.to_json()
