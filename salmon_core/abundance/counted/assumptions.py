"""What a river takes as known, as low, likely and high; and the defaults where it is silent."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import ndtr

from salmon_core.abundance.series import DRAWS, shuffled_scores
from salmon_core.common.summaries import Floats, Integers
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.vocabulary import SEA_AGE_OF

EGGS_PER_KG = 1450  # of female, as in Norway's national assessment
SHARED_ERROR = 0.8  # the part of a rate's variance that is the same in every year
USUAL_MSW_SHARE = 0.2
SINGLE = np.float32  # halves the time that hundreds of rivers take

Source = Literal["given", "yearly", "carried", "learned", "measured", "default"]


class Range(NamedTuple):
    low: float
    likely: float
    high: float

    @classmethod
    def exactly(cls, value: float) -> "Range":
        return cls(value, value, value)

    @classmethod
    def of(cls, low: float, likely: float, high: float) -> "Range":
        """A missing end is the likely value."""
        return cls(float(np.fmin(low, likely)), float(likely), float(np.fmax(high, likely)))


@dataclass(frozen=True)
class Assumption:
    name: str
    group: str
    range: Range
    source: Source
    years: int = 0  # that taught it


# docs/methods/any-river.md gives the source of each.
DEFAULTS: dict[str, dict[str, Range]] = {
    "counter_efficiency": {"all": Range.exactly(1)},
    "spawners_seen": {"all": Range.exactly(1)},
    "declared_share": {"all": Range.exactly(1)},
    "caught_below_counter": {"all": Range.exactly(0)},
    "release_deaths": {"all": Range(0.04, 0.07, 0.15)},
    "redds_per_female": {"all": Range(0.7, 1.3, 2.5)},
    "female_share": {
        "all": Range(0.35, 0.52, 0.7),
        "1SW": Range(0.3, 0.45, 0.55),
        "MSW": Range(0.65, 0.8, 0.85),
    },
    "eggs_per_female": {
        "all": Range(3000, 4100, 6500),
        "1SW": Range(2800, 3485, 4900),
        "MSW": Range(4500, 5569, 8200),
    },
    "weight_kg": {
        "all": Range(2.1, 2.8, 4.5),
        "1SW": Range(1.9, 2.4, 3.4),
        "MSW": Range(3.1, 3.8, 5.7),
        "small": Range(1.5, 2, 2.5),
        "medium": Range(4, 5, 6),
        "large": Range(7.5, 9, 11),
    },
}


def given(river: River, name: str, group: str = "all") -> Assumption | None:
    """The river's own figure for this class; else for its sea age; else for all its fish."""
    own = _own(river)
    for wider in (group, SEA_AGE_OF.get(group), "all"):
        if (name, wider) in own:
            return Assumption(name, group, own[name, wider], "given")
    return _of_both_ages(river, name) if group == "all" else None


def assumed(river: River, name: str, group: str = "all") -> Assumption:
    known = DEFAULTS[name]
    default = known.get(group) or known.get(SEA_AGE_OF.get(group, "")) or known["all"]
    return given(river, name, group) or Assumption(name, group, default, "default")


def drawn(assumption: Assumption, years: Integers) -> Floats:
    """(year, draw), or one column if nothing is uncertain."""
    return _drawn(assumption.name, assumption.range, tuple(years.tolist()))


@lru_cache(maxsize=16)
def _drawn(name: str, ends: Range, years: tuple[int, ...]) -> Floats:
    return drawn_yearly(name, np.tile(ends, (len(years), 1)), np.array(years))


def drawn_yearly(name: str, ranges: Floats, years: Integers) -> Floats:
    """The same from (year, low likely high). All classes of fish share one error."""
    if (ranges[:, 0] == ranges[:, 2]).all():
        return ranges[:, 1:2].astype(SINGLE)
    return _triangular(ranges, np.stack([_roots(name, year) for year in years.tolist()], axis=1))


def drawn_once(name: str, ends: Range) -> Floats:
    """For what has one value, the same in every year."""
    chance = ndtr(scores(name))[None]
    return _triangular(np.array([ends]), np.sqrt([chance, 1 - chance]))[0]


def yearly_scores(name: str, years: Integers) -> Floats:
    """Normal scores, (year, draw), independent between years."""
    return np.array([scores(f"{name} {year}") for year in years]).reshape(len(years), DRAWS)


@lru_cache(maxsize=1024)
def scores(label: str) -> Floats:
    return shuffled_scores(label).astype(SINGLE)


def _triangular(ranges: Floats, roots: Floats) -> Floats:
    """The quantile function at u, from the roots of u and 1 − u, which it overwrites.

    Written without a branch, it is several times quicker than NumPy's or SciPy's.
    """
    low, likely, high = ranges.T.astype(SINGLE)[:, :, None]
    width = np.maximum(high - low, SINGLE(1e-20))
    below, above = np.sqrt((likely - low) / width), np.sqrt((high - likely) / width)
    for side, peak in zip(roots, (below, above), strict=True):
        np.minimum(side, peak, out=side)
        side *= width * peak
    return roots[0] - roots[1] + (low + high - likely)


@lru_cache(maxsize=1024)
def _roots(name: str, year: int) -> Floats:
    shared, own = np.sqrt([SHARED_ERROR, 1 - SHARED_ERROR])
    chance = ndtr(shared * scores(name) + own * scores(f"{name} {year}"))
    return np.sqrt([chance, 1 - chance]).astype(SINGLE)


@lru_cache(maxsize=32)
def _own(river: River) -> dict[tuple[str, str | None], Range]:
    """The `fecundity` table comes first, since every other analysis reads it."""
    found: dict[tuple[str, str | None], Range] = {
        (row["assumption"], row["group"]): Range.of(row["low"], row["likely"], row["high"])
        for row in river.records("assumptions")
    }
    for row in river.records("fecundity"):
        for name in ("eggs_per_female", "female_share"):
            if not np.isnan(row[name]):
                found[name, row["group"]] = Range.exactly(row[name])
    return found


def _of_both_ages(river: River, name: str) -> Assumption | None:
    """For fish of unknown age, anything between the figures of the two sea ages."""
    young, old = (given(river, name, age) for age in ("1SW", "MSW"))
    if not (young and old):
        return None
    ends = (*young.range, *old.range)
    likely = (1 - USUAL_MSW_SHARE) * young.range.likely + USUAL_MSW_SHARE * old.range.likely
    return Assumption(name, "all", Range.of(min(ends), likely, max(ends)), "given")
