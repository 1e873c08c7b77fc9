"""Checks of a life cycle against the river's record, its area and its stock-recruitment curve."""

from dataclasses import dataclass

import numpy as np

from salmon_core.abundance.habitat import habitat_area
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Summary, summarise
from salmon_core.fitting.fit import Fit
from salmon_core.language import _, whole
from salmon_core.lifecycle.protocol import Recruitment
from salmon_core.lifecycle.trajectories import FEW_ADULTS, Returns
from salmon_core.recruitment.in_force import equivalents
from salmon_core.recruitment.pairs import Pairs
from salmon_core.rivers.schema.river import River

# Both are generous: the studied rivers have under one adult for each 100 m², and no run under
# today's management is likely to stay far above the best that the river has had.
_MOST_ADULTS_PER_M2, _TIMES_THE_RECORD = 0.1, 5


def check_plausible(river: River, record: float, today: Returns, chosen: Returns) -> None:
    """Withhold a projection that no river could bear out. `record` is its largest run."""
    if today.settled_median > _TIMES_THE_RECORD * record + FEW_ADULTS:
        text = _(
            "No projection is shown: it would put a typical year far above the largest run on "
            "record, {count:# adult|# adults}, with nothing changed. Check the river's area, "
            "juveniles and stocking.",
            count=whole(record),
        )
        raise InputError(text)
    area = np.nanmax([river.settings.wetted_area_m2 or 0, *habitat_area(river, chosen.years[:1])])
    if area and chosen.settled_median > max(_MOST_ADULTS_PER_M2 * area, _TIMES_THE_RECORD * record):
        text = _(
            "No projection is shown: it would bring back more than one adult for each 10 m² of "
            "the river, which no river holds. Try a smaller change."
        )
        raise InputError(text)


@dataclass(frozen=True)
class TwoEstimates:
    quantity: str  # slope or capacity
    life_cycle: Summary
    curve: Summary

    @property
    def agree(self) -> bool:
        """Their 95% intervals overlap."""
        return (
            self.life_cycle["q025"] <= self.curve["q975"]
            and self.curve["q025"] <= self.life_cycle["q975"]
        )


def two_estimates(ours: Recruitment, pairs: Pairs, curve: Fit) -> list[TwoEstimates]:
    """None where the two count different stages, or the units cannot be matched."""
    one = equivalents(pairs.river, 1.0, pairs.stock_unit)
    area = one.area_m2 if pairs.recruits_unit.endswith("_per_m2") else 1.0
    if not (pairs.recruits_unit.startswith(ours.stage) and area):
        return []
    found = [
        TwoEstimates("capacity", summarise(ours.capacity), summarise(curve.draws("kappa") * area))
    ]
    if ours.slope is not None and one.spawners:
        slope = curve.draws("alpha") * area / one.spawners
        found.append(TwoEstimates("slope", summarise(ours.slope), summarise(slope)))
    return found
