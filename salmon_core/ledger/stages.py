"""The yearly numbers of any life stage."""

from functools import lru_cache

from salmon_core.common.series import Series
from salmon_core.ledger.drawing import ledger
from salmon_core.ledger.eggs import eggs_laid
from salmon_core.ledger.estimates import surveyed_series
from salmon_core.rivers.schema.river import River

_ENTRIES = {"adults": "run", "spawners": "spawners"}


@lru_cache(maxsize=32)
def stage_series(river: River, stage: str, group: str = "all", origin: str = "all") -> Series:
    """From the ledger; else as estimated, as are juveniles and a year with only one sea age."""
    surveyed = surveyed_series(river, stage, group, origin)
    if origin == "all" and stage in _ENTRIES:
        return ledger(river).series(_ENTRIES[stage], group).completed_by(surveyed)
    if origin == "all" and stage == "eggs":
        return eggs_laid(river).series(group).completed_by(surveyed)
    return surveyed
