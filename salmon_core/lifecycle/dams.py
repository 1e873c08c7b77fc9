"""A dam from two figures: its passage, and the share of the habitat that lies above it."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River


def takes_simple_dams(river: River) -> bool:
    """Not where the river's own tables describe its zones, or a study does."""
    barriers, settings = river.table("barriers"), river.settings
    is_mapped = len(river.table("zones")) or barriers["habitat_above"].isna().any()
    return not is_mapped and settings.life_cycle_model == "zoned"


def with_dam(
    river: River, name: str, above: float, passage: float, smolt_loss: float | None
) -> list[dict[str, Any]]:
    """All the rows of its `barriers` table. The dams are taken to stand one above another."""
    if not name.strip():
        raise InputError(_("Give the dam a name."))
    if not 0 < above < 1:
        raise InputError(_("The share of the habitat above a dam lies between 0% and 100%."))
    others = [row for row in simple_dams(river) if fold(row["barrier"]) != fold(name)]
    new = {"barrier": name.strip(), "habitat_above": above, "upstream_passage": passage}
    return _chained([*others, new | {"smolt_loss": smolt_loss} | _ranges(passage, smolt_loss)])


def without_dam(river: River, name: str) -> list[dict[str, Any]]:
    return _chained([row for row in simple_dams(river) if row["barrier"] != name])


def simple_dams(river: River) -> list[dict[str, Any]]:
    table = river.table("barriers")
    return table.astype(object).where(table.notna(), None).to_dict("records")


def _ranges(passage: float, smolt_loss: float | None) -> dict[str, float | None]:
    """A figure typed with no range is a judgement, so its odds may be half or twice as high."""
    return {
        f"{way}_{end}": None
        if share is None
        else round(share * odds / (share * odds + 1 - share), 3)
        for way, share in (("upstream_passage", passage), ("smolt_loss", smolt_loss))
        for end, odds in (("low", 0.5), ("high", 2))
    }


def _chained(dams: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    dams = sorted(dams, key=lambda row: -row["habitat_above"])
    if len({row["habitat_above"] for row in dams}) < len(dams):
        raise InputError(_("Each dam must have less habitat above it than the one below it."))
    zones = [f"↓ {row['barrier']}" for row in dams[:1]] + [f"↑ {row['barrier']}" for row in dams]
    return [
        {**row, "zone_below": below, "zone_above": above}
        for row, (below, above) in zip(dams, pairwise(zones), strict=True)
    ]
