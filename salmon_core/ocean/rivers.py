"""The marine signal in the rivers at hand: their smolts' return rates, and what these share."""

from collections.abc import Iterable, Mapping

import pandas as pd
from scipy.special import logit

from salmon_core.abundance.rates import ReturnRates, return_rates
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.rivers.schema.river import River

_FEWEST_YEARS = 8
_TYPICAL_SD = 0.5  # one river's rate strays further from the trend than a country's
SAMPLER = SamplerSettings(tune=600, draws=4000, thin=8, target_accept=0.95)


def smolt_return_rates(rivers: Iterable[River]) -> dict[str, ReturnRates]:
    found = {river.name: return_rates(river) for river in rivers if river.settings.can_be_pooled}
    return {name: rates for name, rates in found.items() if rates and rates.stage == "smolts"}


def shared_trend_job(rates: Mapping[str, ReturnRates]) -> Job | None:
    """None with fewer than two long series.

    A river with an impossible rate stays out altogether: strays or missed smolts also inflate its
    other years, and dropping only its highest would invent a pattern.
    """
    sound = {name: x.by_group["all"] for name, x in sorted(rates.items()) if x.impossible.empty}
    medians = pd.DataFrame({name: x.summary()["median"] for name, x in sound.items()})
    medians = medians.where(medians > 0).dropna(axis=1, thresh=_FEWEST_YEARS).dropna(how="all")
    if medians.shape[1] < 2:
        return None
    medians = medians.reindex(range(medians.index.min(), medians.index.max() + 1))
    data = {
        "logits": logit(medians.to_numpy()),
        "years": medians.index.to_numpy(),
        "rivers": list(medians),
    }
    return Job("ocean_process", data, {"synchrony": "shared", "typical_sd": _TYPICAL_SD}, SAMPLER)
