"""Yearly estimates of juveniles, and unknowns that the sampler can move in spite of them.

An estimate pins down a total, but not its split between zones or between wild and stocked fish.
Chains crawl along that ridge. So each part keeps a standard normal unknown, and the parts are then
moved together to where the estimate puts their total. This changes the speed, not the posterior.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.lifecycle.zoned.inputs import Inputs
from salmon_core.lifecycle.zoned.surveys import WHOLE_RIVER

_SMALLEST_LOG_SD = 0.02


@dataclass(frozen=True)
class Part:
    """One kind of juveniles, by year and zone. Its log density is normal around `mean`."""

    mean: Any
    sd: Any
    unknown: Any
    area: Floats  # zero where there are none


class Totals:
    """A year has one estimate for the river, or some for zones. Arrays are (year, zone)."""

    def __init__(self, inputs: Inputs) -> None:
        self._rows, area = inputs.juveniles, inputs.area[:-1]
        self._log_sds = np.maximum(self._rows["log_sd"], _SMALLEST_LOG_SD)
        self._log_mean, self._precision, self.log_density = np.zeros((3, *area.shape))
        self._of_river = np.zeros((len(area), 1), bool)
        self._once = np.zeros(area.shape, bool)  # one cell for each estimate
        for at, (row, zone) in enumerate(zip(self._rows["row"], self._rows["zone"], strict=True)):
            cells = row, slice(None) if zone == WHOLE_RIVER else zone
            log_mean = self._rows["log_mean"][at]
            self._log_mean[cells], self._precision[cells] = log_mean, self._log_sds[at] ** -2
            self.log_density[cells] = log_mean - np.log(area[cells].sum())
            self._of_river[row], self._once[row, zone] = zone == WHOLE_RIVER, True
        self.known = self._precision > 0

    def place(self, rows: slice, parts: Sequence[Part]) -> tuple[list[Any], Any]:
        """Each part's log density, and the log Jacobian of the move."""
        known = self.known[rows]

        def summed(by_part: Any) -> Any:
            by_zone: Any = sum(by_part)
            total = pt.where(self._of_river[rows], by_zone.sum(axis=1, keepdims=True), by_zone)
            return pt.where(known, total, 1.0)

        expected = [pt.exp(part.mean) * part.area for part in parts]
        total = summed(expected)
        # To first order, the log total is normal, and each unknown moves it by its `effect`.
        effects = [part.sd * fish / total for part, fish in zip(parts, expected, strict=True)]
        variance = summed(effect**2 for effect in effects)
        unseen = summed(x * part.unknown for part, x in zip(parts, effects, strict=True))
        left = 1 / (1 + variance * self._precision[rows])  # of that variance, given the estimate
        seen = (1 - left) * (self._log_mean[rows] - pt.log(total)) + pt.sqrt(left) * unseen
        move = (seen - unseen) / variance * known
        logs = [
            part.mean + part.sd * (part.unknown + effect * move)
            for part, effect in zip(parts, effects, strict=True)
        ]
        # One shift of all the parts makes up for the higher orders.
        reached = summed(pt.exp(x) * part.area for part, x in zip(parts, logs, strict=True))
        shift = (seen - pt.log(reached / total)) * known
        return [x + shift for x in logs], pt.log(left) / 2 * self._once[rows]

    def observe(self, fish: Any) -> None:
        whole_river = fish.sum(axis=1, keepdims=True)
        columns = pt.concatenate([fish, whole_river], axis=1)
        expected = pt.log(columns[self._rows["row"], self._rows["zone"]])
        pm.Normal(
            "log_juveniles_estimated", expected, self._log_sds, observed=self._rows["log_mean"]
        )
