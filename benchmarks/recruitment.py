"""Stock-recruitment fits of the Nivelle, in a worker that is already running."""

from functools import partial

from benchmarks.measure import seconds, show
from salmon_core import api
from salmon_core.fitting.jobs.service import ensure_worker, obtain_fit, stop_workers
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.store.rivers import load_river


def main() -> None:
    pairs = river_pairs(load_river("Nivelle"))
    ensure_worker(wait=True)
    full = seconds(partial(api.sensitivity, "Nivelle", full=True))
    models = api.sensitivity("Nivelle", full=True)["models"]
    show(f"All {len(models)} models, from a cold worker", full, "s", 900)
    show("Of these, not converged", sum(not model["converged"] for model in models), "")
    jobs = (
        recruitment_job(pairs, RecruitmentModel(kappa_range=(0.05, top))) for top in range(3, 8)
    )
    show("A new independent-error fit", seconds(lambda: obtain_fit(next(jobs)), 5), "s", 1)
    flat = recruitment_job(river_pairs(load_river("Scorff")), RecruitmentModel())
    show("The same on the Scorff's flat risk", seconds(partial(obtain_fit, flat, True), 5), "s", 1)
    job = recruitment_job(pairs, RecruitmentModel(measurement_error=True))
    show("Measurement error, 200 series", seconds(partial(obtain_fit, job)), "s", 60)
    stop_workers()


if __name__ == "__main__":
    main()
