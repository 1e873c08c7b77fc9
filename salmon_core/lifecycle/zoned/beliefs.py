"""What the zoned model believes before it sees the data, and whether the data changed that.

Beliefs are normal on the logit scale, given as a mean and a standard deviation.
"""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import logit, ndtri

from salmon_core.common.summaries import Floats
from salmon_core.lifecycle.zoned import dynamics
from salmon_core.lifecycle.zoned.network import Network
from salmon_core.recruitment.settings import EXPERT_ALPHA

Belief = tuple[float, float]

PARR_TO_SMOLT = 0.25  # an order of magnitude, for rivers whose juveniles are counted as smolts
# Between the Scorff's 1SW and MSW fish (ORE DiaPFC), for a river that gives no fecundity.
USUAL_EGGS_PER_SPAWNER = 2600.0
BETA_2_2: Belief = (0.0, 1.136)
CAPACITY_LOG_SD = 0.75
# Stocked fry that lived to their first autumn: McMenemy (1995), then Orciari et al. (1994).
PUBLISHED_FRY_SURVIVALS = (0.42, 0.12, 0.27, 0.02)
# These four are orders of magnitude, with no one source. The last two are on the log scale.
FRY_FOR_A_PARR = 3.0  # a stocked autumn parr counts as so many stocked fry
EGG_TO_FRY: Belief = (-1.5, 1.0)
STOCKED_SMOLT_TO_ADULT: Belief = (math.log(0.005), 1.0)
PARR_TO_ADULT: Belief = (math.log(0.025), 0.6)
# A dam with good fishways, as low, likely and high, from NOAA's dam impact model. Its smolts lose
# 4% at the dam and 6% afterwards; the low end leaves out those delayed deaths.
PUBLISHED = {"upstream_passage": (0.90, 0.925, 0.95), "smolt_loss": (0.04, 0.10, np.nan)}
_EXPERTS_CONFIDENCE = 0.8  # as in the default stock-recruitment model
_UNLEARNT = 0.6  # of the prior's spread that remains in the posterior
_NEARLY_EXACT, _LEAST_SHARE = 0.05, 0.005


def vague_effect(study: bool) -> Belief:
    return 0.0, 10.0 if study else 2.0


def fry_belief() -> Belief:
    """From stocked fry to autumn parr, whether or not the river was ever stocked."""
    published = logit(PUBLISHED_FRY_SURVIVALS)
    return float(published.mean()), float(published.std(ddof=1))


def parr_to(stage: str) -> float:
    return PARR_TO_SMOLT if stage == "smolts" else 1.0


def egg_survival_belief(stage: str) -> Belief:
    """From egg to juvenile at low density: the expert range of Flais (2022)."""
    low, high = logit(np.array(EXPERT_ALPHA) * parr_to(stage))
    return float(low + high) / 2, float(high - low) / 2 / float(
        ndtri(0.5 + _EXPERTS_CONFIDENCE / 2)
    )


def barrier_beliefs(
    rows: pd.DataFrame, network: Network, area: Floats, observed: Mapping[str, np.ndarray]
) -> dict[str, dict[str, Any]]:
    """By column of the `barriers` table and by barrier: a `belief`, and whether it is `published`.

    A figure of the table is always used. Without one, the published figure stands in wherever
    nothing was `observed` that could tell.
    """
    found: dict[str, dict[str, Any]] = {column: {} for column in PUBLISHED}
    for index, barrier in enumerate(network.barriers):
        row = rows.set_index("barrier").loc[barrier.name]
        habitat_above = dynamics.habitat_share(barrier, area) or 0.5
        for column, published in PUBLISHED.items():
            given = row[[f"{column}_low", column, f"{column}_high"]].to_numpy(dtype=float)
            if (missing := bool(np.isnan(given).all())) and observed[column][index]:
                continue
            shares = np.clip(published if missing else given, _LEAST_SHARE, 1 - _LEAST_SHARE)
            if column == "smolt_loss":
                logits = logit(1 - shares)
            else:  # the shift in the odds of going on that lets this share of the fish through
                logits = logit(habitat_above * shares) - logit(habitat_above)
            found[column][barrier.name] = {"belief": _belief(logits), "published": missing}
    return found


def moved_by_data(draws: Floats, prior: Belief) -> bool:
    """Whether the data narrowed the prior, or shifted it by more than its own spread."""
    mean, sd = prior
    return bool(draws.std() < _UNLEARNT * sd or abs(np.median(draws) - mean) > sd)


def _belief(ends: Floats) -> Belief:
    """Low and high are read as a 95% interval around the likely value."""
    centre = np.nanmean(ends) if np.isnan(ends[1]) else ends[1]
    reach = np.abs(ends[[0, 2]] - centre)
    sd = 0.0 if np.isnan(reach).all() else np.nanmean(reach) / ndtri(0.975)
    return round(float(centre), 4), round(max(float(sd), _NEARLY_EXACT), 4)
