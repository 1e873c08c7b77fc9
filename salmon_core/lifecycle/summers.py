"""Hot, dry summers: a stress test that both life cycles share, and no forecast of the climate."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from salmon_core.common.summaries import Floats
from salmon_core.language import _
from salmon_core.ledger import WARM_RELEASE_DEATHS, Fishing
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.rivers.schema.river import River

FEWEST_SUMMERS = 10
_USUAL_LOSS = 0.3  # of that year's juveniles: an order of magnitude
_HOT_SHARE, _SUMMER_MONTHS, _FEWEST_DAYS = 0.25, (7, 8), 30
_DRAWS = 2000


@dataclass(frozen=True, eq=False)
class SummerEffect:
    """What a river's own hot or dry summers have cost it."""

    measure: str  # temperature or flow
    table: pd.DataFrame  # by year: the `summer`, and the `juveniles` as a share of those expected
    loss: Floats  # draws, between the worst quarter of the summers and the others


def summer_levers(is_estimated: bool) -> list[Lever]:
    text = _(
        "A stress test, not a climate forecast: the share of years with one, beyond the past's."
    )
    assumes = ("hot_release_deaths",) if is_estimated else ("hot_summer_loss", "hot_release_deaths")
    return [
        Lever(
            "hot_summers",
            _("Hot, dry summers"),
            default=0,
            help=text,
            assumes=assumes,
            hope=True,
            harms=True,
            phrase=_("Hot, dry summers in {value} more of the years"),
        ),
        Lever(
            "hot_summer_loss",
            _("Young fish lost in a hot, dry summer"),
            default=None if is_estimated else _USUAL_LOSS,
            section="assumption",
        ),
        Lever(
            "hot_release_deaths",
            _("Released fish that die in a hot, dry summer"),
            default=WARM_RELEASE_DEATHS,
            section="assumption",
        ),
    ]


def surviving_the_summer(values: Scenario, heat: Floats, estimated: Floats | None) -> Any:
    """The share of juveniles left in each future. `heat` is its rank among summers, from 0 to 1."""
    if not values["hot_summers"]:
        return 1
    return 1 - (heat < values["hot_summers"]) * np.float32(values.get("hot_summer_loss", estimated))


def in_the_heat(fishing: Fishing, values: Scenario) -> Fishing:
    """With the deaths after release of the average summer."""
    hot, deaths = values["hot_summers"], values["hot_release_deaths"]
    for age in fishing.ages if hot else ():
        more = hot * max(deaths - age.release_deaths, 0)
        fishing = fishing.where(age.age, release_deaths=age.release_deaths + more)
    return fishing


def summer_effect(river: River, juveniles: pd.Series) -> SummerEffect | None:
    """By least squares of the log of `juveniles`, a share of those expected, on the summer."""
    for measure, worse in (("temperature", 1), ("flow", -1)):
        table = pd.DataFrame({"summer": _summers(river, measure), "juveniles": juveniles}).dropna()
        table = table[table["juveniles"] > 0].rename_axis("year")
        if len(table) < FEWEST_SUMMERS or table["summer"].nunique() < 3:
            continue
        stress = worse * table["summer"]
        is_hot = stress >= stress.quantile(1 - _HOT_SHARE)
        if is_hot.all():
            continue
        levels = np.random.default_rng(0).permutation(np.arange(0.5, _DRAWS)) / _DRAWS
        line, covariance = np.polyfit(stress, np.log(table["juveniles"]), 1, cov=True)
        slopes = line[0] + np.sqrt(covariance[0, 0]) * stdtrit(len(table) - 2, levels)
        gap = stress[is_hot].mean() - stress[~is_hot].mean()
        return SummerEffect(measure, table, 1 - np.exp(slopes * gap))
    return None


def _summers(river: River, measure: str) -> pd.Series:
    """As given for each year, else the mean of July and August."""
    yearly = river.table("covariates")
    yearly = yearly[yearly["variable"] == f"summer_{measure}"].groupby("year")["value"].mean()
    rows = river.table("dated")
    rows = rows[rows["measure"] == measure].dropna(subset="value")
    dates = pd.to_datetime(rows["date"])
    by_year = rows[dates.dt.month.isin(_SUMMER_MONTHS)].groupby(dates.dt.year)
    is_followed = by_year["days"].agg(lambda days: days.fillna(1).sum()) >= _FEWEST_DAYS
    return yearly.combine_first(by_year["value"].mean()[is_followed])
