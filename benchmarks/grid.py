"""Every combination of curve, error and priors on the Nivelle."""

from functools import partial

from benchmarks.measure import seconds, show
from salmon_core import api


def main() -> None:
    full = seconds(partial(api.sensitivity, "Nivelle", full=True))
    models = api.sensitivity("Nivelle", full=True)["models"]
    show(f"All {len(models)} models, in a new process", full, "s", 240)
    show("Of these, not converged", sum(not model["converged"] for model in models), "", 10)


if __name__ == "__main__":
    main()
