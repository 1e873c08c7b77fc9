"""Fitting field counts: the bundled ones, the observatory's, and ten times the stations."""

import os
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import seconds, show
from salmon_core import api
from salmon_core.abundance.fitted import survey_job, survey_jobs
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.rivers.store.rivers import load_river
from tests.abundance.simulation import removal


def main() -> None:
    archive = Path(os.environ.get("SALAR_REFERENCE_DATA", ""), "ore-diapfc")
    for name in ("Oir", "Bresle", "Scorff", "Nivelle"):
        if archive.is_dir():
            api.import_river(archive, name)
        for survey, job in survey_jobs(load_river(name)).items():
            show(
                f"{name} {survey}",
                seconds(partial(obtain_fit, job, True)),
                "s",
                120 if survey == "parr" else 30,
            )
    jobs = [
        survey_job(removal(np.random.default_rng(1), stations)[0], "parr") for stations in (4, 40)
    ]
    few, many = (seconds(partial(obtain_fit, job)) for job in jobs if job)
    show("Ten times the stations (simulated)", many / few, "times", 15)


if __name__ == "__main__":
    main()
