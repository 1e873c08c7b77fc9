"""When a river's fish usually come: from its past seasons, or from three dates that a user gave."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from salmon_core.common.summaries import Floats, through_quantiles
from salmon_core.ledger import SEA_AGES
from salmon_core.rivers.schema.seasons import DAYS, Coverage, Season
from salmon_core.rivers.schema.settings import TIMING_SHARES
from salmon_core.rivers.schema.vocabulary import SEA_AGE_OF
from salmon_core.season.update import Student, usual_odds

FEWEST_SEASONS, MOST_SEASONS = 5, 15
GIVEN_SHIFTS = (-20, -10, 0, 10, 20)  # days: early and late seasons, and the user's own error
_GIVEN_FISH = 10_000
_NEARLY_ALL = 0.98  # of a season's fish have a sea age, for it to be read by age


@dataclass(frozen=True, eq=False)
class Timing:
    years: tuple[int, ...]  # none if it was given
    fish: Floats  # (season, day)

    def before(self, year: int) -> "Timing":
        """The seasons that a forecast of this year may use."""
        rows = [at for at, x in enumerate(self.years) if x < year][-MOST_SEASONS:]
        return Timing(tuple(self.years[at] for at in rows), self.fish[rows])

    @property
    def usual(self) -> Floats:
        """Each day's share of a season. A season of few fish says less."""
        totals = self.fish.sum(axis=1, keepdims=True)
        days = (self.fish.clip(0) / np.sqrt(totals.clip(1))).sum(axis=0)
        return days / days.sum() if days.any() else np.full(DAYS, 1 / DAYS)

    def day_of(self, share: float) -> int:
        return int(np.searchsorted(self.usual.cumsum(), share).clip(max=DAYS - 2))

    def odds(self, watched: Floats, count: float) -> Student:
        """`watched` is the share of each day's fish that the count holds."""
        seen, unseen = (self.fish @ watched).clip(0), (self.fish @ (1 - watched)).clip(0)
        # Real seasons show the chance of small numbers, and a given curve does not.
        return usual_odds(seen, unseen, 0 if self.years else 1 / (count + 0.5))


def by_age(season: Season) -> dict[str, Floats]:
    """Daily fish under "all", and under each sea age if nearly all have one."""
    ages = {
        age: sum(
            (fish for x, fish in season.by_group.items() if SEA_AGE_OF.get(x, x) == age),
            np.zeros(DAYS),
        )
        for age in SEA_AGES
    }
    aged = sum(fish.sum() for fish in ages.values())
    if aged < _NEARLY_ALL * season.total or season.by_group.keys() == {"all"}:
        return {"all": season.fish}
    rest = (season.fish - sum(ages.values())) / max(aged, 1)
    return {"all": season.fish, **{x: fish + rest * fish.sum() for x, fish in ages.items()}}


def past_timing(
    seasons: Mapping[int, Season], covered: Mapping[int, Coverage]
) -> dict[str, Timing]:
    """By group, with the days that a counter missed filled in from the other seasons."""
    days = {year: by_age(x) for year, x in seasons.items()}
    found = {}
    for group in ("all", *SEA_AGES):
        if not (years := tuple(year for year in days if group in days[year])):
            continue
        fish = np.array([days[year][group] for year in years])
        lost = np.array([np.where(covered[x].missed_days, 1, seasons[x].unseen) for x in years])
        lost *= Timing(years, fish).usual
        totals = fish.sum(axis=1) / (1 - lost.sum(axis=1)).clip(0.1)
        found[group] = Timing(years, fish + lost * totals[:, None])
    return found


def given_timing(days: Sequence[int]) -> Timing:
    """Seasons on a logistic curve through the given days, some early and some late."""
    edges, known = np.arange(DAYS + 1) - 1.0, np.array(days, float)
    passed = [
        expit(through_quantiles(edges - shift, known, logit(TIMING_SHARES)))
        for shift in GIVEN_SHIFTS
    ]
    return Timing((), _GIVEN_FISH * np.diff(passed))
