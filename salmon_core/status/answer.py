"""Is the river above its limit: the verdict that pages, commands and reports present."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from salmon_core.abundance.estimates import STAGES
from salmon_core.abundance.rates import Trend, recent_trend
from salmon_core.common.checks import check_choice
from salmon_core.common.series import EMPTY, Series
from salmon_core.common.summaries import Summary, summarise
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.ledger import Assumption, eggs_laid, ledger, once_each, stage_series
from salmon_core.lifecycle.answer import Basis, has_scenarios, scenario_basis
from salmon_core.recruitment.in_force import (
    LimitInForce,
    attainment,
    has_stated_limit,
    limit_by_year,
    limit_in_force,
    stock_series,
)
from salmon_core.recruitment.transported import refusal as transport_refusal
from salmon_core.rivers.schema.river import River
from salmon_core.status.settings import DEFAULT_SCHEME, SCHEMES, Scheme
from salmon_core.status.uncertainty import uncertainty_shares

__all__ = [
    "Assumption", "InFish", "RiverStatus", "assumptions_to_confirm", "has_stated_limit",
    "indicator_basis", "river_status", "status_against", "transport_refusal",
]  # fmt: skip
_LONG_AGO, _SAME_NEED = 1950, 0.02


@dataclass(frozen=True)
class Latest:
    year: int
    summary: Summary


@dataclass(frozen=True)
class InFish:
    """The latest year against its limit."""

    stage: str  # spawners, or adults where the limit counts those
    fish: Summary
    needed: float  # of fish like that year's


@dataclass(frozen=True, eq=False)
class RiverStatus:
    """It rests on surveyed years alone, and needs no life cycle."""

    river: River
    limit: LimitInForce | None
    attained: Series  # the stock as a share of the limit
    scheme_name: str = DEFAULT_SCHEME

    @property
    def scheme(self) -> Scheme:
        return SCHEMES[self.scheme_name]

    @cached_property
    def window(self) -> Series:
        """The surveyed years that the scheme judges."""
        return self._last(self.scheme.years)

    @cached_property
    def years(self) -> pd.DataFrame:
        """A summary of each year's attainment, and `p_above`."""
        return self.attained.summary().assign(p_above=(self.attained.draws >= 1).mean(axis=1))

    @cached_property
    def attainment(self) -> Latest | None:
        return _latest(self.attained)

    @property
    def year(self) -> int | None:
        return self.attainment.year if self.attainment else None

    @property
    def is_exact(self) -> bool:
        return bool(len(self.attained)) and not np.ptp(self.attained.draws[-1])

    @cached_property
    def in_fish(self) -> InFish | None:
        """None where only the eggs are known."""
        if not (self.limit and self.attainment) or self.limit.unit == "other":
            return None
        stage = "adults" if self.limit.unit == "adults" else "spawners"
        series = stock_series(self.river, stage)
        if not (latest := _latest(series.where(series.years == self.year))):
            return None
        usual = (self.limit.in_unit(stage) or 0) * (self.earlier_limit or 1)
        fish, share = latest.summary["median"], self.attainment.summary["median"]
        needed = fish / share if self.egg_unit and fish and share else usual
        # So small a gap is the noise of the draws, and would only give one limit two figures.
        needed = usual if abs(needed - usual) < _SAME_NEED * usual else needed
        return InFish(stage, latest.summary, needed) if needed else None

    @property
    def p_above(self) -> float | None:
        return self.chance_under(self.scheme_name)

    def chance_under(self, name: str) -> float | None:
        """A scheme's statistic."""
        scheme = SCHEMES[name]
        if not len(shares := self._last(scheme.years).draws):
            return None
        shares = shares.mean(axis=0) if scheme.statistic == "chance_of_mean" else shares
        return float((shares >= 1).mean())

    def _last(self, years: int) -> Series:
        return self.attained.where(self.attained.years > (self.year or 0) - years)

    @property
    def verdict(self) -> str:
        return "unknown" if self.p_above is None else self.scheme.verdict(self.p_above)

    @property
    def egg_unit(self) -> str | None:
        """`eggs` or `female_kg`, if the limit counts more than fish."""
        unit = self.limit.unit.removesuffix("_per_m2") if self.limit else None
        return unit if unit in ("eggs", "female_kg") else None

    @cached_property
    def assumptions(self) -> list[Assumption]:
        """Those behind the latest year."""
        year = self.year or self.river.last_year or 0
        found = list(ledger(self.river).used.get(year, []))
        if unit := self.egg_unit:
            found += eggs_laid(self.river, unit).used.get(year, [])
        return once_each(found)

    @property
    def limit_dates_from(self) -> int:
        """The year for a limit typed now: that of the one it corrects, else the river's first."""
        rows, years = self.river.records("limits"), stage_series(self.river, self.stage).years
        return max((row["year"] for row in rows), default=int(min(years, default=_LONG_AGO)))

    @property
    def earlier_limit(self) -> float | None:
        """What the latest year was judged against, as a multiple of a limit revised since."""
        if not (self.limit and self.year):
            return None
        ratio = float(
            limit_by_year(self.river, self.limit, self.attained.years)[-1] / self.limit.value
        )
        return None if abs(ratio - 1) < 0.005 else ratio

    @cached_property
    def uncertainty(self) -> dict[str, float]:
        """Each source's share of the latest year's, the largest first."""
        if not (self.limit and self.year):
            return {}
        names = dict.fromkeys(found.name for found in self.assumptions)
        return uncertainty_shares(self.attained.draws[-1], self.year, names, self.limit.factors)

    @cached_property
    def stage(self) -> str:
        """Adults where they are known."""
        return next((stage for stage in STAGES if len(stage_series(self.river, stage))), "adults")

    @property
    def abundance(self) -> Latest | None:
        return _latest(stage_series(self.river, self.stage))

    @property
    def trend(self) -> Trend | None:
        return recent_trend(stage_series(self.river, self.stage))

    @property
    def from_returns(self) -> bool:
        """Whether the verdict's spawners are returns less the known catch."""
        if self.limit is None or self.limit.unit in ("adults", "other"):
            return False
        return self.year in ledger(self.river).from_returns

    @property
    def years_at_the_usual_rate(self) -> list[int]:
        """Those whose eggs are their spawners times the recent eggs per spawner."""
        usual = eggs_laid(self.river).usual_years if self.egg_unit == "eggs" else ()
        return [year for year in usual if year in self.attained.years]


