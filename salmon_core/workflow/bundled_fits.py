"""The fits that ship with Salar. `make fits` rebuilds the stale ones."""

import os
import re
import tempfile
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from salmon_core.abundance.fitted import survey_jobs, with_surveys
from salmon_core.common.errors import InputError, MissingDataError
from salmon_core.common.paths import bundled_data
from salmon_core.fitting.jobs.cache import bundled_fit_paths, stored_fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import silent
from salmon_core.fitting.jobs.runner import run_job
from salmon_core.lifecycle.basis import scenario_job
from salmon_core.ocean.rivers import shared_trend_job, smolt_return_rates
from salmon_core.ocean.stock import simulated_stock, stock_job
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.sensitivity.plan import study_job
from salmon_core.recruitment.settings import PRIORS, RecruitmentModel, recruitment_job
from salmon_core.rivers.reading.bundled import bundled_folders, read_bundled


def bundled_jobs() -> Iterator[Job]:
    """The later jobs of a river are planned from the fits of its surveys, which come first."""
    for stored in map(read_bundled, bundled_folders()):
        yield from survey_jobs(stored).values()
        river = with_surveys(stored)
        with suppress(MissingDataError):
            pairs = river_pairs(river)
            for curve, prior in product(("beverton-holt", "ricker"), PRIORS):
                yield recruitment_job(pairs, RecruitmentModel(curve, prior=prior))
            if not pairs.derived:  # a study of every river would not fit in the package
                yield study_job(pairs, RecruitmentModel(), "screening")
        with suppress(InputError):
            if job := scenario_job(river):
                yield job
    yield stock_job(simulated_stock())
    rivers = [with_surveys(read_bundled(folder)) for folder in bundled_folders()]
    if job := shared_trend_job(smolt_return_rates(rivers)):
        yield job


def file_name(job: Job) -> str:
    """River, model and key. Only the key is looked up; the rest is for whoever lists the folder."""
    variant = [job.settings["curve"], job.settings["prior"]] if job.model == "recruitment" else []
    words = f"{job.river or 'shared'}.{' '.join([job.model, *variant])}".lower()
    unaccented = unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode()
    return f"{re.sub('[^a-z0-9.]+', '-', unaccented)}.{job.key}.nc"


def main() -> None:
    folder, wanted = bundled_data() / "fits", set()
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:  # nothing of the user's may enter a bundled fit
        os.environ["SALAR_HOME"] = scratch
        for job in bundled_jobs():
            wanted.add(job.key)
            path = bundled_fit_paths().get(job.key)
            if path is None or stored_fit(job.key) is None:
                path = path or folder / file_name(job)
                print(path.name, flush=True)
                run_job(job, silent, path)
    for key, path in bundled_fit_paths().items():
        if key not in wanted:
            path.unlink()


if __name__ == "__main__":
    main()
