import numpy as np
import pandas as pd

from salmon_core.abundance.figures import series_figure
from salmon_core.common.chart_data import figure_table
from salmon_core.common.theme import stamped
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.lifecycle.diagram.reach import reaches
from salmon_core.rivers.store.rivers import load_river


def test_a_chart_gives_back_its_numbers_and_its_label():
    summary = pd.DataFrame({"q025": [1, 2], "median": [3, 4], "q975": [5, 6]}, [2000, 2001])
    table = figure_table(stamped(series_figure({"A & B": summary}, "Fish"), "Simulated"))
    by_year = table.groupby("Year").first()
    assert by_year[["Lower", "Fish", "Upper"]].to_numpy().tolist() == summary.to_numpy().tolist()
    assert set(table["Series"]) == {"A & B"} and set(table["Source"]) == {"Simulated"}


def test_the_diagram_counts_the_fish_past_each_barrier():
    model = scenario_basis(load_river("Allier"), waiting()).model
    future = model.project({"passage": 1})
    entry, middle, top = reaches(model, {"passage": 1}, future)
    assert (entry.reaching, top.barrier, top.below) == (future.settled_median, "Poutès", 1)
    assert middle.reaching == np.median(future.spawners[6:, 1:].sum(axis=1))
    assert top.reaching > 1.5 * reaches(model, {}, model.project({}))[2].reaching
    assert top.removed and not middle.removed
