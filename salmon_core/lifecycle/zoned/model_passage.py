"""Adults past each barrier.

    logit p ~ Normal(logit(w × share of habitat above + (1 − w) × share born above) + offset, sd)
    passing ~ Binomial(arriving, p)

An uncounted passage is written as its expected logit plus a scaled unknown, or chains crawl. That
expectation depends on earlier juveniles, so the years are built in blocks, each as long as the
wait from spawning to the first return.
"""

from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.fitting.sampling import densities, unknowns
from salmon_core.lifecycle.zoned.dynamics import habitat_share
from salmon_core.lifecycle.zoned.inputs import HALF_A_FISH, Inputs
from salmon_core.lifecycle.zoned.model_adults import BARRIERS, ENTRY, LEAST_ROOM, passage_floors
from salmon_core.lifecycle.zoned.model_juveniles import Recruitment
from salmon_core.lifecycle.zoned.model_priors import Priors
from salmon_core.lifecycle.zoned.survival import lag_matrix

_TYPICAL_BINOMIAL_VARIANCE = 0.02  # on the logit scale; it only scales the unknowns
_BEND = 0.2  # how near a bound, on the logit scale, the mapping starts to bend


class Passage:
    def __init__(self, inputs: Inputs, priors: Priors) -> None:
        self._inputs, self._barriers = inputs, inputs.network.barriers
        self._open = inputs.area[:-1][:, [barrier.above for barrier in self._barriers]] > 0
        self._counted = ~np.isnan(inputs.exact[:, BARRIERS])
        self._weight = pm.Beta("habitat_weight", 2, 2)
        self._offset = priors.passage_offsets(inputs.network, inputs.known("upstream_passage"))
        self._sd = priors.sd("passage_sd", vagueness=0.01, shape=(len(self._barriers),))
        self._unknown = unknowns.flat_where("passage", self._open)
        # Until the first cohort is back, nothing says where the adults were born.
        self._early = self._open & (np.arange(len(inputs.years)) <= min(inputs.lags))[:, None]
        shares = (
            pm.Beta("natal_share", 2, 2, shape=int(self._early.sum())) if self._early.any() else []
        )
        self._early_shares = pt.zeros(self._open.shape)[np.nonzero(self._early)].set(shares)

    def spawners(self, escapement: Any, recruitment: Recruitment, homing_weights: Any) -> Any:
        """Add the passage terms to the model, and return spawners by year and zone."""
        inputs, size = self._inputs, min(self._inputs.lags) + 1
        years, zones = inputs.area[:-1].shape
        born, blocks = pt.zeros((1, zones)), []
        for start in range(0, years, size):
            rows = slice(start, min(start + size, years))
            due_back = (lag_matrix(inputs)[rows, : start + 1, None] * born).sum(axis=1)
            natal = due_back * homing_weights
            blocks.append(self._block(rows, escapement[rows], natal))
            if rows.stop < years:
                young = recruitment.juveniles(slice(start + 1, rows.stop + 1), blocks[-1][0])
                born = pt.concatenate([born, young.wild + young.stocked])
        spawners, *by_barrier = (pt.concatenate(part) for part in zip(*blocks, strict=True))
        self._add_terms(*by_barrier)
        return spawners

    def _block(self, rows: slice, escapement: Any, natal: Any) -> tuple[Any, ...]:
        inputs, area = self._inputs, self._inputs.area[:-1][rows]
        floors, needed = (part[rows] for part in passage_floors(inputs))
        mean = self._expected_logit(rows, natal)
        position = mean + self._scale() * self._unknown[rows]
        fish, found = {ENTRY: escapement}, []
        for index, barrier in enumerate(self._barriers):
            needed[:, barrier.below] -= floors[:, index]  # what this zone's later barriers need
            arriving = fish[barrier.below]
            least, most = np.maximum(floors[:, index], 1), arriving - needed[:, barrier.below]
            logit, jacobian = _bounded_logit(position[:, index], least, most, arriving)
            free = arriving * pt.sigmoid(logit)
            passing = pt.where(self._counted[rows, index], floors[:, index], free)
            fish[barrier.above], fish[barrier.below] = passing, arriving - passing
            found.append((arriving, passing, jacobian))
        by_zone = pt.stack([fish[zone] for zone in sorted(fish)], axis=1)
        spawners = pt.maximum(by_zone, 1) * (area > 0)
        return spawners, mean, *(pt.stack(part, axis=1) for part in zip(*found, strict=True))

    def _expected_logit(self, rows: slice, natal: Any) -> Any:
        """Shaped (year, barrier). `natal` are the juveniles due back, by year and zone."""
        area = self._inputs.area[:-1][rows]
        upstream, reachable = np.zeros((2, area.shape[1], len(self._barriers)))  # (zone, barrier)
        for index, barrier in enumerate(self._barriers):
            upstream[list(barrier.upstream), index] = reachable[list(barrier.reachable), index] = 1
        above, within = ((natal[:, :, None] * zones).sum(axis=1) for zones in (upstream, reachable))
        born_above = pt.where(
            self._early[rows], self._early_shares[rows], above / pt.maximum(within, 1e-9)
        )
        habitat_above = area @ upstream / np.maximum(area @ reachable, 1)
        habitat_above[~self._open[rows]] = 0.5  # any share: a closed barrier has no term
        share = self._weight * habitat_above + (1 - self._weight) * born_above
        return pt.log(share / (1 - share)) + self._offset

    def _scale(self) -> Any:
        return pt.sqrt(self._sd**2 + _TYPICAL_BINOMIAL_VARIANCE)

    def _add_terms(self, mean: Any, arriving: Any, passing: Any, jacobian: Any) -> None:
        staying = pt.maximum(arriving - passing, LEAST_ROOM)
        count = np.nan_to_num(self._inputs.exact[:, BARRIERS])
        # Uncounted: the binomial and the yearly effect are merged into one normal on the logit.
        realised, chance = pt.log(passing / staying), pt.sigmoid(mean)
        spread = pt.sqrt(self._sd**2 + 1 / (arriving * chance * (1 - chance)))
        uncounted = densities.normal(realised, mean, spread) + jacobian + pt.log(self._scale())
        # Counted: logit p is the unknown, around the share that was seen to pass.
        seen = pt.log((count + HALF_A_FISH) / (staying + HALF_A_FISH))
        logit = seen + self._unknown / np.sqrt(count + HALF_A_FISH)
        counted = densities.normal(logit, mean, self._sd)
        counted += densities.binomial(count, count + staying, logit)
        densities.add(pt.where(self._counted, counted, uncounted)[np.nonzero(self._open)])
        residuals = pt.where(self._counted, logit, realised) - mean
        pm.Deterministic("passage_residual", pt.where(self._open, residuals, 0.0))


