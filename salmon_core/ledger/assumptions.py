"""What a river takes as known, as low, likely and high; and the defaults where it is silent."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import ndtr

from salmon_core.common.series import DRAWS, shuffled_scores
from salmon_core.common.summaries import Floats, Integers
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.vocabulary import SEA_AGE_OF

EGGS_PER_KG = 1450  # of female, as in Norway's national assessment
SHARED_ERROR = 0.8  # the part of a rate's variance that is the same in every year
USUAL_MSW_SHARE = 0.2
WARM_RELEASE_DEATHS = 0.22  # at 20 °C or more, of 18 fish (Van Leeuwen et al. 2024)
RELEASE_DEATHS = 0.07  # the likely share in Norway's national assessment
SINGLE = np.float32  # halves the time that hundreds of rivers take

Source = Literal[
    "given", "yearly", "carried", "learned", "measured", "ages", "effort", "timing", "default"
]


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
    years: int = 0  # the calibration years that it rests on

    @property
    def is_uncertain(self) -> bool:
        return self.range.low < self.range.high

    @property
    def is_centred(self) -> bool:
        """A user's range is triangular. Salar's own have their likely value as their median."""
        return self.source not in ("given", "yearly", "carried", "timing") and self.range.low > 0

    @property
    def median(self) -> float:
        low, likely, high = self.range
        if self.is_centred or low == high:
            return likely
        if likely >= (low + high) / 2:
            return low + math.sqrt((high - low) * (likely - low) / 2)
        return high - math.sqrt((high - low) * (high - likely) / 2)


def _around(likely: float, factor: float) -> Range:
    """As far above as below, in ratio, so that the medians of such figures can be multiplied."""
    return Range(likely / factor, likely, likely * factor)


# docs/methods/ledger.md gives the source of each.
DEFAULTS: dict[str, dict[str, Range]] = {
    "counter_efficiency": {"all": Range(0.8, 1, 1.1)},
    "spawners_seen": {"all": Range(0.6, 1, 1.1)},
    "declared_share": {"all": Range.exactly(1)},
    "caught_below_counter": {"all": Range.exactly(0)},
    "release_deaths": {"all": Range(0.04, RELEASE_DEATHS, 0.15)},
    "redds_per_female": {"all": _around(1.3, 1.9)},
    "female_share": {
        "all": _around(0.52, 1.4),
        "1SW": _around(0.45, 1.35),
        "MSW": _around(0.8, 1.15),
    },
    "eggs_per_female": {
        "all": _around(4100, 1.5),
        "1SW": _around(3485, 1.4),
        "MSW": _around(5569, 1.5),
    },
    "weight_kg": {
        "all": _around(2.8, 1.5),
        "1SW": _around(2.4, 1.4),
        "MSW": _around(3.8, 1.5),
        "small": _around(2, 1.3),
        "medium": _around(5, 1.25),
        "large": _around(9, 1.2),
    },
}


def given(river: River, name: str, group: str = "all", exactly: bool = False) -> Assumption | None:
    """The river's own figure for this class; else for its sea age; else for all its fish."""
    own = _own(river)
    for wider in (group,) if exactly else (group, SEA_AGE_OF.get(group), "all"):
        if (name, wider) in own:
            return Assumption(name, group, own[name, wider], "given")
    return _of_both_ages(river, name) if group == "all" else None


def assumed(river: River, name: str, group: str = "all") -> Assumption:
    known = DEFAULTS[name]
    default = known.get(group) or known.get(SEA_AGE_OF.get(group, "")) or known["all"]
    return given(river, name, group) or Assumption(name, group, default, "default")


def once_each(found: list[Assumption]) -> list[Assumption]:
    """An assumption that every class of fish shares is listed once."""
    by_name: dict[str, list[Assumption]] = {}
    for one in dict.fromkeys(found):
        by_name.setdefault(one.name, []).append(one)
    listed: list[Assumption] = []
    for own in by_name.values():
        alike = {replace(one, group="all") for one in own}
        listed += alike if len(alike) == 1 < len(own) else own
    return listed


def drawn(assumption: Assumption, years: Integers) -> Floats | float:
    """(year, draw), or one number if nothing is uncertain."""
    if not assumption.is_uncertain:
        return assumption.range.likely
    return _drawn(assumption.name, assumption.range, assumption.is_centred, tuple(years.tolist()))


@lru_cache(maxsize=16)
def _drawn(name: str, ends: Range, is_centred: bool, years: tuple[int, ...]) -> Floats:
    if not is_centred:
        return drawn_yearly(name, np.tile(ends, (len(years), 1)), np.array(years))
    # Half of the draws on each side of the likely value, each half a triangle on the log scale.
    below, above = (np.minimum(math.sqrt(2) * x, 1) for x in _yearly_roots(name, years))
    down, up = math.log(ends.likely / ends.low), math.log(ends.high / ends.likely)
    return ends.likely * np.exp(up * (1 - above) - down * (1 - below))


def drawn_yearly(name: str, ranges: Floats, years: Integers) -> Floats:
    """Triangular, from (year, low likely high). All classes of fish share one error."""
    if (ranges[:, 0] == ranges[:, 2]).all():
        return ranges[:, 1:2].astype(SINGLE)
    return _triangular(ranges, _yearly_roots(name, years.tolist()))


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


def _yearly_roots(name: str, years: Iterable[int]) -> Floats:
    return np.stack([_roots(name, year) for year in years], axis=1)


@lru_cache(maxsize=1024)
def _roots(name: str, year: int) -> Floats:
    shared, own = np.sqrt([SHARED_ERROR, 1 - SHARED_ERROR])
    chance = ndtr(shared * scores(name) + own * scores(f"{name} {year}"))
    return np.sqrt([chance, 1 - chance]).astype(SINGLE)


@lru_cache(maxsize=32)
def _own(river: River) -> dict[tuple[str, str | None], Range]:
    """The `fecundity` table comes first."""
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
    return Assumption(name, "all", Range.of(min(ends), likely, max(ends)), "ages")
