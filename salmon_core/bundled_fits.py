"""The fits that ship with Salar. `python -m salmon_core.bundled_fits` rebuilds the stale ones."""

from contextlib import suppress
from itertools import product

from salmon_core.errors import MissingDataError
from salmon_core.fitting.cache import bundled_fit_path
from salmon_core.fitting.job import Job
from salmon_core.fitting.progress import silent
from salmon_core.fitting.runner import run_job
from salmon_core.paths import bundled_data
from salmon_core.recruitment.curves import CURVES
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import PRIORS, RecruitmentModel, recruitment_job
from salmon_core.tables.bundled import bundled_folders, read_bundled


def bundled_jobs() -> list[Job]:
    jobs = []
    for river in map(read_bundled, bundled_folders()):
        with suppress(MissingDataError):
            models = (
                RecruitmentModel(curve, prior=prior) for curve, prior in product(CURVES, PRIORS)
            )
            jobs += [recruitment_job(river_pairs(river), model) for model in models]
    return jobs


def main() -> None:
    jobs = {bundled_fit_path(job.key): job for job in bundled_jobs()}
    folder = bundled_data() / "fits"
    folder.mkdir(exist_ok=True)
    for path, job in jobs.items():
        if not path.exists():
            print(job.river, job.model, path.name, flush=True)
            run_job(job, silent, path)
    for path in set(folder.glob("*.nc")) - set(jobs):
        path.unlink()


if __name__ == "__main__":
    main()
