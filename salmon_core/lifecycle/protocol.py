"""All that pages, commands and decisions know of a life cycle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import pandas as pd

from salmon_core.common.summaries import Floats, Summary, summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.lifecycle.indicators import Indicator
from salmon_core.lifecycle.levers import Lever, Option, Scenario
from salmon_core.lifecycle.summers import SummerEffect
from salmon_core.lifecycle.trajectories import Returns, Trajectories
from salmon_core.lifecycle.weighing.costs import Effort


@dataclass(frozen=True, eq=False)
class Past:
    """The main thing that a fit says of the years gone by."""

    subject: Literal["stocking", "survival"]
    series: Mapping[str, pd.DataFrame]  # summaries by year: fitted, never_stocked or survival
    share: Summary | None  # of returns owed to stocking, or of the early survival that is left
    years: int  # that the share covers


@dataclass(frozen=True, eq=False)
class Recruitment:
    """Draws of what a stock-recruitment curve estimates too."""

    stage: str
    capacity: Floats  # juveniles in the whole river
    slope: Floats | None  # juveniles for each spawner, at low density

    def curve(self, spawners: Floats) -> pd.DataFrame:
        """A summary of the juveniles, if the spawners spread evenly over the habitat."""
        assert self.slope is not None, "only for a life cycle that has one slope"
        uncrowded = spawners[:, None] * self.slope
        return summarise_rows(uncrowded / (1 + uncrowded / self.capacity), spawners, "spawners")


class ScenarioModel(Protocol):
    """From levers to trajectories."""

    @property
    def zones(self) -> Sequence[str]: ...

    @property
    def links(self) -> Sequence[tuple[str, int, int]]:
        """Going upstream: each barrier's name, if any, the zone below it and the zone above."""
        ...

    @property
    def last_year(self) -> int:
        """The last that it has seen."""
        ...

    def recruitment(self) -> Recruitment: ...

    def __hash__(self) -> int: ...

    def levers(self) -> list[Lever]: ...

    def presets(self) -> dict[str, Scenario]: ...

    def study_options(self) -> list[Option]:
        """Those between which its study decided, if it did."""
        ...

    def doubts(self) -> dict[str, Scenario]:
        """Assumptions worth trying before a decision is trusted, by their description."""
        ...

    def fixed_limit(self) -> float:
        """The returns whose young would fill half the capacity: the limit of Brun's thesis."""
        ...

    def cautions(self, scenario: Scenario) -> list[str]:
        """Reasons to distrust this scenario's projection."""
        ...

    def measurable(self) -> dict[str, Floats]:
        """The draws of each figure that field work could pin down, by what would be measured."""
        ...

    def borrowed(self) -> Floats | None:
        """Draws of the figures that come from other rivers, shaped (figure, draw)."""
        ...

    def remarks(self, scenario: Scenario) -> list[str]:
        """What the projection assumes, in words."""
        ...

    def removed(self, scenario: Scenario) -> list[str]:
        """The barriers that the scenario takes out."""
        ...

    def effort(self, scenario: Scenario, years: int = 20) -> Effort: ...

    def project(self, scenario: Scenario, years: int = 20) -> Trajectories: ...


class LifeCycle(Protocol):
    """One river under one model. A fit is None where the model rests on published results."""

    def __hash__(self) -> int: ...

    def job(self, last_year: int | None = None) -> Job | None:
        """The fit that it needs, on the years up to `last_year`."""
        ...

    def cautions(self) -> list[str]:
        """The years that it leaves out, and what it assumes for want of data."""
        ...

    def observed_returns(self) -> pd.Series: ...

    def model(self, fit: Fit | None, seed: int = 1, unit: str = "spawners") -> ScenarioModel:
        """`unit` is that of the limit that its futures will be judged against."""
        ...

    def remarks(self) -> list[str]:
        """What it assumes, where that is no cause for doubt."""
        ...

    def summer_effect(self, fit: Fit | None) -> SummerEffect | None: ...

    def indicators(self, fit: Fit | None) -> dict[str, Indicator]: ...

    def past(self, fit: Fit) -> Past: ...

    def hindcast(self, fit: Fit, last_year: int, years: int) -> Returns:
        """The years after `last_year`, from a fit that has not seen them."""
        ...
