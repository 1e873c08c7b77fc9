"""A rod fishery by sea age, and what it leaves to spawn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from salmon_core.ledger.assumptions import RELEASE_DEATHS

MOST_CAUGHT = 0.99
# What a spawner counts for: one fish, its eggs, or its part in the unit of the river's limit.
Measure = Literal["fish", "eggs", "worth"]


@dataclass(frozen=True)
class AgeFishing:
    age: str = "all"
    catch_rate: float = 0.0  # the share of its run that is caught
    release: float = 0.0  # the share of that catch that is put back
    release_deaths: float = RELEASE_DEATHS
    run_share: float = 1.0  # of the whole run
    surviving: float = 1.0  # of the fish that anglers leave, those that spawn
    eggs: float = 1.0  # of one of its spawners, against the river's usual spawner
    worth: float = 1.0  # the same, in the unit of the limit
    fish: float = 1.0

    @property
    def killed(self) -> float:
        """As a share of its run."""
        return self.catch_rate * (1 - self.release + self.release * self.release_deaths)

    def spawning(self, measure: Measure = "worth", rate_error: Any = 1.0) -> Any:
        """The usual spawners that one returning fish makes."""
        killed = self.killed * rate_error
        left = 1 - (min(killed, 1) if isinstance(killed, float) else np.minimum(killed, 1))
        return left * self.surviving * getattr(self, measure)


@dataclass(frozen=True)
class Fishing:
    """Its shares are those of the whole run, at the usual mix of sea ages."""

    ages: tuple[AgeFishing, ...] = (AgeFishing(),)

    @classmethod
    def of(cls, catch_rate: float, release: float, deaths: float = RELEASE_DEATHS) -> "Fishing":
        return cls((AgeFishing("all", catch_rate, release, deaths),))

    @property
    def by_age(self) -> Mapping[str, AgeFishing]:
        return {x.age: x for x in self.ages}

    @property
    def caught(self) -> float:
        return sum(x.run_share * x.catch_rate for x in self.ages)

    @property
    def released(self) -> float:
        """As a share of the catch."""
        return float(np.average([x.release for x in self.ages], weights=self._catches))

    @property
    def catch_rate(self) -> float:
        """`caught` in whole per cent, as its slider has it. A rare catch is still a catch."""
        return max(round(self.caught, 2), 0.01) if self.caught else 0.0

    @property
    def release(self) -> float:
        return round(self.released, 2)

    @property
    def release_deaths(self) -> float:
        released = [
            catch * (x.release + 1e-9) for catch, x in zip(self._catches, self.ages, strict=True)
        ]
        return float(np.average([x.release_deaths for x in self.ages], weights=released))

    @property
    def killed(self) -> float:
        return sum(x.run_share * x.killed for x in self.ages)

    def spawning(self, measure: Measure = "worth", rate_error: Any = 1.0) -> Any:
        return sum(x.run_share * x.spawning(measure, rate_error) for x in self.ages)

    def at(self, catch_rate: float | None = None, release: float | None = None) -> "Fishing":
        """With other shares of the whole run. The sea ages keep their proportions if they can.

        A share that is today's to the nearest per cent changes nothing.
        """
        found = self
        if catch_rate is not None and catch_rate != self.catch_rate:
            weights = [x.run_share for x in self.ages]
            found = found._moved("catch_rate", catch_rate, weights, MOST_CAUGHT)
        if release is not None and (release != found.release or release in (0, 1)):
            found = found._moved("release", release, found._catches, 1.0)
        return found

    def where(self, age: str, **shares: Any) -> "Fishing":
        """With other shares for one sea age."""
        return Fishing(tuple(replace(x, **shares) if x.age == age else x for x in self.ages))

    @property
    def _catches(self) -> list[float]:
        return [x.run_share * (x.catch_rate if self.caught else 1) for x in self.ages]

    def _moved(self, name: str, wanted: float, weights: Sequence[float], most: float) -> "Fishing":
        shares = np.array([getattr(x, name) for x in self.ages])
        if now := np.average(shares, weights=weights):
            shares = np.minimum(shares * wanted / now, most)
        if room := np.average(most - shares, weights=weights):
            shares = (
                shares + (most - shares) * (wanted - np.average(shares, weights=weights)) / room
            )
        moved = zip(self.ages, shares.clip(0, 1).tolist(), strict=True)
        return Fishing(tuple(replace(x, **{name: share}) for x, share in moved))
