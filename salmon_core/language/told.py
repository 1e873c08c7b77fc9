"""An answer in words, as a page, a command and a report all give it."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Told:
    answer: str  # the result, first
    warnings: tuple[str, ...] = ()  # reasons to distrust it
    notes: tuple[str, ...] = ()


def told(answer: str, warnings: Iterable[str] = (), notes: Iterable[str] = ()) -> Told:
    """Without the sentences that are empty or said twice."""
    return Told(answer, *(tuple(dict.fromkeys(filter(None, x))) for x in (warnings, notes)))
