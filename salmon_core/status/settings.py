"""Compliance schemes: how a river's last years become a grade, and a grade a fishing rule."""

from dataclasses import dataclass
from typing import Any

from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.errors import InputError
from salmon_core.language import N_, _

STATISTICS = {
    "mean_chance": N_("The mean of the yearly chances"),
    "chance_of_mean": N_("The chance that the years' mean reached the limit"),
    "trend": N_("A trend: the limit met four years in five, now"),
    "trend_ahead": N_("A trend: the limit met four years in five, five years on"),
    "surplus": N_("The chance that a run like these years' reaches the limit"),
}
RULES = {
    "open": N_("Open to fishing"),
    "quota": N_("A quota"),
    "release_msw": N_("Release large (MSW) salmon"),
    "catch_and_release": N_("Catch and release"),
    "closed": N_("Closed"),
}
# A spread between years cannot be told from fewer.
FEWEST_YEARS = {"trend": 5, "trend_ahead": 5, "surplus": 3}
MOST_YEARS, MOST_GRADES, _LONGEST_NAME = 30, 12, 60
# The verdict's cut-offs where the grades set none. Exactly a quarter is below the limit.
_ABOVE_FROM, _BELOW_UNDER = 0.75, 0.25 + 1e-9


@dataclass(frozen=True)
class Grade:
    """A river has the first grade of its scheme for which it meets both cut-offs."""

    name: str
    rule: str
    chance: float = 0.0  # the least statistic
    share: float = 0.0  # the least share of the limit


@dataclass(frozen=True)
class Scheme:
    name: str
    years: int  # the window, which ends with the last surveyed year
    statistic: str
    grades: tuple[Grade, ...]  # the best first

    def __post_init__(self) -> None:
        check_choice("statistic", self.statistic, STATISTICS)
        check_range(_("The number of years"), self.years, self.fewest_years, MOST_YEARS)
        check_range(_("The number of grades"), len(self.grades), 2, MOST_GRADES)
        for name in (self.name, *(grade.name for grade in self.grades)):
            if not (name.strip() and name.isprintable() and len(name) <= _LONGEST_NAME):
                text = _("Give a name of 1 to {most} printable characters.", most=_LONGEST_NAME)
                raise InputError(text)
        _check_grades(self.grades)

    @classmethod
    def of(cls, stored: dict[str, Any]) -> "Scheme":
        return cls(**{**stored, "grades": tuple(Grade(**x) for x in stored["grades"])})

    @property
    def fewest_years(self) -> int:
        return FEWEST_YEARS.get(self.statistic, 1)

    @property
    def above_from(self) -> float:
        """The highest cut-off of the statistic is also that of the verdict."""
        return max(grade.chance for grade in self.grades) or _ABOVE_FROM

    def verdict(self, chance: float) -> str:
        if chance >= self.above_from:
            return "above"
        lower = [x.chance for x in self.grades if 0 < x.chance < self.above_from]
        return "below" if chance < max(lower, default=_BELOW_UNDER) else "uncertain"

    def grade(self, chance: float, share: float) -> Grade:
        return next(x for x in self.grades if chance >= x.chance and share >= x.share)

    def rank(self, grade: str | None) -> int | None:
        """0 is the best."""
        return next((at for at, x in enumerate(self.grades) if x.name == grade), None)


def _check_grades(grades: tuple[Grade, ...]) -> None:
    for at, grade in enumerate(grades):
        check_choice("rule", grade.rule, RULES)
        check_range(_("The least chance"), grade.chance, 0, 0.999)
        check_range(_("The least share of the limit"), grade.share, 0, 100)
        for better in grades[:at]:
            if better.name.casefold() == grade.name.casefold():
                raise InputError(_("Two grades are called “{name}”.", name=grade.name))
            if better.chance <= grade.chance and better.share <= grade.share:
                text = _(
                    "No river could be “{name}”, since “{better}” comes first and asks no more. "
                    "List the grades from the best to the worst.",
                    name=grade.name,
                    better=better.name,
                )
                raise InputError(text)
    if grades[-1].chance or grades[-1].share:
        raise InputError(_("The last grade takes all other rivers, so leave its cut-offs empty."))


def _three(names: tuple[str, str, str], first: float, second: float) -> tuple[Grade, ...]:
    rules = ("open", "catch_and_release", "closed")
    return tuple(map(Grade, names, rules, (first, second, 0.0)))


_VERDICTS = (N_("above"), N_("uncertain"), N_("below"))
DEFAULT_SCHEME = "default"
# docs/methods/rounds.md gives the source of each, and what could not be checked.
_SHIPPED = {
    N_("The last surveyed year"): Scheme(
        DEFAULT_SCHEME, 1, "mean_chance", _three(_VERDICTS, _ABOVE_FROM, _BELOW_UNDER)
    ),
    N_("After Norway: four years"): Scheme("norway", 4, "mean_chance", (
        Grade(N_("large surplus"), "open", 0.75, 1.4),
        Grade(N_("target met"), "open", 0.75),
        Grade(N_("target in doubt"), "release_msw", 0.4),
        Grade(N_("target probably missed"), "catch_and_release", 0.2),
        Grade(N_("target missed"), "closed"),
    )),
    N_("After the Tana: four years"): Scheme(
        "tana", 4, "chance_of_mean", _three(_VERDICTS, 0.75, 0.4)
    ),
    N_("After Scotland: five years"): Scheme("scotland", 5, "mean_chance", (
        Grade(N_("grade 1"), "open", 0.8),
        Grade(N_("grade 2"), "release_msw", 0.6),
        Grade(N_("grade 3"), "catch_and_release"),
    )),
    N_("After England and Wales: ten years"): Scheme("england-wales", 10, "trend", (
        Grade(N_("not at risk"), "open", 0.95),
        Grade(N_("probably not at risk"), "open", 0.5),
        Grade(N_("probably at risk"), "release_msw", 0.05),
        Grade(N_("at risk"), "catch_and_release"),
    )),
    N_("After Ireland: the surplus"): Scheme("ireland", 5, "surplus", (
        Grade(N_("open"), "quota", 0.75),
        Grade(N_("catch and release"), "catch_and_release", share=0.65),
        Grade(N_("closed"), "closed"),
    )),
    N_("After Canada: two reference points"): Scheme("canada", 1, "mean_chance", (
        Grade(N_("healthy"), "open", share=3.8),
        Grade(N_("cautious"), "catch_and_release", share=1.0),
        Grade(N_("critical"), "closed"),
    )),
}  # fmt: skip
SCHEMES = {scheme.name: scheme for scheme in _SHIPPED.values()}
TITLES = {scheme.name: title for title, scheme in _SHIPPED.items()}
