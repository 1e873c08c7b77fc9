"""All that pages, commands and decisions know of a life cycle, and the shell that both share."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, Protocol, TypeVar

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats, Integers, Summary, summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.language import language
from salmon_core.lifecycle.indicators import Indicator
from salmon_core.lifecycle.levers import Lever, Option, Scenario
from salmon_core.lifecycle.summers import SummerEffect
from salmon_core.lifecycle.trajectories import Returns, Trajectories
from salmon_core.lifecycle.weighing.costs import Effort

Given = TypeVar("Given")
Source = TypeVar("Source", contravariant=True)
Errors = TypeVar("Errors")


@dataclass(frozen=True, eq=False)
class Past:
    """The returns owed to stocking, or the change in survival, over the fitted years."""

    subject: Literal["stocking", "survival"]
    series: Mapping[str, pd.DataFrame]  # summaries by year: fitted, never_stocked or survival
    share: Summary | None  # of returns owed to stocking, or of the early survival that is left
    years: int  # that the share covers


@dataclass(frozen=True, eq=False)
class Recruitment:
    """Draws of the Beverton-Holt slope and capacity, to set beside a stock-recruitment fit."""

    stage: str
    capacity: Floats  # juveniles in the whole river
    slope: Floats | None  # juveniles for each spawner, at low density

    def curve(self, spawners: Floats) -> pd.DataFrame:
        """A summary of the juveniles, if the spawners spread evenly over the habitat."""
        assert self.slope is not None, "only for a life cycle that has one slope"
        uncrowded = spawners[:, None] * self.slope
        return summarise_rows(uncrowded / (1 + uncrowded / self.capacity), spawners, "spawners")


class Advice(Protocol[Source]):
    """A life cycle's `advice.py`: what it suggests and admits, given its source of draws."""

    def presets(self, source: Source, /) -> dict[str, Scenario]: ...

    def study_options(self, source: Source, /) -> list[Option]: ...

    def doubts(self, source: Source, /) -> dict[str, Scenario]: ...

    def remarks(self, source: Source, scenario: Scenario, /) -> list[str]: ...

    def cautions(self, source: Source, scenario: Scenario, /) -> list[str]: ...


class ScenarioModel(ABC, Generic[Source, Errors]):
    """From levers to trajectories. A life cycle adds its levers, process error and equations."""

    zones: Sequence[str]
    links: Sequence[tuple[str, int, int]]  # going upstream: a barrier, its zones below and above
    last_year: int  # of the data; projections start the year after

    def __init__(self, source: Source, advice: Advice[Source], seed: int) -> None:
        self._source, self._advice, self.seed = source, advice, seed
        self._levers: dict[str, list[Lever]] = {}  # by language
        self._errors: list[Errors] = []

    def levers(self) -> list[Lever]:
        if language() not in self._levers:
            self._levers[language()] = self._declare_levers()
        return self._levers[language()]

    def presets(self) -> dict[str, Scenario]:
        return self._advice.presets(self._source)

    def study_options(self) -> list[Option]:
        """The options that its published study compared, if any."""
        return self._advice.study_options(self._source)

    def doubts(self) -> dict[str, Scenario]:
        """Assumptions worth trying before a decision is trusted, by their description."""
        return self._advice.doubts(self._source)

    def remarks(self, scenario: Scenario) -> list[str]:
        """The projection's assumptions, in words."""
        return self._advice.remarks(self._source, scenario)

    def cautions(self, scenario: Scenario) -> list[str]:
        """Reasons to distrust this scenario's projection."""
        return self._advice.cautions(self._source, scenario)

    def borrowed(self) -> Floats | None:
        """Draws of the figures that come from other rivers, shaped (figure, draw)."""
        return None

    def _calendar(self, years: int) -> Integers:
        return self.last_year + np.arange(1, years + 1)

    def _process_error(self, step: int) -> Errors:
        """Drawn once for each year ahead, from 0, so that every scenario meets the same."""
        known = self._errors
        while len(known) <= step:  # replaced, not grown, because visitors share this object
            drawn = self._draw_process_error(len(known), known[-1] if known else None)
            self._errors = known = [*known, drawn]
        return known[step]

    @abstractmethod
    def _declare_levers(self) -> list[Lever]: ...

    @abstractmethod
    def _draw_process_error(self, step: int, before: Errors | None) -> Errors:
        """Seeded by the step, so that a longer projection begins like a shorter one."""

    @abstractmethod
    def recruitment(self) -> Recruitment: ...

    @abstractmethod
    def fixed_limit(self) -> float:
        """The returns whose young would fill half the capacity: the limit of Brun's thesis."""

    @abstractmethod
    def measurable(self) -> dict[str, Floats]:
        """The draws of each figure that field work could pin down, by what would be measured."""

    @abstractmethod
    def removed(self, scenario: Scenario) -> list[str]:
        """The barriers that the scenario takes out."""

    @abstractmethod
    def effort(self, scenario: Scenario, years: int = 20) -> Effort: ...

    @abstractmethod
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
        """Its assumptions that are no cause for doubt."""
        ...

    def summer_effect(self, fit: Fit | None) -> SummerEffect | None: ...

    def indicators(self, fit: Fit | None) -> dict[str, Indicator]: ...

    def past(self, fit: Fit) -> Past: ...

    def hindcast(self, fit: Fit, last_year: int, years: int) -> Returns:
        """The years after `last_year`, from a fit that has not seen them."""
        ...


@dataclass(frozen=True, eq=False)
class History(Generic[Given]):
    """A fitted life cycle's inputs, and its posterior draws."""

    inputs: Given
    fit: Fit

    def __getitem__(self, name: str) -> Floats:
        """Draws on the last axis."""
        return np.moveaxis(self.fit.draws(name), 0, -1)

    def get(self, name: str, otherwise: Floats) -> Floats:
        return self[name] if name in self.fit.posterior else otherwise

    def __contains__(self, name: str) -> bool:
        return name in self.fit.posterior
