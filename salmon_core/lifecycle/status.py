"""A river's management indicators."""

from functools import lru_cache

from salmon_core.fitting.fit import Fit
from salmon_core.lifecycle.basis import is_by_origin
from salmon_core.lifecycle.by_origin import history, inputs
from salmon_core.lifecycle.indicators import Indicator
from salmon_core.lifecycle.zoned.history import History
from salmon_core.lifecycle.zoned.indicators import (
    fitted_indicators,
    published_indicators,
)
from salmon_core.lifecycle.zoned.inputs import river_inputs
from salmon_core.lifecycle.zoned.published import rebuild_start
from salmon_core.rivers.schema.river import River


@lru_cache(maxsize=64)
def river_indicators(river: River, fit: Fit | None) -> dict[str, Indicator]:
    if fit is not None and is_by_origin(river):
        return history.History(inputs.river_inputs(river), fit).indicators()
    if fit is not None:
        return fitted_indicators(History(river_inputs(river), fit))
    settings = river.settings
    years = settings.recent_first_year, settings.recent_last_year
    return published_indicators(rebuild_start(river), settings.recent_adults or 0.0, years)
