"""What people, and the climate, do to a river in one year. Each field is a lever."""

from dataclasses import dataclass

from trials.world.stock import Pair


@dataclass(frozen=True)
class Management:
    rod_days: int = 1000  # 0 closes the fishery
    release: Pair = (0.1, 0.1)
    quota: int | None = None  # fish killed in place of that angling, however poor the run
    fry_stocked: int = 0
    broodstock: int = 0  # wanted; a hatchery never takes over half of the fish left
    removed_share: float = 0  # culled or found dead, and counted
    dams_eased: tuple[float, ...] = (0, 0, 0)  # by zone; 1 takes its dam away
    habitat_gained: tuple[float, ...] = (0, 0, 0)  # by zone, as a share of its area
    sea_survival: float = 1
    hot_summers: float = 0  # their chance
