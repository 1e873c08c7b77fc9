"""One sea age's way from the estuary to the gravel."""

import math
from dataclasses import dataclass

from trials.world.luck import Luck
from trials.world.management import Management
from trials.world.stock import Stock


@dataclass(frozen=True)
class Adults:
    run: int
    kept: int
    released: int  # releases, so a fish caught twice is in it twice
    release_deaths: int
    passed_counter: int
    broodstock: int
    removed: int
    spawners: int


def come_home(
    stock: Stock,
    management: Management,
    luck: Luck,
    *,
    age: int,
    run: int,
    quota: int | None,
    broodstock_wanted: int,
    catchability: float,
    hot: bool,
) -> Adults:
    rate = 1 - math.exp(-stock.catchability[age] * catchability * management.rod_days)
    caught = luck.some(f"caught {age}", run, rate)
    let_go = luck.some(f"released {age}", caught, management.release[age])
    kept, let_go = (caught - let_go, let_go) if quota is None else (min(quota, run), 0)
    deadly = stock.release_deaths * (stock.hot_summer_release_deaths if hot else 1)
    deaths = luck.some(f"died {age}", let_go, deadly)
    again = luck.some(f"caught again {age}", let_go - deaths, stock.caught_again * rate)
    lost_below = luck.some(f"below {age}", kept + deaths, stock.caught_below_counter)
    left = run - kept - deaths
    broodstock = min(broodstock_wanted, left // 2)
    removed = luck.some(f"removed {age}", left - broodstock, management.removed_share)
    spawners = left - broodstock - removed
    return Adults(
        run, kept, let_go + again, deaths, run - lost_below, broodstock, removed, spawners
    )