def river_status(river: River, get_fit: GetFit, scheme: str = DEFAULT_SCHEME) -> RiverStatus:
    check_choice("scheme", scheme, SCHEMES)
    return status_against(river, limit_in_force(river, get_fit), scheme)


def status_against(river: River, limit: LimitInForce | None, scheme: str) -> RiverStatus:
    """Against any limit, such as one that is about to be adopted."""
    status = _status(river, limit)
    return status if scheme == DEFAULT_SCHEME else replace(status, scheme_name=scheme)


def assumptions_to_confirm(river: River) -> list[Assumption]:
    """The defaults that any year of a new river rests on, or that its eggs would."""
    by_year = (*ledger(river).used.values(), *eggs_laid(river).used.values())
    used = [one for own in by_year for one in own]
    latest = {(one.name, one.group): one for one in used if one.source == "default"}
    return once_each([*latest.values()])


def indicator_basis(river: River, get_fit: GetFit) -> Basis | None:
    """What holds the Loire plan's indicators, where the river has a life cycle."""
    return scenario_basis(river, get_fit) if has_scenarios(river) else None


@lru_cache(maxsize=32)
def _status(river: River, limit: LimitInForce | None) -> RiverStatus:
    return RiverStatus(river, limit, attainment(river, limit) if limit else EMPTY)


def _latest(series: Series) -> Latest | None:
    return Latest(int(series.years[-1]), summarise(series.draws[-1])) if len(series) else None
