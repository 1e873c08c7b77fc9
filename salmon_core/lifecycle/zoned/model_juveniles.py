"""Juvenile densities by zone, and the surveys that observe them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from salmon_core.common.summaries import Floats
from salmon_core.fitting.sampling import densities
from salmon_core.lifecycle.zoned.inputs import Inputs
from salmon_core.lifecycle.zoned.model_priors import Priors
from salmon_core.lifecycle.zoned.model_totals import Part, Totals
from salmon_core.lifecycle.zoned.surveys import PASSES

_TRACE = 1e-12  # keeps a logarithm finite where there are no fish
# The study confines densities to 0.001-3 per m², and its results depend on the lower bound.
_LOG_BOUNDS, _WALL_SOFTNESS = (-6.91, 1.09), 0.15


@dataclass(frozen=True)
class Juveniles:
    """Log densities by year and zone, meaningful only where there are such fish; and totals."""

    log_wild: Any
    log_fry: Any
    log_eggs: Any
    wild: Any
    stocked: Any


class _Density:
    """One kind's log densities: centred where sites pin them down, non-centred elsewhere."""

    def __init__(self, name: str, priors: Priors, present: np.ndarray, centred: np.ndarray) -> None:
        self.at, self.sd = np.nonzero(present), priors.juvenile_sd(f"{name}_sd")
        self.raw, self._centred = densities.flat_where(f"{name}_density", present), centred

    def value(self, rows: slice, mean: Any) -> Any:
        raw = self.raw[rows]
        return pt.where(self._centred[rows], -3.0 + 0.5 * raw, mean + self.sd * raw)

    def add_density(self, value: Any, mean: Any, moved: np.ndarray) -> None:
        residual = pt.where(moved, (value - mean) / self.sd, self.raw)
        terms = pt.where(self._centred, densities.normal(value, mean, self.sd), -0.5 * residual**2)
        densities.add(terms[self.at])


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
        centred = self._sites(inputs.sites["fry"] == 0) >= 3
        self._fry_slope = None
        if inputs.fry.any() or (inputs.eggs.any() and not priors.study):
            self._fry_slope = priors.fry_slope(inputs.constants["juvenile_stage"])
        # Only sites tell stocked juveniles from wild ones. Without any, they share the year's luck.
        self._as_one = not (priors.study or len(inputs.sites["row"]))
        present = inputs.has_juveniles | (self._as_one & (inputs.fry + inputs.eggs > 0))
        # Returns alone cannot split their scatter between the river and the sea, which takes it
        # all.
        self._kinds = (
            {} if inputs.is_borrowed else {"wild": _Density("wild", priors, present, centred)}
        )
        if inputs.fry.any() and not self._as_one:
            centred_fry = self._sites(inputs.sites["fry"]) >= 5
            self._kinds["fry"] = _Density("fry", priors, inputs.fry > 0, centred_fry)
        if inputs.eggs.any():
            self._egg_survival = priors.egg_survival(self._fry_slope)
        if inputs.eggs.any() and not self._as_one:
            self._kinds["egg"] = _Density("egg", priors, inputs.eggs > 0, np.zeros_like(centred))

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
        parts = [Part(means[x], kinds[x].sd, kinds[x].raw[rows], areas[x]) for x in kinds]
        logs, jacobian = self.totals.place(rows, parts)
        return dict(zip(kinds, logs, strict=True)), jacobian

    def _add_densities(
        self, logs: Mapping[str, Any], means: Mapping[str, Any], jacobian: Any
    ) -> None:
        densities.add(jacobian)
        for name, kind in self._kinds.items():
            kind.add_density(logs[name], means[name], self.totals.known)
            if name != "fry" and len(self._inputs.sites["row"]):
                densities.add(_walls(logs[name][kind.at]))

    def _sites(self, chosen: np.ndarray) -> Floats:
        sites, counts = self._inputs.sites, np.zeros(self._area.shape)
        np.add.at(counts, (sites["row"].astype(int), sites["zone"].astype(int)), chosen)
        return counts


def _walls(log_density: Any) -> Any:
    low, high = _LOG_BOUNDS
    return -pt.softplus((low - log_density) / _WALL_SOFTNESS) - pt.softplus(
        (log_density - high) / _WALL_SOFTNESS
    )


def observe_sites(
    inputs: Inputs, priors: Priors, young: Juveniles, calibration: Mapping[str, float]
) -> None:
    """Each site is sampled as its expected first catch and the ratios of stocked fish to wild."""
    sites = inputs.sites
    at, removal = (sites["row"], sites["zone"]), np.flatnonzero(np.isnan(sites["index_5min"]))
    first = np.where(np.isnan(sites["index_5min"]), sites["pass1"], sites["index_5min"])
    log_catch = np.log(first + 0.5) + densities.flat("site_catch", len(first)) / np.sqrt(first + 1)
    densities.add(densities.poisson(first, log_catch))
    log_effort = pt.as_tensor(
        np.full(len(first), np.log(calibration.get("index_per_density", 1.0)))
    )
    if len(removal):
        log_effort = log_effort[removal].set(
            _removal(sites, removal, log_catch[removal], calibration)
        )

    wild_sd, zone_wild = priors.juvenile_sd("wild_site_sd"), young.log_wild[at]
    all_over_wild, parts = pt.ones(len(first)), []
    for name, flag, log_zone, share in (
        ("fry", "fry", young.log_fry, np.ones_like(inputs.fry)),
        ("egg", "eggs", young.log_eggs, inputs.egg_share),
    ):
        if len(chosen := np.flatnonzero(sites[flag])):
            sd, mean = priors.juvenile_sd(f"{name}_site_sd"), (log_zone - np.log(share))[at][chosen]
            spread = pt.sqrt(sd**2 + wild_sd**2)
            ratio = mean - zone_wild[chosen] + spread * densities.flat(f"{name}_ratio", len(chosen))
            densities.add(len(chosen) * pt.log(spread))
            all_over_wild = all_over_wild[chosen].inc(pt.exp(ratio))
            parts.append((chosen, ratio, mean, sd))
    site_wild = log_catch - log_effort - pt.log(all_over_wild)
    densities.add(densities.normal(site_wild, zone_wild, wild_sd), _walls(site_wild))
    for chosen, ratio, mean, sd in parts:
        stocked = site_wild[chosen] + ratio
        densities.add(densities.normal(stocked, mean, sd), _walls(stocked))


def _removal(
    sites: Mapping[str, Floats],
    chosen: np.ndarray,
    log_first: Any,
    calibration: Mapping[str, float],
) -> Any:
    """Add the later passes; return the log of the first catch expected at unit density."""
    if calibration:
        mean, sd = calibration["efficiency_mean"], calibration["efficiency_sd"]
    else:
        mean, sd = pm.Normal("efficiency_mean", 0, 1.5), pm.Gamma("efficiency_sd", 3, 5)
    efficiency = mean + sd * pm.Normal("site_efficiency", shape=len(chosen))
    for before, name in enumerate(PASSES[1:], start=1):
        made = np.flatnonzero(~np.isnan(sites[name][chosen]))
        log_mean = (log_first - before * pt.softplus(efficiency))[made]
        densities.add(densities.poisson(sites[name][chosen][made], log_mean))
    return np.log(sites["area_m2"][chosen]) - pt.softplus(-efficiency)
