"""Single stock-recruitment fits, in a new process and in a worker that is already running."""

import statistics
from contextlib import suppress
from functools import partial

from benchmarks.measure import measured, seconds, show
from salmon_core.abundance.answer import with_surveys
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.service import ensure_worker, obtain_fit, stop_workers
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.store.rivers import all_rivers, load_river


def main() -> None:
    rivers = all_rivers()
    times = [measured("limit", "Nivelle", "--refit")[0] for _run in range(3)]
    show("A small fit in a new process", statistics.median(times), "s")
    ensure_worker(wait=True)
    for river in map(with_surveys, rivers):
        with suppress(InputError):  # it has no pairs
            job = recruitment_job(river_pairs(river), RecruitmentModel())
            show(f"A new fit, {river.name}", seconds(partial(obtain_fit, job, True), 3), "s", 1)
    pairs = river_pairs(load_river("Nivelle"))
    job = recruitment_job(pairs, RecruitmentModel(measurement_error=True))
    show("Measurement error, 200 series", seconds(partial(obtain_fit, job)), "s", 60)
    stop_workers()


if __name__ == "__main__":
    main()
