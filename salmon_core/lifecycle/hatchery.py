"""How well hatchery-born adults breed, which the five studies take to be as well as wild ones."""

from collections.abc import Callable

from salmon_core.common.summaries import Floats
from salmon_core.language import _
from salmon_core.lifecycle.levers import Lever, Scenario

SUCCESS = "hatchery_success"


def published_successes() -> dict[str, float]:
    """Highest first."""
    return {
        _("Released as fry (Milot et al. 2013)"): 0.71,
        _("All releases (Milot et al. 2013)"): 0.55,
        _("Released as smolts (Milot et al. 2013)"): 0.42,
        _("Ranched, over a lifetime (O'Sullivan et al. 2020)"): 0.36,
    }


def first_success_that(undoes: Callable[[float], bool]) -> float:
    """The highest published success that undoes a result, else the lowest."""
    *higher, lowest = published_successes().values()
    return next(filter(undoes, higher), lowest) if undoes(lowest) else lowest


def success_lever() -> Lever:
    return Lever(
        SUCCESS, _("Breeding success of hatchery-born adults"), "share", 0, 1, 1, "assumption",
        _("Against that of wild adults."), moves=tuple(published_successes().items()),
    )  # fmt: skip


def breeding_worth(values: Scenario, wild_share: Floats) -> Floats | float:
    """Of the average spawner, against a wild one."""
    shortfall = 1 - values[SUCCESS]
    return 1 - shortfall * (1 - wild_share) if shortfall else 1.0
