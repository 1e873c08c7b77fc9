"""Is the river above its limit: the verdict that pages, commands and reports present."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from salmon_core.abundance.estimates import STAGES
from salmon_core.abundance.rates import Trend, recent_trend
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
from salmon_core.status.schemes.answer import scheme_of
from salmon_core.status.schemes.statistics import (
    YEARS_ON,
    Score,
    score,
    trend_score,
    window_of,
)
from salmon_core.status.settings import DEFAULT_SCHEME, SCHEMES, Grade, Scheme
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
    scheme: Scheme = SCHEMES[DEFAULT_SCHEME]

    def up_to(self, year: int) -> "RiverStatus":
        if (self.year or 0) <= year:
            return self
        return replace(self, attained=self.attained.where(self.attained.years <= year))

    @cached_property
    def judged(self) -> Series:
        """Each year's share of the limit. For a surplus: of today's limit, had nobody fished."""
        if self.scheme.statistic != "surplus" or not self.limit:
            return self.attained
        years, book = self.attained.years, ledger(self.river)
        shares = self.attained.scaled(
            limit_by_year(self.river, self.limit, years) / self.limit.value
        )
        if self.limit.unit in ("adults", "other"):
            return shares
        run, killed = book.series("run"), book.series("kept") + book.series("release_deaths")
        return (shares * (run / (run + killed.scaled(-1)))).completed_by(shares)

    @cached_property
    def window(self) -> Series:
        """The surveyed years that the scheme judges."""
        return window_of(self.judged, self.scheme)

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

    @cached_property
    def score(self) -> Score | None:
        return score(self.window, self.scheme)

    @property
    def p_above(self) -> float | None:
        """The scheme's statistic."""
        return self.score.chance if self.score else None

    @property
    def grade(self) -> Grade | None:
        return self.scheme.grade(self.score.chance, self.score.share) if self.score else None

    @property
    def five_years_on(self) -> Score | None:
        """Where the scheme draws a trend, and judges it now."""
        is_drawn = self.score and self.scheme.statistic == "trend"
        return trend_score(self.window, YEARS_ON) if is_drawn else None

    @property
    def surplus(self) -> int | None:
        """The fish over the limit, where the scheme's statistic is a surplus."""
        if not (self.score and self.scheme.statistic == "surplus"):
            return None
        needed = (stage_series(self.river, "adults") / self.window).medians()
        return (
            max(int((self.score.share - 1) * np.median(needed) + 0.01), 0) if len(needed) else None
        )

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


def river_status(river: River, get_fit: GetFit, scheme: str | None = None) -> RiverStatus:
    """Under the scheme in force for the river, unless another is named."""
    chosen = scheme_of(river, scheme)
    return status_against(river, limit_in_force(river, get_fit), chosen)


def status_against(river: River, limit: LimitInForce | None, scheme: Scheme) -> RiverStatus:
    """Against any limit, such as one that is about to be adopted."""
    status = _status(river, limit)
    return status if scheme == status.scheme else replace(status, scheme=scheme)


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
