"""Every combination of curve, error and priors on the Nivelle."""

from functools import partial

from benchmarks.measure import seconds, show
from salmon_core import api
from salmon_core.fitting.jobs.service import ensure_worker, stop_workers


def main() -> None:
    ensure_worker(wait=True)
    full = seconds(partial(api.sensitivity, "Nivelle", full=True))
    models = api.sensitivity("Nivelle", full=True)["models"]
    show(f"All {len(models)} models, from a cold worker", full, "s", 240)
    show("Of these, not converged", sum(not model["converged"] for model in models), "", 10)
    stop_workers()


if __name__ == "__main__":
    main()
