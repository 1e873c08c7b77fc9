"""A provisional limit, carried over from 13 European rivers by latitude and wetted area.

The model is that of Prévost et al. (2003). The figures are our own refit of their pairs.
"""

from functools import cache, lru_cache

import numpy as np
from scipy.special import gammaincinv, ndtr

from salmon_core.common.series import shuffled_scores
from salmon_core.common.summaries import Floats
from salmon_core.rivers.schema.settings import RiverSettings

LATITUDES = (42, 66)
CENTRE = 55
# The log of the mean stock at maximum yield at 55° north, its slope, and the log of its CV.
MEANS, SPREADS = (1.587, 0.205, -0.489), (0.258, 0.049, 0.27)
CORRELATIONS = ((1, 0.33, 0.24), (0.33, 1, 0), (0.24, 0, 1))
# The logit of the harvest rate at maximum yield at 55° north, its slope, and the log of its spread.
HARVEST_MEANS, HARVEST_SPREADS = (0.236, 0.112, -0.124), (0.318, 0.066, 0.292)
# The Baltic's shores, as boxes: south, north, west, east.
_BALTIC = ((53.5, 56, 9.8, 31), (56, 60, 13.2, 31), (60, 66, 16.5, 31))
_EUROPE = (-30, 60)  # longitudes


def refusal(settings: RiverSettings) -> str | None:
    """Why no limit can be carried over: `missing`, `latitude` or `sea`."""
    north, east = settings.latitude, settings.longitude
    if north is not None and not LATITUDES[0] <= north <= LATITUDES[1]:
        return "latitude"
    if north is not None and east is not None:
        is_baltic = any(s <= north <= n and w <= east <= e for s, n, w, e in _BALTIC)
        if is_baltic or not _EUROPE[0] <= east <= _EUROPE[1]:
            return "sea"
    return None if north is not None and settings.wetted_area_m2 else "missing"


@lru_cache(maxsize=32)
def egg_density(latitude: float) -> Floats:
    """Draws of a new river's stock at maximum sustained yield, in eggs per m² of wetted area."""
    level, slope, river = _draws()
    return np.exp(level + slope * (latitude - CENTRE)) * river


def new_river(latitude: float | None) -> dict[str, tuple[float, float]]:
    """The mean and sd of the log of its stock, and of the logit of its harvest, at maximum yield.

    Beyond the latitudes of the 13 rivers, it is like the nearest. With none, it is like any.
    """
    places = np.linspace(*LATITUDES, 9) if latitude is None else [np.clip(latitude, *LATITUDES)]
    stocks = np.log([egg_density(float(place)) for place in places])
    north = np.array(places) - CENTRE
    level, slope, log_spread = HARVEST_MEANS
    level_sd, slope_sd, log_spread_sd = HARVEST_SPREADS
    between_rivers = np.exp(2 * log_spread + 2 * log_spread_sd**2)
    variance = (
        between_rivers + level_sd**2 + np.mean((slope_sd * north) ** 2) + np.var(slope * north)
    )
    found = {
        "log_stock": (np.median(stocks), stocks.std()),
        "logit_harvest": (level + slope * north.mean(), np.sqrt(variance)),
    }
    return {name: (round(float(x), 3), round(float(sd), 3)) for name, (x, sd) in found.items()}


@cache
def _draws() -> tuple[Floats, Floats, Floats]:
    scores = np.array([shuffled_scores(f"transported {number}") for number in range(3)])
    errors = np.array(SPREADS)[:, None] * (np.linalg.cholesky(CORRELATIONS) @ scores)
    level, slope, log_cv = np.array(MEANS)[:, None] + errors
    shape = np.exp(-2 * log_cv)
    return level, slope, gammaincinv(shape, ndtr(shuffled_scores("transported river"))) / shape
