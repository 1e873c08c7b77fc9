"""What the fitted life cycle by origin says of the past."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Fit
from salmon_core.lifecycle.by_origin.inputs import SEA_LAGS, Inputs
from salmon_core.lifecycle.indicators import Indicator, compared, conservation

RECENT_YEARS, EARLY_PERIOD = 5, 12


@dataclass(frozen=True, eq=False)
class History:
    inputs: Inputs
    fit: Fit

    def __getitem__(self, name: str) -> Floats:
        """Draws on the last axis."""
        return np.moveaxis(self.fit.draws(name), 0, -1)

    @cached_property
    def capacity(self) -> Floats:
        """Parr, shaped (zone, draw)."""
        return (
            self._with_first("zone_factor", 1)
            * self["carrying_capacity"]
            * self.inputs.area[:, None]
        )

    @cached_property
    def class_effects(self) -> Floats:
        return self._with_first("class_effect", 0)

    @property
    def recent_level(self) -> Floats:
        return self["year_effect"][-RECENT_YEARS:].mean(axis=0)

    @property
    def early_level(self) -> Floats:
        return self["year_effect"][1 : EARLY_PERIOD + 1].mean(axis=0)

    @property
    def returns_per_egg(self) -> float:
        return float(self.inputs.returns.sum() / np.nansum(self.inputs.eggs))

    @property
    def limits(self) -> Floats:
        """By year and draw: the returns whose eggs give half the capacity, all zones being open."""
        return self.capacity.sum(axis=0) / np.exp(self["log_egg_survival"]) * self.returns_per_egg

    def indicators(self) -> dict[str, Indicator]:
        inputs, young, exponent = self.inputs, self["young_smolt_share"], self["parr_exponent"]
        capacity, parr_years = self.capacity.sum(axis=0), inputs.years + 1
        half = sum((share * capacity / 2) ** exponent for share in (young, 1 - young))
        target = half * np.exp(
            self.class_effects + (self["returns_sd"] ** 2 + self["year_sd"] ** 2) / 2
        ).sum(axis=0)
        born = np.nansum(inputs.parr, axis=1)
        return {
            "population_level": compared(inputs.years, inputs.returns.sum(axis=1)[:, None], target),
            "wild_renewal": compared(inputs.years[:-5], self._renewal(), 1.0, geometric=True),
            "wild_share": compared(
                parr_years, (born / (inputs.wild + inputs.stocked))[:, None], 0.5
            ),
            "conservation": conservation(
                parr_years,
                born[:, None]
                / np.outer(np.isfinite(inputs.parr) @ inputs.area / inputs.area.sum(), capacity),
            ),
        }

    def _renewal(self) -> Floats:
        """Wild returns for each parent: each year's are shared between their cohorts."""
        inputs, young, exponent = self.inputs, self["young_smolt_share"], self["parr_exponent"]
        totals = inputs.returns.sum(axis=1)
        offspring = np.zeros((len(totals), len(young)))
        for year in range(3, len(totals)):
            for lag, fish in zip(SEA_LAGS, inputs.returns[year], strict=True):
                cohorts = np.array([year - 3 - lag, year - 4 - lag])
                weights = (
                    np.array([young, 1 - young]) * inputs.wild[cohorts.clip(0), None]
                ) ** exponent
                shares = (
                    weights
                    / weights.sum(axis=0)
                    * self["wild_returns"][year]
                    / max(totals[year], 1)
                )
                offspring[cohorts[cohorts >= 0]] += fish * shares[cohorts >= 0]
        return (offspring / np.maximum(totals, 1)[:, None])[:-5]

    def _with_first(self, name: str, first: float) -> Floats:
        rest = self[name]
        return np.vstack([np.full_like(rest[:1], first), rest])
