"""The simulated stock: 8 regions over 43 years."""

from functools import partial

from benchmarks.measure import measured, seconds, show
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.ocean.forecast import Fishery, forecast
from salmon_core.ocean.stock import simulated_stock, stock_job
from salmon_core.ocean.wording import catch_table


def main() -> None:
    elapsed, memory = measured("ocean", "simulated", "--refit")
    show("Ocean fit: launch to answer", elapsed, "s", 180)
    show("Ocean fit: peak memory", memory, "MB")
    stock = simulated_stock()
    future = forecast(stock, obtain_fit(stock_job(stock)))
    show(
        "Catch slider",
        1000 * seconds(partial(catch_table, future, Fishery(), [500]), 21),
        "ms",
        100,
    )


if __name__ == "__main__":
    main()
