"""The two levers on survival, which both life cycles share. Neither is an action."""

from dataclasses import dataclass
from typing import Any

from salmon_core.language import _, probability
from salmon_core.lifecycle.levers import Lever, Scenario

RAMP_YEARS = 10
_SMALLEST_DECLINE, _CLEAR = 0.05, 0.9


@dataclass(frozen=True)
class Decline:
    log_size: float  # of early survival over today's
    chance: float  # that there was one at all

    @property
    def exists(self) -> bool:
        return self.log_size >= _SMALLEST_DECLINE

    @property
    def clear(self) -> bool:
        return self.exists and self.chance >= _CLEAR


def survival_levers(decline: Decline) -> list[Lever]:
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
            "survival", _("Survival recovery"), "share", 0, 1, 0,
            help=f"{recovered} {doubt}".strip(), caution=doubt if decline.exists else "", hope=True,
            phrase=_("Survival recovers {value} of its decline"),
        ),
        Lever(
            "survival_change", _("Change in survival"), "share", -0.9, 2, 0,
            "survival" if decline.clear else "main", changed, hope=True,
        ),
    ]  # fmt: skip


def survival_factor(values: Scenario, recovered: Any, years_since_start: int) -> Any:
    """By how much survival is multiplied in a year, when the recovery ends at `recovered`."""
    reached = min(max(years_since_start + 1, 0), RAMP_YEARS) / RAMP_YEARS
    return 1 + (recovered * (1 + values["survival_change"]) - 1) * reached
