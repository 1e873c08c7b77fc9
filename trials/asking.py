"""Putting a simulated river's files to Salar."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from io import StringIO

from salmon_core.common.errors import MissingDataError
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.forecast.answer import Forecast, forecast
from salmon_core.rivers.reading.bundled import tidy_frame
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import RiverStatus, river_status
from trials.kinds import SimulatedRiver


def read(files: Mapping[str, str]) -> River:
    """The files are tidy. A test holds that an import gives these same tables."""
    return River("Simulated", {name: tidy_frame(name, StringIO(x)) for name, x in files.items()})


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
