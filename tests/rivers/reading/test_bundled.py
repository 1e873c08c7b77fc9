import pandas as pd
import pytest

from salmon_core.common.paths import bundled_data
from salmon_core.rivers.reading.bundled import bundled_folders, read_bundled
from salmon_core.rivers.reading.cells.grids import read_grids
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.reader import read_sheet
from salmon_core.rivers.schema.catalogue import TABLES


@pytest.mark.parametrize(
    "folder", [*bundled_folders(), bundled_data() / "example"], ids=lambda x: x.name
)
def test_the_short_cut_gives_what_the_checking_reader_gives(folder):
    tables = read_bundled(folder).tables
    assert tables
    for name, frame in tables.items():
        (grid,) = read_grids(f"{name}.csv", (folder / f"{name}.csv").read_bytes())
        checked = read_sheet(grid, TABLES[name], ReadOptions()).frame.reset_index(drop=True)
        pd.testing.assert_frame_equal(frame, checked, check_exact=True)
