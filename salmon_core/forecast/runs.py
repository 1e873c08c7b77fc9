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
            {x: pd.Series(own.medians(), own.years, float) for x, own in series.items() if len(own)}
        )
        chain = Chain.of(counts, 1 if river.settings.smolt_age_1_share >= 0.5 else 2)
        if len(chain.runs) >= FEWEST_YEARS:
            return chain
    raise _too_few(river, len(series["all"]))


def _too_few(river: River, years: int) -> MissingDataError:
    text = _("A forecast needs five years of adults, and {river} has {count}.")
    return MissingDataError(text.format(river=river.name, count=years), "estimates")


@lru_cache(maxsize=16)
def coming_runs(river: River, last_year: int = 9999) -> Run:
    """Always three years, so that a year's figures do not depend on how many were asked for."""
    chain = river_chain(river)
    if len(known := chain.runs.loc[:last_year]) < FEWEST_YEARS:
        raise _too_few(river, len(known))
    return chain.forecast(int(known.index[-1]), MOST_YEARS, len(known) == len(chain.runs))
