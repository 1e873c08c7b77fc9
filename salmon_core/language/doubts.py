"""Reasons to distrust an answer, each with a weight: how likely it is to change a decision."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from salmon_core.language import N_

SLIGHT = 25  # a doubt that weighs less is never a page's warning


@dataclass(frozen=True)
class Kind:
    title: str
    weight: float  # over 80, the numbers are not to be used; over 50, the verdict may turn
    remedy: str = ""  # where the doubt's own sentence gives none


KINDS = {
    "fit": Kind(N_("The fit"), 100, N_("Check the data for a wrong figure, or add years.")),
    "dates": Kind(N_("The years"), 90),
    "saved": Kind(N_("Saved scenario"), 75, N_("Save it again on the latest data.")),
    "assumed": Kind(N_("Your assumption"), 70, N_("Try its least favourable value too.")),
    "season": Kind(N_("The season under way"), 68),
    "unused_counts": Kind(N_("The counts"), 66, N_("Update this river.")),
    "return_rate": Kind(N_("Return rates"), 64, N_("Check the counts of juveniles.")),
    "conflict": Kind(N_("The evidence"), 62, N_("Check both figures, and their rates.")),
    "start": Kind(N_("The years"), 61, N_("Start the actions next season.")),
    "limit": Kind(N_("The limit"), 60, N_("Give the official limit, or fit the river's own.")),
    "catch_rate": Kind(N_("The catch rate"), 58),
    "hatchery": Kind(N_("The hatchery"), 63),
    "borrowed": Kind(N_("Borrowed figures"), 59),
    "river": Kind(N_("This river"), 52),
    "blank": Kind(N_("The records"), 45),
    "model": Kind(N_("The model"), 40),
    "counter_efficiency": Kind(N_("The counter"), 35),
    "spawners_seen": Kind(N_("The count of spawners"), 35),
    "years": Kind(N_("The years"), 30),
    "record": Kind(N_("The forecast's record"), 20, N_("Add years, sea ages or smolts.")),
}


class Doubt(str):
    """A sentence that knows its kind and its weight. Any other sentence is about the model."""

    kind: str
    weight: float

    def __new__(cls, text: str, kind: str = "model", weight: float | None = None) -> Self:
        doubt = super().__new__(cls, text)
        doubt.kind, doubt.weight = kind, KINDS[kind].weight if weight is None else weight
        return doubt


def weightiest_first(sentences: Iterable[str]) -> list[Doubt]:
    """Without those that are empty or said twice."""
    found = (x if isinstance(x, Doubt) else Doubt(x) for x in dict.fromkeys(sentences) if x)
    return sorted(found, key=lambda doubt: -doubt.weight)
