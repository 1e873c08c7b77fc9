"""The fits that ship with Salar. `python -m salmon_core.bundled_fits` rebuilds the stale ones."""

import os
import tempfile
from contextlib import suppress
from itertools import product

from salmon_core.errors import InputError, MissingDataError
from salmon_core.fitting.cache import bundled_fit_path
from salmon_core.fitting.job import Job
from salmon_core.fitting.progress import silent
from salmon_core.fitting.runner import run_job
from salmon_core.lifecycle.scenarios import scenario_job
from salmon_core.lifecycle.zoned.hindcast import hindcast_job
from salmon_core.paths import bundled_data
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import PRIORS, RecruitmentModel, recruitment_job
from salmon_core.recruitment.study_plan import study_job
from salmon_core.tables.bundled import bundled_folders, read_bundled


def bundled_jobs() -> list[Job]:
    jobs = []
    for river in map(read_bundled, bundled_folders()):
        with suppress(MissingDataError):
            pairs = river_pairs(river)
            for curve, prior in product(("beverton-holt", "ricker"), PRIORS):
                jobs.append(recruitment_job(pairs, RecruitmentModel(curve, prior=prior)))
            if not pairs.derived:  # a study of every river would not fit in the package
                jobs.append(study_job(pairs, RecruitmentModel(), "screening"))
        with suppress(InputError):
            if job := scenario_job(river):
                jobs += [job, hindcast_job(river)]
    return jobs


def main() -> None:
    jobs = {bundled_fit_path(job.key): job for job in bundled_jobs()}
    folder = bundled_data() / "fits"
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:  # nothing of the user's may enter a bundled fit
        os.environ["SALAR_HOME"] = scratch
        for path, job in jobs.items():
            if not path.exists():
                print(job.river, job.model, path.name, flush=True)
                run_job(job, silent, path)
    for path in set(folder.glob("*.nc")) - set(jobs):
        path.unlink()


if __name__ == "__main__":
    main()
