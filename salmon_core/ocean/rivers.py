"""The marine signal in the rivers at hand: their smolts' return rates, and what these share."""

from collections.abc import Iterable

import pandas as pd
from scipy.special import logit

from salmon_core.abundance.rates import return_rates
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.rivers.schema.river import River

_FEWEST_YEARS = 8
_TYPICAL_SD = 0.5  # one river's rate strays further from the trend than a country's
SAMPLER = SamplerSettings(tune=600, draws=4000, thin=8, target_accept=0.95)


def smolt_return_rates(rivers: Iterable[River]) -> dict[str, pd.DataFrame]:
    """A river that carries a caution, such as a simulated one, is not part of the real signal."""
    found = {river.name: return_rates(river) for river in rivers if not river.settings.caution}
    return {
        name: rates.by_group["all"].summary()
        for name, rates in found.items()
        if rates and rates.stage == "smolts"
    }


def shared_trend_job(rates: dict[str, pd.DataFrame]) -> Job | None:
    """None with fewer than two long series. A rate of 1 or more comes from strays, and is a gap."""
    medians = pd.DataFrame({name: summary["median"] for name, summary in sorted(rates.items())})
    medians = medians.where((medians > 0) & (medians < 1)).dropna(axis=1, thresh=_FEWEST_YEARS)
    if medians.shape[1] < 2:
        return None
    medians = medians.reindex(range(medians.index.min(), medians.index.max() + 1))
    data = {
        "logits": logit(medians.to_numpy()),
        "years": medians.index.to_numpy(),
        "rivers": list(medians),
    }
    return Job("ocean_process", data, {"synchrony": "shared", "typical_sd": _TYPICAL_SD}, SAMPLER)
