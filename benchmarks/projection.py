"""10,000 trajectories over 20 years."""

from functools import partial

from benchmarks.measure import seconds, show
from salmon_core.lifecycle.levers import Levers, both_ways
from salmon_core.lifecycle.scenarios import river_projection
from salmon_core.store.rivers import load_river


def main() -> None:
    projection = river_projection(load_river("Allier"))
    project = partial(projection.project, Levers(0.5, both_ways(0.5), 0.5))
    show("Allier, first projection (draws the random numbers)", 1000 * seconds(project), "ms", 100)
    show("Allier, later projections", 1000 * seconds(project, 21), "ms", 100)


if __name__ == "__main__":
    main()
