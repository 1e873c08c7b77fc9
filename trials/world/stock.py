"""What a river and its salmon are, whoever manages them."""

from dataclasses import dataclass

AGES = ("1SW", "MSW")  # every pair in the operating model is in this order
Pair = tuple[float, float]


@dataclass(frozen=True)
class Zone:
    """A stretch of river, and the dam at its foot. Zones are listed from the sea."""

    area_m2: float
    upstream_passage: float = 1
    smolt_loss: float = 0
    name: str = ""
    dam: str = ""


@dataclass(frozen=True)
class Stock:
    seed: int
    zones: tuple[Zone, ...]
    female_share: Pair = (0.45, 0.8)
    eggs_per_female: Pair = (3500, 5600)
    redds_per_female: float = 1.4

    egg_to_parr: float = 0.09  # these two are survivals with no crowding
    stocked_fry_to_parr: float = 0.3
    most_parr_per_m2: float = 0.35
    parr_sd: float = 0.25
    parr_to_smolt: float = 0.3
    smolt_ages: tuple[float, float, float] = (0.6, 0.35, 0.05)

    smolt_to_adult: Pair = (0.07, 0.025)
    sea_sd: float = 0.3  # shared by a smolt year's fish of both sea ages
    sea_memory: float = 0.5
    sea_age_sd: float = 0.15

    catchability: Pair = (0.00035, 0.00035)  # for one rod day
    catchability_sd: float = 0.2  # a season's water
    catchability_drift: float = 0.03  # tackle and skill
    caught_below_counter: float = 0
    caught_again: float = 0.2  # a released fish's chance, as a share of a fresh one's
    release_deaths: float = 0.07

    hot_summer_parr: float = 0.6  # multipliers, in a hot, dry summer
    hot_summer_release_deaths: float = 2.5

    peak_day: Pair = (200, 130)
    run_spread_days: float = 25
    timing_sd_days: float = 8
    days_to_capture: int = 12  # from a fish's arrival

    warmest_water: float = 18  # °C, in late July of a usual summer
    hot_summer_warming: float = 3.5
