"""10,000 trajectories over 20 years."""

from functools import partial

from benchmarks.measure import seconds, show
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.rivers.store.rivers import load_river


def main() -> None:
    projection = scenario_basis(load_river("Allier"), waiting()).model
    project = partial(projection.project, {"stocking": 0.5, "passage": 0.5, "survival": 0.5})
    show("Allier, first projection (draws the random numbers)", 1000 * seconds(project), "ms", 100)
    show("Allier, later projections", 1000 * seconds(project, 21), "ms", 30)
    for river in ("Scorff", "Nivelle"):
        project = partial(
            scenario_basis(load_river(river), waiting()).model.project, {"stocking": 20_000}
        )
        show(f"{river}, later projections", 1000 * seconds(project, 21), "ms", 20)
    dammed = scenario_basis(load_river("Simulated river"), waiting()).model
    levers = {"stocking": 0.5, "passage": 1, "habitat": 0.2, "hot_summers": 0.3, "release": 1}
    project = partial(dammed.project, levers)
    show("Simulated river, five levers, later projections", 1000 * seconds(project, 21), "ms", 50)


if __name__ == "__main__":
    main()