def _bounded_logit(wanted: Any, least: Any, most: Any, arriving: Any) -> tuple[Any, Any]:
    """The logit of the share passing, near `wanted` where the bounds allow; and its Jacobian."""
    low = pt.log(least / pt.maximum(arriving - least, LEAST_ROOM))
    high = pt.maximum(
        pt.log(pt.maximum(most, 1) / (arriving - most + LEAST_ROOM)), low + LEAST_ROOM
    )
    above_low, above_high = (wanted - low) / _BEND, (wanted - high) / _BEND
    first, second = pt.softplus(above_low), pt.softplus(above_high)
    log_jacobian = above_low - first - second + pt.log1mexp(above_high - above_low)
    return low + _BEND * (first - second), log_jacobian


def spread_by_habitat(inputs: Inputs, priors: Priors, escapement: Any) -> Any:
    """Spawners by year and zone, where nothing observes where they go, and so none is sampled."""
    offsets = priors.passage_offsets(inputs.network, inputs.known("upstream_passage"))
    area, fish = inputs.area[:-1], {ENTRY: escapement}
    for index, barrier in enumerate(inputs.network.barriers):
        share = np.array([habitat_share(barrier, year) for year in area]).clip(1e-9, 1 - 1e-9)
        passing = fish[barrier.below] * pt.sigmoid(np.log(share / (1 - share)) + offsets[index])
        fish[barrier.above], fish[barrier.below] = passing, fish[barrier.below] - passing
    return pt.stack([fish[zone] for zone in sorted(fish)], axis=1)
