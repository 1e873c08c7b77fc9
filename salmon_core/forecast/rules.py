"""What fishing does to one forecast run's chance of reaching the limit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from salmon_core.abundance.fishing import Fishing
from salmon_core.common.summaries import Floats


@dataclass(frozen=True)
class Rule:
    name: str  # closed, catch_and_release, release_msw, as_today or quota
    caught: float  # medians
    killed: float
    p_above: float


@dataclass(frozen=True, eq=False)
class Season:
    run: Mapping[str, Floats]  # draws, by sea age
    worth: Mapping[str, float]  # of a fish that no angler kills, in the limit's spawners
    limit: Floats | float  # in spawners

    @property
    def total(self) -> Floats:
        return np.sum(list(self.run.values()), axis=0)

    def stock(self, killed: Mapping[str, Floats | float]) -> Floats:
        """`killed` is a share of each age."""
        left = [fish * (1 - killed.get(age, 0)) * self.worth[age] for age, fish in self.run.items()]
        return np.sum(left, axis=0)

    def p_above(self, killed: Mapping[str, Floats | float]) -> float:
        return float((self.stock(killed) >= self.limit).mean())

    def spare_catch(self, risk: float) -> float:
        """The largest kill, of all ages in proportion, that keeps the risk acceptable."""
        surplus_share = 1 - self.limit / np.maximum(self.stock({}), 1e-9)
        return max(float(np.quantile(self.total * surplus_share, risk)), 0.0)

    def spare_catch_of(self, age: str, risk: float) -> float:
        """The same, if only this age were killed."""
        surplus = np.minimum((self.stock({}) - self.limit) / self.worth[age], self.run[age])
        return max(float(np.quantile(surplus, risk)), 0.0)

    def under(self, name: str, fishing: Mapping[str, Fishing]) -> Rule:
        caught, killed = (
            np.sum([self.run[age] * getattr(x, share) for age, x in fishing.items()], axis=0)
            for share in ("catch_rate", "killed")
        )
        chance = self.p_above({age: x.killed for age, x in fishing.items()})
        return Rule(name, float(np.median(caught)), float(np.median(killed)), chance)

    def under_quota(self, quota: float) -> Rule:
        """The quota is taken in full, however poor the run."""
        share = np.minimum(quota / np.maximum(self.total, 1e-9), 1)
        taken = float(np.median(share * self.total))
        return Rule("quota", taken, taken, self.p_above(dict.fromkeys(self.run, share)))

    def rules(self, fishing: Fishing, quota: float) -> list[Rule]:
        released = replace(fishing, release=1.0)
        today = dict.fromkeys(self.run, fishing)
        found = {
            "closed": dict.fromkeys(self.run, Fishing()),
            "catch_and_release": dict.fromkeys(self.run, released),
        }
        found |= {"release_msw": {**today, "MSW": released}} if "MSW" in self.run else {}
        return [
            *(self.under(name, x) for name, x in {**found, "as_today": today}.items()),
            self.under_quota(quota),
        ]
