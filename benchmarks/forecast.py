"""Next season's forecast for each bundled river, once its estimates are in memory."""

from contextlib import suppress
from functools import partial

from benchmarks.measure import seconds, show
from salmon_core.abundance.answer import with_surveys
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.forecast.answer import forecast
from salmon_core.rivers.store.rivers import all_rivers
from salmon_core.status.answer import river_status


def main() -> None:
    for river in map(with_surveys, all_rivers()):
        river_status(river, stored_only)
        ask = partial(forecast, river, stored_only)
        with suppress(InputError):  # too few years
            show(f"{river.name}, first forecast", 1000 * seconds(ask), "ms", 100)
            show(f"{river.name}, later forecasts", 1000 * seconds(ask, 11), "ms", 100)


if __name__ == "__main__":
    main()
