"""When in the year the fish come."""

import numpy as np

from trials.world.luck import Luck
from trials.world.stock import Stock


def by_day(stock: Stock, year: int, age: int, fish: int) -> np.ndarray:
    """Whole fish on each of 365 days. Both sea ages are early or late together."""
    peak = stock.peak_day[age] + stock.timing_sd_days * Luck(stock.seed, year).normal("timing")
    random = np.random.default_rng([stock.seed, year, age])
    spates = np.repeat(random.gamma(3, size=73), 5)  # fish move in pulses, on the water
    weights = spates * np.exp(-0.5 * ((np.arange(1, 366) - peak) / stock.run_spread_days) ** 2)
    return random.multinomial(fish, weights / weights.sum())
