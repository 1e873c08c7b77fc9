"""A run forecast from the fish already counted: parr, then smolts, then 1SW, then MSW adults."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isnan

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from salmon_core.common.summaries import Floats, Integers, summarise_rows
from salmon_core.forecast.link import FilterState, filter_link
from salmon_core.ledger import SEA_AGES

FEWEST_YEARS, DRAWS = 5, 4000
JUVENILES = ("parr", "smolts")
_AGES_CORRELATION = 0.6  # of a year's surprises in the two sea ages
# How far the forecast leans towards the baseline: more where no juveniles give notice of a change.
_LEAN_WITH_JUVENILES, _LEAN_WITHOUT = 0.1, 0.35
_TREND_YEARS, _REAL_FALL = 12, -0.05  # a year, on the log scale
# A forecast trails a falling run by so many years: those of its level, and those of the baseline.
_LEVEL_AGE, _BASELINE_AGE = 0.5, 1.5
_DAMPING = 0.6  # of the fall, in each further year ahead
_ZERO_IS_A_GAP = 50  # in a series whose median is above this
_BASELINE_SCORES = stdtrit(FEWEST_YEARS - 1, (np.arange(DRAWS) + 0.5) / DRAWS)


@dataclass(frozen=True)
class Predictor:
    """A count that the first forecast year rests on."""

    stage: str
    year: int
    fish: float


@dataclass(frozen=True, eq=False)
class Run:
    years: Integers
    by_age: dict[str, Floats]  # each (year, draw); under "all" where ages are not known
    clues: list[Predictor]

    @property
    def total(self) -> Floats:
        return np.sum(list(self.by_age.values()), axis=0)

    @cached_property
    def summary(self) -> pd.DataFrame:
        return summarise_rows(self.total, self.years)


@dataclass(frozen=True, eq=False)
class Chain:
    logs: pd.DataFrame  # log(1 + fish) for every year: parr, smolts, 1SW, MSW and all
    years_as_parr: int  # from their first autumn to the sea
    _links: dict[tuple[str, str], list[FilterState]] = field(default_factory=dict)

    @classmethod
    def of(cls, counts: pd.DataFrame, years_as_parr: int = 1) -> "Chain":
        years = range(counts.index.min(), counts.index.max() + 1)
        counts = counts.reindex(index=years, columns=[*JUVENILES, *SEA_AGES, "all"])
        if (counts.to_numpy() == 0).any():
            gaps = (counts == 0) & (counts.expanding().median().shift() > _ZERO_IS_A_GAP)
            gaps["all"] |= gaps[list(SEA_AGES)].any(axis=1)
            counts = counts.mask(gaps)
        return cls(np.log1p(counts), years_as_parr)

    @cached_property
    def runs(self) -> pd.Series:
        return self.logs["all"].dropna()

    def baseline(self, last_year: int) -> Floats:
        """“The same as the last five years”: sorted Student-t draws, on the log scale."""
        recent = self.runs.loc[:last_year].to_numpy()[-FEWEST_YEARS:]
        return recent.mean() + recent.std(ddof=1) * np.sqrt(1 + 1 / FEWEST_YEARS) * _BASELINE_SCORES

    def fall(self, last_year: int) -> float:
        """The log run's recent slope, times the chance that it is a real fall. Never a rise."""
        recent = self.runs.loc[last_year - _TREND_YEARS + 1 : last_year]
        if len(recent) < FEWEST_YEARS:
            return 0.0
        years, logs = recent.index.to_numpy() - np.mean(recent.index), recent.to_numpy()
        slope = years @ logs / (years @ years)
        error = np.sqrt(np.var(logs - slope * years, ddof=2) / (years @ years)) + 1e-9
        return float(min(slope, 0) * stdtr(len(logs) - 2, (_REAL_FALL - slope) / error))

    def forecast(self, last_year: int, years: int, later_juveniles: bool = False) -> Run:
        """From the counts up to `last_year`; and, if asked, from juveniles counted since."""
        random, ahead = np.random.default_rng(last_year), last_year + np.arange(1, years + 1)
        known = self.logs if later_juveniles else self.logs.loc[:last_year]
        counted = {
            stage: {
                year: x for year, x in zip(known.index.tolist(), logs, strict=True) if not isnan(x)
            }
            for stage, logs in zip(known, known.to_numpy().T.tolist(), strict=True)
        }
        stages, shared = self._stages(last_year), random.standard_normal((years, DRAWS))
        drawn: dict[str, dict[int, Floats]] = {}
        clues = []
        for before, stage in zip(["", *stages], stages, strict=False):
            lag, scores = self._lag(before, stage), shared
            if stage != "1SW":
                together = _AGES_CORRELATION * (stage == "MSW")
                scores = together * shared + np.sqrt(1 - together**2) * random.standard_normal(
                    shared.shape
                )
            cohort = {**drawn.get(before, {}), **counted.get(before, {})}
            state = self._link(before, stage)[last_year - self.logs.index[0]]
            found = state.draw([cohort.get(year - lag, np.nan) for year in ahead], scores, random)
            drawn[stage] = dict(zip(ahead.tolist(), found, strict=True))
            if stage not in JUVENILES and (year := int(ahead[0] - lag)) in counted.get(before, {}):
                clues.append(Predictor(before, year, float(np.expm1(cohort[year]))))
        by_age = {x: np.expm1([*drawn[x].values()]).clip(0) for x in stages if x not in JUVENILES}
        lean = _LEAN_WITH_JUVENILES if stages[0] in JUVENILES else _LEAN_WITHOUT
        return self._towards_baseline(Run(ahead, by_age, clues), last_year, lean)

    def _stages(self, last_year: int) -> list[str]:
        """Those with five years of counts. Ages serve only if they are as recent as the totals."""
        past = self.logs.loc[:last_year]
        enough, latest = past.count() >= FEWEST_YEARS, past.loc[past["all"].last_valid_index()]
        aged = all(enough[age] and not np.isnan(latest[age]) for age in SEA_AGES)
        return [stage for stage in JUVENILES if enough[stage]] + ([*SEA_AGES] if aged else ["all"])

    def _lag(self, before: str, stage: str) -> int:
        return 1 if before != "parr" else self.years_as_parr + (stage != "smolts")

    def _link(self, before: str, stage: str) -> list[FilterState]:
        if (before, stage) not in self._links:
            earlier = (
                self.logs[before].shift(self._lag(before, stage))
                if before
                else np.nan * self.logs[stage]
            )
            self._links[before, stage] = filter_link(
                self.logs[stage].to_numpy(), earlier.to_numpy()
            )
        return self._links[before, stage]

    def _towards_baseline(self, run: Run, last_year: int, lean: float) -> Run:
        """Each quantile moves part of the way to the baseline's, which steadies short series."""
        logs = np.log1p(run.total)
        same_rank = self.baseline(last_year)[logs.argsort(axis=1).argsort(axis=1)]
        behind = _LEVEL_AGE + lean * _BASELINE_AGE + (_DAMPING ** np.arange(len(logs))).cumsum()
        logs = logs + lean * (same_rank - logs) + self.fall(last_year) * behind[:, None]
        moved = np.expm1(logs).clip(0)
        factor = moved / np.maximum(run.total, 1e-9)
        return replace(run, by_age={age: fish * factor for age, fish in run.by_age.items()})
