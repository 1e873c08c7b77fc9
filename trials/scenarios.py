"""The trials that need a fit: what each action gains, against the same river living it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from statistics import fmean
from typing import Any

from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import Basis, project, scenario_basis
from salmon_core.lifecycle.weighing.differences import Difference
from trials.asking import read
from trials.kinds import LAST_YEAR, SimulatedRiver, draw_river
from trials.promises import Promise

YEARS, JUDGED = 20, range(LAST_YEAR + 7, LAST_YEAR + 21)
_HABITAT_GAINED, _NEW_FRY_PER_M2, _SURE = 0.3, 0.5, 0.95
_RIVER: dict[str, Any] = {
    "evidence": ["counter", "catch", "adults"], "run": "steady", "years": [12, 20, 30],
    "fishery": ["steady", "selective"], "adults": [60, 200, 600, 2000], "by_zone": True,
}  # fmt: skip
KINDS = {
    "scenarios, with juveniles": _RIVER | {"juveniles": [("parr",), ("smolts",)]},
    "scenarios, without juveniles": _RIVER | {"juveniles": ()},
}


@dataclass(frozen=True)
class ScenarioTrial:
    simulated: SimulatedRiver

    @cached_property
    def basis(self) -> Basis | None:
        """None where Salar withholds its scenarios."""
        try:
            found = scenario_basis(read(self.simulated.files()), waiting())
            project(found, {})
        except InputError:
            return None
        return found if found.converged else None

    @property
    def area(self) -> float:
        return sum(zone.area_m2 for zone in self.simulated.stock.zones)

    @cached_property
    def actions(self) -> dict[str, dict[str, float]]:
        """As Salar's levers."""
        stock, is_stocked = self.simulated.stock, self.simulated.plan[LAST_YEAR].fry_stocked
        fry = round(_NEW_FRY_PER_M2 * self.area)
        found = {
            "stocking": {"stocking": 0.0 if is_stocked else fry},
            "fishing": {"catch_rate": 0.0},
            "habitat": {"habitat": _HABITAT_GAINED},
        }
        return found | ({"dam": {f"passage:{stock.zones[1].dam}": 1.0}} if stock.zones[1:] else {})

    def under(self, scenario: Mapping[str, float]) -> SimulatedRiver:
        """The river that lives it, with the same luck."""
        today = self._todays
        return today.under(LAST_YEAR + 1, **self._management(scenario)) if scenario else today

    def true_gain(self, scenario: Mapping[str, float]) -> float:
        """In adults a year."""
        today, changed = self._todays, self.under(scenario)
        return fmean(changed.truth[x].total("run") - today.truth[x].total("run") for x in JUDGED)

    @cached_property
    def gains(self) -> dict[str, tuple[Difference, float]]:
        """Salar's, and the true one."""
        return {
            name: (project(self.basis, scenario).difference, self.true_gain(scenario))
            for name, scenario in self.actions.items()
            if self.basis
        }

    @cached_property
    def _todays(self) -> SimulatedRiver:
        """The hatchery goes on at its recent level, which is what today's management means."""
        recent = [self.simulated.plan[year] for year in range(LAST_YEAR - 4, LAST_YEAR + 1)]
        hatchery = ("fry_stocked", "broodstock")
        usual = {name: round(fmean(getattr(x, name) for x in recent)) for name in hatchery}
        return self.simulated.under(LAST_YEAR + 1, **usual)

    def _management(self, scenario: Mapping[str, float]) -> dict[str, Any]:
        """Salar's levers, as those of the operating model."""
        today, zones, found = self._todays.plan[LAST_YEAR + 1], self.simulated.stock.zones, {}
        if (stocking := scenario.get("stocking")) is not None:
            found["fry_stocked"] = round(stocking * (today.fry_stocked or 1))
            found["broodstock"] = round(stocking * today.broodstock)
        eased = [scenario.get(f"passage:{zone.dam}", 0) for zone in zones] + [0, 0]
        eased[len(zones) - 1] += scenario.get("passage", 0)  # the main dam is the highest
        return found | {
            "habitat_gained": (scenario.get("habitat", 0),) * 3,
            "dams_eased": tuple(eased[:3]),
            **({"rod_days": 0} if scenario.get("catch_rate") == 0 else {}),
            **({"release": (1, 1)} if scenario.get("release") == 1 else {}),
        }


def scenario_trial(kind: str, seed: int) -> ScenarioTrial:
    return ScenarioTrial(draw_river(KINDS[kind], seed, YEARS))


def _covers(action: str, trial: ScenarioTrial) -> bool | None:
    if action not in trial.gains:
        return None
    found, truth = trial.gains[action]
    return found.paired["q025"] <= truth <= found.paired["q975"]


def _sign_is_right(action: str, trial: ScenarioTrial) -> bool | None:
    if action not in trial.gains:
        return None
    found, truth = trial.gains[action]
    is_stated = not 1 - _SURE < found.p_positive < _SURE
    return (found.p_positive > 0.5) == (truth > 0) if is_stated else None


PROMISES = tuple(
    Promise(f"{action}: {name}", partial(happens, action), least)
    for name, happens, least in (
        ("gain in 95%", _covers, 0.85),
        ("sign right", _sign_is_right, 0.9),
    )
    for action in ("stocking", "fishing", "dam", "habitat")
)
