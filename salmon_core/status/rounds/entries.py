"""What a round holds for one river. Closed rounds store these fields, so they are only added to."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from salmon_core.common.summaries import Summary
from salmon_core.status.settings import Grade, Scheme

_NEAR_CHANCE, _NEAR_SHARE = 0.05, 0.05  # points of chance, and a ratio of shares
_SAFE = 0.75  # the chance that the catch to spare leaves
_VERDICTS = ("above", "uncertain", "below")


class Year(NamedTuple):
    """One year's share of the limit, and the chance that it was met."""

    year: int
    low: float
    median: float
    high: float
    chance: float


class Part(NamedTuple):
    """What one cause added to the scheme's two numbers since the last round."""

    cause: str  # data, assumptions, limit, scheme, year_left, new_year or method
    years: list[int]
    chance: float
    share: float


@dataclass(frozen=True)
class Previous:
    year: int
    grade: str | None  # as adopted
    verdict: str
    chance: float | None
    share: float | None
    was_closed: bool  # else it is worked out from today's data
    parts: list[Part] = field(default_factory=list)
    cause: str = ""  # the largest part's, or: editor, first_grade, no_grade, no_new_year
    was_overridden: bool = False  # its grade or its rule, by an editor
    by_share: bool = False  # the share of the limit moved the grade, and not the chance


@dataclass(frozen=True)
class Grading:
    """What Salar works out for a river."""

    name: str
    version: int  # of its data
    scheme: Scheme
    region: str = ""
    latitude: float | None = None
    longitude: float | None = None
    is_simulated: bool = False
    can_be_pooled: bool = True
    problem: str = ""  # that stopped its grading
    awaits_fit: bool = False
    chance: float | None = None  # the scheme's two numbers
    share: float | None = None
    five_years_on: list[float] | None = None  # the same two
    window: list[int] = field(default_factory=list)
    years: list[Year] = field(default_factory=list)
    limit: dict[str, Any] | None = None
    stage: str = ""  # of the last year's `fish` and `needed`
    fish: Summary | None = None
    needed: float | None = None
    steps: list[list[Any]] = field(default_factory=list)  # of the last year's sum
    has_default_rate: bool = False
    yearly_change: float | None = None
    run: Summary | None = None  # forecast for the season that the round rules
    spare_catch: int | None = None
    next_chance: float | None = None  # that the forecast run meets the limit, if it is open
    surplus: int | None = None  # where the scheme has its own
    was_closed: bool = False  # its fishery, in the last season
    previous: Previous | None = None

    @classmethod
    def of(cls, stored: dict[str, Any]) -> "Grading":
        if before := stored["previous"]:
            before = Previous(**{**before, "parts": [Part(*x) for x in before["parts"]]})
        scheme, years = Scheme.of(stored["scheme"]), [Year(*x) for x in stored["years"]]
        return cls(**{**stored, "scheme": scheme, "years": years, "previous": before})

    @property
    def year(self) -> int | None:
        return self.years[-1].year if self.years else None

    @property
    def is_provisional(self) -> bool:
        return bool(self.limit and self.limit["basis"] == "transported")

    @property
    def grade(self) -> Grade | None:
        if self.chance is None or self.share is None:
            return None
        return self.scheme.grade(self.chance, self.share)

    @property
    def verdict(self) -> str:
        return "unknown" if self.chance is None else self.scheme.verdict(self.chance)

    @property
    def quota(self) -> int | None:
        """A surplus is blind to a falling run, so the forecast may cut it."""
        return min((x for x in (self.surplus, self.spare_catch) if x is not None), default=None)

    @property
    def is_near_cut_off(self) -> bool:
        """Within five points of chance, or a twentieth of a share, of another grade."""
        if self.chance is None or self.share is None:
            return False
        # A river that is sure either way is near nothing, even with a cut-off at 95%.
        room = min(_NEAR_CHANCE, self.chance, 1 - self.chance)
        nudged = (
            self.scheme.grade(self.chance + sign * room, self.share * (1 + sign * _NEAR_SHARE))
            for sign in (-1, 1)
        )
        return any(grade != self.grade for grade in nudged)

    @property
    def gist(self) -> str:
        """What an editor vouches for by marking the river checked."""
        grade = self.grade and self.grade.name
        return f"{grade} {self.year} {self.chance or 0:.2f} {self.spare_catch}"


@dataclass(frozen=True)
class Review:
    """What an editor decided."""

    checked: str = ""  # the `Grading.gist` that was checked
    grade: str = ""  # in place of the one worked out
    rule: str = ""  # in place of the grade's
    quota: int | None = None
    reason: str = ""  # for either, and published with them
    note: str = ""  # never published
    by: str = ""


@dataclass(frozen=True)
class Entry:
    """A river in the round of `year`, whose rule is for the season after."""

    year: int
    grading: Grading
    review: Review = Review()
    is_example: bool = False

    @property
    def name(self) -> str:
        return self.grading.name

    @property
    def grade(self) -> Grade | None:
        given = (x for x in self.grading.scheme.grades if x.name == self.review.grade)
        return next(given, self.grading.grade)

    @property
    def grade_name(self) -> str | None:
        return self.grade.name if self.grade else None

    @property
    def is_overridden(self) -> bool:
        return self.grade != self.grading.grade or bool(self.review.rule)

    @property
    def is_checked(self) -> bool:
        """A check lapses when the figures move."""
        return self.review.checked == self.grading.gist

    @property
    def rule(self) -> str | None:
        """A quota of no fish, or one that nothing gives, leaves catch and release."""
        rule = self._wanted_rule
        return "catch_and_release" if rule == "quota" and not self.quota else rule

    @property
    def quota(self) -> int | None:
        quota = self.grading.quota if self.review.quota is None else self.review.quota
        return quota if quota and self._wanted_rule == "quota" else None

    @property
    def moved(self) -> int:
        """1 for a better grade than in the last round, −1 for a worse one."""
        before, scheme = self.grading.previous, self.grading.scheme
        if not (before and before.grade and self.grade):
            return 0
        then, now = scheme.rank(before.grade), scheme.rank(self.grade.name)
        if then is None or now is None:  # the grades of two schemes compare by their verdicts
            if "unknown" in (before.verdict, self.grading.verdict):
                return 0
            then, now = _VERDICTS.index(before.verdict), _VERDICTS.index(self.grading.verdict)
        return (now < then) - (now > then)

    @property
    def flags(self) -> list[str]:
        """Why an editor should look at it."""
        own, rule = self.grading, self.rule
        kills = rule in ("open", "quota", "release_msw")
        found = {
            "problem": bool(own.problem),
            "spares_nothing": own.spare_catch == 0 and (kills or own.verdict == "above"),
            "spares_less": bool(own.spare_catch)
            and (
                (self.quota or 0) > (own.spare_catch or 0)
                or (rule == "open" and (own.next_chance or 0) < _SAFE)
            ),
            "recovering": bool(own.spare_catch) and own.verdict == "below",
            "reopens": own.was_closed and rule not in ("closed", None),
            "was_overridden": bool(own.previous and own.previous.was_overridden)
            and not self.is_overridden,
            "old": bool(own.year and own.year < self.year),
            "lost_grade": bool(self.review.grade) and own.scheme.rank(self.review.grade) is None,
        }
        return [name for name, holds in found.items() if holds and not self.is_example]

    @property
    def _wanted_rule(self) -> str | None:
        return self.review.rule or (self.grade.rule if self.grade else None)
