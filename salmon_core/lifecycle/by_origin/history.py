"""What follows from the fit by origin. Arrays have the draw as their last axis."""

from typing import TypeAlias

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.lifecycle.by_origin.inputs import SEA_LAGS, Inputs
from salmon_core.lifecycle.indicators import Indicator, compared, conservation
from salmon_core.lifecycle.protocol import History

OriginFit: TypeAlias = History[Inputs]
RECENT_YEARS, EARLY_PERIOD = 5, 12
_LONGEST_LIFE = 5  # years from spawning to the last return


def parr_capacity(history: OriginFit) -> Floats:
    """Shaped (zone, draw)."""
    per_m2 = _with_first(history["zone_factor"], 1) * history["carrying_capacity"]
    return per_m2 * history.inputs.area[:, None]


def class_effects(history: OriginFit) -> Floats:
    return _with_first(history["class_effect"], 0)


def recent_log_survival(history: OriginFit) -> Floats:
    return history["year_effect"][-RECENT_YEARS:].mean(axis=0)


def early_log_survival(history: OriginFit) -> Floats:
    return history["year_effect"][1 : EARLY_PERIOD + 1].mean(axis=0)


def half_capacity_returns(history: OriginFit) -> Floats:
    """By year: the returns whose eggs give half the capacity, all zones being open."""
    eggs = parr_capacity(history).sum(axis=0) / np.exp(history["log_egg_survival"])
    return eggs * history.inputs.returns_per_egg


def origin_indicators(history: OriginFit) -> dict[str, Indicator]:
    inputs, young, exponent = history.inputs, history["young_smolt_share"], history["parr_exponent"]
    capacity, parr_years = parr_capacity(history).sum(axis=0), inputs.years + 1
    half_full = sum((share * capacity / 2) ** exponent for share in (young, 1 - young))
    median_to_mean = (history["returns_sd"] ** 2 + history["year_sd"] ** 2) / 2
    target = half_full * np.exp(class_effects(history) + median_to_mean).sum(axis=0)
    born = np.nansum(inputs.parr, axis=1)
    share_open = np.isfinite(inputs.parr) @ inputs.area / inputs.area.sum()
    return {
        "population_level": compared(inputs.years, inputs.returns.sum(axis=1)[:, None], target),
        "wild_renewal": compared(
            inputs.years[:-_LONGEST_LIFE], _renewal(history), 1.0, geometric=True
        ),
        "wild_share": compared(parr_years, (born / (inputs.wild + inputs.stocked))[:, None], 0.5),
        "conservation": conservation(parr_years, born[:, None] / np.outer(share_open, capacity)),
    }


def _renewal(history: OriginFit) -> Floats:
    """Wild returns for each parent: each year's are shared between their cohorts."""
    inputs, young, exponent = history.inputs, history["young_smolt_share"], history["parr_exponent"]
    totals = inputs.returns.sum(axis=1)
    offspring = np.zeros((len(totals), len(young)))
    for year in range(3, len(totals)):
        wild_share = history["wild_returns"][year] / max(totals[year], 1)
        for lag, fish in zip(SEA_LAGS, inputs.returns[year], strict=True):
            cohorts = np.array([year - 3 - lag, year - 4 - lag])
            weights = (
                np.array([young, 1 - young]) * inputs.wild[cohorts.clip(0), None]
            ) ** exponent
            shares = weights / weights.sum(axis=0) * wild_share
            offspring[cohorts[cohorts >= 0]] += fish * shares[cohorts >= 0]
    return (offspring / np.maximum(totals, 1)[:, None])[:-_LONGEST_LIFE]


def _with_first(rest: Floats, first: float) -> Floats:
    return np.vstack([np.full_like(rest[:1], first), rest])
