"""A river's coming runs, from the ledger's medians."""

from functools import lru_cache

import pandas as pd

from salmon_core.common.errors import MissingDataError
from salmon_core.forecast.chain import FEWEST_YEARS, JUVENILES, Chain, Run
from salmon_core.language import _
from salmon_core.ledger import GROUPS, stage_series
from salmon_core.rivers.schema.river import River

MOST_YEARS = 3


@lru_cache(maxsize=16)
def river_chain(river: River) -> Chain:
    series = {stage: stage_series(river, stage) for stage in JUVENILES}
    series |= {group: stage_series(river, "adults", group) for group in GROUPS}
    if len(series["all"]) >= FEWEST_YEARS:
        counts = pd.DataFrame(
            {x: pd.Series(own.medians(), own.years, float) for x, own in series.items()}
        )
        chain = Chain.of(counts, 1 if river.settings.smolt_age_1_share >= 0.5 else 2)
        if len(chain.runs) >= FEWEST_YEARS:
            return chain
    text = _(
        "A forecast needs five years of adults, and {river} has {count}.",
        river=river.name,
        count=len(series["all"]),
    )
    raise MissingDataError(text, "estimates")


@lru_cache(maxsize=16)
def coming_runs(river: River) -> Run:
    """Always three years, so that a year's figures do not depend on how many were asked for."""
    chain = river_chain(river)
    return chain.forecast(int(chain.runs.index[-1]), MOST_YEARS, later_juveniles=True)
