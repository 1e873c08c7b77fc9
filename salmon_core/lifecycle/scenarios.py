"""Choosing how a river's scenarios are computed."""

from functools import lru_cache

from salmon_core.errors import MissingDataError
from salmon_core.lifecycle.projection import ZonedProjection
from salmon_core.lifecycle.published import rebuild_start
from salmon_core.locale import _
from salmon_core.tables.river import River


def has_scenarios(river: River) -> bool:
    return len(river.table("parameters")) > 0


@lru_cache(maxsize=4)
def river_projection(river: River) -> ZonedProjection:
    if not has_scenarios(river):
        raise MissingDataError(
            _(
                "{river} has no life-cycle model. Scenarios need the “parameters”, “zones”, "
                "“barriers” and “habitat” tables.",
                river=river.name,
            ),
            "parameters",
        )
    return ZonedProjection(rebuild_start(river))
