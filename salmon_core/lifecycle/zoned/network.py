"""A river as a tree of zones, each behind one barrier."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from salmon_core.abundance.habitat import habitat_area, open_area
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Floats, Integers
from salmon_core.language import _
from salmon_core.rivers.schema.river import River

_PRODUCTIVITY = {"low": -1, "average": 0, "high": 1}


@dataclass(frozen=True)
class Barrier:
    name: str
    below: int
    above: int
    upstream: tuple[int, ...]  # the zone above and all beyond it
    reachable: tuple[int, ...]  # the zones still open to a fish that arrives here


@dataclass(frozen=True)
class Network:
    """Zone 0 is the entry. Barriers are in the order that a fish going upstream meets them."""

    zones: tuple[str, ...]
    productivity: tuple[int, ...]
    barriers: tuple[Barrier, ...]
    main_dam: str = ""

    @property
    def barrier_names(self) -> tuple[str, ...]:
        return tuple(barrier.name for barrier in self.barriers)

    @property
    def passed_going_down(self) -> np.ndarray:
        """Shaped (zone, barrier): 1 where the zone's smolts must pass the barrier."""
        return (
            np.transpose([np.isin(range(len(self.zones)), x.upstream) for x in self.barriers]) * 1.0
        )


def build_network(
    productivity: Mapping[str, int], links: Sequence[Sequence[str]], main_dam: str = ""
) -> Network:
    """`links` holds each barrier's name, the zone below it and the zone above it."""
    behind = [above for _name, _below, above in links]
    roots = [zone for zone in productivity if zone not in behind]
    zones, ordered = roots[:1], []
    for zone in zones:  # grows as it is read, going upstream
        for link in links:
            if link[1] == zone and link[2] not in zones:
                ordered.append(link)
                zones.append(link[2])
    if set(zones) != set(productivity) or len(ordered) != len(links):
        raise InputError(
            _(
                "The “zones” and “barriers” tables must form a tree: one entry zone, and every "
                "other zone above exactly one barrier."
            )
        )

    def upstream(zone: str) -> tuple[int, ...]:
        beyond = (upstream(above) for _name, below, above in ordered if below == zone)
        return sum(beyond, (zones.index(zone),))

    barriers = []
    for position, (name, below, above) in enumerate(ordered):
        # A tributary already passed is no longer within reach.
        ahead = (upstream(link[2]) for link in ordered[position:] if link[1] == below)
        start = zones.index(below)
        barriers.append(
            Barrier(name, start, zones.index(above), upstream(above), sum(ahead, (start,)))
        )
    main_dam = main_dam or (barriers[-1].name if barriers else "")
    return Network(tuple(zones), tuple(productivity[z] for z in zones), tuple(barriers), main_dam)


def network_links(river: River) -> dict[str, Any]:
    """The arguments of `build_network`. A river without barriers is one zone, with no name."""
    zones, barriers = river.table("zones"), river.table("barriers")
    if barriers.empty:
        return {"productivity": {"": 0}, "links": []}
    productivity = zip(zones["zone"], zones["productivity"], strict=True)
    # The barriers name every zone, so a river need not list them again.
    named = [] if len(zones) else [*barriers["zone_below"], *barriers["zone_above"]]
    return {
        "productivity": dict.fromkeys(named, 0)
        | {zone: _PRODUCTIVITY[x] for zone, x in productivity},
        "links": barriers[["barrier", "zone_below", "zone_above"]].to_numpy().tolist(),
        "main_dam": next(iter(barriers.loc[barriers["main_dam"] == "yes", "barrier"]), ""),
    }


def zone_areas(river: River, network: Network, years: Integers, otherwise: float = 0) -> Floats:
    """Shaped (year, zone), in m²; 0 until a zone opens. `otherwise` is for a river with no area."""
    habitat = river.table("habitat")
    if network.barriers and habitat["zone"].isin(network.zones).any():
        rows = (habitat[habitat["zone"] == zone] for zone in network.zones)
        return np.column_stack([open_area(part, years) for part in rows])
    whole = np.nan_to_num(habitat_area(river, years))
    whole = whole if whole.any() else whole + (river.settings.wetted_area_m2 or otherwise)
    return whole[:, None] * _zone_shares(river, network)


def has_area(river: River) -> bool:
    return bool(len(river.table("habitat")) or river.settings.wetted_area_m2)


def _zone_shares(river: River, network: Network) -> Floats:
    """From the share of the habitat that is above each barrier. Zeros if one is missing."""
    above = river.table("barriers").set_index("barrier")["habitat_above"]
    shares = np.ones(len(network.zones))
    for barrier in network.barriers:
        shares[barrier.above] = above[barrier.name]
        shares[barrier.below] -= above[barrier.name]
    if (shares <= 0).any():
        raise InputError(_("Each dam must have less habitat above it than the one below it."))
    return np.nan_to_num(shares) * np.isfinite(shares).all()


def closed_areas(river: River, network: Network) -> Floats:
    """By zone, the latest area that no spawner can reach."""
    habitat = river.table("habitat").sort_values("year").groupby("zone").last()
    closed = habitat["area_m2"].where(habitat["accessible"] == "no", 0.0)
    return closed.reindex(list(network.zones)).fillna(0).to_numpy() * bool(network.barriers)
