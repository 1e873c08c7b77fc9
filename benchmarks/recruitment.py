"""Single stock-recruitment fits, in a new process and in a worker that is already running."""

import statistics
from contextlib import suppress
from functools import partial

from benchmarks.harness import running_worker
from benchmarks.measure import measured, seconds, show
from salmon_core import api

_NOT_BUNDLED = ("0.5", "0.95", "uniform")  # as priors of κ, with the usual one of α


def main() -> None:
    rivers = [river["name"] for river in api.rivers()["rivers"]]
    times = [measured("limit", "Nivelle", "--refit")[0] for _run in range(3)]
    show("A small fit in a new process", statistics.median(times), "s")
    with running_worker():
        for river in rivers:
            with suppress(api.InputError):  # it has no pairs
                api.conservation_limit(river)
                ask = partial(api.conservation_limit, river)
                times = [seconds(partial(ask, kappa_prior=prior)) for prior in _NOT_BUNDLED]
                show(f"A new fit and its limit, {river}", statistics.median(times), "s", 1)
        uncertain = partial(api.conservation_limit, "Nivelle", measurement_error=True)
        show("Measurement error, 200 series", seconds(uncertain), "s", 60)


if __name__ == "__main__":
    main()
