"""Whether a river's life cycle and its stock-recruitment curve tell the same story."""

from dataclasses import dataclass

from salmon_core.common.summaries import Summary, summarise
from salmon_core.fitting.fit import Fit
from salmon_core.lifecycle.protocol import Recruitment
from salmon_core.recruitment.in_force import equivalents
from salmon_core.recruitment.pairs import Pairs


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
