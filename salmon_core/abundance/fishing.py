"""A rod fishery as two shares, and what it leaves to spawn."""

from dataclasses import dataclass

import pandas as pd

from salmon_core.abundance.catches import DEATHS_AFTER_RELEASE, one_count_a_fish, rod_catch
from salmon_core.abundance.estimates import stage_series
from salmon_core.rivers.schema.river import River

_RECENT_YEARS = 5


@dataclass(frozen=True)
class Fishing:
    catch_rate: float = 0.0  # the share of the run that is caught
    release: float = 0.0  # the share of that catch that is put back

    @property
    def killed(self) -> float:
        """As a share of the run."""
        return self.catch_rate * (1 - self.release + self.release * DEATHS_AFTER_RELEASE)


def todays_fishing(river: River) -> Fishing:
    """Over those of the last five runs that have a catch on record."""
    adults = stage_series(river, "adults")
    runs = pd.Series(adults.medians(), adults.years).iloc[-_RECENT_YEARS:]
    rods = rod_catch(river)
    caught, killed = (one_count_a_fish(rods[x]).groupby("year").sum() for x in ("caught", "killed"))
    counted = river.table("counts").query("stage == 'adults' and event == 'catch' and place == ''")
    kept = one_count_a_fish(counted.groupby(["year", "group"])["fish"].sum()).groupby("year").sum()
    caught, killed = (x.combine_first(kept).reindex(runs.index).dropna() for x in (caught, killed))
    if not (caught.sum() and runs[caught.index].sum()):
        return Fishing()
    release = (1 - killed.sum() / caught.sum()) / (1 - DEATHS_AFTER_RELEASE)
    rate = min(caught.sum() / runs[caught.index].sum(), 0.99)
    return Fishing(round(float(rate), 3), round(float(release), 2) + 0.0)
