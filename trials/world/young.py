"""Fresh water: spawners spread past the dams, their young crowd, and smolts go down."""

from trials.world.luck import Luck
from trials.world.management import Management
from trials.world.stock import Stock


def areas(stock: Stock, management: Management) -> list[float]:
    gains = management.habitat_gained
    return [zone.area_m2 * (1 + gains[place]) for place, zone in enumerate(stock.zones)]


def stocked_fry(stock: Stock, management: Management) -> list[int]:
    """By zone: the hatchery spreads them evenly over the habitat."""
    room = areas(stock, management)
    return [round(management.fry_stocked * area / sum(room)) for area in room]


def spread(stock: Stock, management: Management, luck: Luck, age: int, fish: int) -> list[int]:
    """Spawners by zone. They head for habitat, and one that a dam stops spawns below it."""
    room, settled = areas(stock, management), []
    for above in range(1, len(room)):
        stopped = (1 - stock.zones[above].upstream_passage) * (1 - management.dams_eased[above])
        heading_on = sum(room[above:]) / sum(room[above - 1 :])
        going = luck.some(f"climbs {age} {above}", fish, heading_on * (1 - stopped))
        settled.append(fish - going)
        fish = going
    return [*settled, fish]


def autumn_parr(
    stock: Stock, management: Management, luck: Luck, eggs: list[int], hot: bool
) -> list[tuple[int, int]]:
    """By zone, from last winter's eggs and from this spring's stocked fry, which share the room."""
    room = areas(stock, management)
    summer = luck.factor("summer", stock.parr_sd) * (stock.hot_summer_parr if hot else 1)
    parr = []
    for place, (area, fry) in enumerate(zip(room, stocked_fry(stock, management), strict=True)):
        uncrowded = eggs[place] * stock.egg_to_parr + fry * stock.stocked_fry_to_parr
        share = summer / (1 + uncrowded / (stock.most_parr_per_m2 * area))
        wild = luck.some(f"wild parr {place}", eggs[place], share * stock.egg_to_parr)
        stocked = luck.some(f"stocked parr {place}", fry, share * stock.stocked_fry_to_parr)
        parr.append((wild, stocked))
    return parr


def smolts_by_age(stock: Stock, luck: Luck, place: int, parr: int) -> list[int]:
    survivors = luck.some(f"winters {place}", parr, stock.parr_to_smolt)
    return luck.split(f"smolt age {place}", survivors, list(stock.smolt_ages))


def reach_the_sea(stock: Stock, management: Management, luck: Luck, smolts: list[int]) -> int:
    going = 0
    for place in reversed(range(len(smolts))):
        loss = stock.zones[place].smolt_loss * (1 - management.dams_eased[place])
        going = luck.some(f"descends {place}", going + smolts[place], 1 - loss)
    return going
