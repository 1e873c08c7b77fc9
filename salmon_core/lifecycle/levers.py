"""What a manager can change. A scenario is a plain mapping from levers' keys to their values."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, TypeAlias

from salmon_core.common.checks import check_range
from salmon_core.common.errors import InputError
from salmon_core.language import _, number, percent, whole
from salmon_core.rivers.schema.names import fold

Scenario: TypeAlias = Mapping[str, float]
Frozen: TypeAlias = tuple[tuple[str, float], ...]  # a scenario that can key a cache
Group: TypeAlias = Literal[
    "main", "stocking", "passage", "habitat", "survival", "timing", "assumption", "cost"
]

MAX_STOCKING = 2.0
_BEYOND_THE_SLIDER = 100  # a number of fish may be this many times its slider's end


@dataclass(frozen=True)
class Lever:
    """One thing that a scenario can set. Unless it says otherwise, a share from 0 to 1."""

    key: str
    title: str
    _: KW_ONLY
    kind: Literal["share", "count", "year", "factor", "length", "switch", "price"] = "share"
    low: float = 0
    high: float = 1
    default: float | None  # today's management; None where it follows a main lever
    section: Group = "main"
    help: str = ""
    # Assumptions that stand in for data when this lever moves. With `blocked`, one must be set.
    assumes: tuple[str, ...] = ()
    blocked: str = ""
    caution: str = ""  # shown whenever it is moved
    unmeasured: str = ""  # says that its effect comes from a prior or a default, not from the data
    same_as: str = ""  # the lever that it is another name for
    overruled_by: tuple[str, ...] = ()  # levers that, all set, leave this one no effect
    hope: bool = False  # it may happen, but nobody can choose it
    harms: bool = False  # more of it means fewer fish
    needs: str = ""  # a lever that leaves this one idle while it is at zero
    phrase: str = ""  # says what a `{value}` of it means
    moves: tuple[tuple[str, float], ...] = ()  # values worth trying, by name

    def say(self, value: float) -> str:
        named = {move: name for name, move in self.moves if self.section != "assumption"}
        phrase = self.phrase or _("{title}: {value}", title=self.title, value="{value}")
        return named.get(value) or phrase.replace("{value}", self.write(value))

    def write(self, value: float) -> str:
        if self.kind == "switch":
            return _("yes") if value else _("no")
        writers: dict[str, Callable[[float], str]] = {
            "share": percent,
            "count": whole,
            "year": "{:.0f}".format,
            "length": number,
            "price": lambda price: number(price, 6),
        }
        return writers[self.kind](value) if self.kind in writers else f"×{number(value)}"


@dataclass(frozen=True)
class Option:
    """A scenario that a meeting might choose."""

    name: str
    scenario: Scenario = field(hash=False)
    level: float | None = None  # its place, if the options lie on a scale


def resolve(levers: Sequence[Lever], given: Mapping[str, float | None]) -> dict[str, float]:
    """Check a scenario, and keep only what differs from today. Names ignore case and accents."""
    known = {fold(lever.key): lever for lever in levers}
    scenario: dict[str, float] = {}
    # Under two names, the more exact one wins.
    for key, value in sorted(given.items(), key=lambda item: ":" in item[0]):
        if value is None:
            continue
        if fold(key) not in known:
            choices = ", ".join(lever.key for lever in levers)
            text = _(
                "This river has no “{name}”. Choose one of: {choices}.", name=key, choices=choices
            )
            raise InputError(text)
        lever = known[fold(key)]
        reach = _BEYOND_THE_SLIDER if lever.kind == "count" else 1
        check_range(lever.key, value, lever.low, lever.high * reach)
        lever = known[fold(lever.same_as or lever.key)]
        scenario.pop(lever.key, None)
        if value != lever.default:
            scenario[lever.key] = float(value)
    for lever in levers:
        if lever.key in scenario and is_blocked(lever, scenario):
            remedy = _("Give one with --set: {keys}.", keys=", ".join(lever.assumes))
            raise InputError(f"{lever.blocked} {remedy}")
    return scenario


def is_blocked(lever: Lever, scenario: Scenario) -> bool:
    return bool(lever.blocked) and not any(key in scenario for key in lever.assumes)


def is_overruled(lever: Lever, scenario: Scenario) -> bool:
    """A key with no zone stands for all of its zones."""
    is_set = (key in scenario or key.partition(":")[0] in scenario for key in lever.overruled_by)
    return bool(lever.overruled_by) and all(is_set)


def movable(levers: Sequence[Lever], scenario: Scenario) -> list[Lever]:
    """The levers that can be taken through a range of values."""
    return [
        lever
        for lever in levers
        if lever.section in ("main", "stocking", "passage", "habitat", "survival")
        and not (lever.same_as or is_blocked(lever, scenario) or is_overruled(lever, scenario))
    ]


def with_defaults(levers: Sequence[Lever], scenario: Scenario) -> dict[str, float]:
    defaults = {lever.key: lever.default for lever in levers if lever.default is not None}
    return defaults | resolve(levers, scenario)


def assumptions_used(levers: Sequence[Lever], scenario: Scenario) -> list[tuple[Lever, float]]:
    values = with_defaults(levers, scenario)
    keys = {key for lever in levers if lever.key in scenario for key in lever.assumes}
    return [(lever, values[lever.key]) for lever in levers if lever.key in keys & {*values}]


def unmeasured_sentence(levers: Sequence[Lever], scenario: Scenario) -> str:
    """Empty if every effect that it asks for was measured on this river."""
    moved = [lever for lever in levers if lever.key in scenario]
    is_assumed = any(x.assumes or (x.section == "assumption" and x.kind != "year") for x in moved)
    assumed = assumed_sentence() if is_assumed else ""
    return next((lever.unmeasured for lever in moved if lever.unmeasured), assumed)


def assumed_sentence() -> str:
    return _("That rests on an assumed figure, not on this river's data.")


def baseline(levers: Sequence[Lever], scenario: Scenario) -> dict[str, float]:
    """Today's management, under the scenario's assumptions and prices."""
    assumed = {lever.key for lever in levers if lever.section in ("assumption", "cost")}
    return {key: value for key, value in scenario.items() if key in assumed}


def prices(levers: Sequence[Lever], scenario: Scenario) -> dict[str, float]:
    """The scenario's, else the river's own."""
    found = {x.key: scenario.get(x.key, x.default) for x in levers if x.section == "cost"}
    return {key: price for key, price in found.items() if price is not None}


def stocking_of(levers: Sequence[Lever], scenario: Scenario) -> dict[str, float]:
    keys = [x.key for x in levers if "stocking" in (x.key, x.section) or x.key == "stocking_from"]
    return {key: scenario[key] for key in keys if key in scenario}


def single_actions(levers: Sequence[Lever], assumed: Scenario) -> dict[str, Scenario]:
    """Each named move that a manager could make alone."""
    return {
        name: {lever.key: value}
        for lever in movable(levers, assumed)
        for name, value in lever.moves
        if value != lever.default and not lever.hope
    }


def without_hopes(levers: Sequence[Lever], scenario: Scenario) -> dict[str, float]:
    hopes = {lever.key for lever in levers if lever.hope}
    return {key: value for key, value in scenario.items() if key not in hopes}


def joined(parts: Sequence[Option]) -> Option:
    """Several actions as one option. With none, it is today's management."""
    first, *others = [part.name for part in parts] or [_("Today's management")]
    name = " + ".join([first, *(other[0].lower() + other[1:] for other in others)])
    return Option(name, {key: x for part in parts for key, x in part.scenario.items()})
