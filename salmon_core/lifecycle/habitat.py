"""The levers on restored or reopened habitat, which both life cycles share."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.language import _, percent
from salmon_core.language.doubts import Doubt
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.timing import starting_lever

_WORTH_TRYING, _MOST_GAINED, _USUAL_WIDTH_M = 0.2, 5.0, 10.0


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
        "habitat", _("Habitat gained"), "share", 0, 1, 0, help=text,
        phrase=_("{value} more habitat"),
        moves=((_("{value} more habitat", value=percent(_WORTH_TRYING)), _WORTH_TRYING),),
    )  # fmt: skip
    zones = {zone: area for zone, area in areas.items() if area and len(areas) > 1}
    for zone in zones:
        title = _("Habitat gained") + f" · {zone}"
        yield gain(f"habitat:{zone}", title, "share", 0, _MOST_GAINED, None, "habitat")
    for zone, area in ({"": sum(areas.values())} | zones).items() if in_m2 else ():
        key, place = (f":{zone}", f" · {zone}") if zone else ("", "")
        most = float(f"{_MOST_GAINED * area:.1g}")
        title = _("Habitat gained, in m²") + place
        yield gain(f"habitat_m2{key}", title, "count", 0, most, None, "habitat")
        title = _("Habitat gained, in km") + place
        yield gain(
            f"habitat_km{key}",
            title,
            "length",
            0,
            most / 1000,
            None,
            "habitat",
            assumes=("habitat_width",),
        )
    if in_m2:
        title = _("Width of the habitat gained, in m")
        yield Lever("habitat_width", title, "length", 0.1, 500, _USUAL_WIDTH_M, "assumption")
    yield starting_lever("habitat_from", _("Habitat is gained from"), last_year)


def area_gained(values: Scenario, zones: Sequence[str], area: Floats) -> Floats:
    """By zone, in m². It is taken to be as good as the zone's present habitat."""

    def typed(suffix: str) -> float:
        along = 1000 * values.get(f"habitat_km{suffix}", 0) * values.get("habitat_width", 0)
        return values.get(f"habitat_m2{suffix}", 0) + along

    shares = np.array([values["habitat"] + values.get(f"habitat:{zone}", 0) for zone in zones])
    own = np.array([typed(f":{zone}") for zone in zones])
    return area * (shares + typed("") / area.sum()) + own
