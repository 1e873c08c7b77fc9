"""What a committee asks: its options, assumptions, prices, limit, budget and people."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from salmon_core.common.errors import InputError
from salmon_core.decision.committee import Stakeholder, usual_stakeholders, usual_worth
from salmon_core.decision.options import named_options, sweep
from salmon_core.language import _
from salmon_core.lifecycle.answer import Basis
from salmon_core.lifecycle.levers import Frozen, Option, Scenario, prices, resolve
from salmon_core.lifecycle.trajectories import Threshold
from salmon_core.lifecycle.weighing.costs import WORTH
from salmon_core.recruitment.in_force import Equivalents, LimitInForce

DEFINITIONS = ("in_force", "fixed", "moving")


@dataclass(frozen=True)
class Question:
    basis: Basis
    given: tuple[Option, ...] = ()  # without any, the usual ones
    common: Frozen = ()  # levers, assumptions and prices under every option
    limit: float | None = None
    definition: str = "in_force"  # or one of the thesis's two: fixed, moving
    largest_step: float = 1.0
    budget: float | None = None  # over today's management, for the whole projection
    people: tuple[Stakeholder, ...] = ()  # without any, the river's own or the usual ones

    @property
    def is_study(self) -> bool:
        """Whether it is asked as in Brun's thesis, of the fish alone."""
        return self.definition != "in_force"

    @property
    def stakeholders(self) -> Sequence[Stakeholder]:
        stored = self.basis.river.settings.stakeholders.items()
        return self.people or [Stakeholder(*item) for item in stored] or usual_stakeholders()

    @property
    def usual_limit(self) -> int:
        """In returning adults. The thesis's fixed limit also serves a river that has none."""
        in_force = None if self.definition == "fixed" else self.basis.returns_needed
        return in_force or max(round(self.basis.model.fixed_limit()), 1)

    @property
    def threshold(self) -> Threshold:
        """The limit in force, with its range and its years; or a plain number in its place."""
        adults = self.usual_limit if self.limit is None else self.limit
        if self.basis.limit and adults == self.basis.returns_needed:
            return Threshold(adults, self.basis.limit)
        return Threshold(adults, LimitInForce("official", adults, "adults", Equivalents()))

    @property
    def prices(self) -> dict[str, float]:
        return prices(self.basis.model.levers(), dict(self.common))

    @property
    def worth(self) -> float:
        return self.prices.get(WORTH) or usual_worth(self.basis.river.settings.currency)

    @property
    def assumptions(self) -> dict[str, float]:
        """All that is away from its default, other than prices."""
        return {key: value for key, value in self.common if key not in self.prices}

    @property
    def settings(self) -> dict[str, Any]:
        """As plain values, for `from_settings`. Usual options follow the data and the language."""
        return {
            "options": [[x.name, dict(x.scenario), x.level] for x in self.given],
            "levers": dict(self.common),
            "limit": None if self.limit == self.usual_limit else self.limit,
            "definition": self.definition,
            "largest_step": self.largest_step,
            "budget": self.budget,
            "people": [[x.name, list(x.weights)] for x in self.people],
        }

    @classmethod
    def from_settings(
        cls, basis: Basis, options: Sequence[Any] = (), people: Sequence[Any] = (), **more: Any
    ) -> "Question":
        stakeholders = tuple(Stakeholder(name, tuple(weights)) for name, weights in people)
        given = tuple(Option(*x) for x in options)
        return replace(ask(basis, **more), given=given, people=stakeholders)


def ask(
    basis: Basis,
    options: Mapping[str, Scenario] | None = None,
    swept: str | None = None,
    steps: int = 11,
    levers: Scenario | None = None,
    **more: Any,
) -> Question:
    """The options are named scenarios, a sweep of one lever, or else the usual ones."""
    if options and swept:
        raise InputError(_("Give options or a sweep, not both."))
    common = resolve(basis.model.levers(), levers or {})
    listed = sweep(basis.model, common, swept, steps) if swept else named_options(options or {})
    return Question(basis, tuple(listed), tuple(common.items()), **more)
