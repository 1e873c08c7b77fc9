"""What fishing does to one forecast run's chance of reaching the limit."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.ledger import Fishing, Today


@dataclass(frozen=True)
class Rule:
    name: str  # closed, catch_and_release, release_msw, as_today or quota
    caught: float  # medians
    killed: float
    p_above: float


@dataclass(frozen=True, eq=False)
class Season:
    run: Mapping[str, Floats]  # draws, in the sea ages of today's fishing
    today: Today
    limit: Floats | float  # in spawners

    @cached_property
    def total(self) -> Floats:
        return np.sum(list(self.run.values()), axis=0)

    @cached_property
    def unfished(self) -> Floats:
        return self.today.stock(self.run, self.today.fishing.at(catch_rate=0))

    def p_above(self, fishing: Fishing) -> float:
        return float((self.today.stock(self.run, fishing) >= self.limit).mean())

    def spare_catch(self, risk: float) -> float:
        """The largest kill, of all ages in proportion, that keeps the risk acceptable."""
        surplus_share = 1 - self.limit / np.maximum(self.unfished, 1e-9)
        return max(float(np.quantile(self.total * surplus_share, risk)), 0.0)

    def spare_catch_of(self, age: str, risk: float) -> float:
        """The same, if only this age were killed."""
        own = self.today.fishing.by_age[age]
        each = own.surviving * own.worth * self.today.worth_error
        surplus = np.minimum((self.unfished - self.limit) / each, self.run[age])
        return max(float(np.quantile(surplus, risk)), 0.0)

    def under(self, name: str, fishing: Fishing) -> Rule:
        caught, killed = (
            sum(self.run[x.age] * getattr(x, share) for x in fishing.ages) * self.today.rate_error
            for share in ("catch_rate", "killed")
        )
        return Rule(name, float(np.median(caught)), float(np.median(killed)), self.p_above(fishing))

    def under_quota(self, quota: float) -> Rule:
        """The quota is taken in full, however poor the run."""
        share = np.minimum(quota / np.maximum(self.total, 1e-9), 1)
        taken = float(np.median(share * self.total))
        return Rule(
            "quota", taken, taken, float((self.unfished * (1 - share) >= self.limit).mean())
        )

    def rules(self, fishing: Fishing, quota: float) -> list[Rule]:
        found = {"closed": fishing.at(catch_rate=0), "catch_and_release": fishing.at(release=1)}
        found |= {"release_msw": fishing.where("MSW", release=1.0)} if "MSW" in self.run else {}
        return [
            *(self.under(name, x) for name, x in {**found, "as_today": fishing}.items()),
            self.under_quota(quota),
        ]
