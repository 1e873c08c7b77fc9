from salmon_core.common.paths import bundled_data
from salmon_core.rivers.figures import series_figures
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.sources import read_path


def test_every_series_of_a_workbook_is_drawn_with_or_without_sea_ages():
    upload = read_path(bundled_data() / "guide" / "simulated-dam.xlsx", "Simulated", ReadOptions())
    points = [len(figure.data[0]["x"]) for _title, figure in series_figures(upload)]
    assert sorted(points) == [2, 20, 20, 20, 20]  # areas; adults, parr, catch and stocking
