"""When in the year the fish come, and how warm the water is."""

import zlib

import numpy as np

from trials.world.luck import Luck
from trials.world.stock import Stock

_WARMEST_DAY, _COLDEST_WATER = 205, 5


def by_day(stock: Stock, year: int, age: int, fish: int) -> np.ndarray:
    """Whole fish on each of 365 days. Both sea ages are early or late together."""
    peak = stock.peak_day[age] + stock.timing_sd_days * Luck(stock.seed, year).normal("timing")
    random = np.random.default_rng([stock.seed, year, age])
    spates = np.repeat(random.gamma(3, size=73), 5)  # fish move in pulses, on the water
    weights = spates * np.exp(-0.5 * ((np.arange(1, 366) - peak) / stock.run_spread_days) ** 2)
    return random.multinomial(fish, weights / weights.sum())


def caught_by_day(stock: Stock, year: int, age: int, fish: int, fate: str) -> np.ndarray:
    """Rods take the fish that have lately come in."""
    arrivals = np.roll(by_day(stock, year, age, 10_000), stock.days_to_capture)
    random = np.random.default_rng([stock.seed, year, age, zlib.crc32(fate.encode())])
    return random.multinomial(fish, arrivals / arrivals.sum())


def water_temperatures(stock: Stock, year: int, hot: bool) -> np.ndarray:
    """In °C on each of 365 days, with spells of weather that last a week."""
    summer = (1 + np.cos(2 * np.pi * (np.arange(365) - _WARMEST_DAY) / 365)) / 2
    peak = stock.warmest_water + stock.hot_summer_warming * hot
    spells = np.random.default_rng([stock.seed, year, _WARMEST_DAY]).normal(0, 1, 53)
    return _COLDEST_WATER + (peak - _COLDEST_WATER) * summer + np.repeat(spells, 7)[:365]
