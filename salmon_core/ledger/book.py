"""The ledger's entries: draws of each year's run, removals and spawners, by class of fish."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from salmon_core.common.series import DRAWS, EMPTY, Series
from salmon_core.common.summaries import Floats, Integers
from salmon_core.ledger.assumptions import Assumption
from salmon_core.rivers.schema.vocabulary import SEA_AGE_OF


@dataclass(frozen=True, eq=False)
class Fish:
    """One class of fish. Arrays are (year, draw), or have one column if nothing is uncertain."""

    run: Floats
    kept: Floats  # whether or not they were declared
    released: Floats  # each counted once, however often it was caught
    release_deaths: Floats
    other_removals: Floats  # on record: taken by nets, or removed from the river
    broodstock: Floats
    spawners: Floats

    @property
    def caught(self) -> Floats:
        return self.kept + self.released

    @property
    def killed(self) -> Floats:
        return self.kept + self.release_deaths + self.other_removals

    @property
    def other_losses(self) -> Floats:
        """What else parts a run from its spawners, where each was estimated."""
        return self.run - self.killed - self.broodstock - self.spawners


@dataclass(frozen=True)
class Conflict:
    """Two kinds of evidence that cannot both be right about a year's spawners."""

    year: int
    used: str
    spawners: float
    other: str
    other_spawners: float
    is_blended: bool  # the year's interval takes in the other's figure


@dataclass(frozen=True, eq=False)
class Ledger:
    """Every array has all the `years`, with zeros where a year does not have that class."""

    evidence: Mapping[int, str] = field(default_factory=dict)  # that each year rests on
    fish: Mapping[str, Fish] = field(default_factory=dict)  # by class
    classes: Mapping[str, np.ndarray] = field(default_factory=dict)  # the years that have each
    counted: Mapping[str, Floats] = field(default_factory=dict)  # by class and year, as on record
    used: Mapping[int, list[Assumption]] = field(default_factory=dict)  # by year
    catch_recorded: tuple[int, ...] = ()
    catch_assumed: tuple[int, ...] = ()  # years whose catch, or a part of it, is the usual one
    incomplete: tuple[int, ...] = ()  # years left out, since a figure that matters is blank
    closed: tuple[int, ...] = ()  # the fishery; with or without other evidence
    from_returns: tuple[
        int, ...
    ] = ()  # years whose spawners are an estimated run less its removals
    conflicts: tuple[Conflict, ...] = ()
    # Of any year on record, in or out of the ledger: removals above the entry, broodstock, and
    # fish taken below the entry.
    taken: Mapping[int, tuple[float, float, float]] = field(default_factory=dict)
    removals_assumed: tuple[int, ...] = ()  # years in which one of those is the usual figure

    @property
    def years(self) -> Integers:
        return np.array(list(self.evidence), dtype=int)

    @property
    def bases(self) -> dict[int, str]:
        """As `evidence`, with both kinds of estimate as one."""
        return {y: "estimate" if x.startswith("estimated") else x for y, x in self.evidence.items()}

    @property
    def is_aged(self) -> np.ndarray:
        """The years in which every fish has its class."""
        return ~self.classes.get("all", np.zeros(len(self.evidence), bool))

    def series(self, entry: str, group: str = "all") -> Series:
        """`entry` names a quantity of `Fish`."""
        return self.summed(
            {name: getattr(x, entry) for name, x in self.of_age(group).items()}, group
        )

    def of_age(self, group: str) -> dict[str, Fish]:
        return {x: fish for x, fish in self.fish.items() if group in ("all", SEA_AGE_OF.get(x, x))}

    def summed(self, by_class: Mapping[str, Floats], group: str) -> Series:
        if not (parts := [by_class[name] for name in self.of_age(group)]):
            return EMPTY
        draws = np.broadcast_to(sum(parts[1:], parts[0]), (len(self.evidence), DRAWS))
        total = Series(self.years, draws)
        return total if group == "all" else total.where(self.is_aged)
