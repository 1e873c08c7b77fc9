"""The levers that both life cycles declare, and how each acts on a projection.

Those on the rod fishery are in `fishing.py`, and the stress test of hot summers in `summers.py`.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.language import _, percent, probability, whole
from salmon_core.language.doubts import Doubt
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.trajectories import MAX_YEARS

ACTIONS_FROM, LONGEST_WAIT = "actions_from", 50
_WORTH_TRYING, _MOST_GAINED, _USUAL_WIDTH_M = 0.2, 5.0, 10.0
RAMP_YEARS = 10
_SMALLEST_DECLINE, _CLEAR = 0.05, 0.9
SUCCESS = "hatchery_success"


def waiting_lever(last_year: int) -> Lever:
    """It is an assumption, since it also moves the years on which today's management is judged."""
    first = last_year + 1
    text = _("The projection then runs as many years longer.")
    return Lever(
        ACTIONS_FROM,
        _("All actions start in"),
        kind="year",
        low=first,
        high=first + LONGEST_WAIT,
        default=first,
        section="assumption",
        help=text,
        phrase=_("Actions start in {value}"),
    )


def starting_lever(key: str, title: str, last_year: int) -> Lever:
    return Lever(
        key,
        title,
        kind="year",
        low=last_year + 1,
        high=last_year + MAX_YEARS,
        default=last_year + 1,
        section="timing",
    )


def first_year(values: Scenario, key: str = ACTIONS_FROM) -> int:
    """The year in which an action begins. Until then, today's management goes on."""
    return int(max(values[ACTIONS_FROM], values.get(key, 0)))


def years_waited(scenario: Scenario, last_year: int) -> int:
    return int(scenario.get(ACTIONS_FROM, last_year + 1)) - last_year - 1


def habitat_levers(
    areas: Mapping[str, float], last_year: int, in_m2: bool = True
) -> Iterator[Lever]:
    """`areas` are by zone. Gains given in several ways add up."""
    fixed = Doubt(
        _("The limit is kept as it is, although one set by area would rise with the habitat."),
        "limit",
        42,
    )
    gain = partial(Lever, caution=fixed)
    text = _("Room for young fish that is restored or reopened, as a share of today's.")
    yield gain(
        "habitat",
        _("Habitat gained"),
        default=0,
        help=text,
        phrase=_("{value} more habitat"),
        moves=((_("{value} more habitat", value=percent(_WORTH_TRYING)), _WORTH_TRYING),),
    )
    zones = {zone: area for zone, area in areas.items() if area and len(areas) > 1}
    for zone in zones:
        title = _("Habitat gained") + f" · {zone}"
        yield gain(f"habitat:{zone}", title, high=_MOST_GAINED, default=None, section="habitat")
    for zone, area in ({"": sum(areas.values())} | zones).items() if in_m2 else ():
        key, place = (f":{zone}", f" · {zone}") if zone else ("", "")
        most = round_number(_MOST_GAINED * area)
        title = _("Habitat gained, in m²") + place
        yield gain(
            f"habitat_m2{key}", title, kind="count", high=most, default=None, section="habitat"
        )
        title = _("Habitat gained, in km") + place
        yield gain(
            f"habitat_km{key}",
            title,
            kind="length",
            high=most / 1000,
            default=None,
            section="habitat",
            assumes=("habitat_width",),
        )
    if in_m2:
        title = _("Width of the habitat gained, in m")
        yield Lever(
            "habitat_width",
            title,
            kind="length",
            low=0.1,
            high=500,
            default=_USUAL_WIDTH_M,
            section="assumption",
        )
    yield starting_lever("habitat_from", _("Habitat is gained from"), last_year)


def area_gained(values: Scenario, zones: Sequence[str], area: Floats) -> Floats:
    """By zone, in m². It is taken to be as good as the zone's present habitat."""

    def typed(suffix: str) -> float:
        along = 1000 * values.get(f"habitat_km{suffix}", 0) * values.get("habitat_width", 0)
        return values.get(f"habitat_m2{suffix}", 0) + along

    shares = np.array([values["habitat"] + values.get(f"habitat:{zone}", 0) for zone in zones])
    own = np.array([typed(f":{zone}") for zone in zones])
    return area * (shares + typed("") / area.sum()) + own


@dataclass(frozen=True)
class Decline:
    """The past fall in survival to adult."""

    log_size: float  # of early survival over today's
    chance: float  # that there was one at all

    @property
    def exists(self) -> bool:
        return self.log_size >= _SMALLEST_DECLINE

    @property
    def clear(self) -> bool:
        return self.exists and self.chance >= _CLEAR


def survival_levers(decline: Decline) -> list[Lever]:
    """Neither is an action."""
    recovered = _("Share of the past decline in survival that is recovered, over ten years.")
    doubt = _(
        "The chance that survival has declined at all is only {chance}. “Change in survival” "
        "lets you set a percentage of your own.",
        chance=probability(decline.chance),
    )
    doubt = "" if decline.clear else doubt
    changed = _("A gain or a loss of your choice in survival to adult, reached over ten years.")
    return [
        Lever(
            "survival",
            _("Survival recovery"),
            default=0,
            help=f"{recovered} {doubt}".strip(),
            caution=doubt if decline.exists else "",
            hope=True,
            phrase=_("Survival recovers {value} of its decline"),
        ),
        Lever(
            "survival_change",
            _("Change in survival"),
            low=-0.9,
            high=2,
            default=0,
            section="survival" if decline.clear else "main",
            help=changed,
            hope=True,
        ),
    ]


def survival_factor(values: Scenario, recovered: Any, years_since_start: int) -> Any:
    """By how much survival is multiplied in a year, when the recovery ends at `recovered`."""
    reached = min(max(years_since_start + 1, 0), RAMP_YEARS) / RAMP_YEARS
    return 1 + (recovered * (1 + values["survival_change"]) - 1) * reached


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
    """The five studies take hatchery-born adults to breed as well as wild ones."""
    return Lever(
        SUCCESS,
        _("Breeding success of hatchery-born adults"),
        default=1,
        section="assumption",
        help=_("Against that of wild adults."),
        moves=tuple(published_successes().items()),
    )


def breeding_worth(values: Scenario, wild_share: Floats) -> Floats | float:
    """Of the average spawner, against a wild one."""
    shortfall = 1 - values[SUCCESS]
    return 1 - shortfall * (1 - wild_share) if shortfall else 1.0


def fry_lever(most: float, area: float, **details: Any) -> Lever:
    """For a river that is not stocked today. The release worth trying is about one fry per m²."""
    tried = round_number(area)
    return Lever(
        "stocking",
        _("Fry stocked"),
        kind="count",
        high=most,
        default=0,
        phrase=_("{value} fry a year"),
        moves=((_("No stocking"), 0), (_("{value} fry a year", value=whole(tried)), tried)),
        **details,
    )


def dam_lever(key: str, dam: str, **details: Any) -> Lever:
    title, removal = _("Dam removal: {dam}", dam=dam), _("Remove {dam}", dam=dam)
    return Lever(key, title, default=0, moves=((removal, 1),), **details)


def round_number(value: float) -> float:
    return float(f"{value:.1g}")
