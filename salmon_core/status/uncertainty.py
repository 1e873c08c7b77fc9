"""Which assumption makes most of a verdict's uncertainty."""

from collections.abc import Iterable

import numpy as np
from scipy.special import ndtri

from salmon_core.common.summaries import Floats
from salmon_core.ledger import scores

_NOISE = 0.002  # what an unrelated source can seem to explain, in 4,000 draws


def uncertainty_shares(
    attained: Floats, year: int, names: Iterable[str], limit: Floats
) -> dict[str, float]:
    """Each source's share of the variance of one year's attainment, the largest first.

    Every source has its own normal scores, independent of the others'. Its share is the squared
    correlation of those with the scores of the attainment. What none explains is `chance`.
    """
    if np.ptp(attained) == 0:
        return {}
    sources = {name: [scores(name), scores(f"{name} {year}")] for name in names}
    sources |= {"limit": [_as_scores(limit)]} if len(limit) > 1 else {}
    outcome = _as_scores(attained)
    shares = {
        name: float(sum(np.corrcoef(outcome, own)[0, 1] ** 2 for own in parts))
        for name, parts in sources.items()
    }
    shares["chance"] = 1 - sum(shares.values())
    kept = sorted((pair for pair in shares.items() if pair[1] > _NOISE), key=lambda pair: -pair[1])
    return {name: share / sum(dict(kept).values()) for name, share in kept}


def _as_scores(draws: Floats) -> Floats:
    ordered = np.sort(draws)
    ranks = np.searchsorted(ordered, draws) + np.searchsorted(ordered, draws, side="right")
    return ndtri(ranks / (2 * len(draws)))
