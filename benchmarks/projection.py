"""10,000 trajectories over 20 years."""

from functools import partial

from benchmarks.measure import seconds, show
from salmon_core.lifecycle.basis import obtain_model
from salmon_core.rivers.store.rivers import load_river


def main() -> None:
    projection = obtain_model(load_river("Allier"))[0]
    project = partial(projection.project, {"stocking": 0.5, "passage": 0.5, "survival": 0.5})
    show("Allier, first projection (draws the random numbers)", 1000 * seconds(project), "ms", 100)
    show("Allier, later projections", 1000 * seconds(project, 21), "ms", 30)
    for river in ("Scorff", "Nivelle"):
        project = partial(obtain_model(load_river(river))[0].project, {"stocking": 20_000})
        show(f"{river}, later projections", 1000 * seconds(project, 21), "ms", 30)


if __name__ == "__main__":
    main()
