"""The life cycle's priors: the study's own, or mild ones for rivers with less data."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.fitting.sampling import densities, unknowns
from salmon_core.fitting.sampling.densities import add_jacobian, follows_log_gamma
from salmon_core.lifecycle.zoned.beliefs import (
    CAPACITY_LOG_SD,
    EGG_TO_FRY,
    PARR_TO_ADULT,
    egg_survival_belief,
    fry_belief,
    parr_to,
    vague_effect,
)
from salmon_core.lifecycle.zoned.network import Network

_BORROWED_SD = 6, 12.5  # a gamma around the 0.48 of the 13 rivers
_STUDY_STEEPEST_SLOPE = 8000  # juveniles for each spawner
# The study's Gamma(0.1, 0.1) on the two parameters that its precisions share, and their bounds.
_SHARED_VAGUENESS, _LOG_EXTRA_SHAPES, _LOWEST_RATE = 0.1, (np.log(1e-6), 4), 1e-3
_LOG_MOST_PER_STOCK = np.log(4)  # recruits at most, for each fish of the stock, at a harvest of ½
_TAILS = 4  # degrees of freedom, so that a river unlike the 13 can show it


class Priors:
    def __init__(self, study: bool, is_borrowed: bool = False) -> None:
        self.study, self._is_borrowed = study, is_borrowed
        self._shared: tuple[Any, Any] | None = None

    def effect(self, name: str, **shape: Any) -> Any:
        return pm.Normal(name, *vague_effect(self.study), **shape)

    def sd(self, name: str, vagueness: float, shape: tuple[int, ...] = ()) -> Any:
        """The study puts Gamma(vagueness, vagueness) on the precision."""
        if not self.study:
            return pm.Gamma(name, *(_BORROWED_SD if self._is_borrowed else (3, 5)), shape=shape)
        start = np.full(shape, 3.0)
        precision = pm.Gamma(f"{name}_precision", vagueness, vagueness, shape=shape, initval=start)
        return pm.Deterministic(name, precision**-0.5)

    def juvenile_sd(self, name: str) -> Any:
        """The study's six precisions of juvenile density share one prior, which is learnt."""
        if not self.study:
            return pm.Gamma(name, 3, 4)
        if self._shared is None:
            self._shared = _shared_gamma()
        precision = pm.Gamma(f"{name}_precision", *self._shared, initval=1.2)
        return pm.Deterministic(name, precision**-0.5)

    def borrowed_curve(self, constants: Mapping[str, Any], area: float) -> tuple[Any, Any, Any]:
        """Survival, wild slope and capacity, from the stock and harvest at maximum yield.

        A Beverton-Holt curve with the harvest h at the stock S has the slope 1 / (1 − h)², and at
        most S / (h (1 − h)) recruits. Adults cannot split either between the river and the sea.
        """
        borrowed = constants["borrowed"]
        harvest = pt.sigmoid(pm.Normal("logit_harvest", *borrowed["logit_harvest"]))
        # The data tell the most recruits, so those are sampled, and the stock follows from them.
        centre, scale = borrowed["log_stock"]
        log_most = unknowns.flat("log_most_recruits", start=centre + _LOG_MOST_PER_STOCK)
        log_stock = log_most + pt.log(harvest * (1 - harvest))
        densities.add(densities.student(log_stock, _TAILS, centre, scale))
        most = pt.exp(log_most) * borrowed["wetted_area"] / constants["eggs_per_spawner"]
        survival = pm.LogNormal("survival", *PARR_TO_ADULT)
        capacity = most / survival / area
        slope = 1 / (1 - harvest) ** 2 / survival
        return survival, slope, pm.Deterministic("carrying_capacity", capacity)

    def fry_slope(self, stage: str) -> Any:
        """Juveniles for each stocked fry, with room for all."""
        if self.study:
            return pm.Beta("fry_slope", 2, 2)
        to_parr = pt.sigmoid(pm.Normal("fry_to_parr", *fry_belief()))
        return pm.Deterministic("fry_slope", to_parr * parr_to(stage))

    def egg_survival(self, fry_slope: Any) -> Any:
        if self.study:
            return pm.Beta("egg_survival", 2, 2, initval=0.02)
        to_fry = pt.sigmoid(pm.Normal("egg_to_fry", *EGG_TO_FRY))  # which it must first become
        return pm.Deterministic("egg_survival", fry_slope * to_fry)

    def wild_slope(self, constants: Mapping[str, Any]) -> Any:
        """Juveniles for each spawner at low density. The study's prior has the Allier's scale."""
        if self.study:
            return _STUDY_STEEPEST_SLOPE * pm.Beta("wild_slope_share", 1, 9, initval=0.03)
        belief = egg_survival_belief(constants["juvenile_stage"])
        return constants["eggs_per_spawner"] * pt.sigmoid(pm.Normal("wild_egg_survival", *belief))

    def passage_offsets(self, network: Network, known: Mapping[str, Any]) -> Any:
        vague = {"belief": vague_effect(self.study)}
        mean, sd = np.transpose([known.get(x, vague)["belief"] for x in network.barrier_names])
        return pm.Normal("passage_offset", mean, sd)

    def smolt_survival(self, network: Network, known: Mapping[str, Any]) -> Any:
        """Past each barrier. Without a figure, only the main dam is taken to kill smolts."""

        def past(index: int, name: str) -> Any:
            if name in known:
                return pt.sigmoid(pm.Normal(f"smolt_survival_{index}", *known[name]["belief"]))
            return pm.Beta("dam_survival", 2, 2) if name == network.main_dam else pt.ones(())

        survivals = pt.stack([past(*barrier) for barrier in enumerate(network.barrier_names)])
        return pm.Deterministic("barrier_survival", survivals) if known else survivals

    def capacity(self, typical_density: float | None) -> Any:
        """Yearly estimates often show no ceiling, and a flat prior would then make one up."""
        if self.study or typical_density is None:
            return pm.Uniform("carrying_capacity", 0, 2, initval=0.12)
        return pm.LogNormal("carrying_capacity", np.log(2 * typical_density), CAPACITY_LOG_SD)

    def redds_per_spawner(self) -> Any:
        if self.study:
            return pm.Gamma("redds_per_spawner", 1, 0.001, initval=0.6)
        return pm.LogNormal("redds_per_spawner", np.log(0.7), 1)

    def redd_rate(self) -> Any:
        if self.study:
            return pm.Gamma("redd_rate", 0.01, 0.01, initval=5)
        return pm.LogNormal("redd_rate", np.log(5), 1)


def _shared_gamma() -> tuple[Any, Any]:
    """The shape, above 1, and the rate of the gamma that the study's six precisions follow."""
    log_extra = pm.Uniform("log_precision_shape", *_LOG_EXTRA_SHAPES, initval=-3)
    log_excess = unknowns.flat("log_precision_rate")
    rate = _LOWEST_RATE + pt.exp(log_excess)
    add_jacobian(log_excess - pt.log(rate))
    for log_value in (log_extra, pt.log(rate)):
        follows_log_gamma(log_value, _SHARED_VAGUENESS, np.log(_SHARED_VAGUENESS))
    extra = pm.Deterministic("precision_extra_shape", pt.exp(log_extra))
    return 1 + extra, pm.Deterministic("precision_rate", rate)
