"""What a manager can change. The defaults continue today's management."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from salmon_core.checks import check_range
from salmon_core.errors import InputError
from salmon_core.locale import _
from salmon_core.tables.names import fold

MAX_STOCKING = 2.0
SURVIVAL_RAMP_YEARS = 10


@dataclass(frozen=True)
class Passage:
    """The share of a barrier's effect that is removed. No name: the river's main dam."""

    barrier: str = ""
    upstream: float = 0.0
    downstream: float = 0.0

    def __post_init__(self) -> None:
        check_range("passage", self.upstream, 0, 1)
        check_range("passage", self.downstream, 0, 1)


@dataclass(frozen=True)
class Levers:
    stocking: float = 1.0  # share of the recent level
    passage: tuple[Passage, ...] = ()
    survival: float = 0.0  # share of the past decline recovered, on the log scale

    def __post_init__(self) -> None:
        check_range("stocking", self.stocking, 0, MAX_STOCKING)
        check_range("survival", self.survival, 0, 1)


def both_ways(passage: float | Mapping[str, float]) -> tuple[Passage, ...]:
    shares = passage if isinstance(passage, Mapping) else {"": passage}
    return tuple(Passage(name, share, share) for name, share in shares.items() if name or share)


def find_name(name: str, known: Sequence[str]) -> int:
    """The position of a zone or a barrier, whatever its case and accents."""
    folded = [fold(candidate) for candidate in known]
    if fold(name) not in folded:
        raise InputError(
            _(
                "This river has no “{name}”. Choose one of: {choices}.",
                name=name,
                choices=", ".join(known),
            )
        )
    return folded.index(fold(name))


# The five scenarios of Legrand & Prévost (2015). All of them stop stocking.
STUDY_SCENARIOS = {
    "stop_stocking": Levers(0),
    "dam_50": Levers(0, both_ways(0.5)),
    "dam_100": Levers(0, both_ways(1)),
    "survival_50": Levers(0, survival=0.5),
    "survival_100": Levers(0, survival=1),
}
