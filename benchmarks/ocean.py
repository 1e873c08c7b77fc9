"""The simulated stock: 8 regions over 43 years."""

from benchmarks.measure import measured, seconds, show
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.ocean.answer import SIMULATED, Fishery, load_stock, ocean


def main() -> None:
    elapsed, memory = measured("ocean", "simulated", "--refit")
    show("Ocean fit: launch to answer", elapsed, "s", 180)
    show("Ocean fit: peak memory", memory, "MB")
    found = ocean(load_stock(SIMULATED, obtain_fit), obtain_fit)
    slider = seconds(lambda: found.catch_options(Fishery(), [500]).table, 21)
    show("Catch slider", 1000 * slider, "ms", 100)


if __name__ == "__main__":
    main()
