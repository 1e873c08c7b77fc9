"""Juvenile densities by zone, and the surveys that observe them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.sampling import densities, unknowns
from salmon_core.fitting.sampling.densities import add_jacobian, follows_normal, follows_poisson
from salmon_core.lifecycle.zoned.inputs import Inputs
from salmon_core.lifecycle.zoned.model_priors import Priors
from salmon_core.lifecycle.zoned.model_totals import Part, Totals
from salmon_core.lifecycle.zoned.surveys import PASSES

_TRACE = 1e-12  # keeps a logarithm finite where there are no fish
# The study confines densities to 0.001-3 per m², and its results depend on the lower bound.
_LOG_BOUNDS, _BOUND_SOFTNESS = (-6.91, 1.09), 0.15
# With so many sites, a zone's density is its own unknown, which starts at 0.05 per m².
_ENOUGH_WILD_SITES, _ENOUGH_STOCKED_SITES = 3, 5
_START_OF_LOG_DENSITY, _MEASURED_LOG_SD = -3.0, 0.5


@dataclass(frozen=True)
class Juveniles:
    """Log densities by year and zone, meaningful only where there are such fish; and totals."""

    log_wild: Any
    log_fry: Any
    log_eggs: Any
    wild: Any
    stocked: Any


class _PartlyCentredNormal:
    """One origin's log densities, by year and zone, around means that are only known year by year.

    Where sites pin a density down it is its own unknown. Elsewhere that is its standard score.
    """

    def __init__(self, name: str, priors: Priors, present: np.ndarray, centred: np.ndarray) -> None:
        self.at, self.sd = np.nonzero(present), priors.juvenile_sd(f"{name}_sd")
        self.unknown, self._centred = unknowns.flat_where(f"{name}_density", present), centred

    def value(self, rows: slice, mean: Any) -> Any:
        own = _START_OF_LOG_DENSITY + _MEASURED_LOG_SD * self.unknown[rows]
        return pt.where(self._centred[rows], own, mean + self.sd * self.unknown[rows])

    def follows(self, value: Any, mean: Any, moved: np.ndarray) -> None:
        """`moved` marks the values that `Totals` has placed."""
        score = pt.where(moved, (value - mean) / self.sd, self.unknown)
        as_centred = densities.normal(value, mean, self.sd)
        densities.add(pt.where(self._centred, as_centred, densities.normal(score))[self.at])


class Recruitment:
    """Juveniles as a function of their parents, for any run of years."""

    def __init__(self, inputs: Inputs, priors: Priors) -> None:
        self._inputs, self._area = inputs, np.maximum(inputs.area[:-1], 1)
        self.totals, groups = Totals(inputs), np.array(inputs.network.productivity) * 1.0
        estimated = self.totals.log_density[self.totals.known]
        if inputs.is_borrowed:
            self.survival, slope, self._capacity = priors.borrowed_curve(
                inputs.constants, inputs.area[-1].sum()
            )
        else:
            typical = float(np.exp(np.median(estimated))) if len(estimated) else None
            self._capacity, slope = priors.capacity(typical), priors.wild_slope(inputs.constants)
            self.survival = pm.Beta("survival", 2, 2, initval=0.01)
        self._slope, self._study = pm.Deterministic("wild_slope", slope), priors.study
        self._effect = priors.effect("zone_effect") * groups if np.ptp(groups) else 0.0
        centred = self._sites(inputs.sites["fry"] == 0) >= _ENOUGH_WILD_SITES
        self._fry_slope = None
        if inputs.fry.any() or (inputs.eggs.any() and not priors.study):
            self._fry_slope = priors.fry_slope(inputs.constants["juvenile_stage"])
        # Only sites tell stocked juveniles from wild ones. Without any, they share a process error.
        self._as_one = not (priors.study or len(inputs.sites["row"]))
        present = inputs.has_juveniles | (self._as_one & (inputs.fry + inputs.eggs > 0))
        self._kinds: dict[str, _PartlyCentredNormal] = {}
        if not inputs.is_borrowed:  # returns alone cannot split their scatter: the sea takes it all
            self._kinds["wild"] = _PartlyCentredNormal("wild", priors, present, centred)
        if inputs.fry.any() and not self._as_one:
            centred_fry = self._sites(inputs.sites["fry"]) >= _ENOUGH_STOCKED_SITES
            self._kinds["fry"] = _PartlyCentredNormal("fry", priors, inputs.fry > 0, centred_fry)
        if inputs.eggs.any():
            self._egg_survival = priors.egg_survival(self._fry_slope)
        if inputs.eggs.any() and not self._as_one:
            self._kinds["egg"] = _PartlyCentredNormal(
                "egg", priors, inputs.eggs > 0, np.zeros_like(centred)
            )

    def juveniles(self, rows: slice, parents: Any, add_densities: bool = False) -> Juveniles:
        """`parents` are the spawners of the year before each row."""
        inputs, area = self._inputs, self._area[rows]
        # The juveniles per m² that each origin would give with room for all, and where it is.
        uncrowded = {"wild": self._slope * parents / np.roll(self._area, 1, axis=0)[rows]}
        reach = {"wild": inputs.has_juveniles[rows] * 1.0}
        if inputs.fry.any():
            uncrowded["fry"] = self._fry_slope * np.maximum(inputs.fry[rows], 1) / area
            reach["fry"] = (inputs.fry_share * (inputs.fry > 0))[rows]
        if inputs.eggs.any():
            uncrowded["egg"] = self._egg_survival * np.maximum(inputs.eggs[rows], 1) / area
            reach["egg"] = (inputs.eggs > 0)[rows] * 1.0
        together = sum(uncrowded[name] * reach[name] for name in reach)
        if self._as_one:
            wild_share = uncrowded["wild"] * reach["wild"] / (together + _TRACE)
            uncrowded, reach = {"wild": together + _TRACE}, {"wild": sum(reach.values()) > 0}
        means = self._log_means(uncrowded, together)
        areas = {name: area * reach[name] for name in means}
        logs, jacobian = self._log_densities(rows, means, areas)
        if add_densities:
            self._add_densities(logs, means, jacobian)
        wild, *stocked = (pt.exp(logs[name]) * areas[name] for name in logs)
        if self._as_one:
            wild, stocked = wild * wild_share, [wild * (1 - wild_share)]
        return Juveniles(
            logs["wild"], logs.get("fry"), logs.get("egg"), wild, sum(stocked, pt.zeros(area.shape))
        )

    def _log_means(self, uncrowded: Mapping[str, Any], together: Any) -> dict[str, Any]:
        if not self._study:
            crowding = 1 + together / self._capacity
            return {name: pt.log(x / crowding) + self._effect for name, x in uncrowded.items()}
        # In the study, wild fish take their room first, fry the rest, and eggs are never crowded.
        crowding = 1 + uncrowded["wild"] / self._capacity
        means = {"wild": pt.log(uncrowded["wild"] / crowding) + self._effect}
        if (fry := uncrowded.get("fry")) is not None:
            means["fry"] = pt.log(fry / (1 + fry * crowding / self._capacity)) + self._effect
        return means | ({"egg": pt.log(uncrowded["egg"])} if "egg" in uncrowded else {})

    def _log_densities(
        self, rows: slice, means: Mapping[str, Any], areas: Mapping[str, Floats]
    ) -> tuple[dict[str, Any], Any]:
        """With their log Jacobian. A river has estimates or sites, never both."""
        if not (kinds := self._kinds):
            return dict(means), 0.0
        if not self.totals.known.any():
            return {name: kind.value(rows, means[name]) for name, kind in kinds.items()}, 0.0
        parts = [Part(means[x], kinds[x].sd, kinds[x].unknown[rows], areas[x]) for x in kinds]
        logs, jacobian = self.totals.place(rows, parts)
        return dict(zip(kinds, logs, strict=True)), jacobian

    def _add_densities(
        self, logs: Mapping[str, Any], means: Mapping[str, Any], jacobian: Any
    ) -> None:
        add_jacobian(jacobian)
        for name, kind in self._kinds.items():
            kind.follows(logs[name], means[name], self.totals.known)
            if name != "fry" and len(self._inputs.sites["row"]):
                _within_soft_bounds(logs[name][kind.at])

    def _sites(self, chosen: np.ndarray) -> Floats:
        sites, counts = self._inputs.sites, np.zeros(self._area.shape)
        np.add.at(counts, (sites["row"].astype(int), sites["zone"].astype(int)), chosen)
        return counts


def _within_soft_bounds(log_density: Any) -> None:
    low, high = _LOG_BOUNDS
    for excess in (low - log_density, log_density - high):
        densities.add(-pt.softplus(excess / _BOUND_SOFTNESS))


def observe_sites(
    inputs: Inputs, priors: Priors, young: Juveniles, calibration: Mapping[str, float]
) -> None:
    """site's log density ~ Normal(zone's, site sd), by origin; catch ~ Poisson(effort × their sum).

    A site's unknowns are its expected first catch, and the ratios of its stocked fish to the wild.
    """
    sites = inputs.sites
    at, removal = (sites["row"], sites["zone"]), np.flatnonzero(np.isnan(sites["index_5min"]))
    first = np.where(np.isnan(sites["index_5min"]), sites["pass1"], sites["index_5min"])
    log_catch = unknowns.log_poisson_mean("site_catch", first)
    log_effort = pt.full(len(first), np.log(calibration.get("index_per_density", 1.0)))
    if len(removal):
        by_removal = _observe_later_passes(sites, removal, log_catch[removal], calibration)
        log_effort = log_effort[removal].set(by_removal)

    wild_sd, zone_wild = priors.juvenile_sd("wild_site_sd"), young.log_wild[at]
    all_over_wild, stocked = pt.ones(len(first)), []
    for name, flag, log_zone, share in (
        ("fry", "fry", young.log_fry, np.ones_like(inputs.fry)),
        ("egg", "eggs", young.log_eggs, inputs.egg_share),
    ):
        if len(chosen := np.flatnonzero(sites[flag])):
            sd, mean = priors.juvenile_sd(f"{name}_site_sd"), (log_zone - np.log(share))[at][chosen]
            ratio_sd, start = pt.sqrt(sd**2 + wild_sd**2), mean - zone_wild[chosen]
            log_ratio = unknowns.flat(f"{name}_ratio", len(chosen), start=start, scale=ratio_sd)
            add_jacobian(len(chosen) * pt.log(ratio_sd))
            all_over_wild = all_over_wild[chosen].inc(pt.exp(log_ratio))
            stocked.append((chosen, log_ratio, mean, sd))
    site_wild = log_catch - log_effort - pt.log(all_over_wild)
    follows_normal(site_wild, zone_wild, wild_sd)
    _within_soft_bounds(site_wild)
    for chosen, log_ratio, mean, sd in stocked:
        follows_normal(site_stocked := site_wild[chosen] + log_ratio, mean, sd)
        _within_soft_bounds(site_stocked)


def _observe_later_passes(
    sites: Mapping[str, Floats],
    chosen: np.ndarray,
    log_first: Any,
    calibration: Mapping[str, float],
) -> Any:
    """Returns the log of the first catch that is expected at unit density."""
    if calibration:
        mean, sd = calibration["efficiency_mean"], calibration["efficiency_sd"]
    else:
        mean, sd = pm.Normal("efficiency_mean", 0, 1.5), pm.Gamma("efficiency_sd", 3, 5)
    efficiency = mean + sd * pm.Normal("site_efficiency", shape=len(chosen))
    for before, name in enumerate(PASSES[1:], start=1):
        made = np.flatnonzero(~np.isnan(sites[name][chosen]))
        log_mean = (log_first - before * pt.softplus(efficiency))[made]
        follows_poisson(sites[name][chosen][made], log_mean)
    return np.log(sites["area_m2"][chosen]) - pt.softplus(-efficiency)
