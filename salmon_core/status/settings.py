"""Compliance schemes: how the chances of several years become one verdict."""

from dataclasses import dataclass
from typing import Literal

from salmon_core.language import N_


@dataclass(frozen=True)
class Scheme:
    title: str
    years: int  # the window, which ends with the last surveyed year
    statistic: Literal["mean_chance", "chance_of_mean"]
    above_from: float
    below_under: float
    grades: tuple[str, str, str] | None = None  # its own words for above, uncertain and below

    def verdict(self, chance: float) -> str:
        if chance >= self.above_from:
            return "above"
        return "below" if chance < self.below_under else "uncertain"


DEFAULT_SCHEME = "default"
SCHEMES = {
    # A chance of exactly a quarter is below the limit.
    DEFAULT_SCHEME: Scheme(N_("The last surveyed year"), 1, "mean_chance", 0.75, 0.25 + 1e-9),
    "norway": Scheme(N_("After Norway: four years"), 4, "mean_chance", 0.75, 0.4),
    "tana": Scheme(N_("After the Tana: four years"), 4, "chance_of_mean", 0.75, 0.4),
    "scotland": Scheme(
        N_("After Scotland: five years"), 5, "mean_chance", 0.8, 0.6,
        (N_("grade 1"), N_("grade 2"), N_("grade 3")),
    ),
}  # fmt: skip
