"""Putting a simulated river's files to Salar."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from salmon_core.common.errors import MissingDataError
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.forecast.answer import Forecast, forecast
from salmon_core.rivers.reading.grids import read_grids
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.reader import read_sheet
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import RiverStatus, river_status
from trials.kinds import SimulatedRiver


def read(files: Mapping[str, str]) -> River:
    """Through Salar's own reader and its checks, without the database."""
    tables = {}
    for name, text in files.items():
        grid = read_grids(f"{name}.csv", text.encode())[0]
        tables[name] = read_sheet(grid, TABLES[name], ReadOptions()).frame.reset_index(drop=True)
    return River("Simulated", tables)


@dataclass(frozen=True)
class Trial:
    """One river's truth, and Salar's answers. An answer that Salar withholds is None."""

    simulated: SimulatedRiver

    @cached_property
    def river(self) -> River:
        return read(self.simulated.files())

    @cached_property
    def status(self) -> RiverStatus:
        return river_status(self.river, stored_only)

    @cached_property
    def forecast(self) -> Forecast | None:
        try:
            return forecast(self.river, stored_only, years=1)
        except MissingDataError:
            return None
