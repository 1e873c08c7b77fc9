"""The years that a juvenile takes to come back as an adult."""

import numpy as np

from salmon_core.abundance.rates import multi_sea_winter_share
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Floats
from salmon_core.language import _, number, percent
from salmon_core.rivers.schema.river import River

_STUDY_LAGS = (3, 5)
USUAL_OLDER_SHARE = 0.3  # of the adults, those of several sea winters
# A rule of thumb: smolts are a year old up to 47° north, and a year older for each 7° beyond.
_YEARLING_LATITUDE, _DEGREES_A_YEAR = 47, 7
_LONGEST_LAG = 11


def lag_weights(river: River, stage: str) -> Floats:
    """Indexed by the lag. As set; else from the river's sea and smolt ages, or the usual ones."""
    settings, older = river.settings, multi_sea_winter_share(river)
    first, last, given = settings.first_return_lag, settings.last_return_lag, settings.lag_weights
    if not _are_set(river) and (len(older) or settings.life_cycle_priors != "study"):
        late = round(float(older.medians().mean()), 2) if len(older) else USUAL_OLDER_SHARE
        wait, share = divmod(round(smolt_age(river) - 1, 2) if stage == "parr" else 0.0, 1)
        in_river = [*[0.0] * int(wait), 1 - share, share]
        return np.append([0, 0], np.convolve(in_river, [1 - late, late]))
    first = first or min(_STUDY_LAGS[0], last or _LONGEST_LAG)
    count = len(given) or (last or max(first, _STUDY_LAGS[1])) - first + 1
    if not (count > 0 and first + count - 1 <= _LONGEST_LAG and last in (None, first + count - 1)):
        raise InputError(
            _("The return lags must rise from 1 to at most 11 years, with one weight each.")
        )
    weights = np.array(given or [1.0] * count)
    return np.append(np.zeros(first), weights / weights.sum())


def smolt_age(river: River) -> float:
    settings = river.settings
    if settings.mean_smolt_age:
        return float(np.clip(settings.mean_smolt_age, 1, _LONGEST_LAG - 3))
    if _has_smolt_ages(river) or settings.life_cycle_priors == "study":
        return 2 - settings.smolt_age_1_share
    return (
        1 + float(np.clip((settings.latitude or 0) - _YEARLING_LATITUDE, 0, 24)) / _DEGREES_A_YEAR
    )


def assumed_lags_sentence(river: River, stage: str) -> str:
    if _are_set(river) or river.settings.life_cycle_priors == "study":
        return ""
    at_sea = _(
        "With no sea ages, {share} of the adults are assumed to be grilse.",
        share=percent(1 - USUAL_OLDER_SHARE),
    )
    in_river = _("The mean age of smolts is assumed to be {age}.", age=number(smolt_age(river), 2))
    found = [at_sea] * (not len(multi_sea_winter_share(river)))
    return " ".join(found + [in_river] * (stage == "parr" and not _has_smolt_ages(river)))


def _are_set(river: River) -> bool:
    settings = river.settings
    return bool(settings.first_return_lag or settings.last_return_lag or settings.lag_weights)


def _has_smolt_ages(river: River) -> bool:
    return bool({"smolt_age_1_share", "mean_smolt_age"} & {*river.table("settings")["setting"]})
